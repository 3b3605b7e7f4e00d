"""The average spectrum of some traces, and from it their band, wavelet and blend frequencies."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog.frequencies import Band, Estimated
from isofreq.catalog.job import Job, checked_dt
from isofreq.engine.inputs import checked_traces, live_traces

_TRACES = 1000
_RUNGS = 45
_LOUDEST = 4.0
_PERIODS = 3.0
"""A wavelet's half-length, in periods of its mean frequency."""
_FAINTEST = 10**-2.5
"""A band ends 25 dB below its peak, if it has not met the noise before."""
_WIDEST = 25
"""The largest ratio of a band's high end to its low end. Lower wavelets would be too long."""
_GONE = 10**-3.5
"""A high cut has ended the spectrum where it is 35 dB below its peak."""
_FOOT = 0.05
"""Below this share of the high cut's frequency a wavelet has almost no energy."""
_SHELF = (0.6, 0.75)
"""Between these shares of the high cut's frequency, the filter has removed almost nothing."""
_LOUDEST_FOOT = 0.1
"""If the lowest frequencies have over this share of the peak's power, they are not just noise."""


class Spectrum(NamedTuple):
    frequencies: Array
    power: Array
    """Smooth, with 1 at its peak."""
    noise: float
    """The level of the noise in it, which is white up to any high cut."""
    half: int
    """The longest lag that it holds, in samples."""


