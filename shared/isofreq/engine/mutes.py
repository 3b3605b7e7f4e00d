"""Find the mutes in a tile, where frequencies and ratios are undefined."""

from typing import NamedTuple

from isofreq.base.arrays import Indices
from isofreq.base.tiles import Tile
from isofreq.compiler import kernel
from isofreq.compiler.functions import clear
from isofreq.compiler.lanes import LANES, fill, load, ramp, some

PAST_THE_EDGE = 3
"""Frequencies and ratios stay defined for this many samples into a mute, whatever the filter."""


class Zeros(NamedTuple):
    are_found: Indices
    """One number: whether the tile may have a mute. If not, ``runs`` is out of date."""
    runs: Indices
    """For each column that lies well inside a run of zeros, the run's length."""


@kernel
def find_mutes(tile: Tile, length: int, zeros: Zeros) -> None:
    """A run is measured as far as it is seen within ``length`` samples of the kept ones."""
    kept, runs, is_zero = tile.kept[0], zeros.runs, fill(0) > 0
    assert length <= tile.reach
    assert kept <= len(runs)
    for t in range(tile.reach, tile.reach + kept, LANES):
        is_zero |= (load(tile.samples, t) == 0) & (ramp() < tile.reach + kept - t)
    zeros.are_found[0] = some(is_zero)
    if not zeros.are_found[0]:
        return
    clear(runs[:kept])
    live = -length - 1  # The last sample that is not zero.
    for t in range(-length, kept + length + 1):
        if t == kept + length or tile.samples[tile.reach + t] != 0:
            for column in range(max(live + PAST_THE_EDGE + 1, 0), min(t - PAST_THE_EDGE, kept)):
                runs[column] = t - live - 1
            live = t
