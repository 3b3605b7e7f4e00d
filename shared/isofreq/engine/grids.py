"""Each trace's neighbours, on a grid of lines."""

import numpy as np

from isofreq.base.arrays import Array


def around_in(shape: tuple[int, ...], stepout: tuple[int, int], *, inner: bool = False) -> Array:
    """The engine's ``around`` for a full line or cube. ``inner`` leaves out the edge traces."""
    numbers = np.arange(np.prod(shape)).reshape(-1, shape[-1])
    if not inner:
        numbers = np.pad(numbers, [(n, n) for n in stepout], constant_values=-1)
    size = tuple(2 * n + 1 for n in stepout)
    return np.lib.stride_tricks.sliding_window_view(numbers, size).reshape(-1, size[0] * size[1])
