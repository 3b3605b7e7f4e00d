"""Integrals over the band, by the trapezoidal rule."""

import numpy as np

from isofreq.attributes.picture import Picture, shared
from isofreq.basics.arrays import Array


def mean_frequency(picture: Picture) -> Array:
    """``∫fA / ∫A``."""
    return _mean(picture.frequencies, picture.amplitude)


@shared
def average_frequency(picture: Picture) -> Array:
    """``∫fA² / ∫A²``."""
    return _mean(picture.frequencies, picture.power)


@shared
def bandwidth(picture: Picture) -> Array:
    """The standard deviation of frequency under A²."""
    weights = _trapezoid(len(picture.power))
    # About the mean itself: a difference of raw moments would cancel in float32. And in band
    # widths, so that nothing overflows.
    span = float(picture.frequencies[-1] - picture.frequencies[0])
    offsets = (picture.frequencies / span).astype(np.float32)[:, None] - average_frequency(
        picture
    ) / span
    np.square(offsets, out=offsets)
    offsets *= picture.power
    return span * np.sqrt(weights @ offsets / (weights @ picture.power))


def quality_factor(picture: Picture) -> Array:
    """Average frequency over twice the bandwidth: the spectrum's shape, not the rock's Q."""
    width = bandwidth(picture)
    return np.where(width > 1e-3 * picture.step, average_frequency(picture) / (2 * width), np.nan)


def c80(picture: Picture, *, percent: float) -> Array:
    """The frequency below which ``percent`` of ``∫A`` lies."""
    amplitude = picture.amplitude
    below = np.zeros_like(amplitude)
    np.add(amplitude[1:], amplitude[:-1], out=below[1:])
    for row in range(2, len(below)):  # Several times faster than cumsum down columns.
        below[row] += below[row - 1]
    wanted = below[-1] * np.float32(percent / 100)
    row, columns = np.count_nonzero(below[1:] < wanted, axis=0), np.arange(below.shape[1])
    before, after = below[row, columns], below[row + 1, columns]
    return picture.frequency_at(row + (wanted - before) / (after - before))


def centroid_of_scale(picture: Picture, *, m: float, c: float) -> Array:
    """``∫W² da/a ÷ ∫W² da/a²``, in seconds, from frequencies evenly spaced in their logarithm.

    Under the 1/√a norm ``W² ∝ a·A²``, so this is the mean scale ``a = m/2πf`` under A². ``c``
    has done its part in the picture.
    """
    return _mean(m / (2 * np.pi * picture.frequencies), picture.power)


def _mean(values: Array, density: Array) -> Array:
    weights, largest = _trapezoid(len(values)), float(values.max())
    total, moment = np.array([weights, weights * values / largest], np.float32) @ density
    return largest * (moment / total)


def _trapezoid(count: int) -> Array:
    weights = np.ones(count, np.float32)
    weights[[0, -1]] = 0.5
    return weights
