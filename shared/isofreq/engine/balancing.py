"""Estimate the spectrum that a balance divides out.

It is measured with the method itself, since a method's window smears the wavelet's spectrum too.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter1d

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import FEET, METRES, TIME, Family, Job, Source
from isofreq.catalog.frequencies import Band
from isofreq.catalog.job import AVERAGING
from isofreq.catalog.parameters import look_up
from isofreq.engine import Balance, Engine
from isofreq.engine.inputs import checked_traces, first_indices, single_trace
from isofreq.engine.spectrum import robust_sum
from isofreq.engine.trace_warnings import trace_warnings

_SMOOTHING = 0.025
"""The standard deviation of the smoothing along frequency, as a share of the band."""
_FEWEST_PERIODS = 4
_FAINTEST = 1e-12
_LONGEST = 200_000
_SIMULATED, _PIECE = 200_000, 10_000
"""Samples of white reflectivity, which leave about 1 % of noise in the gain."""


def estimate_balance(
    traces: ArrayLike,
    dt: float,
    method: str = "stft",
    *,
    band: Band = None,
    t0: ArrayLike = 0.0,
    averaging: float | None = None,
    depth: str | None = None,
    **parameters: Any,
) -> Balance:
    """The smooth, time-varying average spectrum of some traces from all over a volume.

    It assumes that the geology, on average, is white. ``averaging`` is the length in seconds (1)
    of the Hann window along time. For depth data give ``depth``, "m" or "ft".
    """
    engine = _engine(dt, method, band, depth, parameters)
    array = checked_traces(traces)
    first = first_indices(t0, engine.job.dt, array)
    array = array.reshape(-1, array.shape[-1])
    if not len(array):
        raise InputError("there are no traces to estimate a spectrum from")
    length = max(float(AVERAGING.check(averaging) or 0) / engine.job.dt, 4)
    start, end = first.min(), first.max() + array.shape[1] - 1
    if end - start > _LONGEST:
        raise InputError(f"t0 spreads the traces over {end - start:,} samples: give it in seconds")
    for _, words in trace_warnings(engine.job, array):
        warn(words)
    knots = np.unique(np.rint(np.linspace(start, end, int(4 * (end - start) / length) + 2)))
    times, power = _averaged(engine, array, first, knots, length)
    levels = np.log(np.maximum(power / power.max(axis=0), _FAINTEST))
    smooth = np.exp(gaussian_filter1d(levels, _SMOOTHING * len(levels), axis=0, mode="nearest"))
    own = _own_spectra(array, first, times, length, engine.job)
    return _balance(engine.job, times * engine.job.dt, smooth, own)


def _averaged(
    engine: Engine, traces: Array, first: Array, knots: Array, length: float
) -> tuple[Array, Array]:
    """The knots that have live traces, and the method's power about each: (frequency, knot)."""
    spectra: dict[float, list[Array]] = {}
    for trace, at in zip(traces, first, strict=True):
        power = np.nan_to_num(np.square(engine.run(trace[None], at)[:, 0], dtype=float))
        for knot in knots[(knots > at - length / 2) & (knots < at + len(trace) + length / 2)]:
            spectrum = power @ _hann((at + np.arange(len(trace)) - knot) / length)
            if spectrum.any():  # In a mute, the nearest live spectrum serves.
                spectra.setdefault(knot, []).append(spectrum)
    if not spectra:
        raise InputError("every trace in the sample is dead or undefined: there is no spectrum")
    times = sorted(spectra)
    return np.array(times), np.array([robust_sum(np.array(spectra[knot])) for knot in times]).T


def _own_spectra(traces: Array, first: Array, knots: Array, length: float, job: Job) -> Array:
    """The traces' own power about each knot, by FFT. A method's short window would blur the steep
    low flank, and a gain made from that leaves the balanced seismic some 4 dB too weak there."""
    frequencies, count = np.array(job.frequencies), traces.shape[1]
    span = min(max(length, _FEWEST_PERIODS / (frequencies[0] * job.dt)), count)
    size, defined = 4 * round(span) + 4, np.where(is_defined(traces.astype(float)), traces, 0)
    axis = np.fft.rfftfreq(size, job.dt)
    widths = np.maximum(_SMOOTHING * frequencies, axis[1])[:, None]
    smoothing = np.exp(-0.5 * ((axis - frequencies[:, None]) / widths) ** 2)
    steps, spectra = np.arange(round(span)), []
    for knot in knots:
        # The window stays inside the trace, whose cut end would look like noise.
        starts = np.clip(np.rint(knot - first - span / 2), 0, count - len(steps)).astype(int)
        pieces = np.take_along_axis(defined, starts[:, None] + steps, axis=1)
        pieces = pieces[pieces.any(axis=1)] * _hann((steps + 0.5) / len(steps) - 0.5)
        power = robust_sum(np.abs(np.fft.rfft(pieces, size)) ** 2) if len(pieces) else None
        spectra.append(None if power is None else smoothing @ power / smoothing.sum(axis=1))
    live = [n for n, each in enumerate(spectra) if each is not None and each.any()]
    if not live:
        raise InputError("every trace in the sample is dead or undefined: there is no spectrum")
    return np.array([spectra[min(live, key=lambda m: abs(m - n))] for n in range(len(knots))]).T


def wavelet_balance(
    wavelet: ArrayLike,
    dt: float,
    method: str = "stft",
    *,
    band: Band = None,
    depth: str | None = None,
    **parameters: Any,
) -> Balance:
    """The balance for a known wavelet, sampled at the data's ``dt``. It holds for all times."""
    engine = _engine(dt, method, band, depth, parameters)
    samples = single_trace(wavelet, "a balance")
    if not samples.any():
        raise InputError("the wavelet is all zeros")
    trace = np.pad(samples, engine.reach)
    if engine.job.method.family is not Family.LINEAR:
        # A non-linear method's spectrum of many reflections is not the sum of theirs.
        trace = np.convolve(np.random.default_rng(0).standard_normal(_SIMULATED), samples)
    pieces = (slice(at, at + _PIECE) for at in range(0, len(trace), _PIECE))
    amplitudes = (engine.run(trace[None], keep=piece) for piece in pieces)
    power = np.sum([np.square(each, dtype=float).sum(axis=2) for each in amplitudes], axis=0)
    turns = np.outer(engine.job.frequencies, engine.job.dt * np.arange(len(samples)))
    own = np.abs(np.exp(-2j * np.pi * turns) @ samples)[:, None] ** 2
    return _balance(engine.job, np.zeros(1), power, own)


def _engine(
    dt: float, method: str, band: Band, depth: str | None, parameters: dict[str, Any]
) -> Engine:
    units = TIME if depth is None else look_up("depth unit", depth, {"m": METRES, "ft": FEET})
    job = Job.build(dt=dt, method=method, band=band, parameters=parameters, units=units)
    return Engine(job._replace(frequencies=job.frequencies_of(Source.BAND)))


def _balance(job: Job, times: Array, power: Array, own: Array) -> Balance:
    if not power.max() > 0:
        raise InputError("the wavelet has no energy in the band")
    frequencies = np.array(job.frequencies)
    relative = power / power.max(axis=0), own / own.max(axis=0)
    values = job.values_of(job.method)
    return Balance(job.method.name, values, job.dt, job.units, frequencies, times, *relative)


def _hann(s: Array) -> Array:
    return np.where(np.abs(s) < 0.5, np.cos(np.pi * s) ** 2, 0)
