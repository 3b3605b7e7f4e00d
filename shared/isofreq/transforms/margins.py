"""For work that needs a decomposition beyond the kept samples."""

import numpy as np

from isofreq.base.tiles import Tile
from isofreq.compiler import Step, kernel


def widened(tile: Tile, margin: int) -> tuple[Tile, Step]:
    """A view that keeps a margin more on either side, and the step that keeps it up to date."""
    kept, first = np.zeros((2, 1), np.int64)
    wider = Tile(tile.samples, tile.reach - margin, tile.columns + 2 * margin, kept, first)
    return wider, widen.bind(tile, wider)


@kernel
def widen(tile: Tile, wider: Tile) -> None:
    margin = tile.reach - wider.reach
    wider.kept[0], wider.first[0] = tile.kept[0] + 2 * margin, tile.first[0] - margin
