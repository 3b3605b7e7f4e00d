"""Real filters along time, as products with a banded Toeplitz matrix."""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from isofreq.basics.arrays import Array, Scratch
from isofreq.catalog.limits import check_table

_BLOCK = 16
"""Outputs to a product. Fewer would starve BLAS; more would multiply mostly zeros."""
_TALL = 16
"""With so many rows, each block of a matrix is a product worth making where it lies."""


class Correlator:
    """``y(t) = Σ taps(k)·x(t + k)`` for k from −reach to reach, where x holds all that it needs.

    ``taps`` is one filter, or (filter, k) for inputs shaped (..., filter, trace, sample).
    """

    def __init__(self, taps: Array) -> None:
        length = taps.shape[-1]
        self.reach = length // 2
        check_table(taps.size * _BLOCK)
        taps = np.where(np.abs(taps) > 1e-12, taps, 0)  # Subnormal floats are very slow.
        self._toeplitz = np.zeros((*taps.shape[:-1], length + _BLOCK - 1, _BLOCK), np.float32)
        for column in range(_BLOCK):
            self._toeplitz[..., column : column + length, column] = taps
        self._windows = Scratch()
        self._result = Scratch()

    def __call__(self, x: Array) -> Array:
        """The result is contiguous and ``2·reach`` shorter, and lasts until the next call."""
        kept = x.shape[-1] - 2 * self.reach
        result = self._result(*x.shape[:-1], kept)
        whole = kept - kept % _BLOCK
        for start, stop in ((0, whole), (whole, kept)):
            if start < stop:
                self._blocks(x[..., start : stop + 2 * self.reach], result[..., start:stop])
        return result

    def _blocks(self, x: Array, out: Array) -> None:
        block = min(out.shape[-1], _BLOCK)
        blocks, width = out.shape[-1] // block, block + 2 * self.reach
        toeplitz = self._toeplitz[..., :width, :block]
        rows = x.size // x.shape[-1]
        if toeplitz.ndim == 2 and rows >= _TALL:
            x, out = x.reshape(rows, -1), out.reshape(rows, blocks, block)
            windows = as_strided(x, (blocks, rows, width), (block * x.itemsize, *x.strides))
            np.matmul(windows, toeplitz, out=out.swapaxes(0, 1))
            return
        # Otherwise the blocks themselves must be the rows, and BLAS takes no rows that overlap.
        windows = self._windows(*x.shape[:-1], blocks, width)
        windows[:] = as_strided(x, windows.shape, (*x.strides[:-1], block * x.itemsize, x.itemsize))
        batch = x.shape[:-2] if toeplitz.ndim == 3 else ()
        out[:] = (windows.reshape(*batch, -1, width) @ toeplitz).reshape(out.shape)
