"""Filter design for the bank, from a window in time or from a response in frequency.

A filter is its taps for n ≥ 0, scaled so that a unit cosine at its frequency gives modulus 1.
"""

import math
from collections.abc import Callable

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog.limits import check_table, samples_within

GAUSSIAN_REACH = 4.0
"""Standard deviations at which a Gaussian is cut; 6e-5 of its area lies beyond."""
ROLL_OFF = 0.025
"""The standard deviation, in cycles a sample, of the roll-off at Nyquist: flat to 80 % of it."""


def half_window(window: float, dt: float) -> int:
    """Samples to either side of a window's centre."""
    half = samples_within(window / 2, dt)
    if half < 2:
        raise InputError(
            f"the window spans {window / dt:.3g} samples: it must span 4 or more, "
            f"which is {4000 * dt:g} ms (m, ft) here"
        )
    return half


def modulated(window: Array, frequency: float, dt: float) -> Array:
    """A symmetric window, given for n ≥ 0, moved to a frequency."""
    area = 2 * window.sum() - window[0]
    return 2 / area * window * np.exp(-2j * np.pi * frequency * dt * np.arange(len(window)))


def gaussians(frequencies: Array, sigmas: Array, dt: float) -> list[Array]:
    """Gaussian windows with these standard deviations, each moved to its frequency."""
    check_table(2 * len(sigmas) * samples_within(GAUSSIAN_REACH * sigmas.mean(), dt))
    filters = []
    for frequency, sigma in zip(frequencies, sigmas, strict=True):
        times = dt * np.arange(max(samples_within(GAUSSIAN_REACH * sigma, dt), 1) + 1)
        filters.append(modulated(np.exp(-0.5 * (times / sigma) ** 2), frequency, dt))
    return filters


def with_roll_off(half: int, roll_off: float = ROLL_OFF) -> int:
    """A filter's reach once :func:`from_response` has rolled it off: variances add."""
    return samples_within(math.hypot(half, GAUSSIAN_REACH / (2 * np.pi * roll_off)), 1.0)


def from_response(
    response: Callable[[Array], Array], half: int, dt: float, *, roll_on: float | None = None
) -> Array:
    """The filter with a real frequency response, cut to ``half`` samples on either side.

    Sampling a wavelet that is still strong at Nyquist would alias it onto negative frequencies.
    Here it rolls off instead, in such a way that the two sides of Nyquist add up to 1. With
    ``roll_on``, in cycles a sample, the same is done at 0 Hz.
    """
    size = 2 ** math.ceil(math.log2(8 * half))
    cycles = np.arange(size) / size - 0.25
    gain = response(cycles / dt) * _step_up((0.5 - cycles) / ROLL_OFF)
    if roll_on:
        gain *= _step_up(cycles / roll_on)
    return 2 / size * np.fft.fft(np.roll(gain, -size // 4))[: half + 1]


def _step_up(sigmas: Array) -> Array:
    """The normal distribution function, without the wait for SciPy."""
    step, rising = (sigmas > 0).astype(float), np.abs(sigmas) < 6
    step[rising] = [math.erfc(-x / math.sqrt(2)) / 2 for x in sigmas[rising]]
    return step


def gain_at(taps: Array, frequencies: Array, dt: float) -> Array:
    """A filter's response to complex tones, relative to the calibrated 1."""
    turns = np.exp(2j * np.pi * dt * np.outer(frequencies, np.arange(len(taps))))
    return (turns @ taps).real - taps[0].real / 2
