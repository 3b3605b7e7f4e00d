"""Earth-like models: a well's reflectivity, or one with its statistics, and what is sought in it.

A clean model shows that code is right. Only a crowded one shows whether a method is of use.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME
from isofreq.catalog.frequencies import Limits
from isofreq.catalog.job import checked_dt
from isofreq.synthetics.model import Model
from isofreq.synthetics.propagation import absorbed_delay, with_noise
from isofreq.synthetics.wavelets import ricker

LOG_STEP = 0.001
"""Reflectivity is given at this interval of two-way time."""
BED_TOP = -0.083
"""The reflection coefficient at the top of a bed: sand under shale."""
_AROUND = 0.2
"""Seconds of rock above and below the traces, so that their ends are like their middles."""
_HIGH_CUT_ORDER = 8


def log_reflectivity(impedance: ArrayLike, times: ArrayLike | None = None) -> Array:
    """A well's reflectivity, ``r = Δ ln Z / 2``.

    Parameters
    ----------
    impedance
        In any unit, with no gaps.
    times
        Ascending two-way times, in seconds, one to each impedance. By default they are 1 ms apart.

    Returns
    -------
    ndarray
        Reflection coefficients at 1 ms.

    Examples
    --------
    >>> isofreq.synthetics.log_reflectivity([7920, 7920, 6710]).round(3).tolist()
    [0.0, -0.083]
    """
    values = np.asarray(impedance, float)
    if values.ndim != 1 or len(values) < 2 or not ((values > 0) & np.isfinite(values)).all():
        raise InputError("an impedance log must be two or more positive numbers: cut off its gaps")
    levels = np.log(values)
    if times is not None:
        at = np.asarray(times, float)
        if at.shape != values.shape or not (np.diff(at) > 0).all() or at[-1] - at[0] > 100:
            raise InputError("a log's times must ascend, in seconds, one to each impedance")
        # The mean over each step: a log is often far finer than that, and would alias.
        area = np.cumsum(np.r_[0, np.diff(at) * (levels[1:] + levels[:-1]) / 2])
        levels = np.diff(np.interp(np.arange(at[0], at[-1] + 1e-9, LOG_STEP), at, area)) / LOG_STEP
    return np.diff(levels) / 2


def random_reflectivity(
    samples: int, *, rms: float = 0.016, colour: float = 0.35, seed: int = 0
) -> Array:
    """Reflectivity like a well's, with heavy tails and a spectrum that rises.

    Parameters
    ----------
    samples
        How many, at 1 ms.
    rms
        Of the coefficients.
    colour
        The amplitude spectrum rises as frequency to this power.
    seed
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        Reflection coefficients at 1 ms.

    Examples
    --------
    >>> float(isofreq.synthetics.random_reflectivity(1000).std().round(3))
    0.016
    """
    spectrum = np.fft.rfft(np.random.default_rng(seed).standard_t(4, samples))
    gain = np.append(colour == 0, np.fft.rfftfreq(samples)[1:] ** colour)
    coloured = np.fft.irfft(spectrum * gain, samples)
    return rms * coloured / coloured.std()


def earth_like(
    shape: int | tuple[int, ...] = 100,
    *,
    dt: float = 0.004,
    duration: float = 1.0,
    reflectivity: ArrayLike | None = None,
    wavelet: ArrayLike | None = None,
    thickness: ArrayLike | None = None,
    base: float = -1.0,
    clutter: float | None = None,
    q: ArrayLike = math.inf,
    absorbing: tuple[float, float] = (0.0, math.inf),
    dip: float | tuple[float, ...] | None = None,
    throw: float = 0.0,
    noise: float = 0.1,
    high_cut: float | None = None,
    offset: float = 0.0,
    seed: int = 0,
) -> Model:
    """Traces crowded with reflections.

    Parameters
    ----------
    shape
        The number of traces in a line, or (inlines, crosslines).
    dt, duration
        The sample interval and the time of the last sample, in seconds.
    reflectivity
        At 1 ms, as from :func:`log_reflectivity`; it is repeated as needed. By default random.
    wavelet
        At ``dt``, centred. By default a 30 Hz Ricker.
    thickness, base
        A bed half-way down, this many seconds thick, for all traces or for each. Its top reflects
        −0.083, and its base ``base`` times that.
    clutter
        Scales the other reflections, so that their RMS on the trace is this share of the height of
        the bed's top.
    q, absorbing
        The quality factor, for all traces or for each, and the times between which it holds.
    dip, throw
        Without ``dip`` each trace has a stretch of the log to itself. With it all have the same,
        later by this many seconds a trace along each axis. ``throw`` drops the second half of the
        last axis by this many seconds.
    noise
        White, as a share of the traces' RMS.
    high_cut
        In Hz: the corner of a Butterworth filter of order 8, run both ways: 96 dB an octave, and
        zero phase. As in processing it comes last, and so cuts the noise too.
    offset
        A constant added to every sample, as a share of the clean traces' RMS.
    seed
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Model
        Its truth has ``clean``, the traces without noise or offset; ``shift``, how much later each
        trace is; ``middle`` and ``thickness`` of the bed on each trace; and ``wavelet``, after any
        high cut.

    Examples
    --------
    >>> model = isofreq.synthetics.earth_like((2, 3), thickness=0.016, clutter=0.3, high_cut=70)
    >>> model.traces.shape
    (2, 3, 251)
    """
    dt, rng, places = (
        checked_dt(dt),
        np.random.default_rng(seed),
        np.indices(np.ravel(shape).tolist()),
    )
    shape, samples = places.shape[1:], round(duration / dt) + 1
    source = ricker(30, dt) if wavelet is None else np.asarray(wavelet, float)
    quality = np.broadcast_to(np.asarray(q, float), shape)
    if not (quality > 0).all() or not noise >= 0 or samples < 2:
        raise InputError("q and duration must be positive, and noise not negative")
    if dip is None:
        shift = rng.uniform(-dt / 2, dt / 2, shape)
    else:
        shift = np.tensordot(np.broadcast_to(dip, len(shape)), places, 1)
    shift = shift + throw * (places[-1] >= shape[-1] // 2)

    around = _AROUND + np.abs(shift).max()
    times = np.arange(-around, duration + around, LOG_STEP)
    own = dip is None
    if reflectivity is None:
        reflectivity = random_reflectivity(len(times) * (math.prod(shape) if own else 1), seed=seed)
        starts = len(times) * np.arange(math.prod(shape) if own else 1)
    else:
        starts = rng.integers(np.size(reflectivity), size=math.prod(shape) if own else 1)
    logs = np.take(reflectivity, starts[:, None] + np.arange(len(times)), mode="wrap")
    logs = np.broadcast_to(logs, (math.prod(shape), len(times))).reshape(*shape, -1)

    size = 2 * math.ceil((duration + 2 * around) / dt + len(source))
    frequencies = np.fft.rfftfreq(size, dt)
    shaping = np.fft.rfft(np.roll(np.pad(source, (0, size - len(source))), -(len(source) // 2)))

    def arriving(when: Array, q: Array) -> Array:
        star = (np.clip(when, *absorbing) - absorbing[0]) / q
        return absorbed_delay(when, star, frequencies) * shaping

    spectra = np.empty((*shape, len(frequencies)), complex)
    for value in np.unique(quality):
        spectra[quality == value] = logs[quality == value] @ arriving(times, value)
    if clutter is not None:
        height = abs(BED_TOP) * np.abs(source).max()
        spectra *= clutter * height / np.fft.irfft(spectra)[..., :samples].std()
    beds = np.broadcast_to(np.nan if thickness is None else thickness, shape)
    if thickness is not None:
        for side, strength in ((-0.5, BED_TOP), (0.5, BED_TOP * base)):
            spectra += strength * arriving(duration / 2 + side * beds, quality)

    clean = np.fft.irfft(spectra * absorbed_delay(shift, 0 * shift, frequencies))[..., :samples]
    traces = with_noise(clean, 1 / noise, seed=seed + 1) if noise else clean
    if high_cut is not None:
        traces, clean, source = (_high_cut(each, high_cut, dt) for each in (traces, clean, source))
    truth = {"clean": clean, "shift": shift, "middle": duration / 2 + shift, "thickness": beds}
    return Model(traces + offset * clean.std(), dt, truth | {"wavelet": source})


def _high_cut(traces: Array, corner: float, dt: float) -> Array:
    """A Butterworth filter, run forwards and backwards. The traces are mirrored at their ends."""
    Limits(0.5 / dt, 0.0, TIME).frequencies(corner)
    samples = traces.shape[-1]
    mirrored = np.concatenate([traces, traces[..., ::-1]], axis=-1)
    gain = 1 / (1 + (np.fft.rfftfreq(2 * samples, dt) / corner) ** (2 * _HIGH_CUT_ORDER))
    return np.fft.irfft(np.fft.rfft(mirrored) * gain)[..., :samples]
