"""A bank of zero-phase complex filters. Every linear transform is one.

The filters run directly, on the folded trace. Unlike an FFT, this computes only the samples wanted,
and keeps a mute exactly zero.
"""

from collections.abc import Sequence

import numpy as np

from isofreq.base.arrays import Array, Block, Indices, Plane, aligned_zeros
from isofreq.base.tiles import Picture, Tile
from isofreq.catalog.limits import check_table
from isofreq.compiler import Step, kernel
from isofreq.transforms.base import Transform
from isofreq.transforms.sums import GROUP, RUN, fold, in_groups, paint, weigh


class FilterBank(Transform):
    """``C(t) = Σ x(t + n)·taps(n)``. Each filter is given for n ≥ 0; ``taps(−n) = taps(n)*``."""

    def __init__(self, filters: Sequence[Array]) -> None:
        self.filters = filters
        self.reach = max(map(len, filters)) - 1
        groups = [filters[at : at + GROUP] for at in range(0, len(filters), GROUP)]
        self._ends = np.cumsum([0, *(max(map(len, group)) for group in groups)], dtype=np.int64)
        check_table(2 * int(self._ends[-1]) * min(GROUP, len(filters)))
        self._taps = np.concatenate([_weights(group) for group in groups], axis=1)

    def steps(self, tile: Tile, picture: Picture) -> list[Step]:
        assert len(picture.power) == len(self.filters)
        folded = aligned_zeros(2, RUN * (self.reach + 1))
        return [filter_tile.bind(tile, self._taps, self._ends, folded, picture)]


def _weights(group: Sequence[Array]) -> Block:
    """(2, lag, filter): what multiplies the sums, and what multiplies the differences."""
    taps = np.zeros((len(group), max(map(len, group))), complex)
    for row, own in zip(taps, group, strict=True):
        row[: len(own)] = own
    taps[:, 0] /= 2  # Folding counts the centre sample twice.
    return np.concatenate([in_groups(taps.real), in_groups(taps.imag)])


@kernel
def filter_tile(tile: Tile, taps: Block, ends: Indices, folded: Plane, picture: Picture) -> None:
    """``taps`` holds group after group, and ``ends`` says where they part."""
    even, odd, reach = folded[0], folded[1], folded.shape[1] // RUN - 1
    assert reach <= tile.reach
    assert tile.columns <= picture.power.shape[1]
    for at in range(0, tile.kept[0], RUN):
        fold(tile.samples, tile.reach + at, reach, even, odd)
        for group in range(len(ends) - 1):
            first, last = ends[group], ends[group + 1]
            real = weigh(taps[0][first:last], 0, last - first, even)
            imaginary = weigh(taps[1][first:last], 1, last - first, odd)
            paint(picture, GROUP * group, at, real[0], imaginary[0])
            paint(picture, GROUP * group + 1, at, real[1], imaginary[1])
            paint(picture, GROUP * group + 2, at, real[2], imaginary[2])
            paint(picture, GROUP * group + 3, at, real[3], imaginary[3])
