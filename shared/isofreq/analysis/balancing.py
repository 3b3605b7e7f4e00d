"""Estimate the spectrum that a balance divides out.

It is measured with the method itself, since a method's window smears the wavelet's spectrum too.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter1d

from isofreq.api import Band
from isofreq.arrays import Array
from isofreq.catalog import TIME, Job, Source, Units
from isofreq.catalog.job import AVERAGING
from isofreq.engine import Balance, Engine
from isofreq.errors import InputError
from isofreq.inputs import checked_traces, first_indices, single_trace

_SMOOTHING = 0.025
"""The standard deviation of the smoothing along frequency, as a share of the band."""
_FAINTEST = 1e-12


def estimate_balance(
    traces: ArrayLike,
    dt: float,
    method: str = "stft",
    *,
    band: Band = None,
    t0: ArrayLike = 0.0,
    averaging: float | None = None,
    units: Units = TIME,
    **parameters: Any,
) -> Balance:
    """The smooth, time-varying average spectrum of some traces from all over a volume.

    It assumes that the geology, on average, is white. ``averaging`` is the length in seconds (1)
    of the Hann window along time. For depth data give ``units=isofreq.catalog.METRES`` or ``FEET``.
    """
    engine = _engine(dt, method, band, units, parameters)
    array = checked_traces(traces)
    first = first_indices(t0, engine.job.dt, array)
    array = array.reshape(-1, array.shape[-1])
    if not len(array):
        raise InputError("there are no traces to estimate a spectrum from")
    samples, start = array.shape[1], first.min()
    total = np.zeros((len(engine.job.frequencies), first.max() - start + samples))
    for trace, at in zip(array, first, strict=True):
        power = np.square(engine.run(trace[None], at)[:, 0], dtype=float)
        total[:, at - start : at - start + samples] += np.nan_to_num(power)

    length = max(float(AVERAGING.check(averaging) or 0) / engine.job.dt, 4)
    last = total.shape[1] - 1
    knots = np.unique(np.rint(np.linspace(0, last, int(4 * last / length) + 2)))
    power = np.array([total @ _hann((np.arange(last + 1) - knot) / length) for knot in knots]).T
    live = power.max(axis=0) > 0  # In a mute, the nearest live spectrum serves.
    if not live.any():
        raise InputError("every trace in the sample is dead or undefined: there is no spectrum")
    levels = np.log(np.maximum(power[:, live] / power[:, live].max(axis=0), _FAINTEST))
    smooth = np.exp(gaussian_filter1d(levels, _SMOOTHING * len(levels), axis=0, mode="nearest"))
    return _balance(engine.job, (start + knots[live]) * engine.job.dt, smooth)


def wavelet_balance(
    wavelet: ArrayLike,
    dt: float,
    method: str = "stft",
    *,
    band: Band = None,
    units: Units = TIME,
    **parameters: Any,
) -> Balance:
    """The balance for a known wavelet, sampled at the data's ``dt``. It holds for all times."""
    engine = _engine(dt, method, band, units, parameters)
    samples = single_trace(wavelet, "a balance")
    if not samples.any():
        raise InputError("the wavelet is all zeros")
    amplitude = engine.run(np.pad(samples, engine.reach)[None])[:, 0]
    return _balance(engine.job, np.zeros(1), np.square(amplitude, dtype=float).sum(axis=1)[:, None])


def _engine(dt: float, method: str, band: Band, units: Units, parameters: dict[str, Any]) -> Engine:
    request: dict[str, Any] = {"dt": dt, "method": method, "parameters": parameters, "units": units}
    grid = Job.build(band=band, **request).frequencies_of(Source.BAND)
    return Engine(Job.build(frequencies=grid, **request))


def _balance(job: Job, times: Array, power: Array) -> Balance:
    if not power.max() > 0:
        raise InputError("the wavelet has no energy in the band")
    frequencies = np.array(job.frequencies)
    relative = power / power.max(axis=0)
    values = job.values_of(job.method)
    return Balance(job.method.name, values, job.dt, job.units, frequencies, times, relative)


def _hann(s: Array) -> Array:
    return np.where(np.abs(s) < 0.5, np.cos(np.pi * s) ** 2, 0)
