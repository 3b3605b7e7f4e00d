"""The low-frequency shadow: energy at a low frequency that a high one lacks."""

from isofreq.attributes.reading import columns
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel
from isofreq.compiler.lanes import load, sqrt, store


@kernel
def shadow(tile: Tile, spectra: Spectra, out: Plane, low_row: int, high_row: int) -> None:
    """Low less high, and the same over their sum."""
    assert 0 <= min(low_row, high_row) <= max(low_row, high_row) < len(spectra.power)
    for at in columns(tile, spectra, out, 2, 2):
        low, high = sqrt(load(spectra.power[low_row], at)), sqrt(load(spectra.power[high_row], at))
        store(out[0], at, low - high)
        store(out[1], at, (low - high) / (low + high))
