"""The kernels that filter a trace with twin filters and move each coefficient to where it belongs.

They work on a vector of samples at a time, from the trace to the decomposition, without leaving the
nearest cache. The network's slots hold every filter C, and then every twin D. Frequencies are
counted in gathering radii.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from isofreq.base.arrays import Array, Line, Plane, aligned_zeros
from isofreq.base.tiles import Spectra, Tile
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
from isofreq.transforms.base import Transform
from isofreq.transforms.factoring import Group, separately, together
from isofreq.transforms.local_frequency import CELLS, Landing, Twins
from isofreq.transforms.network import SLOT, Network, climb, network_of, sum_group
from isofreq.transforms.sums import can_paint, paint

_TINY = 1e-36


class Sharpened(Transform):
    """A transform whose frequencies gather from twin filters, which ``design`` makes for them.

    The band and the single frequencies each have their own filters. Those of the band share work,
    at a price in accuracy that the single frequencies need not pay.
    """

    def __init__(self, frequencies: Array, design: Callable[[Array], Twins]) -> None:
        self._frequencies, self._design, self._twins = frequencies, design, design(frequencies)
        self.reach = self._twins.reach

    def parts(
        self, tile: Tile, spectra: Spectra, accuracy: float
    ) -> Iterator[tuple[Network, Landing, Spectra]]:
        """For the band and for the rest: the filters, where they land, and the rows to paint."""
        count = len(self._frequencies)
        for start, stop, is_band in ((0, self.band, True), (self.band, count, False)):
            if start < stop:
                is_whole = stop - start == count
                twins = self._twins if is_whole else self._design(self._frequencies[start:stop])
                groups = self._groups(twins, is_band, accuracy)
                network = network_of(groups, tile, twins.reach, keep=True)
                yield network, twins.landing, spectra.rows(start, stop)

    def _groups(self, twins: Twins, is_band: bool, accuracy: float) -> list[Group]:
        count = len(twins.landing.sources)
        if is_band:
            return together(twins.filters, accuracy, eligible=count)
        pairs = [(k, count + k) for k in range(count)]
        return separately(twins.filters, pairs, 0 if self.exact else accuracy)


def squeezing(tile: Tile, network: Network, landing: Landing, spectra: Spectra) -> Step:
    spans, sums = aligned_zeros(len(landing.sources), 2), aligned_zeros(len(landing.rows), SLOT)
    return squeeze.bind(tile, network, landing, spans, sums, spectra)


def reassigning(
    tile: Tile, network: Network, landing: Landing, spectra: Spectra, sigma: float, margin: int
) -> Step:
    """``sigma`` is the window's standard deviation and ``margin`` the farthest move, in samples."""
    sums = aligned_zeros(tile.columns + 4 * margin + LANES + 1, len(landing.targets))
    found = aligned_zeros(3 * LANES)
    return reassign.bind(tile, network, landing, sigma, margin, found, sums, spectra)


@kernel
def squeeze(
    tile: Tile, network: Network, landing: Landing, spans: Plane, sums: Plane, spectra: Spectra
) -> None:
    """Within a vector a filter's local frequency keeps to a narrow range. So all of it is added at
    once to the few targets near that range, with weights that are mostly zero."""
    count, slots = len(landing.sources), network.slots
    assert len(slots) == 2 * SLOT * len(spans) == 2 * SLOT * count
    assert len(sums) == len(landing.rows) == len(spectra.power)
    assert can_paint(spectra, tile)
    climb(tile, 0, network)
    for at in range(0, tile.kept[0], LANES):
        _filter(network, at)
        # All are located first: a loop whose length must wait for a division stalls the processor.
        for k in range(count):
            frequency = _locate(slots, landing, k)[1]
            store(slots, SLOT * (count + k), frequency)
            spans[k, 0], spans[k, 1] = least(frequency), greatest(frequency)
        for k in range(count):
            (real, imaginary), frequency = _parts(slots, k), load(slots, SLOT * (count + k))
            first = landing.first_near[_cell(spans[k, 0])]
            for j in range(first, landing.last_near[_cell(spans[k, 1])]):
                weight = _bell(frequency - load_one(landing.targets, j))
                _add(sums, SLOT * j, SLOT * j + LANES, weight, real, imaginary)
        for j in range(len(sums)):
            real, imaginary = _parts(sums, j)
            paint(spectra, landing.rows[j], at, real, imaginary)
            store(sums[j], 0, 0)
            store(sums[j], LANES, 0)


@kernel
def integrate(tile: Tile, weights: Line, band: Spectra) -> None:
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
    landing: Landing,
    sigma: float,
    margin: int,
    found: Line,
    sums: Plane,
    spectra: Spectra,
) -> None:
    """``sums`` is (sample, target), and starts two margins before the kept samples."""
    kept, count = tile.kept[0], len(landing.sources)
    assert len(network.slots) == 2 * SLOT * count
    assert len(sums) > kept + 4 * margin + LANES
    assert sums.shape[1] == len(landing.targets) >= len(spectra.power) + LANES
    assert tile.columns <= spectra.power.shape[1]
    for t in range(kept + 4 * margin + LANES + 1):
        clear(sums[t])
    climb(tile, margin, network)
    for at in range(0, kept + 2 * margin, LANES):
        _filter(network, at)
        for k in range(count):
            power, frequency, later = _locate(network.slots, landing, k)
            store(found, 0, power)
            store(found, LANES, clip(later * sigma, -margin, margin) + margin)
            store(found, 2 * LANES, frequency)
            _scatter(found, at, landing, sums)
    for j, row in enumerate(landing.rows):
        line, column = spectra.power[row], sums[2 * margin :, j]
        for t in range(kept):
            line[t] = column[t]


@spliced
def _scatter(found: Line, start: int, landing: Landing, sums: Plane) -> None:
    """Share each energy between the two samples, and among the targets, that it lands between."""
    width = sums.shape[1]
    for step in range(LANES):
        # Out of order: neighbours land on the same sums, and each would wait for the last.
        t = step * 5 & LANES - 1
        energy, move, frequency = found[t], found[t + LANES], found[t + 2 * LANES]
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
def _locate(slots: Line, landing: Landing, k: int) -> tuple[Lanes, Lanes, Lanes]:
    """Filter k's power, its local frequency, and its local time in standard deviations."""
    source, (real, imaginary) = landing.sources[k], _parts(slots, k)
    twin_real, twin_imaginary = _parts(slots, len(landing.sources) + k)
    power = real * real + imaginary * imaginary
    per_power = 1 / (power + _TINY)
    along = (twin_real * real + twin_imaginary * imaginary) * per_power
    across = (twin_real * imaginary - twin_imaginary * real) * per_power
    centre, spread, low, high = source[0], source[1], source[2], source[3]
    return power, clip(along * spread + centre, low, high), across


@spliced
def _parts(slots: Line, slot: int) -> tuple[Lanes, Lanes]:
    return load(slots, SLOT * slot), load(slots, SLOT * slot + LANES)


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
