"""A ladder of ever smoother copies of the trace, on which a filter's taps can take long strides.

Rung 0 is the trace. Each next rung is the last one through a short low-pass filter whose taps lie
twice as far apart. Nothing is decimated, so no value depends on where a tile starts.
"""

import math
from functools import cache

import numpy as np

from isofreq.base.arrays import Array

HALF = 4
"""Taps to either side of the low-pass filter's middle."""
_STOP_BAND_GAIN = 3e-5


def _low_pass() -> Array:
    """Dolph and Chebyshev's, with the widest stop band for its length. Built from its zeros."""
    order, taps = 2 * HALF, np.ones(1)
    stretch = math.cosh(math.acosh(1 / _STOP_BAND_GAIN) / order)
    for zero in range(HALF):
        cosine = math.cos((zero + 0.5) * math.pi / order) / stretch
        taps = np.convolve(taps, [1, 2 - 4 * cosine**2, 1])
    return taps / taps.sum()


LOW_PASS = _low_pass()


def reach_of(rung: int) -> int:
    """Samples to either side that a rung's value depends on."""
    return HALF * (2**rung - 1)


def folded_taps(samples: Array, reach: int) -> Array:
    """(2, lag, sample): the filters that give the sum and the difference of a rung at a lag to
    either side. ``samples`` has a row for each rung and lag."""
    sides = np.zeros((len(samples), 2 * reach + 1))
    for row, (rung, lag) in zip(sides, samples.tolist(), strict=True):
        taps = _taps_of(rung)
        start = reach + lag - len(taps) // 2
        row[start : start + len(taps)] = taps
    later, earlier = sides[:, reach:], sides[:, reach::-1]
    return np.array([later + earlier, later - earlier]).swapaxes(1, 2)


@cache
def _taps_of(rung: int) -> Array:
    """The one filter that leads from the trace to a rung."""
    if not rung:
        return np.ones(1)
    spaced = np.zeros(2 * len(_taps_of(rung - 1)) - 1)
    spaced[::2] = _taps_of(rung - 1)
    return np.convolve(spaced, LOW_PASS)
