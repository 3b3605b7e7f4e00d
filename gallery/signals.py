"""Test signals for sharpness."""

import numpy as np

import isofreq
from gallery.exhibit import Exhibit, half_width, picture, wiggle
from isofreq import synthetics
from isofreq.plotting import Panel


def chirps_and_bursts() -> Exhibit:
    model, measured = synthetics.chirps_and_bursts(), {}
    (first, second), grid = model.truth["bursts"], np.arange(2, 124.0)
    panels: list[Panel] = [wiggle(model)]
    for method in ("stft", "deconvolutive"):
        tf = isofreq.decompose(
            model.traces, model.dt, method, frequencies=grid, window=50 * model.dt
        )
        row = tf.amplitude[grid == model.truth["frequency"]][0]
        measured[f"{method}, midway over the bursts"] = (
            row[(first + second) // 2] / row[[first, second]].min()
        )
        panels.append(picture(tf, model))
    return Exhibit("Chirps and bursts: a 51-sample Gaussian window", panels, measured)


def four_atoms() -> Exhibit:
    model, measured = synthetics.four_atoms(), {}
    grid, truth = np.arange(5, 100, 0.5), model.truth
    row, column = np.searchsorted(grid, truth["frequencies"]), model.sample(truth["times"])
    panels: list[Panel] = [wiggle(model)]
    for method, window in (
        ("stft", 6 * truth["sigma"]),
        ("wvd", 0.5),
        ("deconvolutive", 6 * truth["sigma"]),
    ):
        tf = isofreq.decompose(model.traces, model.dt, method, frequencies=grid, window=window)
        power, between = np.abs(tf.distribution), (row.sum() // 2, column.sum() // 2)
        quarter = power[: between[0] - 16, : between[1] - 8]
        measured[method] = {
            "width, ms": half_width(quarter[row[0]], 1000 * model.times),
            "width, Hz": half_width(quarter[:, column[0]], grid),
            "cross-terms": max(power[between[0]].max(), power[:, between[1]].max())
            / power[row[0], column[0]],
        }
        panels.append(picture(tf, model))
    return Exhibit("Four atoms", panels, measured)


def curved_chirps() -> Exhibit:
    model, measured = synthetics.curved_chirps(), {}
    grid = np.arange(5, 240, 0.5)
    panels: list[Panel] = []
    for method in ("stft", "st", "ssst"):
        tf = isofreq.decompose(model.traces, model.dt, method, frequencies=grid)
        measured[method] = {"entropy": isofreq.renyi_entropy(tf)}
        for time, frequency in model.truth["atoms"]:
            near = np.abs(grid - frequency) < 0.45 * frequency + 5
            spectrum = tf.amplitude[near, model.sample(time)]
            measured[method][f"width at {frequency:g} Hz"] = half_width(spectrum, grid[near])
        panels.append(picture(tf, model))
    return Exhibit("Curved chirps, and two Morlets", panels, measured, size=(4.2, 4.4))
