"""Array types, and the memory that kernels work in."""

import math
from typing import Annotated, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from isofreq.base.undefined import UNDEFINED_FROM

Array = NDArray[Any]

# What kernels take: contiguous arrays of this type and number of axes.
Line = Annotated[Array, np.float32, 1]
Plane = Annotated[Array, np.float32, 2]
Block = Annotated[Array, np.float32, 3]
Doubles = Annotated[Array, np.float64, 1]
Indices = Annotated[Array, np.int64, 1]

_CACHE_LINE = 64


def aligned_zeros(*shape: int, dtype: DTypeLike = np.float32) -> Array:
    """Zeros that start on a cache line. With NumPy's alignment every wide store straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(shape)


def is_defined(samples: Array) -> Array:
    """False for NaN, the infinities and OpendTect's 1e30."""
    return np.abs(samples) < UNDEFINED_FROM
