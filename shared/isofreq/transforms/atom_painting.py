"""Run the pursuit in its tiles, and paint the atoms that it finds."""

from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Doubles, Line
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel, spliced
from isofreq.compiler.functions import clear, exp
from isofreq.compiler.lanes import (
    LANES,
    exponent,
    fill,
    greater,
    greatest,
    load,
    power_of_two,
    ramp,
    some,
    store,
    where,
)
from isofreq.transforms.atom_memory import Memory, key_of, recall, remember
from isofreq.transforms.atom_search import ATOM_REACH, Rules, Search, pursue, support


class Tiling(NamedTuple):
    length: int
    fade: int
    """Neighbours blend over this much to either side of their edge."""
    beyond: int
    """Atoms are sought this far outside a tile."""
    halo: int
    """The trace is read this far outside a tile."""


class Brush(NamedTuple):
    omegas: Line
    """The frequencies asked for; then some that no atom is near, for vectors to overshoot into."""
    unit_width: float
    """An atom's power is weighted by its width over this; if 0, not at all."""
    share: Line
    """A tile's part in each sample of the search."""
    profile: Line
    heights: Line


def shares(tiling: Tiling, search: Search) -> Line:
    places = np.arange(len(search.residual))
    inside = np.minimum(places, places[::-1]) - search.left - tiling.halo
    share = np.clip((inside + tiling.fade + 0.5) / (2 * tiling.fade), 0, 1)
    return (share**2 * (3 - 2 * share)).astype(np.float32)


@kernel
def paint_tiles(
    tile: Tile,
    rules: Rules,
    tiling: Tiling,
    search: Search,
    memory: Memory,
    brush: Brush,
    spectra: Spectra,
) -> None:
    """Paint the spectra, and what the atoms add up to, from the pursuit's tiles that touch it."""
    length, fade, beyond, halo = tiling
    kept, here, top = tile.kept[0], tile.first[0], search.left + halo
    rebuilds = len(spectra.rebuilt) > 0
    remembers = len(memory.keys) > 0 and not rebuilds
    assert tile.reach >= length + fade + halo
    assert search.right - search.left == length + 2 * halo
    assert len(brush.share) == len(brush.profile) == len(search.residual)
    assert len(brush.omegas) == len(brush.heights) >= len(spectra.power) + LANES
    assert kept + LANES <= spectra.power.shape[1]
    assert kept <= len(spectra.rebuilt) or not rebuilds
    for row in range(len(spectra.power)):
        clear(spectra.power[row][: kept + LANES])
    clear(spectra.rebuilt[:kept])
    for number in range((here - fade) // length, (here + kept - 1 + fade) // length + 1):
        offset = number * length - here - top  # From a place in the search to a column.
        samples = tile.samples[tile.reach + offset + search.left :]
        residual = search.residual[search.left : search.right]
        unit = _normalise(samples, residual)
        key = key_of(residual) if remembers else 0
        count = recall(memory, key, search.atoms) if remembers else -1
        if count < 0:
            count = pursue(search, top - beyond, top + length + beyond, rules)
            if remembers:
                remember(memory, key, search.atoms[:count])
        low, high = max(top - fade, -offset), min(top + length + fade, kept - offset)
        for t in range(low, high if rebuilds else low):
            taken = samples[t - search.left] - unit * search.residual[t]
            spectra.rebuilt[t + offset] += brush.share[t] * taken
        for atom in range(count):
            _paint(search.atoms[atom], unit, brush, low, high, offset, spectra)


@spliced
def _normalise(samples: Line, residual: Doubles) -> float:
    """Copy the samples in units of a power of two near their peak, which is returned. The engine's
    own scale depends on what else was in its tile."""
    peak = fill(1e-37)
    for t in range(0, len(residual), LANES):
        peak = greater(where(ramp() < len(residual) - t, abs(load(samples, t)), 0), peak)
    unit = np.float64(greatest(power_of_two(exponent(peak))))
    for t in range(len(residual)):
        residual[t] = samples[t] * (1 / unit)
    return unit


@spliced
def _paint(
    atom: Doubles, unit: float, brush: Brush, low: int, high: int, offset: int, spectra: Spectra
) -> None:
    u, omega, width, a, b = atom[0], atom[1], atom[2], unit * atom[3], unit * atom[4]
    start, stop = support(u, width, low, high)
    if start >= stop:
        return
    top = (a * a + b * b) * (width / brush.unit_width if brush.unit_width else 1.0)
    centre = int(u)  # Counted from here, a sample has the same value whichever comes first.
    for t in range(start, stop, LANES):
        s = (ramp() + (t - centre) - (u - centre)) * (1 / width)
        profile = load(brush.share, t) * top * exp(-s * s)
        store(brush.profile, t - start, where(ramp() < stop - t, profile, 0))
    for first in range(0, len(spectra.power), LANES):
        distance = (load(brush.omegas, first) - omega) * width
        near = abs(distance) < ATOM_REACH
        if some(near):
            store(brush.heights, first, where(near, exp(-distance * distance), 0))
            for row in range(first, min(first + LANES, len(spectra.power))):
                line, height = spectra.power[row][start + offset :], brush.heights[row]
                for t in range(0, stop - start if height else 0, LANES):
                    store(line, t, load(line, t) + height * load(brush.profile, t))
