"""The marks that a thin bed leaves on a spectrum: its first peak, and the notch above it."""

from isofreq.attributes.extrema import highest, interpolated
from isofreq.attributes.reading import NAN, around, columns, frequency_at
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel
from isofreq.compiler.functions import clip
from isofreq.compiler.lanes import fill, greater, load, some, sqrt, store, where

_RECOVERY = 0.03
"""Above a notch the amplitude rises again by this share of the peak. Window side lobes do not."""
_PROMINENT = 0.5
"""A prominent peak has at least this share of the highest one's amplitude."""
_DIP = 0.9
"""After a prominent peak the amplitude falls to this share of it, before any higher peak."""


@kernel
def trough(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """The frequency and amplitude of the first notch above the peak; NaN where there is none."""
    count = len(spectra.power)
    for at in columns(tile, spectra, out, 2):
        peak, top = highest(spectra, at)
        rise = _RECOVERY * sqrt(interpolated(spectra, at, peak, top)[1])
        notch, lowest, found = fill(0), fill(3e38), fill(0) > 0
        for row in range(count):
            amplitude = sqrt(load(spectra.power[row], at))
            lower = (peak < row) & (amplitude < lowest) & ~found
            notch, lowest = where(lower, row, notch), where(lower, amplitude, lowest)
            found |= amplitude > lowest + rise
            if not some(~found):
                break

        # Amplitude has a cusp at a notch, where power is a parabola.
        before, power, after = around(spectra, at, clip(notch, 1, count - 2))
        slope, bend = (after - before) * 0.5, before + after - 2 * power
        shift = where(bend > 0, -slope / bend, 0)
        store(out[0], at, where(found, frequency_at(spectra, notch + shift), NAN))
        store(out[1], at, where(found, sqrt(greater(power + shift * slope * 0.5, 0)), NAN))


@kernel
def thickness(tile: Tile, spectra: Spectra, out: Plane, velocity: float) -> None:
    """``1/2f₁`` in seconds, or ``v/4f₁``, where f₁ is the lowest prominent peak inside the band.

    On a balanced spectrum a bed's peaks at 3f₁ and 5f₁ stand as high as the first.
    """
    power, count = spectra.power, len(spectra.power)
    for at in columns(tile, spectra, out, 1):
        # A spectrum that starts by falling has that peak below the band, where it cannot be read.
        first, tallest = fill(count), fill(0)
        for row in range(count - 1, 0, -1):
            first = where(load(power[row], at) > load(power[row - 1], at), row, first)
        for row in range(count):
            tallest = greater(where(first <= row, load(power[row], at), 0), tallest)

        peak, top, ended = fill(0), fill(0), fill(0) > 0
        for row in range(count):
            inside = where(first <= row, load(power[row], at), 0)
            higher = (inside > top) & ~ended
            peak, top = where(higher, row, peak), where(higher, inside, top)
            ended |= (inside < _DIP**2 * top) & (top >= _PROMINENT**2 * tallest)

        # A faint ripple on the flank of a peak below the band is not a bed.
        strongest, most = highest(spectra, at)
        found = (peak < count - 1) & (top > 0.01 * interpolated(spectra, at, strongest, most)[1])
        frequency = interpolated(spectra, at, peak, top)[0]
        store(out[0], at, where(found, (velocity / 4 if velocity else 0.5) / frequency, NAN))
