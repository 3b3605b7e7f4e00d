"""The power of the noise in an upper and a lower window's spectra.

White noise shows at the top of the band and above it. Processing ends with a high cut, which takes
the noise there and leaves it inside the band, as a shelf that ends at the cut. The level just under
the cut is then the most that the noise can be, and may as well be signal. The spectrum's shape
decides. A wavelet whose signal still reaches the cut rises from the low end to the middle, and has
its centroid there. Absorption tilts the spectrum, and only then does the signal end sooner.

The upper window has more signal at high frequencies, so the lesser of the two readings is its
noise. The lower's may be higher, since a gain that grows with time raises it.

The constants of the shelf were fitted to earth-like models: six wavelets, Q from 25 to none, noise
of 5 and 20 %, cuts from 60 to 85 Hz, with and without a low cut or a gain.
"""

import math
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Line, Plane
from isofreq.catalog.frequencies import ladder
from isofreq.compiler import helper, spliced
from isofreq.compiler.functions import clip, exp, log
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, lesser, load, some, where

OF_LOGS = 1.781
"""The mean of a random spectrum's power over its geometric mean: e to Euler's constant."""

_NOISE_ROWS = 16
_DECIBEL = math.log(10) / 10
"""As a natural logarithm of power."""
_NO_NOISE = 42 * _DECIBEL
"""A floor so far below the peak is what a filter left. A higher one is white noise,"""
_STILL_FALLING = 5 * _DECIBEL
"""unless it falls by so much from the first half of the noise rows to the second."""
_FADE = 6 * _DECIBEL
"""The shelf fades in over so much about either limit. A switch would draw edges on a map."""
_GONE = 35 * _DECIBEL
"""A spectrum ends where it is so far below its peak."""
_LOW = (0.08, 0.29)
_MIDDLE = (0.36, 0.7)
_SHELF = (0.7, 0.9)
"""Three stretches of a spectrum, as shares of the frequency at which it ends."""
_SAGGING = 1.8
"""The filter has begun on the shelf, so the noise in the band has so many times its power."""
_DEPTH_PER_SHARE = 80 * _DECIBEL
_LOWEST_CENTROID = 0.2
"""The noise lies below the peak by at least the rise from the low stretch to the middle one, plus
so much for the centroid's distance from this. Both are shares of the end."""
_BY_CHANCE = 1.6
"""One window's white noise may read so many times another's, though they have the same."""
_SMOOTHING = 2
"""Rows to either side."""


class Rows(NamedTuple):
    """The frequencies of the spectra: the band's, and then some from near its top to well above."""

    frequencies: Line
    """In cycles a sample."""
    widths: Line
    """How much of the axis each stands for. Where the two sets overlap, the band's do."""
    in_band: int

    @classmethod
    def of(cls, band: tuple[float, float], count: int, dt: float) -> "Rows":
        high = band[1]
        own = np.array(ladder(band, count))
        noisy = np.array(ladder((0.8 * high, min(2 * high, 0.475 / dt)), _NOISE_ROWS))
        widths = np.r_[np.gradient(own), np.gradient(noisy) * (noisy > high)]
        return cls(
            (dt * np.r_[own, noisy]).astype(np.float32), (dt * widths).astype(np.float32), count
        )


@spliced
def white_noise(rows: Rows, levels: Plane) -> tuple[Lanes, Lanes]:
    """Each window's. ``levels`` is the logarithm of power, (window, row), a vector to a row."""
    upper = lower = fill(0)
    for row in range(rows.in_band, len(rows.frequencies)):
        upper, lower = upper + load(levels[0], row * LANES), lower + load(levels[1], row * LANES)
    upper, lower = (OF_LOGS * exp(upper / _NOISE_ROWS), OF_LOGS * exp(lower / _NOISE_ROWS))
    return lesser(upper, lower), greater(lesser(upper, lower), lower * (1 / _BY_CHANCE))


@helper
def shelf_noise(rows: Rows, powers: Plane, levels: Plane) -> tuple[Lanes, Lanes]:
    """Each window's, or 0 where the spectra end in white noise."""
    count, last = rows.in_band, len(rows.frequencies)
    peak, end = fill(-100), fill(0)
    for row in range(count):
        peak = greater(_smooth(levels, row, 0, count), peak)
    half_way = count + _NOISE_ROWS // 2
    high, highest = _mean(levels, count, half_way), _mean(levels, half_way, last)
    beyond = greater(peak - _NO_NOISE, high - _STILL_FALLING) - highest
    belief = clip(beyond * (1 / _FADE) + 0.5, 0, 1)
    if not some(belief > 0):
        return fill(0), fill(0)
    for start, stop in ((0, count), (count, last)):
        for row in range(start, stop):
            alive = _smooth(levels, row, start, stop) >= peak - _GONE
            end = greater(where(alive, rows.frequencies[row], 0), end)

    centroid = 0.5 * (_centroid(rows, powers[0]) + _centroid(rows, powers[1]))
    lows, middles = _between(rows, powers, _LOW, end), _between(rows, powers, _MIDDLE, end)
    rise = log(lesser(middles[0], middles[1])) - 0.5 * (log(lows[0]) + log(lows[1]))
    depth = rise + (centroid / end - _LOWEST_CENTROID) * _DEPTH_PER_SHARE
    most, share = exp(clip(peak - depth, -60, 60)), belief * belief * belief
    upper, lower = _between(rows, powers, _SHELF, end)
    upper, lower = _SAGGING * lesser(upper, lower), _SAGGING * lower
    return share * lesser(upper, most), share * lesser(lower, most)


@spliced
def _smooth(levels: Plane, row: int, start: int, stop: int) -> Lanes:
    return _mean(levels, max(row - _SMOOTHING, start), min(row + _SMOOTHING + 1, stop))


@spliced
def _mean(levels: Plane, start: int, stop: int) -> Lanes:
    """Of both windows' levels, over some rows."""
    level = fill(0)
    for row in range(start, stop):
        level += load(levels[0], row * LANES) + load(levels[1], row * LANES)
    return level * (0.5 / (stop - start))


@spliced
def _centroid(rows: Rows, powers: Line) -> Lanes:
    area = moment = fill(0)
    for row in range(len(rows.frequencies)):
        power = load(powers, row * LANES) * rows.widths[row]
        area, moment = area + power, moment + power * rows.frequencies[row]
    return moment / area


@spliced
def _between(
    rows: Rows, powers: Plane, shares: tuple[float, float], end: Lanes
) -> tuple[Lanes, Lanes]:
    """Each window's mean power between two shares of the end, or at least in the lowest row."""
    low, high = shares[0] * end, greater(shares[1] * end, rows.frequencies[0])
    whole = upper = lower = fill(1e-30)
    for row in range(len(rows.frequencies)):
        frequency, width = rows.frequencies[row], rows.widths[row]
        weight = clip(lesser(frequency - low, high - frequency) + 0.5 * width, 0, width)
        whole += weight
        upper += weight * load(powers[0], row * LANES)
        lower += weight * load(powers[1], row * LANES)
    return upper / whole, lower / whole
