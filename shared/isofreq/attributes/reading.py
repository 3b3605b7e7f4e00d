"""What the attributes' kernels share. They read LANES columns of the spectra at a time."""

import math
from typing import Any

from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import spliced
from isofreq.compiler.lanes import LANES, Lanes, gather

NAN = math.nan


@spliced
def columns(tile: Tile, spectra: Spectra, out: Plane, outputs: int, rows: int = 3) -> range:
    """Where each vector of columns starts, once it is sure that all of them fit."""
    assert tile.kept[0] <= tile.columns <= min(spectra.power.shape[1], out.shape[1])
    assert len(out) == outputs
    assert len(spectra.power) == len(spectra.frequencies) >= rows
    return range(0, tile.kept[0], LANES)


@spliced
def band_step(spectra: Spectra) -> Any:
    """Between neighbouring frequencies of a band."""
    frequencies = spectra.frequencies
    return (float(frequencies[-1]) - frequencies[0]) / (len(frequencies) - 1)


@spliced
def frequency_at(spectra: Spectra, row: Lanes) -> Lanes:
    """At a fractional row of a band."""
    return row * band_step(spectra) + spectra.frequencies[0]


@spliced
def around(spectra: Spectra, at: int, row: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """Each column's power in the row before, at and after its own, which must not be an end."""
    power, step = spectra.power, spectra.power.shape[1]
    before, after = gather(power, at - step, row, step), gather(power, at + step, row, step)
    return before, gather(power, at, row, step), after
