"""Thin beds."""

from typing import Any

import numpy as np

import isofreq
from gallery.exhibit import Exhibit, events, half_width, picture, section, time_of, wiggle
from isofreq import synthetics
from isofreq.plotting import Axis, Curves, Image, Panel


def wedge() -> Exhibit:
    model, frequencies = synthetics.wedge(), (20, 40, 60, 80)
    thickness = 1000 * model.truth["thickness"]
    measured, panels = {}, [section("Seismic", model.traces, model, "seismic")]
    for weighting in ("envelope", "energy"):
        amplitude = isofreq.decompose(
            model.traces, model.dt, "matching-pursuit", frequencies=frequencies, weighting=weighting
        ).amplitude
        measured[f"tuning by {weighting}, ms"] = thickness[amplitude.max(axis=2).argmax(axis=0)]
    panels += [section(f"{f} Hz", amplitude[:, row], model) for row, f in enumerate(frequencies)]
    return Exhibit("Wedge: matching pursuit, weighted by energy", panels, measured)


def crowded_beds() -> Exhibit:
    truth = np.linspace(0.002, 0.03, 141)
    model = synthetics.earth_like(len(truth), thickness=truth, clutter=0.3, duration=0.6)
    wavelet = isofreq.estimate_wavelet(model.traces, model.dt)
    names = ["bed-thickness", "bed-confidence"]
    fit = isofreq.compute(model.traces, model.dt, attributes=names, source_wavelet=wavelet)
    found, sure = (values[:, model.sample(0.3)] for values in fit.values())
    curves = {"truth": 1000 * truth, "bed-thickness": 1000 * found}
    panels: list[Panel] = [
        section("Seismic", model.traces, model, "seismic"),
        section("Bed confidence", fit["bed-confidence"], model, "bed-confidence", "ratio"),
        Curves("Mid-bed", curves, Axis("True thickness (ms)", 1000 * truth), "Thickness (ms)"),
    ]
    measured = {"median error where sure": np.median(np.abs(found / truth - 1)[sure > 0.5])}
    return Exhibit("A wedge in other rock on every trace", panels, measured, size=(4.4, 3.8))


def thin_bed() -> Exhibit:
    model = synthetics.thin_bed()
    measured: dict[str, Any] = {}
    for name, residual in (("default", None), ("deep", 0.01)):
        tf = isofreq.decompose(
            model.traces,
            model.dt,
            "matching-pursuit",
            band=(5, 100),
            frequency_count=96,
            residual=residual,
        )
        rows = {f"{frequency} Hz": tf.amplitude[frequency - 5] for frequency in (20, 80)}
        measured |= {
            f"{name} pursuit, {label}, ms": events(row, model) for label, row in rows.items()
        }
    measured["80 Hz over 20 Hz"] = rows["80 Hz"].max() / rows["20 Hz"].max()
    curves = {label: row / row.max() for label, row in rows.items()}
    panels: list[Panel] = [
        wiggle(model),
        picture(tf, model),
        Curves("Each scaled to 1", curves, time_of(model), "amplitude"),
    ]
    return Exhibit("Thin bed: matching pursuit to a residual of 0.01 %", panels, measured)


def thin_bed_in_noise() -> Exhibit:
    measured = {}
    for state, decibels in (("clean", None), ("30 dB", 30.0)):
        model = synthetics.thin_bed_in_noise(decibels=decibels)
        panels: list[Panel] = [wiggle(model)]
        for method in ("stft", "cwt", "st", "wvd", "modified-b"):
            tf = isofreq.decompose(model.traces, model.dt, method)
            power, signed = tf.amplitude**2, tf.distribution
            row = power[power.max(axis=1).argmax()]
            measured[f"{state}, {method}"] = {
                "peak, ms": 1000 * model.times[row.argmax()],
                "width, ms": half_width(row, 1000 * model.times),
                "entropy": isofreq.renyi_entropy(tf),
                "negative": max(-signed.min(), 0) / signed.max(),
            }
            panels.append(picture(tf, model))
    return Exhibit("A 10 ms bed at 30 dB", panels, measured, columns=6, size=(3.0, 3.8))


def channel() -> Exhibit:
    model = synthetics.channel()
    wanted, thickness = ("peak-amplitude", "peak-frequency"), model.truth["thickness"]
    result = isofreq.compute(model.traces, model.dt, attributes=wanted)
    maps = {name: result[name][..., model.sample(model.truth["middle"])] for name in wanted}
    rings = np.digitize(thickness, (0.0021, 0.006, 0.010))
    measured = {
        name: np.array([maps[name][rings == n].mean() for n in range(4)]) for name in wanted
    }
    x, y = (Axis(label, np.arange(1, len(thickness) + 1)) for label in ("Crossline", "Inline"))
    panels = [
        Image("True thickness", 1000 * thickness.T, x, y, "thickness", "ms", False),
        Image("Peak amplitude", maps[wanted[0]].T, x, y, wanted[0], "amplitude", False),
        Image("Peak frequency", maps[wanted[1]].T, x, y, wanted[1], "Hz", False),
    ]
    return Exhibit("Channel: STFT, mid-bed", panels, measured, size=(4.4, 3.6))