def average_spectrum(traces: ArrayLike, dt: float) -> Spectrum:
    array, dt = checked_traces(traces), checked_dt(dt)
    flat = array.reshape(-1, array.shape[-1])
    live = np.flatnonzero(flat.any(axis=1))
    sample = _less_offsets(live_traces(flat[live[:: max(math.ceil(len(live) / _TRACES), 1)]]))
    length = sample.shape[1]
    # Tapered ends, or their steps would look like noise.
    sample *= np.sin(np.pi / 2 * np.minimum(np.bartlett(length + 2)[1:-1] * 10, 1)) ** 2
    size = 2 ** max(int(np.log2(length)) + 2, 10)
    power = robust_sum(np.abs(np.fft.rfft(sample, size)) ** 2)
    if not power.any():
        raise InputError("the traces are constant: they have no spectrum")

    # A short taper on the lags averages the geology's notches away, and leaves the wavelet.
    frequencies, lags = np.fft.rfftfreq(size, dt), np.abs(np.fft.fftfreq(size, 1 / size))
    strong = np.maximum(power - np.median(power), 0) + 1e-9 * power
    half = round(min(_PERIODS / (dt * np.average(frequencies, weights=strong)), size // 4))
    taper = np.cos(np.pi / 2 * np.clip(lags / half - 1, 0, 1)) ** 2
    smooth = np.maximum(np.fft.rfft(np.fft.irfft(power) * taper).real, 0)
    power, smooth = power / smooth.max(), smooth / smooth.max()
    # Short of Nyquist, where an anti-alias filter may have taken the noise too.
    floor = float(np.quantile(smooth[: size * 9 // 20], 0.1))
    return Spectrum(frequencies, smooth, max(floor, _noise_under_cut(power, smooth, length)), half)


def _less_offsets(traces: Array) -> Array:
    """Each live trace less the mean of its live samples. A mute stays zero."""
    live = traces != 0
    return traces - live * (traces.sum(axis=1, dtype=float) / live.sum(axis=1))[:, None]


def _noise_under_cut(power: Array, smooth: Array, length: int) -> float:
    """The noise that a high cut left inside the band, or 0 if there is no telling.

    It shows near 0 Hz and just under the cut. Either place may hold signal too, so the lesser
    counts. ``length`` is the traces': they lost their lowest cycle along with their offset.
    """
    end = np.flatnonzero(smooth >= _GONE)[-1]
    foot = power[math.ceil(2 * len(power) / length) : int(_FOOT * end)]
    if not foot.size or foot.min() > _LOUDEST_FOOT:
        return 0.0
    return float(min(foot.min(), smooth[int(_SHELF[0] * end) : int(_SHELF[1] * end)].min()))


def estimate_band(traces: ArrayLike, dt: float) -> tuple[float, float]:
    """The low and high frequency between which traces stand above their noise, and within 25 dB of
    their spectrum's peak."""
    frequencies, power, noise, _ = average_spectrum(traces, dt)
    inside = frequencies[power >= min(max(2 * noise, _FAINTEST), 0.5)]
    high = min(max(inside[-1], frequencies[4]), 0.9 * frequencies[-1])
    low = min(max(inside[0], high / _WIDEST), high / 1.5)
    return float(f"{low:.2g}"), float(f"{high:.2g}")


def estimate_wavelet(traces: ArrayLike, dt: float) -> Array:
    """The zero-phase wavelet with the traces' average spectrum, less the noise floor.

    Amplitudes at ``dt``, with 1 in the middle. It takes the geology to be white on average, so give
    it traces from all over a volume. Only a well tie can tell a wavelet's phase or its polarity.
    """
    _, power, noise, half = average_spectrum(traces, dt)
    if noise > 0.5:
        raise InputError("the traces' spectrum is flat, like that of noise: it shows no wavelet")
    wavelet = np.fft.irfft(np.sqrt(np.maximum(power - 1.2 * noise, 0)))
    lags = np.arange(-half, half + 1)
    taper = np.cos(np.pi / 2 * np.clip(2 * np.abs(lags) / (half + 1) - 1, 0, 1)) ** 2
    return wavelet[lags] * taper / wavelet[0]


def _band_or_own(band: Band, traces: ArrayLike, dt: float) -> tuple[float, float]:
    return Job.build(dt=dt, band=band or Estimated(*estimate_band(traces, dt))).band


def propose_frequencies(traces: ArrayLike, dt: float, *, band: Band = None) -> tuple[float, ...]:
    """Three frequencies for a blend: the middles of the thirds of the mean amplitude spectrum."""
    array = checked_traces(traces)
    sample = live_traces(array.reshape(-1, array.shape[-1]))
    low, high = _band_or_own(band, sample, dt)
    size = max(sample.shape[1], 2048)
    frequencies = np.fft.rfftfreq(size, dt)
    inside = (frequencies >= low) & (frequencies <= high)
    some = _less_offsets(sample[:: math.ceil(len(sample) / 200)])
    below = np.abs(np.fft.rfft(some, size)).mean(axis=0)[inside].cumsum()
    middles = np.interp([1 / 6, 1 / 2, 5 / 6], below / below[-1], frequencies[inside])
    rounded = tuple(float(f"{frequency:.2g}") for frequency in middles)
    return rounded if len({*rounded}) == 3 else tuple(np.round(middles, 2).tolist())


def propose_ladder(traces: ArrayLike, dt: float, *, band: Band = None) -> tuple[float, ...]:
    """Up to 45 round frequencies across the band, by default the traces' own."""
    low, high = _band_or_own(band, traces, dt)
    decade = 10 ** np.floor(np.log10((high - low) / _RUNGS))
    step = next(
        decade * size for size in (1, 2, 2.5, 5, 10) if decade * size * _RUNGS >= high - low
    )
    # The squeezed wavelets start at 4 Hz.
    rungs = np.arange(np.ceil(max(low, min(5, high / 8)) / step - 1e-9), high / step + 1e-9)
    return tuple(float(f"{rung * step:.6g}") for rung in rungs)


def robust_sum(spectra: Array) -> Array:
    """No trace counts for more than a few ordinary ones, or one spike would whiten the volume's."""
    energies = np.maximum(spectra.sum(axis=1), np.finfo(float).tiny)
    return np.minimum(_LOUDEST * np.median(energies), energies) / energies @ spectra
