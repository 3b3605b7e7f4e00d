"""The lines of a map, and each trace's cell on it."""

import math
from dataclasses import dataclass

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.volume import Geometry, Lines

_MAX_CELLS = 400_000_000


def regular(label: str, lines: Lines) -> Array:
    """The line numbers of a map's axis: every line, the gaps between them, and any line that is off
    the usual step."""
    low, high, step = int(lines.numbers[0]), int(lines.numbers[-1]), lines.step
    if (high - low) // step > max(1000 * lines.counts.sum(), 100_000):
        raise InputError(
            f"the {label.lower()} numbers, {low} to {high}, lie on no grid: "
            "check --inline-byte and --crossline-byte"
        )
    first, last = lines.numbers[lines.on_step][[0, -1]]
    return np.union1d(np.arange(first, last + 1, step), lines.numbers)


@dataclass(frozen=True)
class MapGrid:
    inlines: Array
    crosslines: Array
    shown: Array
    """Which traces have a cell."""
    cells: Array
    """The cell of each such trace, counted inline by inline."""
    every: int
    """The map keeps one line in this many."""

    @classmethod
    def of(cls, geometry: Geometry, picked: Array, most: int = _MAX_CELLS) -> "MapGrid":
        """A grid over the lines that have picked traces, thinned to at most ``most`` cells."""
        inlines, crosslines = map(regular, ("Inline", "Crossline"), geometry.lines(picked))
        size = len(inlines) * len(crosslines)
        if size > max(_MAX_CELLS // 8, 20 * len(picked)):
            raise InputError(
                f"a map of {len(inlines):,} by {len(crosslines):,} lines is too large: check "
                "--inline-byte and --crossline-byte"
            )
        every = math.isqrt(max(size - 1, 0) // most) + 1
        while len(inlines[::every]) * len(crosslines[::every]) > most:
            every += 1
        inlines, crosslines = inlines[::every], crosslines[::every]

        shown, cells = picked.copy(), []
        for part in geometry.parts():
            row, column = (
                _places(inlines, geometry.inline[part]),
                _places(crosslines, geometry.crossline[part]),
            )
            shown[part] &= (row >= 0) & (column >= 0)
            cells.append((row * len(crosslines) + column)[shown[part]])
        return cls(inlines, crosslines, shown, np.concatenate(cells), every)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.inlines), len(self.crosslines)

    def filled(self, values: Array) -> Array:
        """(..., shown trace) as (..., inline, crossline). Empty cells are undefined."""
        grid = np.full((*values.shape[:-1], math.prod(self.shape)), np.nan, values.dtype)
        grid[..., self.cells] = values
        return grid.reshape(*values.shape[:-1], *self.shape)


def _places(lines: Array, numbers: Array) -> Array:
    places = np.searchsorted(lines, numbers).clip(max=len(lines) - 1)
    return np.where(lines[places] == numbers, places, -1)
