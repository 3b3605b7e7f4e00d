"""What kernels hand to each other: a piece of a trace, and its spectra."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Indices, Line, Plane, aligned_zeros

SLACK = 64
"""Most columns that a kernel handles at once. It may overshoot the last column by this many."""


class Tile(NamedTuple):
    """The engine fills one tile again and again, and runs the same kernels on it each time."""

    samples: Line
    """The kept samples with ``reach`` more on either side, all finite, and then SLACK zeros."""
    reach: int
    """How many samples to either side a value depends on."""
    columns: int
    """The most that ``kept`` can be; a multiple of SLACK."""
    kept: Indices
    """One number: how many samples are kept."""
    first: Indices
    """One number: the absolute index (time / dt) of the first of those."""

    @classmethod
    def blank(cls, reach: int, columns: int) -> "Tile":
        columns = whole_runs(columns)
        kept, first = np.zeros((2, 1), np.int64)
        return cls(aligned_zeros(columns + 2 * reach + SLACK), reach, columns, kept, first)

    def shifted(self, samples: int) -> "Tile":
        """A view whose columns lie ``samples`` later in the trace. Its reach is that much less."""
        reach = self.reach - abs(samples)
        return self._replace(samples=self.samples[self.reach + samples - reach :], reach=reach)

    def plane(self, rows: int, margin: int = 0) -> Plane:
        """Rows with room for a tile's columns, and for a margin on either side."""
        # The length is an odd number of cache lines, or all rows would compete for the same few.
        return aligned_zeros(int(rows), whole_runs(self.columns + 2 * margin) + 16)


class Spectra(NamedTuple):
    """A tile's decomposition: (frequency, column), with one column for each kept sample.

    A unit cosine gives power 1.
    """

    frequencies: Line
    power: Plane
    real: Plane
    """Of the complex coefficients. These two have no rows unless an attribute needs them."""
    imaginary: Plane
    rebuilt: Line
    """The trace as rebuilt from the spectra, for methods that can; empty unless it is needed."""
    signed: bool
    """Whether negative power is kept. Attributes want it cut off at 0."""

    @classmethod
    def blank(
        cls,
        tile: Tile,
        frequencies: Sequence[float],
        *,
        phase: bool = False,
        rebuilt: bool = False,
        signed: bool = False,
    ) -> "Spectra":
        power, real, imaginary = (tile.plane(len(frequencies) * on) for on in (1, phase, phase))
        axis = np.array(frequencies, np.float32)
        return cls(axis, power, real, imaginary, tile.plane(rebuilt).ravel(), signed)

    def rows(self, start: int, stop: int) -> "Spectra":
        """A view of some rows."""
        planes = self.power[start:stop], self.real[start:stop], self.imaginary[start:stop]
        return Spectra(self.frequencies[start:stop], *planes, self.rebuilt, self.signed)


def whole_runs(columns: int) -> int:
    return -(-columns // SLACK) * SLACK
