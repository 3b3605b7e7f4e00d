"""Values at chosen frequencies. The picture of these kernels is one row."""

import math

from isofreq.attributes.reading import NAN, columns
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Picture, Tile
from isofreq.compiler import kernel
from isofreq.compiler.functions import atan2
from isofreq.compiler.lanes import load, sqrt, store, where


@kernel
def amplitude(tile: Tile, picture: Picture, out: Plane) -> None:
    """With the sign of the power, in a picture that keeps it."""
    for at in columns(tile, picture, out, 1, 1):
        power = load(picture.power, at)
        root = sqrt(abs(power))
        store(out, at, where(power < 0, -root, root))


@kernel
def phase(tile: Tile, picture: Picture, out: Plane) -> None:
    """Degrees from −180 to 180; undefined where there is no signal."""
    assert picture.real.shape == picture.imaginary.shape == picture.power.shape
    for at in columns(tile, picture, out, 1, 1):
        angle = atan2(load(picture.imaginary, at), load(picture.real, at))
        store(out, at, where(load(picture.power, at) > 0, angle * (180 / math.pi), NAN))


@kernel
def voice(tile: Tile, picture: Picture, out: Plane) -> None:
    assert picture.real.shape == picture.power.shape
    for at in columns(tile, picture, out, 1, 1):
        store(out, at, load(picture.real, at))
