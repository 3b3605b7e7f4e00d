"""The kernels that filter a trace with twin filters and move each coefficient to where it belongs.

They work on a run of samples at a time, from the trace to the picture, without leaving the nearest
cache. Frequencies are counted in gathering radii.
"""

from typing import Any

import numpy as np

from isofreq.base.arrays import Line, Plane, aligned_zeros
from isofreq.base.tiles import Picture, Tile
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.functions import clear, clip
from isofreq.compiler.lanes import (
    LANES,
    Lanes,
    fill,
    greater,
    greatest,
    least,
    load,
    load_one,
    store,
)
from isofreq.transforms.local_frequency import CELLS, Twins
from isofreq.transforms.sums import RUN, added, fold, paint

_TINY = 1e-36
_FOUND = 3 * RUN
"""Of each filter three runs are kept, the last of which is its local frequency."""


def squeezing(tile: Tile, twins: Twins, picture: Picture) -> Step:
    found, spans = aligned_zeros(len(twins.sources), _FOUND), aligned_zeros(len(twins.sources), 4)
    sums = aligned_zeros(len(twins.rows), 2 * RUN)
    return squeeze.bind(tile, twins, _folds(twins), found, spans, sums, picture)


def reassigning(tile: Tile, twins: Twins, sigma: float, margin: int, picture: Picture) -> Step:
    """``margin`` is the farthest move, and ``sigma`` the window's deviation, in samples."""
    sums = aligned_zeros(tile.columns + 4 * margin + RUN + 1, len(twins.targets))
    found = aligned_zeros(_FOUND)
    return reassign.bind(tile, twins, sigma, margin, _folds(twins), found, sums, picture)


def _folds(twins: Twins) -> Plane:
    return aligned_zeros(2, RUN * (twins.reach + 1))


