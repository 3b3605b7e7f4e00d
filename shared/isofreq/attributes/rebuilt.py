"""The trace as a picture holds it, and what is left over."""

from isofreq.attributes.reading import columns
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Picture, Tile
from isofreq.compiler import kernel
from isofreq.compiler.lanes import load, store


@kernel
def rebuilt(tile: Tile, picture: Picture, out: Plane) -> None:
    assert tile.columns <= len(picture.rebuilt)
    for at in columns(tile, picture, out, 2):
        held = load(picture.rebuilt, at)
        store(out[0], at, held)
        store(out[1], at, load(tile.samples, tile.reach + at) - held)
