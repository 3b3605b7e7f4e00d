"""Absorption, and the shadows under gas."""

import numpy as np

import isofreq
from gallery.exhibit import Exhibit, events, section, time_of
from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.plotting import Curves, Panel
from isofreq.synthetics import Model

_FALLING = ("peak-frequency", "average-frequency", "c80")


def attenuated_trace() -> Exhibit:
    measured, panels = {}, []
    for state, snr in (("clean", None), ("signal-to-noise 2", 2.0)):
        model = synthetics.attenuated_trace(traces=50, snr=snr)
        result = isofreq.compute(model.traces, model.dt, attributes=_FALLING)
        means = {name: result[name].mean(axis=0) for name in _FALLING}
        spans = [slice(*model.sample([start, start + 0.2])) for start in (0.1, 0.4, 0.7)]
        for name, mean in means.items():
            measured[f"{state}, {name}"] = np.array([mean[span].mean() for span in spans])
        panels.append(Curves(state, means, time_of(model), "Mean of 50 traces (Hz)"))
    return Exhibit("Random reflectivity at Q = 50", panels, measured, size=(5.0, 3.6))


def absorbing_lens() -> Exhibit:
    model = synthetics.absorbing_lens()
    panels, centroid = _lenses(model)
    measured = {"beside the lens, ms": centroid[9], "through the lens, ms": centroid[34]}
    return Exhibit("A lens of Q = 10 in the second layer", panels, measured, size=(4.6, 3.8))


def stacked_lenses() -> Exhibit:
    model = synthetics.stacked_lenses()
    panels, centroid = _lenses(model)
    rise = np.diff(centroid, axis=1)
    measured = {
        "rise across Q = 150, ms": rise[4, 0],
        "rise across Q = 45, ms": rise[17, 0],
        "rise across Q = 25, ms": rise[42, 0],
        "rise across Q = 50, ms": rise[4, 1],
        "rise across Q = 15, ms": rise[17, 1],
    }
    return Exhibit("Three lenses, two of them stacked", panels, measured, size=(4.6, 3.8))


def gas_shadow() -> Exhibit:
    one, two = synthetics.gas_shadow(), synthetics.gas_shadow(layers=2, q=20.0)
    gas, below = one.truth["gas"], one.sample(one.truth["below"])
    amplitude = isofreq.decompose(one.traces, one.dt, "ssst", frequencies=(18, 50)).amplitude
    measured = {
        "under gas over beside it, 18 and 50 Hz": amplitude[gas][0, :, below]
        / amplitude[0, :, below]
    }
    panels = [section("One sand", one.traces, one, "seismic")]
    panels += [section(f"SSST, {f} Hz", amplitude[:, row], one) for row, f in enumerate((18, 50))]

    panels.append(section("Two sands", two.traces, two, "seismic"))
    frequencies = (18, 35, 50)
    for method in ("st", "ssst"):
        tf = isofreq.decompose(two.traces, two.dt, method, frequencies=frequencies)
        for frequency, row in zip(frequencies, tf.amplitude[gas][0], strict=True):
            found = [time for time in events(row, two, least=0.3) if 250 < time < 470]
            measured[f"two sands, {method} at {frequency} Hz, ms"] = np.array(found)
        panels.append(section(f"{tf.job.method.title}, 35 Hz", tf.amplitude[:, 1], two))
    return Exhibit(
        "One gas sand of Q = 5, and two of Q = 20", panels, measured, columns=3, size=(4.2, 3.4)
    )


def _lenses(model: Model) -> tuple[list[Panel], Array]:
    """The panels, and the centroid in ms on each trace's three reflections."""
    result = isofreq.compute(model.traces, model.dt, attributes="centroid-of-scale", band=(5, 250))
    centroid, on = 1000 * result["centroid-of-scale"], model.sample(model.truth["reflections"])
    # Between reflections only the longest wavelets reach any signal, so the centroid is high there.
    near = np.abs(np.arange(centroid.shape[1])[:, None] - on).min(axis=1) <= model.sample(0.02)
    panels: list[Panel] = [
        section("Seismic", model.traces, model, "seismic"),
        section(
            "Centroid of scale, on reflections",
            np.where(near, centroid, np.nan),
            model,
            "scale",
            "ms",
        ),
    ]
    return panels, centroid[:, on]
