"""The power of the noise in an upper and a lower window's spectra.

White noise is measured at the top of the band and above it. A high cut removes the noise there, but
leaves it inside the band, where it forms a flat stretch that ends at the cut: the *shelf*. The
noise cannot exceed the shelf's level, but the shelf may also be signal. It is taken for noise as
far as either of two signs allows:

- The spectrum's centroid lies far below the cut. Then absorption has removed the signal's high
  frequencies, and what reaches up to the cut is noise.
- There is power near 0 Hz, the *foot*, where a wavelet has almost none.

Strong low frequencies in clean data give both signs too. The fit then uses too narrow a band.

The upper window has more signal at high frequencies, so the lesser of the two windows' readings is
taken as its noise. The lower window's may be higher, since a gain that grows with time raises it.

The constants were fitted to earth-like models: six wavelets; Q from 25 to none; noise from none to
20 %, and noise alone; cuts from 60 to 85 Hz, of 48 and 96 dB an octave; with and without a low cut,
a gain or a step-out.
"""

import math
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Line, Plane
from isofreq.catalog.frequencies import ladder
from isofreq.compiler import helper, spliced
from isofreq.compiler.functions import clip, exp
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, lesser, load, some, where

OF_LOGS = 1.781
"""The mean of a random spectrum's power over its geometric mean: e to Euler's constant."""

_NOISE_ROWS = 16
_FOOT_ROWS = (0.45, 0.9)
"""The frequencies at which the foot is read, in cycles per window length."""
_DECIBEL = math.log(10) / 10
"""One decibel, as a natural logarithm of power."""
_CUT_BY_DEPTH = 52 * _DECIBEL
"""A high cut is assumed if the upper half of the noise rows lies this far below the peak."""
_CUT_BY_FALL = 8 * _DECIBEL
"""It is also assumed if the upper half lies this far below the lower half."""
_FADE = 6 * _DECIBEL
"""The shelf fades in over this range about either limit. A switch would draw edges on a map."""
_END = 27.5 * _DECIBEL
"""A spectrum's end is the last frequency that is within this much of its peak."""
_SHELF = (0.5, 0.83)
"""Where the shelf is read, as shares of the frequency at which the spectrum ends."""
_OF_SHELF = 1.18
"""The noise is at most this many times the shelf's geometric mean."""
_TILTED = 0.147
"""With its centroid at this share of the end, a spectrum may be noise right up to its peak."""
_DEPTH_PER_SHARE = 79 * _DECIBEL
"""As the centroid rises from there, the noise must lie deeper: 8 dB for each tenth of the end."""
_OF_FOOT = 0.84
"""Wherever the centroid lies, the noise may have up to this share of the foot's power."""
_BY_CHANCE = 1.6
"""One window's white noise may read this many times the other's by chance alone."""
_SMOOTHING = 2
"""Levels are averaged over this many rows to either side."""


class Rows(NamedTuple):
    """The frequencies of the spectra: first the band's; then the noise rows, from near the band's
    top to well above it; then the foot's."""

    frequencies: Line
    """In cycles a sample."""
    widths: Line
    """The frequency interval that each row stands for; 0 for noise rows inside the band."""
    in_band: int

    @classmethod
    def of(cls, band: tuple[float, float], count: int, window: float, dt: float) -> "Rows":
        high, foot = band[1], np.divide(_FOOT_ROWS, window)
        own = np.array(ladder(band, count))
        noisy = np.array(ladder((0.8 * high, min(2 * high, 0.475 / dt)), _NOISE_ROWS))
        frequencies = dt * np.r_[own, noisy, foot]
        widths = dt * np.r_[np.gradient(own), np.gradient(noisy) * (noisy > high), 0 * foot]
        return cls(frequencies.astype(np.float32), widths.astype(np.float32), count)


@spliced
def white_noise(rows: Rows, levels: Plane) -> tuple[Lanes, Lanes]:
    """Each window's white noise. ``levels`` is the logarithm of power, (window, row)."""
    assert rows.in_band + _NOISE_ROWS + len(_FOOT_ROWS) == len(rows.frequencies)
    upper = lower = fill(0)
    for row in range(rows.in_band, rows.in_band + _NOISE_ROWS):
        upper, lower = upper + load(levels[0], row * LANES), lower + load(levels[1], row * LANES)
    upper, lower = OF_LOGS * exp(upper / _NOISE_ROWS), OF_LOGS * exp(lower / _NOISE_ROWS)
    return lesser(upper, lower), greater(lesser(upper, lower), lower * (1 / _BY_CHANCE))


@helper
def shelf_noise(rows: Rows, powers: Plane, levels: Plane) -> tuple[Lanes, Lanes]:
    """Each window's noise under a high cut, or 0 where the spectra end in white noise."""
    count, last = rows.in_band, rows.in_band + _NOISE_ROWS
    peak, end, foot = fill(-100), fill(0), fill(0)
    for row in range(count):
        peak = greater(_smooth(levels, row, 0, count), peak)
    half_way = count + _NOISE_ROWS // 2
    high, highest = _mean(levels, count, half_way), _mean(levels, half_way, last)
    beyond = greater(peak - _CUT_BY_DEPTH, high - _CUT_BY_FALL) - highest
    belief = clip(beyond * (1 / _FADE) + 0.5, 0, 1)
    if not some(belief > 0):
        return fill(0), fill(0)
    for start, stop in ((0, count), (count, last)):
        for row in range(start, stop):
            alive = _smooth(levels, row, start, stop) >= peak - _END
            end = greater(where(alive, rows.frequencies[row], 0), end)
    for row in range(last, len(rows.frequencies)):
        foot += load(powers[0], row * LANES) + load(powers[1], row * LANES)

    centroid = 0.5 * (_centroid(rows, powers[0]) + _centroid(rows, powers[1]))
    depth = (centroid / end - _TILTED) * _DEPTH_PER_SHARE
    most = greater(exp(clip(peak - depth, -60, 60)), foot * (_OF_FOOT / (2 * len(_FOOT_ROWS))))
    upper, lower = _shelves(rows, levels, end)
    share = belief * belief * belief
    return share * lesser(lesser(upper, lower), most), share * lesser(lower, most)


@spliced
def _smooth(levels: Plane, row: int, start: int, stop: int) -> Lanes:
    return _mean(levels, max(row - _SMOOTHING, start), min(row + _SMOOTHING + 1, stop))


@spliced
def _mean(levels: Plane, start: int, stop: int) -> Lanes:
    """The mean of both windows' levels over some rows."""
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
def _shelves(rows: Rows, levels: Plane, end: Lanes) -> tuple[Lanes, Lanes]:
    """The most noise that each window's shelf allows. A shelf below the band uses its first row."""
    low, high = _SHELF[0] * end, greater(_SHELF[1] * end, rows.frequencies[0])
    whole, upper, lower = fill(1e-30), fill(0), fill(0)
    for row in range(len(rows.frequencies)):
        frequency, width = rows.frequencies[row], rows.widths[row]
        weight = clip(lesser(frequency - low, high - frequency) + 0.5 * width, 0, width)
        whole += weight
        upper += weight * load(levels[0], row * LANES)
        lower += weight * load(levels[1], row * LANES)
    return _OF_SHELF * exp(upper / whole), _OF_SHELF * exp(lower / whole)
