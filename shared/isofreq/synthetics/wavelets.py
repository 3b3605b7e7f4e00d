"""Wavelets. Each is an odd number of samples with time zero in the middle, and a peak near 1."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME
from isofreq.catalog.frequencies import Limits
from isofreq.catalog.job import checked_dt
from isofreq.catalog.limits import samples_within
from isofreq.synthetics.signals import atom


def ricker(frequency: float, dt: float) -> Array:
    """The second derivative of a Gaussian, whose spectrum peaks at ``frequency``.

    Parameters
    ----------
    frequency
        Where the spectrum peaks, in Hz.
    dt
        The sample interval, in seconds.

    Returns
    -------
    ndarray
        An odd number of samples, with time zero in the middle.

    Examples
    --------
    >>> wavelet = isofreq.synthetics.ricker(30, 0.002)
    >>> int(np.abs(np.fft.rfft(wavelet, 500)).argmax())  # In steps of 1 Hz.
    30
    """
    squared = (np.pi * frequency * _times(2.0, frequency, dt)) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def morlet(frequency: float, dt: float, *, scale: float = 1.0, phase: float = 0.0) -> Array:
    """A Gaussian-tapered cosine.

    Parameters
    ----------
    frequency
        Of the cosine, in Hz.
    dt
        The sample interval, in seconds.
    scale
        The width at half height, in periods.
    phase
        At the centre, in degrees.

    Returns
    -------
    ndarray
        An odd number of samples, with time zero in the middle.

    Examples
    --------
    >>> wavelet = isofreq.synthetics.morlet(30, 0.002, scale=2)
    >>> int(np.abs(np.fft.rfft(wavelet, 500)).argmax())  # In steps of 1 Hz.
    30
    """
    return atom(_times(3 * scale, frequency, dt), 0.0, frequency, scale=scale, phase=phase)


def shannon(low: float, high: float, dt: float, *, periods: float = 8.0) -> Array:
    """A wavelet with a flat spectrum.

    Parameters
    ----------
    low, high
        The ends of the spectrum, in Hz.
    dt
        The sample interval, in seconds.
    periods
        The wavelet is cut off this many periods of ``low`` from its middle.

    Returns
    -------
    ndarray
        An odd number of samples, with time zero in the middle.

    Examples
    --------
    >>> spectrum = np.abs(np.fft.rfft(isofreq.synthetics.shannon(10, 60, 0.002), 1000))
    >>> (spectrum[[10, 40, 100, 140]] / spectrum[70]).round(1).tolist()  # 5, 20, 50 and 70 Hz.
    [0.0, 1.0, 1.0, 0.0]
    """
    Limits(0.5 / checked_dt(dt), 0.0, TIME).band((low, high))
    times = _times(periods, low, dt)
    return np.sinc((high - low) * times) * np.cos(np.pi * (high + low) * times)


def ormsby(corners: tuple[float, float, float, float], dt: float) -> Array:
    """A wavelet whose spectrum is a trapezium.

    Parameters
    ----------
    corners
        In Hz. The spectrum rises from the first to the second, and falls from the third to the
        fourth. The wavelet's tails are tapered off one period of the first from its middle.
    dt
        The sample interval, in seconds.

    Returns
    -------
    ndarray
        An odd number of samples, with time zero in the middle.

    Examples
    --------
    >>> spectrum = np.abs(np.fft.rfft(isofreq.synthetics.ormsby((5, 10, 50, 70), 0.002), 500))
    >>> (spectrum[[40, 60, 80]] / spectrum[30]).round(1).tolist()
    [1.0, 0.5, 0.0]
    """
    low, flat, falling, high = Limits(0.5 / checked_dt(dt), 0.0, TIME).frequencies(corners)
    if not low < flat <= falling < high:
        raise InputError(f"the corners {corners} must ascend")
    times = _times(1.0, low, dt)

    def ramp(start: float, end: float) -> Array:
        return (start + end) * np.sinc((start + end) * times) * np.sinc((end - start) * times)

    taper = np.cos(np.pi / 2 * np.clip(2 * np.abs(times) / times[-1] - 1, 0, 1)) ** 2
    return (ramp(falling, high) - ramp(low, flat)) * taper / (falling + high - low - flat)


def gaussian_derivative(frequency: float, dt: float) -> Array:
    """The first derivative of a Gaussian, whose spectrum peaks at ``frequency``.

    Parameters
    ----------
    frequency
        Where the spectrum peaks, in Hz.
    dt
        The sample interval, in seconds.

    Returns
    -------
    ndarray
        An odd number of samples, with time zero in the middle.

    Examples
    --------
    >>> wavelet = isofreq.synthetics.gaussian_derivative(30, 0.002)
    >>> int(np.abs(np.fft.rfft(wavelet, 500)).argmax())  # In steps of 1 Hz.
    30
    """
    turns = 2 * np.pi * frequency * _times(1.5, frequency, dt)
    return -turns * np.exp((1 - turns**2) / 2)


def minimum_phase(frequency: float, dt: float) -> Array:
    """The causal, minimum-phase wavelet with a Ricker's amplitude spectrum, floored at −80 dB.

    Parameters
    ----------
    frequency
        Where the spectrum peaks, in Hz.
    dt
        The sample interval, in seconds.

    Returns
    -------
    ndarray
        An odd number of samples, with time zero in the middle. The first half is zero.

    Examples
    --------
    >>> wavelet = isofreq.synthetics.minimum_phase(30, 0.002)
    >>> bool(wavelet[: len(wavelet) // 2].any())
    False
    """
    half = len(_times(6.0, frequency, dt)) // 2
    size = 16 * half
    spectrum = np.abs(np.fft.rfft(ricker(frequency, dt), size))
    cepstrum = np.fft.irfft(np.log(np.hypot(spectrum, 1e-4 * spectrum.max())))
    cepstrum[1 : size // 2] *= 2
    cepstrum[size // 2 + 1 :] = 0
    causal = np.fft.irfft(np.exp(np.fft.rfft(cepstrum)))[: half + 1]
    return np.concatenate([np.zeros(half), causal / np.abs(causal).max()])


def _times(periods: float, frequency: float, dt: float) -> Array:
    Limits(0.5 / checked_dt(dt), 0.0, TIME).frequencies(frequency)
    half = samples_within(periods / frequency, dt) + 1
    return dt * np.arange(-half, half + 1)
