"""Real filters along time, as products with a banded Toeplitz matrix."""

import numpy as np

from isofreq.arrays import Array, Scratch
from isofreq.catalog.limits import check_table

_BLOCK = 32
"""Outputs to a product. Fewer would starve BLAS; more would multiply mostly zeros."""


class Correlator:
    """``y(t) = Σ taps(k)·x(t + k)`` for k from −reach to reach, where x holds all that it needs.

    ``taps`` is one filter, or (filter, k) for inputs shaped (..., filter, trace, sample).
    """

    def __init__(self, taps: Array) -> None:
        length = taps.shape[-1]
        self.reach = length // 2
        check_table(taps.size * _BLOCK)
        self._toeplitz = np.zeros((*taps.shape[:-1], length + _BLOCK - 1, _BLOCK), np.float32)
        for column in range(_BLOCK):
            self._toeplitz[..., column : column + length, column] = taps
        self._windows = Scratch()
        self._result = Scratch()

    def __call__(self, x: Array) -> Array:
        """The result is ``2·reach`` shorter, and lasts until the next call."""
        *lead, samples = x.shape
        kept = samples - 2 * self.reach
        block = min(_BLOCK, kept)
        whole, blocks, width = kept // block, -(-kept // block), block + 2 * self.reach

        windows = self._windows(*lead, blocks, width)
        strides = (*x.strides[:-1], block * x.strides[-1], x.strides[-1])
        windows[..., :whole, :] = np.lib.stride_tricks.as_strided(x, (*lead, whole, width), strides)
        if whole < blocks:
            rest = x[..., whole * block :]
            windows[..., whole, : rest.shape[-1]] = rest
            windows[..., whole, rest.shape[-1] :] = 0

        batch = lead[:-1] if self._toeplitz.ndim == 3 else []
        result = self._result(*lead, blocks * block)
        np.matmul(
            windows.reshape(*batch, -1, width),
            self._toeplitz[..., :width, :block],
            out=result.reshape(*batch, -1, block),
        )
        return result[..., :kept]
