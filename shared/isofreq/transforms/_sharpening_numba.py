"""The kernels that filter a trace with twin filters and move each coefficient to where it belongs.

They work on a run of samples at a time, from the trace to the picture, without leaving the nearest
cache. Frequencies are counted in gathering radii.
"""

from typing import Any

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.compiler.compiled import helper, kernel, spliced
from isofreq.compiler.simd import (
    LANES,
    aligned_zeros,
    greater,
    greatest,
    least,
    lesser,
    load,
    store,
    zero,
)
from isofreq.transforms.local_frequency import Twins

_RUN = 2 * LANES
_TINY = 1e-36
_CELLS = 32
"""Cells to a radius, in the table that tells which targets are near a frequency."""


@kernel
def squeeze(block: Array, twins: Twins, out: Array) -> None:
    """From (trace, reach + kept + reach) to (2, target, trace, kept).

    Within a run a filter's local frequency keeps to a narrow range. So the whole run is added at
    once to the few targets near that range, in vector registers, with weights that are mostly zero.
    """
    targets, near = twins.targets, _neighbourhoods(twins)
    line, folded = _workspace(block, twins)
    sums, kept = aligned_zeros(2 * _RUN * len(targets)), out.shape[3]
    for trace in range(len(block)):
        line[: block.shape[1]] = block[trace]
        for start in range(0, kept, _RUN):
            _fold(line, start, twins.reach, folded)
            for k in range(len(twins.sources)):
                one, two = _locate(folded, twins.taps, twins.starts, twins.sources, k)
                first = near[0, _cell(least(lesser(one[2], two[2])))]
                for j in range(first, near[1, _cell(greatest(greater(one[2], two[2])))]):
                    target, at = targets[np.uintp(j)], 2 * _RUN * j
                    _add(sums, at, at + _RUN, _bell(one[2] - target), one[0], one[1])
                    at += LANES
                    _add(sums, at, at + _RUN, _bell(two[2] - target), two[0], two[1])
            _deliver(sums, twins.rows, out, trace, start)


@kernel
def reassign(block: Array, twins: Twins, sigma: float, margin: int, out: Array) -> None:
    """From (trace, reach + margin + kept + margin + reach) to ``out``, (target, trace, kept).

    ``margin`` is the farthest move, and ``sigma`` the window's standard deviation, in samples.
    """
    near, length = _neighbourhoods(twins), block.shape[1] - 2 * twins.reach
    line, folded = _workspace(block, twins)
    targets = np.append(twins.targets, np.full(LANES, np.float32(-2)))
    found = aligned_zeros(3 * _RUN)
    for trace in range(len(block)):
        line[: block.shape[1]] = block[trace]
        sums = np.zeros((length + 2 * margin + _RUN + 1, len(targets)), np.float32)
        for start in range(0, length, _RUN):
            _fold(line, start, twins.reach, folded)
            for k in range(len(twins.sources)):
                for half, located in enumerate(
                    _locate(folded, twins.taps, twins.starts, twins.sources, k)
                ):
                    real, imaginary, frequency, later = located
                    move = lesser(greater(later * sigma, -margin), margin) + margin
                    store(found, half * LANES, real * real + imaginary * imaginary)
                    store(found, half * LANES + _RUN, frequency)
                    store(found, half * LANES + 2 * _RUN, move)
                _scatter(found, start, targets, near, sums)
        for j, row in enumerate(twins.rows):
            for t in range(out.shape[2]):
                out[row, trace, t] = sums[t + 2 * margin, j]


@spliced
def _scatter(found: Array, start: int, targets: Array, near: Array, sums: Array) -> None:
    """Share each energy between the two samples, and among the targets, that it lands between."""
    for step in range(_RUN):
        # Out of order: neighbours land on the same sums, and each would wait for the last.
        t = np.uintp(step * 9 % _RUN)
        energy, frequency, move = found[t], found[t + np.uintp(_RUN)], found[t + np.uintp(2 * _RUN)]
        late = move - np.float32(int(move))
        at = (start + np.intp(t) + int(move)) * len(targets)
        j = near[0, _cell(frequency)]
        while j < near[1, _cell(frequency)]:
            weight = _bell(load(targets, j) - frequency) * energy
            _add(sums, at + j, at + j + len(targets), weight, np.float32(1) - late, late)
            j += LANES


