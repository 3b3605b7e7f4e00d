"""Integrals over the band, by the trapezoidal rule."""

import math

from isofreq.attributes.reading import NAN, band_step, columns, frequency_at
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel, spliced
from isofreq.compiler.lanes import Lanes, fill, load, sqrt, store, where


@kernel
def mean_frequency(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """``∫fA / ∫A``."""
    for at in columns(tile, spectra, out, 1):
        area = moment = fill(0)
        for row in range(len(spectra.power)):
            amplitude = sqrt(load(spectra.power[row], at)) * _weight(spectra, row)
            area, moment = area + amplitude, moment + amplitude * row
        store(out[0], at, frequency_at(spectra, moment / area))


@kernel
def spread(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """Average frequency ``∫fA² / ∫A²``; bandwidth, the standard deviation about it; and the quality
    factor, the one over twice the other."""
    last = len(spectra.power) - 1
    for at in columns(tile, spectra, out, 3):
        # In widths of the band, so that nothing overflows.
        area = moment = variance = fill(0)
        for row in range(last + 1):
            power = _weighted(spectra, row, at)
            area, moment = area + power, moment + power * (row * (1 / last))
        mean = moment / area
        for row in range(last + 1):  # A difference of raw moments would cancel in float32.
            offset = row * (1 / last) - mean
            variance += offset * offset * _weighted(spectra, row, at)
        average, rows = frequency_at(spectra, mean * last), sqrt(variance / area) * last
        bandwidth = rows * band_step(spectra)
        store(out[0], at, average)
        store(out[1], at, bandwidth)
        store(out[2], at, where(rows > 1e-3, average / (2 * bandwidth), NAN))


@kernel
def c80(tile: Tile, spectra: Spectra, out: Plane, percent: float) -> None:
    """The frequency below which ``percent`` of ``∫A`` lies."""
    for at in columns(tile, spectra, out, 1):
        wanted = fill(0)
        for row in range(len(spectra.power)):
            wanted += sqrt(load(spectra.power[row], at)) * _weight(spectra, row)
        wanted *= percent / 50
        below = found = before = cell = fill(0)
        amplitude = sqrt(load(spectra.power[0], at))
        for row in range(len(spectra.power) - 1):
            previous, amplitude = amplitude, sqrt(load(spectra.power[row + 1], at))
            short = below < wanted
            found, before = where(short, row, found), where(short, below, before)
            cell = where(short, previous + amplitude, cell)
            below += previous + amplitude
        store(out[0], at, frequency_at(spectra, found + (wanted - before) / cell))


@kernel
def centroid_of_scale(tile: Tile, spectra: Spectra, out: Plane, m: float) -> None:
    """``∫W² da/a ÷ ∫W² da/a²``, in seconds, from frequencies evenly spaced in their logarithm.

    Under the 1/√a norm ``W² ∝ a·A²``, so this is the mean scale ``a = m/2πf`` under A².
    """
    lowest = spectra.frequencies[0]
    for at in columns(tile, spectra, out, 1):
        area = moment = fill(0)
        for row, frequency in enumerate(spectra.frequencies):
            power = _weighted(spectra, row, at)
            area, moment = area + power, moment + power * (lowest / frequency)
        store(out[0], at, moment / area * (m / (2 * math.pi * lowest)))


@spliced
def _weighted(spectra: Spectra, row: int, at: int) -> Lanes:
    return load(spectra.power[row], at) * _weight(spectra, row)


@spliced
def _weight(spectra: Spectra, row: int) -> float:
    return 1.0 if 0 < row < len(spectra.power) - 1 else 0.5
