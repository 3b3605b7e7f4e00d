"""From reflectivity to traces: convolution, absorption and noise."""

import numpy as np
from numpy.typing import ArrayLike

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError


def reflections(
    times: ArrayLike,
    coefficients: ArrayLike,
    wavelet: Array,
    dt: float,
    samples: int,
    *,
    absorption: ArrayLike = 0.0,
    reference: float = 100.0,
) -> Array:
    """Traces from reflections at any times, on or off the samples.

    Parameters
    ----------
    times, coefficients
        (..., reflection). Times are in seconds from the first sample.
    wavelet
        At ``dt``, with time zero in the middle.
    dt
        The sample interval, in seconds.
    samples
        The length of a trace.
    absorption
        Each reflection's ``t* = ∫ dt/Q`` along its path, in seconds. It leaves ``exp(−πf t*)`` of
        the amplitude, and delays by ``t* ln(reference/f) / π``: Kolsky and Futterman's constant Q,
        which is causal.
    reference
        The frequency that arrives on time, in Hz.

    Returns
    -------
    ndarray
        (..., sample).

    Examples
    --------
    >>> wavelet = isofreq.synthetics.ricker(30, 0.004)
    >>> trace = isofreq.synthetics.reflections([0.1, 0.3], [0.2, -0.1], wavelet, 0.004, 100)
    >>> trace[[25, 75]].round(3).tolist()
    [0.2, -0.1]
    """
    size = 4 * (samples + len(wavelet))
    frequencies = np.fft.rfftfreq(size, dt)
    when, strength, star = np.broadcast_arrays(np.atleast_1d(times), coefficients, absorption)
    if not (star >= 0).all():
        raise InputError("absorption must not be negative: use a positive quality factor")
    # What lies far outside the trace would wrap round into it.
    strength = np.where(np.abs(when / dt - samples / 2) < size / 2 - len(wavelet), strength, 0)
    spectrum = np.zeros((*when.shape[:-1], len(frequencies)), complex)
    for k in range(when.shape[-1]):
        arriving = absorbed_delay(when[..., k], star[..., k], frequencies, reference)
        spectrum += strength[..., k, None] * arriving
    centred = np.exp(2j * np.pi * frequencies * dt * (len(wavelet) // 2))
    spectrum *= np.fft.rfft(wavelet, size) * centred
    return np.fft.irfft(spectrum)[..., :samples]


def absorbed_delay(when: Array, star: Array, frequencies: Array, reference: float = 100.0) -> Array:
    """The spectra (..., frequency) of unit impulses that arrive at these times with these t*."""
    dispersion = np.log(reference / np.maximum(frequencies, frequencies[1])) / np.pi
    delay = -2j * np.pi * frequencies
    loss = delay * dispersion - np.pi * frequencies
    return np.exp(np.multiply.outer(when, delay) + np.multiply.outer(star, loss))


def constant_q(
    wavelet: Array, dt: float, samples: int, *, time: float, q: float, reference: float = 100.0
) -> Array:
    """A wavelet after its way through rock of constant Q, with its dispersion.

    Parameters
    ----------
    wavelet
        At ``dt``, with time zero in the middle.
    dt
        The sample interval, in seconds.
    samples
        The length of the trace.
    time
        Spent in the rock, in seconds.
    q
        The rock's quality factor.
    reference
        The frequency that arrives on time, in Hz.

    Returns
    -------
    ndarray
        A trace, on which the wavelet arrives at ``time``.

    Examples
    --------
    >>> wavelet = isofreq.synthetics.ricker(30, 0.002)
    >>> trace = isofreq.synthetics.constant_q(wavelet, 0.002, 500, time=0.5, q=50)
    >>> int(np.abs(np.fft.rfft(trace)).argmax())  # The peak has fallen from 30 Hz.
    24
    """
    if not q > 0:
        raise InputError(f"q={q:g} is not allowed: use a positive quality factor")
    return reflections(time, 1.0, wavelet, dt, samples, absorption=time / q, reference=reference)


def with_noise(traces: Array, snr: float, *, seed: int = 0) -> Array:
    """Add white Gaussian noise.

    Parameters
    ----------
    traces
        Of any shape.
    snr
        The traces' RMS amplitude over the noise's: 30 dB is 31.6.
    seed
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    ndarray
        A noisy copy.

    Examples
    --------
    >>> noise = isofreq.synthetics.with_noise(np.ones(500), 4) - 1
    >>> float(np.sqrt(np.mean(noise**2)).round(3))
    0.25
    """
    if not snr > 0:
        raise InputError(f"snr={snr:g} is not allowed: use a positive ratio")
    noise = np.random.default_rng(seed).standard_normal(np.shape(traces))
    return (
        traces + noise * np.sqrt(np.mean(np.square(traces, dtype=float)) / np.mean(noise**2)) / snr
    )
