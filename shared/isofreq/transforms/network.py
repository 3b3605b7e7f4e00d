"""Run a bank's factored filters: the tables that say how, and the loops that read them.

A run of columns is taken through all the groups while it is in the nearest cache. Each term lies in
a slot, as a run of real parts and a run of imaginary ones. A slot is used again once no later group
needs it.
"""

from collections.abc import Sequence
from itertools import count, pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Indices, Line, Plane, aligned_zeros
from isofreq.base.tiles import Tile
from isofreq.compiler import spliced
from isofreq.compiler.lanes import LANES, fill, load, load_one, store
from isofreq.transforms import ladder
from isofreq.transforms.factoring import ANCHOR, Group
from isofreq.transforms.ladder import HALF
from isofreq.transforms.sums import GROUP, RUN, added

IndexTable = Annotated[Array, np.int64, 2]

SLOT = 2 * RUN
_LOW_PASS = tuple(ladder.LOW_PASS[HALF:].astype(np.float32))
_LONGEST_TILE = 1024


class Network(NamedTuple):
    reach: int
    rungs: Plane
    """The ladder, (rung, sample). The first kept sample lies at ``reach``."""
    folds: IndexTable
    """(sample term, 3): where in the ladder its later and its earlier side lie, and its slot."""
    terms: Indices
    """Slots, group after group."""
    weights: Plane
    """(term, 2·GROUP): for the real parts, and then for the imaginary."""
    starts: IndexTable
    """Each group's first fold and first term; and then the end of both."""
    filters: IndexTable
    """(group, GROUP): their numbers, or −1."""
    results: IndexTable
    """(group, GROUP): the slots that keep their results, or −1."""
    slots: Line


def columns_of(reach: int) -> int:
    """A tile short enough to stay in the cache, and long enough to repay the ladder's margins."""
    return max(min(3 * reach, _LONGEST_TILE), 64)


def network_of(
    groups: Sequence[Group], tile: Tile, reach: int, kept: Sequence[int] = ()
) -> tuple[Network, Indices]:
    """With the slots in which the ``kept`` filters' results are left."""
    groups = sorted(groups, key=_turn)
    rungs = tile.plane(max(group.terms[:, 0].max() for group in groups) + 1, reach + RUN)
    # These two are indexed by a term. ANCHOR finds their last row.
    size = len(rungs) + 1, max(reach + 1, GROUP * len(groups))
    last_use, slot_of = np.full((2, *size), -1, np.int64)
    for number, group in enumerate(groups):
        last_use[tuple(group.terms.T)] = number
    last_use[ANCHOR, [*kept]] = len(groups)
    free: list[int] = []
    fresh = count(0, SLOT)

    def place(rung: Array | int, lags: Array) -> None:
        slot_of[rung, lags] = [free.pop() if free else next(fresh) for _ in range(len(lags))]

    folds, terms = [], []
    filters, results = np.full((2, len(groups), GROUP), -1, np.int64)
    for number, group in enumerate(groups):
        own, rows = tuple(group.terms.T), np.array(group.filters)
        rung, lag = group.terms[slot_of[own] < 0].T
        place(rung, lag)
        middle = rung * rungs.shape[1] + reach
        folds.append(np.column_stack([middle + lag, middle - lag, slot_of[rung, lag]]))
        terms.append(slot_of[own])
        free += slot_of[own][last_use[own] == number].tolist()
        place(ANCHOR, rows[last_use[ANCHOR, rows] >= 0])
        filters[number, : len(rows)], results[number, : len(rows)] = rows, slot_of[ANCHOR, rows]

    sizes = [(0, 0), *zip(map(len, folds), map(len, terms), strict=True)]
    starts = np.cumsum(sizes, axis=0, dtype=np.int64)
    weights = np.zeros((starts[-1, 1], 2, GROUP), np.float32)
    for group, (first, last) in zip(groups, pairwise(starts[:, 1]), strict=True):
        weights[first:last, :, : len(group.filters)] = group.weights.swapaxes(0, 1)
    tables = np.concatenate(folds), np.concatenate(terms), weights.reshape(len(weights), -1)
    network = Network(reach, rungs, *tables, starts, filters, results, aligned_zeros(next(fresh)))
    return network, slot_of[ANCHOR, [*kept]]


def _turn(group: Group) -> int:
    """Rung by rung from the top, so that few terms wait at once. Sums of anchors come last."""
    return -int(group.terms[0, 0])


@spliced
def climb(tile: Tile, margin: int, network: Network) -> None:
    """Fill the ladder for the kept samples and a margin to either side of them."""
    rungs, reach = network.rungs, network.reach
    start, length = tile.reach - margin - reach, tile.kept[0] + 2 * (margin + reach)
    assert start >= 0
    assert length + RUN + LANES <= min(rungs.shape[1], len(tile.samples) - start)
    for t in range(0, length + RUN, LANES):
        store(rungs, t, load(tile.samples, start + t))
    stride, ends = 1, 0
    for rung in range(1, len(rungs)):
        ends += HALF * stride
        for t in range(rung * rungs.shape[1] + ends, rung * rungs.shape[1] + length - ends, LANES):
            below = t - rungs.shape[1]
            value = load(rungs, below) * _LOW_PASS[0]
            for n in range(1, HALF + 1):
                pair = load(rungs, below + n * stride) + load(rungs, below - n * stride)
                value += pair * _LOW_PASS[n]
            store(rungs, t, value)
        stride *= 2


@spliced
def sum_group(network: Network, group: int, at: int) -> Any:
    """The real and the imaginary runs of a group's filters, from column ``at`` on."""
    _, rungs, folds, terms, weights, starts, _, results, slots = network
    for n in range(starts[group, 0], starts[group + 1, 0]):
        later, earlier, slot = folds[np.uintp(n), 0], folds[np.uintp(n), 1], folds[np.uintp(n), 2]
        for lane in range(0, RUN, LANES):
            one, other = load(rungs, later + at + lane), load(rungs, earlier + at + lane)
            store(slots, slot + lane, one + other)
            store(slots, slot + RUN + lane, one - other)
    real = _weigh(slots, terms, weights, starts[group, 1], starts[group + 1, 1], 0)
    imaginary = _weigh(slots, terms, weights, starts[group, 1], starts[group + 1, 1], 1)
    for n in range(GROUP):
        slot = results[group, n]
        if slot >= 0:
            for place, value in enumerate(real[n] + imaginary[n]):
                store(slots, slot + place * LANES, value)
    return real, imaginary


@spliced
def _weigh(slots: Line, terms: Indices, weights: Plane, first: int, last: int, part: int) -> Any:
    a = b = c = d = fill(0), fill(0)
    for n in range(first, last):
        slot, at = terms[np.uintp(n)] + part * RUN, GROUP * (2 * n + part)
        term = load(slots, slot), load(slots, slot + LANES)
        a, b = added(a, term, load_one(weights, at)), added(b, term, load_one(weights, at + 1))
        c, d = added(c, term, load_one(weights, at + 2)), added(d, term, load_one(weights, at + 3))
    return a, b, c, d
