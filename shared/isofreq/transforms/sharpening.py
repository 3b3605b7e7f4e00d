"""The kernels that filter a trace with twin filters and move each coefficient to where it belongs.

They work on a run of samples at a time, from the trace to the picture, without leaving the nearest
cache. Frequencies are counted in gathering radii.
"""

from typing import Any

import numpy as np

from isofreq.base.arrays import Indices, Line, Plane, aligned_zeros
from isofreq.base.tiles import Picture, Tile
from isofreq.compiler import Step, helper, kernel, spliced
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
from isofreq.transforms.factoring import ACCURACY, exactly, together
from isofreq.transforms.local_frequency import CELLS, Landing, Twins
from isofreq.transforms.network import Network, climb, network_of, sum_group
from isofreq.transforms.sums import RUN, paint

_SHORT_WINDOW = 10.0
"""A standard deviation, in samples."""
_TINY = 1e-36


def squeezing(tile: Tile, twins: Twins, exact: bool, picture: Picture) -> Step:
    landing = twins.landing
    spans, sums = aligned_zeros(len(landing.sources), 4), aligned_zeros(len(landing.rows), 2 * RUN)
    network, places = _network(tile, twins, 0 if exact else ACCURACY)
    return squeeze.bind(tile, network, places, landing, spans, sums, picture)


def reassigning(
    tile: Tile, twins: Twins, exact: bool, sigma: float, margin: int, picture: Picture
) -> Step:
    """``margin`` is the farthest move, and ``sigma`` the window's deviation, in samples."""
    landing, wider = twins.landing, tile._replace(columns=tile.columns + 2 * margin)
    sums = aligned_zeros(tile.columns + 4 * margin + RUN + 1, len(landing.targets))
    found = aligned_zeros(3 * RUN)
    # A move in time is many samples long, and must be right to a small part of one.
    accuracy = 0 if exact else ACCURACY * min(_SHORT_WINDOW / sigma, 1)
    network, places = _network(wider, twins, accuracy)
    return reassign.bind(tile, network, places, landing, sigma, margin, found, sums, picture)


def _network(tile: Tile, twins: Twins, accuracy: float) -> tuple[Network, Indices]:
    """With the slots of every C, and then of every D."""
    filters, numbers = twins.filters, range(len(twins.filters))
    if accuracy:
        groups = together(filters, accuracy, eligible=len(twins.landing.sources))
    else:
        groups = exactly(filters, sorted(numbers, key=lambda number: len(filters[number])))
    return network_of(groups, tile, twins.reach, numbers)


@kernel
def squeeze(
    tile: Tile,
    network: Network,
    places: Indices,
    landing: Landing,
    spans: Plane,
    sums: Plane,
    picture: Picture,
) -> None:
    """Within a vector a filter's local frequency keeps to a narrow range. So all of it is added at
    once to the few targets near that range, with weights that are mostly zero."""
    count, slots = len(landing.sources), network.slots
    assert len(places) == 2 * len(spans) == 2 * count
    assert len(sums) == len(landing.rows) == len(picture.power)
    assert tile.columns <= picture.power.shape[1]
    climb(tile, 0, network)
    for at in range(0, tile.kept[0], RUN):
        _filter(network, at)
        # All are located first: a loop whose length must wait for a division stalls the processor.
        for k in range(count):
            for half in range(2):
                own, twin = places[k] + half * LANES, places[count + k] + half * LANES
                frequency = _locate(slots, own, twin, landing.sources[k])[1]
                store(slots, twin, frequency)
                spans[k, 2 * half], spans[k, 2 * half + 1] = least(frequency), greatest(frequency)
        for k in range(count):
            for half in range(2):
                own, twin = places[k] + half * LANES, places[count + k] + half * LANES
                real, imaginary, frequency = (
                    load(slots, own),
                    load(slots, own + RUN),
                    load(slots, twin),
                )
                first = landing.first_near[_cell(spans[k, 2 * half])]
                for j in range(first, landing.last_near[_cell(spans[k, 2 * half + 1])]):
                    weight = _bell(frequency - load_one(landing.targets, j))
                    there = 2 * RUN * j + half * LANES
                    _add(sums, there, there + RUN, weight, real, imaginary)
        for j in range(len(sums)):
            paint(picture, landing.rows[j], at, _run(sums[j], 0), _run(sums[j], RUN))
            for lane in range(0, 2 * RUN, LANES):
                store(sums[j], lane, 0)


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
    network: Network,
    places: Indices,
    landing: Landing,
    sigma: float,
    margin: int,
    found: Line,
    sums: Plane,
    picture: Picture,
) -> None:
    """``sums`` is (sample, target), and starts two margins before the kept samples."""
    kept, count = tile.kept[0], len(landing.sources)
    assert len(places) == 2 * count
    assert len(sums) > kept + 4 * margin + RUN
    assert sums.shape[1] == len(landing.targets) >= len(picture.power) + LANES
    assert tile.columns <= picture.power.shape[1]
    for t in range(kept + 4 * margin + RUN + 1):
        clear(sums[t])
    climb(tile, margin, network)
    for at in range(0, kept + 2 * margin, RUN):
        _filter(network, at)
        for k in range(count):
            for lane in range(0, RUN, LANES):
                own, twin = places[k] + lane, places[count + k] + lane
                power, frequency, later = _locate(network.slots, own, twin, landing.sources[k])
                store(found, lane, power)
                store(found, lane + RUN, clip(later * sigma, -margin, margin) + margin)
                store(found, lane + 2 * RUN, frequency)
            _scatter(found, at, landing, sums)
    for j, row in enumerate(landing.rows):
        line, column = picture.power[row], sums[2 * margin :, j]
        for t in range(kept):
            line[t] = column[t]


@spliced
def _scatter(found: Line, start: int, landing: Landing, sums: Plane) -> None:
    """Share each energy between the two samples, and among the targets, that it lands between."""
    width = sums.shape[1]
    for step in range(RUN):
        # Out of order: neighbours land on the same sums, and each would wait for the last.
        t = step * 9 & RUN - 1
        energy, move, frequency = found[t], found[t + RUN], found[t + 2 * RUN]
        late, at = move - np.float32(int(move)), (start + t + int(move)) * width
        j = landing.first_near[_cell(frequency)]
        while j < landing.last_near[_cell(frequency)]:
            weight = _bell(load(landing.targets, j) - frequency) * energy
            _add(sums, at + j, at + j + width, weight, np.float32(1) - late, late)
            j += LANES


@helper
def _filter(network: Network, at: int) -> None:
    for group in range(len(network.filters)):
        sum_group(network, group, at)


@spliced
def _locate(slots: Line, own: int, twin: int, source: Line) -> tuple[Lanes, Lanes, Lanes]:
    """A filter's power, its local frequency, and its local time in standard deviations."""
    real, imaginary = load(slots, own), load(slots, own + RUN)
    twin_real, twin_imaginary = load(slots, twin), load(slots, twin + RUN)
    power = real * real + imaginary * imaginary
    per_power = 1 / (power + _TINY)
    along = (twin_real * real + twin_imaginary * imaginary) * per_power
    across = (twin_real * imaginary - twin_imaginary * real) * per_power
    centre, spread, low, high = source[0], source[1], source[2], source[3]
    return power, clip(along * spread + centre, low, high), across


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
