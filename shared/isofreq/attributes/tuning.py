"""The marks that a thin bed leaves on a spectrum: its first peak, and the notch above it."""

from typing import NamedTuple

import numpy as np

from isofreq.attributes.extrema import Peak, first_row, highest_peak
from isofreq.attributes.picture import Picture, shared
from isofreq.basics.arrays import Array

_RECOVERY = 0.03
"""Above a notch the amplitude rises again by this share of the peak. Window side lobes do not."""
_PROMINENT = 0.5
"""A prominent peak has at least this share of the highest one's amplitude,"""
_DIP = 0.9
"""and the amplitude falls to this share of it before it is surpassed."""


class Trough(NamedTuple):
    frequency: Array
    amplitude: Array


def trough_frequency(picture: Picture) -> Array:
    return first_trough(picture).frequency


def trough_amplitude(picture: Picture) -> Array:
    return first_trough(picture).amplitude


@shared
def first_trough(picture: Picture) -> Trough:
    """The first notch above the peak; NaN where there is none."""
    peak, amplitude = highest_peak(picture), picture.amplitude
    rows = np.arange(len(amplitude), dtype=np.int16)[:, None]
    falling = np.where(rows > peak.row, amplitude, np.float32(np.inf))
    lowest = _running(np.minimum, falling)
    recovered = first_row(amplitude > lowest + _RECOVERY * np.sqrt(peak.power))
    found, columns = recovered < len(rows), np.arange(len(recovered))
    row = first_row(falling == lowest[np.minimum(recovered, len(rows) - 1), columns])

    # Amplitude has a cusp at a notch, where power is a parabola.
    before, at, after = picture.around(row)
    slope, bend = (after - before) / 2, before + after - 2 * at
    shift = np.where(bend > 0, -slope / bend, 0)
    depth = np.sqrt(np.maximum(at + shift * slope / 2, 0))
    return Trough(*np.where(found, (picture.frequency_at(row + shift), depth), np.nan))


def thickness(picture: Picture, *, velocity: float | None) -> Array:
    """``1/2f₁`` in seconds, or ``v/4f₁``, where f₁ is the lowest prominent peak inside the band.

    On a balanced spectrum a bed's peaks at 3f₁ and 5f₁ stand as high as the first.
    """
    power = picture.power
    rows = np.arange(len(power), dtype=np.int16)[:, None]
    # A spectrum that starts by falling has that peak below the band, where it cannot be read.
    inside = np.where(rows > first_row(power[1:] > power[:-1]), power, np.float32(0))
    highest = _running(np.maximum, inside)
    ends = first_row((inside < _DIP**2 * highest) & (highest >= _PROMINENT**2 * highest[-1]))
    top = highest[np.minimum(ends, len(rows) - 1), np.arange(len(ends))]
    row = first_row(inside == top)
    frequency = Peak(picture, row, top).frequency
    # Nor is a ripple on the flank of such a peak a bed.
    found = (row < len(rows) - 1) & (top > 0.01 * highest_peak(picture).power)
    return np.where(found, (velocity / 2 if velocity else 1) / (2 * frequency), np.nan)


def _running(extreme: np.ufunc, values: Array) -> Array:
    """``extreme.accumulate`` down the columns, which NumPy itself does several times slower."""
    result = values.copy()
    for row in range(1, len(result)):
        extreme(result[row - 1], result[row], out=result[row])
    return result
