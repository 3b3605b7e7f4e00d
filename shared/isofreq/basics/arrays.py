"""Array types, and the memory that hot loops work in."""

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from isofreq.basics.undefined import UNDEFINED_FROM

Array = NDArray[Any]

PANEL = 256
_CACHE_LINE = 64


class Scratch:
    """Memory that is used again tile after tile, aligned to a cache line.

    Fresh arrays of a tile's size cost page faults, and NumPy's own alignment makes every wide
    vector store straddle two lines. What a call returns is valid until the next call.
    """

    def __init__(self, dtype: DTypeLike = np.float32) -> None:
        self._memory: Array = np.empty(0, dtype)
        self._last = self._memory

    def __call__(self, *shape: int) -> Array:
        if shape != self._last.shape:
            size = math.prod(shape)
            if size > self._memory.size:
                raw = np.empty(size * self._memory.itemsize + _CACHE_LINE, np.uint8)
                start = -raw.ctypes.data % _CACHE_LINE
                self._memory = raw[start : start - _CACHE_LINE].view(self._memory.dtype)
            self._last = self._memory[:size].reshape(shape)
        return self._last


def is_defined(samples: Array) -> Array:
    """False for NaN, the infinities and OpendTect's 1e30."""
    return np.abs(samples) < UNDEFINED_FROM


def shifts(block: Array, reach: int) -> Array:
    """A view of (traces, samples) as (2·reach + 1, traces, samples − 2·reach).

    Row ``reach + k`` holds, for each inner sample, the one that is ``k`` later.
    """
    block = np.ascontiguousarray(block)
    traces, samples = block.shape
    shape = (2 * reach + 1, traces, samples - 2 * reach)
    return np.ndarray(shape, block.dtype, block, 0, (block.itemsize, *block.strides))


def panels(matrix: Array) -> Array:
    """A view of a wide matrix as a stack of narrow ones, for ``matmul``.

    BLAS multiplies small matrices where they lie, about twice as fast as those that it repacks.
    """
    width = math.gcd(matrix.shape[1], PANEL)
    return matrix.reshape(len(matrix), -1, width).swapaxes(0, 1) if 4 * width >= PANEL else matrix


def trim(block: Array, samples: int) -> Array:
    """Drop so many samples from both ends of the last axis."""
    return block[..., samples : block.shape[-1] - samples]