@kernel
def squeeze(
    tile: Tile,
    twins: Twins,
    folded: Plane,
    found: Plane,
    spans: Plane,
    sums: Plane,
    picture: Picture,
) -> None:
    """Within a vector a filter's local frequency keeps to a narrow range. So all of it is added at
    once to the few targets near that range, with weights that are mostly zero."""
    assert twins.reach <= min(tile.reach, folded.shape[1] // RUN - 1)
    assert len(found) == len(spans) == len(twins.sources)
    assert len(sums) == len(twins.rows) == len(picture.power)
    assert tile.columns <= picture.power.shape[1]
    for at in range(0, tile.kept[0], RUN):
        fold(tile.samples, tile.reach + at, twins.reach, folded[0], folded[1])
        # All are located first: a loop whose length must wait for a division stalls the processor.
        for k in range(len(found)):
            one, two = _locate(folded, twins, k)
            for part in range(3):
                store(found[k], RUN * part, one[part])
                store(found[k], RUN * part + LANES, two[part])
            spans[k, 0], spans[k, 1] = least(one[2]), greatest(one[2])
            spans[k, 2], spans[k, 3] = least(two[2]), greatest(two[2])
        for k in range(len(found)):
            _share_out(found[k], 0, twins, spans[k, 0], spans[k, 1], sums)
            _share_out(found[k], LANES, twins, spans[k, 2], spans[k, 3], sums)
        for j in range(len(sums)):
            real, imaginary = _run(sums[j], 0), _run(sums[j], RUN)
            paint(picture, twins.rows[j], at, real, imaginary)
            for lane in range(0, 2 * RUN, LANES):
                store(sums[j], lane, 0)


@spliced
def _share_out(found: Line, lane: int, twins: Twins, low: float, high: float, sums: Plane) -> None:
    real, imaginary = load(found, lane), load(found, RUN + lane)
    frequency = load(found, 2 * RUN + lane)
    for j in range(twins.first_near[_cell(low)], twins.last_near[_cell(high)]):
        weight, at = _bell(frequency - load_one(twins.targets, j)), 2 * RUN * j + lane
        _add(sums, at, at + RUN, weight, real, imaginary)


@kernel
def integrate(tile: Tile, weights: Line, band: Picture) -> None:
    """A weighted sum of the rows' real parts."""
    assert len(weights) == len(band.real)
    assert tile.columns <= min(len(band.rebuilt), band.real.shape[1])
    for at in range(0, tile.kept[0], LANES):
        value = fill(0)
        for row in range(len(weights)):
            value += load(band.real[row], at) * load_one(weights, row)
        store(band.rebuilt, at, value)


@kernel
def reassign(
    tile: Tile,
    twins: Twins,
    sigma: float,
    margin: int,
    folded: Plane,
    found: Line,
    sums: Plane,
    picture: Picture,
) -> None:
    """``sums`` is (sample, target), and starts two margins before the kept samples."""
    kept = tile.kept[0]
    assert twins.reach <= min(tile.reach - margin, folded.shape[1] // RUN - 1)
    assert len(sums) > kept + 4 * margin + RUN
    assert sums.shape[1] == len(twins.targets) >= len(picture.power) + LANES
    assert tile.columns <= picture.power.shape[1]
    for t in range(kept + 4 * margin + RUN + 1):
        clear(sums[t])
    for at in range(0, kept + 2 * margin, RUN):
        fold(tile.samples, tile.reach - margin + at, twins.reach, folded[0], folded[1])
        for k in range(len(twins.sources)):
            for half, (real, imaginary, frequency, later) in enumerate(_locate(folded, twins, k)):
                store(found, half * LANES, real * real + imaginary * imaginary)
                store(found, half * LANES + RUN, clip(later * sigma, -margin, margin) + margin)
                store(found, half * LANES + 2 * RUN, frequency)
            _scatter(found, at, twins, sums)
    for j, row in enumerate(twins.rows):
        line, column = picture.power[row], sums[2 * margin :, j]
        for t in range(kept):
            line[t] = column[t]


@spliced
def _scatter(found: Line, start: int, twins: Twins, sums: Plane) -> None:
    """Share each energy between the two samples, and among the targets, that it lands between."""
    width = sums.shape[1]
    for step in range(RUN):
        # Out of order: neighbours land on the same sums, and each would wait for the last.
        t = step * 9 & RUN - 1
        energy, move, frequency = found[t], found[t + RUN], found[t + 2 * RUN]
        late, at = move - np.float32(int(move)), (start + t + int(move)) * width
        j = twins.first_near[_cell(frequency)]
        while j < twins.last_near[_cell(frequency)]:
            weight = _bell(load(twins.targets, j) - frequency) * energy
            _add(sums, at + j, at + j + width, weight, np.float32(1) - late, late)
            j += LANES


@spliced
def _locate(folded: Plane, twins: Twins, k: int) -> tuple[Any, Any]:
    """For each half of the run: filter k's real and imaginary part, local frequency, and local time
    in standard deviations."""
    taps = twins.taps[twins.starts[k] : twins.starts[k + 1]]
    a = b = c = d = fill(0), fill(0)
    for n in range(len(taps)):
        even, odd, at = _run(folded[0], RUN * n), _run(folded[1], RUN * n), 4 * n
        a, b = added(a, even, load_one(taps, at)), added(b, odd, load_one(taps, at + 1))
        c, d = added(c, even, load_one(taps, at + 2)), added(d, odd, load_one(taps, at + 3))
    source = twins.sources[k]
    return _placed(a[0], b[0], c[0], d[0], source), _placed(a[1], b[1], c[1], d[1], source)


@spliced
def _placed(
    real: Lanes, imaginary: Lanes, twin_real: Lanes, twin_imaginary: Lanes, source: Line
) -> Any:
    per_power = 1 / (real * real + imaginary * imaginary + _TINY)
    along = (twin_real * real + twin_imaginary * imaginary) * per_power
    across = (twin_real * imaginary - twin_imaginary * real) * per_power
    centre, spread, low, high = source[0], source[1], source[2], source[3]
    return real, imaginary, clip(along * spread + centre, low, high), across


@spliced
def _run(line: Line, at: int) -> tuple[Lanes, Lanes]:
    return load(line, at), load(line, at + LANES)


@spliced
def _bell(distance: Lanes) -> Lanes:
    height = greater(1 - distance * distance, 0)
    return height * height * height


@spliced
def _add(sums: Plane, here: int, there: int, weight: Lanes, one: Lanes, other: Lanes) -> None:
    store(sums, here, load(sums, here) + weight * one)
    store(sums, there, load(sums, there) + weight * other)


@spliced
def _cell(frequency: Any) -> np.uintp:
    return np.uintp(np.int32(frequency * np.float32(CELLS)))
