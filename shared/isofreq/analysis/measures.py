"""Numbers by which to compare pictures. Compare only pictures on the same frequencies."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq.api.calls import Band, decompose
from isofreq.api.decomposition import Decomposition
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import Job
from isofreq.engine import Engine
from isofreq.engine.inputs import checked_traces, live_traces

_EXPONENTS = np.arange(10, 101, 5) / 100


def renyi_entropy(tf: Decomposition, order: float = 3.0) -> Any:
    """The Rényi entropy of each trace's picture, in bits: lower is sharper.

    It is the log₂ of the area, in Hz·s, that amplitude squared covers. One bit less is half the
    area. A dead trace gives NaN.
    """
    if not order > 0 or order == 1:
        raise InputError(f"order={order:g} is not allowed: use a positive order other than 1")
    density, cell = _density(tf)
    return np.log2((density**order * cell).sum(axis=(-2, -1))) / (1 - order)


def concentration(tf: Decomposition) -> Any:
    """``1 / ∬A`` of each trace's picture once ``∬A² = 1`` (Stanković 2001): higher is sharper."""
    density, cell = _density(tf)
    return 1 / (np.sqrt(density) * cell).sum(axis=(-2, -1))


def steadiness(tf: Decomposition) -> Array:
    """For each frequency of a line, how alike neighbouring traces' amplitudes are.

    It is their correlation coefficient over all samples, after each sample is divided by the
    line's mean amplitude at that time and frequency, so that the decay with depth does not count.
    1 is steady; 0 is flicker.
    """
    amplitude = tf.unlabelled().amplitude.astype(float)
    if amplitude.ndim != 3 or len(amplitude) < 3:
        raise InputError("steadiness is measured on a line of 3 or more traces, (trace, time)")
    level = amplitude.mean(axis=0)
    live = level > 1e-3 * np.nanmax(level, axis=-1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        change = np.where(live, amplitude / level - 1, 0)
        left, right = change[:-1], change[1:]
        sums = [(a * b).sum(axis=(0, 2)) for a, b in ((left, right), (left, left), (right, right))]
        return sums[0] / np.sqrt(sums[1] * sums[2])


def best_exponent(traces: ArrayLike, dt: float, *, band: Band = None, **parameters: Any) -> float:
    """The exponent of ``gst`` that gives sample traces their highest mean concentration.

    After Sejdić, Djurović and Jiang (2008), in steps of 0.05. Choose it once for a survey: an
    exponent for each trace would stripe the maps. ``parameters`` are ``width`` and ``growth``.
    """
    if "exponent" in parameters:
        raise InputError("the exponent is what is sought: leave it out")
    array = checked_traces(traces)
    sample = live_traces(array.reshape(-1, array.shape[-1]))

    def score(exponent: float) -> float:
        values = {"exponent": exponent, **parameters}
        # What a long window smears past the ends of the trace must count against it.
        reach = Engine(Job.build(dt=dt, method="gst", band=band, parameters=values)).reach
        pictures = (
            decompose(np.pad(trace, reach), dt, "gst", band=band, **values) for trace in sample
        )
        return float(np.mean([concentration(tf) for tf in pictures]))

    return float(max(_EXPONENTS, key=score))


def _density(tf: Decomposition) -> tuple[Array, Array]:
    """Amplitude squared with a unit integral, and the area of each row's cells."""
    if len(tf.frequencies) < 2:
        raise InputError("a picture of one frequency has no area: decompose across a band")
    order = np.argsort(tf.frequencies)
    cell = tf.dt * np.gradient(tf.frequencies[order])[:, None]
    power = np.square(tf.unlabelled().amplitude[..., order, :], dtype=float)
    with np.errstate(invalid="ignore"):
        return power / (power * cell).sum(axis=(-2, -1), keepdims=True), cell
