"""The trace as a decomposition holds it, and what is left over."""

from isofreq.attributes.reading import columns
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel
from isofreq.compiler.lanes import load, store


@kernel
def rebuilt(tile: Tile, spectra: Spectra, out: Plane) -> None:
    assert tile.columns <= len(spectra.rebuilt)
    for at in columns(tile, spectra, out, 2):
        held = load(spectra.rebuilt, at)
        store(out[0], at, held)
        store(out[1], at, load(tile.samples, tile.reach + at) - held)
