"""The spectrum's peak, and what follows from it."""

from functools import cached_property

import numpy as np

from isofreq.attributes.picture import Picture, shared
from isofreq.basics.arrays import Array

_STEEPEST = 1e-2
"""A neighbour's power counts as at least this share of the peak's, or a zero would make the
interpolated peak infinite."""
_SLOPE_FLOOR = 1e-6
"""60 dB below the peak. Under it lie side lobes, and the zeros of the sharper methods."""


class Peak:
    """A Gaussian through the three rows about ``row``, whose power is ``top``, inside the band."""

    def __init__(self, picture: Picture, row: Array, top: Array) -> None:
        self.row, self._top = row, top
        middle = np.minimum(np.maximum(row, 1), len(picture.power) - 2)
        levels = picture.around(middle)
        levels /= top
        before, self._at, after = np.log(np.maximum(levels, _STEEPEST, out=levels), out=levels)
        self._tilt = (after - before) * 0.5
        self._bend = (self._at - before) + (self._at - after)
        # Three rows that do not bend down rise towards an end of the band, which is then the peak.
        self._shift = self._tilt / np.maximum(self._bend, np.abs(self._tilt) + 1e-30)
        self.frequency = picture.frequency_at(middle + self._shift)

    @cached_property
    def power(self) -> Array:
        rise = self._shift * (self._tilt - self._shift * self._bend / 2)
        return np.fmax(self._top * np.exp(self._at + rise), self._top)


def peak_frequency(picture: Picture) -> Array:
    return highest_peak(picture).frequency


def peak_amplitude(picture: Picture) -> Array:
    return np.sqrt(highest_peak(picture).power)


def sweetness(picture: Picture) -> Array:
    peak = highest_peak(picture)
    return np.sqrt(peak.power / peak.frequency)


def slope(picture: Picture) -> Array:
    """dB/Hz: the least-squares line through the spectrum, from its peak to the top of the band."""
    peak, count = highest_peak(picture), len(picture.power)
    rows = np.arange(count, dtype=np.float32)[:, None]
    decibels = 10 * np.log10(np.maximum(picture.power / peak.power, _SLOPE_FLOOR))
    offsets = (rows - (peak.row + count - 1).astype(np.float32) / 2) * (rows >= peak.row)
    points = (count - peak.row).astype(np.float32)
    return np.einsum("ft,ft->t", offsets, decibels) / (points * (points**2 - 1) / 12 * picture.step)


@shared
def highest_peak(picture: Picture) -> Peak:
    top = picture.power.max(axis=0)
    return Peak(picture, first_row(picture.power == top), top)


def first_row(mask: Array) -> Array:
    """Each column's first true row, or the number of rows if it has none. Spends ``mask``."""
    rows = len(mask)
    # Several times faster than argmax, which cannot run down columns in vector registers.
    ranks: Array = mask.view(np.uint8) if rows < 256 else mask.astype(np.uint16)
    ranks *= np.arange(rows, 0, -1, dtype=ranks.dtype)[:, None]
    return rows - ranks.max(axis=0).astype(np.int16)
