"""Values at chosen frequencies. The spectra that these kernels read have one row."""

import math

from isofreq.attributes.reading import NAN, columns
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel
from isofreq.compiler.functions import atan2
from isofreq.compiler.lanes import load, sqrt, store, where


@kernel
def amplitude(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """With the sign of the power, in spectra that keep it."""
    for at in columns(tile, spectra, out, 1, 1):
        power = load(spectra.power, at)
        root = sqrt(abs(power))
        store(out, at, where(power < 0, -root, root))


@kernel
def phase(tile: Tile, spectra: Spectra, out: Plane) -> None:
    """Degrees from −180 to 180; undefined where there is no signal."""
    assert spectra.real.shape == spectra.imaginary.shape == spectra.power.shape
    for at in columns(tile, spectra, out, 1, 1):
        angle = atan2(load(spectra.imaginary, at), load(spectra.real, at))
        store(out, at, where(load(spectra.power, at) > 0, angle * (180 / math.pi), NAN))


@kernel
def voice(tile: Tile, spectra: Spectra, out: Plane) -> None:
    assert spectra.real.shape == spectra.power.shape
    for at in columns(tile, spectra, out, 1, 1):
        store(out, at, load(spectra.real, at))
