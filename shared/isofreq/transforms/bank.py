"""A bank of zero-phase complex filters, run as real matrix products.

Every linear transform is such a bank. A filter's real part is even and its imaginary part odd, so
the trace is folded about each sample into sums and differences, which halves the work. Unlike an
FFT, this computes only the samples wanted, and keeps a mute exactly zero.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from isofreq.basics.arrays import Array, Scratch, panels, shifts
from isofreq.catalog.limits import check_table
from isofreq.transforms.base import Analysis, Transform

_GROUP = 4
"""BLAS wants at least so many rows to a product, even at the price of padding short filters."""
_PADDING = 1.25
"""Beyond that, filters share a product while their lengths differ by less than this factor."""


class _Plan(NamedTuple):
    """The views for one shape of block. Making them anew would cost as much as a small product."""

    shape: tuple[int, ...]
    folded: Array
    parts: Array
    products: list[list[tuple[Array, Array, Array]]]


class FilterBank(Transform):
    """``C(t) = Σ x(t + n)·taps(n)``. Each filter is given for n ≥ 0; ``taps(−n) = taps(n)*``."""

    def __init__(self, filters: Sequence[Array]) -> None:
        self.filters = filters
        self.reach = max(len(taps) for taps in filters) - 1
        self.rows = 2 * len(filters) + self.reach + 1
        self._groups = [(rows, _matrices(filters[rows])) for rows in _group_by_length(filters)]
        self._folded = Scratch()
        self._parts = Scratch()
        self._plan = _Plan((), np.empty(0), np.empty(0), [])

    def analyse(self, block: Array, first: Array) -> Analysis:
        return Analysis(self.filter(block))

    def filter(self, block: Array) -> Array:
        """(2, filter, column), valid until the next call."""
        if block.shape[1] == 2 * self.reach + 1:
            return np.dot(self._unfolded, block.T).reshape(2, len(self.filters), -1)
        if block.shape != self._plan.shape:
            self._plan = self._planned(block.shape)
        _, folded, parts, products = self._plan
        shifted = shifts(block, self.reach)
        for fold, of_this_part in zip((np.add, np.subtract), products, strict=True):
            fold(shifted[self.reach :], shifted[self.reach :: -1], out=folded)
            for product in of_this_part:
                np.matmul(*product)
        return parts

    @cached_property
    def _unfolded(self) -> Array:
        """For a single sample, one product is quicker than folding."""
        even, odd = _matrices(self.filters)
        even[:, 0] *= 2
        return np.block([[even[:, :0:-1], even], [-odd[:, :0:-1], odd]])

    def _planned(self, shape: tuple[int, ...]) -> _Plan:
        folded = self._folded(self.reach + 1, shape[0], shape[1] - 2 * self.reach)
        columns = folded.reshape(len(folded), -1)
        parts = self._parts(2, len(self.filters), columns.shape[1])
        products = [
            [
                (matrices[part], panels(columns[: matrices.shape[2]]), panels(parts[part, rows]))
                for rows, matrices in self._groups
            ]
            for part in range(2)
        ]
        return _Plan(shape, folded, parts, products)


def _group_by_length(filters: Sequence[Array]) -> Iterator[slice]:
    start = 0
    for stop in range(1, len(filters)):
        size = stop - start
        lengths = len(filters[start]), len(filters[stop])
        if size % _GROUP == 0 and max(lengths) > _PADDING * min(lengths):
            yield slice(start, stop)
            start = stop
    yield slice(start, len(filters))


def _matrices(filters: Sequence[Array]) -> Array:
    """(2, filter, lag): what multiplies the sums, and what multiplies the differences."""
    shape = (2, len(filters), max(len(taps) for taps in filters))
    check_table(math.prod(shape))
    matrices = np.zeros(shape, np.float32)
    for row, taps in enumerate(filters):
        matrices[:, row, : len(taps)] = taps.real, taps.imag
    matrices[0, :, 0] /= 2  # Folding counts the centre sample twice.
    return matrices
