"""The spectrum's peak, and what follows from it."""

import math

from isofreq.attributes.reading import NAN, around, band_step, columns, frequency_at
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel, spliced
from isofreq.compiler.functions import clip, exp, log
from isofreq.compiler.lanes import Lanes, fill, greater, load, sqrt, store, where

_STEEPEST = 1e-2
"""A neighbour's power counts as at least this share of the peak's, or a zero would make the
interpolated peak infinite."""
_SLOPE_FLOOR = 1e-6
"""60 dB below the peak. Under it lie side lobes, and the zeros of the sharper methods."""
_ABOVE_NOISE = 8.0
_NOISIEST = 10**-1.5
"""A peak less than 15 dB above the noise leaves too short a line to tell a slope."""
_DECIBELS = 10 / math.log(10)


@kernel
def peak(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """Its frequency, its amplitude, and sweetness."""
    for at in columns(tile, spectra, out, 3):
        row, top = highest(spectra, at)
        frequency, power = interpolated(spectra, at, row, top)
        store(out[0], at, frequency)
        store(out[1], at, sqrt(power))
        store(out[2], at, sqrt(power / frequency))


@kernel
def slope(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """dB/Hz: the least-squares line through the spectrum, from its peak down to the noise.

    The noise is the mean power in the top quarter of the band. Where the signal reaches that far,
    the line only ends a little sooner.
    """
    count, quarter = len(spectra.power), max(len(spectra.power) // 4, 1)
    for at in columns(tile, spectra, out, 1):
        first, top = highest(spectra, at)
        per_peak, noise = 1 / interpolated(spectra, at, first, top)[1], fill(0)
        for row in range(count - quarter, count):
            noise += load(spectra.power[row], at) * (per_peak * (1 / quarter))
        # The line ends at a row under the floor, unless that is a notch with more signal above it.
        floor, last, tail = greater(_ABOVE_NOISE * noise, _SLOPE_FLOOR), fill(count - 1), fill(0)
        for row in range(count - 1, -1, -1):
            power = load(spectra.power[row], at) * per_peak
            tail += power
            ended = (power < floor) & (tail < floor * (0.5 * (count - row))) & (first < row)
            last = where(ended, row, last)

        moment, middle, points = fill(0), (first + last) * 0.5, last + 1 - first
        for row in range(count):
            level = log(
                greater(greater(0.5 * noise, _SLOPE_FLOOR), load(spectra.power[row], at) * per_peak)
            )
            moment += where((first <= row) & (last >= row), row - middle, 0) * level
        spread = points * (points * points - 1) * (band_step(spectra) / 12)
        store(
            out[0], at, where((noise < _NOISIEST) & (points > 1), _DECIBELS * moment / spread, NAN)
        )


@spliced
def highest(spectra: Spectra, at: int) -> tuple[Lanes, Lanes]:
    """The first row with the most power, and that power."""
    found, top, row = fill(0), load(spectra.power, at), fill(0)
    for n in range(1, len(spectra.power)):
        power, row = load(spectra.power, n * spectra.power.shape[1] + at), row + 1
        found, top = where(power > top, row, found), greater(power, top)
    return found, top


@spliced
def interpolated(spectra: Spectra, at: int, row: Lanes, top: Lanes) -> tuple[Lanes, Lanes]:
    """Frequency and power of a Gaussian through the three rows about a peak, inside the band."""
    middle = clip(row, 1, len(spectra.power) - 2)
    before, level, after = around(spectra, at, middle)
    per_top = 1 / top
    before, after = _level(before * per_top), _level(after * per_top)
    level = _level(level * per_top)
    tilt, bend = (after - before) * 0.5, (level - before) + (level - after)
    # Three rows that do not bend down rise towards an end of the band, which is then the peak.
    shift = tilt / greater(bend, abs(tilt) + 1e-30)
    power = greater(top * exp(level + shift * (tilt - shift * bend * 0.5)), top)
    live = top > 0
    return where(live, frequency_at(spectra, middle + shift), NAN), where(live, power, 0)


@spliced
def _level(share: Lanes) -> Lanes:
    return log(greater(share, _STEEPEST))