@helper
def _workspace(block: Array, twins: Twins) -> tuple[Array, Array]:
    return np.zeros(block.shape[1] + _RUN, np.float32), aligned_zeros(2 * _RUN * (twins.reach + 1))


@spliced
def _fold(line: Array, start: int, reach: int, folded: Array) -> None:
    """For each lag, a run of sums and a run of differences, as in :mod:`bank`."""
    for lag in range(reach + 1):
        for lane in range(0, _RUN, LANES):
            centre = start + reach + lane
            later, earlier = load(line, centre + lag), load(line, centre - lag)
            store(folded, 2 * _RUN * lag + lane, later + earlier)
            store(folded, 2 * _RUN * lag + _RUN + lane, later - earlier)


@spliced
def _locate(folded: Array, taps: Array, starts: Array, sources: Array, k: int) -> tuple[Any, Any]:
    """For each half of the run: filter k's real and imaginary part, local frequency, and local time
    in standard deviations."""
    one = two = zero(), zero(), zero(), zero()
    at = 0
    for tap in range(starts[k], starts[k + 1]):
        one = _tapped(one, folded, at, taps, np.uintp(tap))
        two = _tapped(two, folded, at + LANES, taps, np.uintp(tap))
        at += 2 * _RUN
    return _placed(one, sources, k), _placed(two, sources, k)


@spliced
def _tapped(so_far: Any, folded: Array, at: int, taps: Array, tap: np.uintp) -> Any:
    even, odd = load(folded, at), load(folded, at + _RUN)
    return (
        so_far[0] + even * taps[tap, 0],
        so_far[1] + odd * taps[tap, 1],
        so_far[2] + even * taps[tap, 2],
        so_far[3] + odd * taps[tap, 3],
    )


@spliced
def _placed(coefficients: Any, sources: Array, k: int) -> Any:
    real, imaginary, twin_real, twin_imaginary = coefficients
    per_power = 1 / (real * real + imaginary * imaginary + _TINY)
    along = (twin_real * real + twin_imaginary * imaginary) * per_power
    across = (twin_real * imaginary - twin_imaginary * real) * per_power
    centre, spread, low, high = sources[k, 0], sources[k, 1], sources[k, 2], sources[k, 3]
    return real, imaginary, lesser(greater(along * spread + centre, low), high), across


@spliced
def _bell(distance: Any) -> Any:
    height = greater(1 - distance * distance, 0)
    return height * height * height


@spliced
def _add(sums: Array, here: int, there: int, weight: Any, one: Any, other: Any) -> None:
    store(sums, here, load(sums, here) + weight * one)
    store(sums, there, load(sums, there) + weight * other)


@spliced
def _deliver(sums: Array, rows: Array, out: Array, trace: int, start: int) -> None:
    """Move a run's sums to their rows, and leave zeros."""
    _, count, traces, kept = out.shape
    for j in range(count):
        for part in range(2):
            at = (2 * j + part) * _RUN
            if start + _RUN <= kept:
                to = ((part * count + rows[j]) * traces + trace) * kept + start
                store(out, to, load(sums, at))
                store(out, to + LANES, load(sums, at + LANES))
            else:
                for t in range(kept - start):
                    out[part, rows[j], trace, start + t] = sums[at + t]
            store(sums, at, 0)
            store(sums, at + LANES, 0)


@spliced
def _cell(frequency: np.float32) -> np.uintp:
    return np.uintp(np.int32(frequency * np.float32(_CELLS)))


@helper
def _neighbourhoods(twins: Twins) -> Array:
    """For each cell of frequency, the first target within a radius, and the one after the last."""
    cells = np.arange(int(twins.sources[:, 3].max() * _CELLS) + 2) / _CELLS
    near = np.empty((2, len(cells)), np.intp)
    near[0] = np.searchsorted(twins.targets, cells - 1)
    near[1] = np.searchsorted(twins.targets, cells + 1 + 1 / _CELLS)
    return near
