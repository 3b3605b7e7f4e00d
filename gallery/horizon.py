"""Track a horizon, since the real cube comes with none: python -m gallery.horizon top.dat"""

import heapq
import sys

import numpy as np
from scipy.ndimage import gaussian_filter

import isofreq
from gallery.cube import CUBE
from isofreq.base.arrays import Array

SEED = (100, 100, 200)
"""Inline, crossline and sample, counted from 0, near the trough that is followed."""
_HALF, _STEP = 7, 2


def tracked(cube: Array, seed: tuple[int, int, int] = SEED) -> Array:
    """In samples. It grows from the seed, always to the neighbour that is most alike."""
    padded = np.pad(cube, ((0, 0), (0, 0), (2 * _HALF, 2 * _HALF)))
    pieces = np.lib.stride_tricks.sliding_window_view(padded, 2 * _HALF + 1, axis=-1)[:, :, _HALF:]
    picks, (row, column, sample) = np.full(cube.shape[:2], -1), seed
    waiting = [
        (0.0, row, column, sample - 5 + int(cube[row, column, sample - 5 : sample + 6].argmin()))
    ]
    while waiting:
        _, row, column, sample = heapq.heappop(waiting)
        if picks[row, column] >= 0:
            continue
        picks[row, column], own = sample, pieces[row, column, sample]
        for there in ((row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)):
            if min(there) >= 0 and max(np.subtract(there, picks.shape)) < 0 and picks[there] < 0:
                top = min(max(sample - _STEP, 1), cube.shape[2] - 2 * _STEP - 2)
                found = top + int(cube[there][top : top + 2 * _STEP + 1].argmin())
                misfit = np.sum((pieces[there][found] - own) ** 2) / (own @ own + 1e-9)
                heapq.heappush(waiting, (float(misfit), *there, found))
    # The data are clipped, so a trough's bottom is flat, and no parabola would find its middle.
    return gaussian_filter(picks.astype(float), 1.5)


def write_horizon(path: str, shift: float = 0.0) -> None:
    """``shift`` moves it down, in ms."""
    data = isofreq.read_segy(CUBE)
    times = np.interp(tracked(data.values), np.arange(data.sizes["time"]), 1000 * data.time)
    lines = np.meshgrid(data.inline, data.crossline, indexing="ij")
    rows = np.column_stack([each.ravel() for each in (*lines, times + shift)])
    np.savetxt(path, rows, "%d %d %.2f", header="inline crossline z (ms)")


if __name__ == "__main__":
    write_horizon(sys.argv[1])
