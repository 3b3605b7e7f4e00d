"""Run a bank's groups of filters: the tables that say how, and the loops that read them.

A vector of columns is taken through all the groups while it is in the nearest cache. A result that
is needed again waits in a slot, as a vector of real parts and one of imaginary parts.
"""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Indices, Line, Plane, aligned_zeros
from isofreq.base.tiles import Tile
from isofreq.compiler import spliced
from isofreq.compiler.lanes import LANES, Lanes, fill, load, load_one, store
from isofreq.transforms import ladder
from isofreq.transforms.factoring import ANCHOR, Group
from isofreq.transforms.ladder import HALF
from isofreq.transforms.sums import GROUP

IndexTable = Annotated[Array, np.int64, 2]

SLOT = 2 * LANES
"""Floats in a slot."""
_LOW_PASS = tuple(ladder.LOW_PASS[HALF:].astype(np.float32))
_LONGEST_TILE = 1024


class Network(NamedTuple):
    reach: int
    rungs: Plane
    """The ladder, (rung, sample). The first kept sample lies at ``reach``."""
    terms: IndexTable
    """(term, 2): where a sample's later and earlier side lie in the ladder, or where an anchor's
    real and imaginary parts lie in the slots."""
    weights: Plane
    """(term, 2·GROUP): for the real parts, and then for the imaginary."""
    starts: Indices
    """Each group's first term, and then the end of the last group's."""
    of_samples: int
    """How many of the first groups are summed from samples. The rest are summed from anchors."""
    filters: IndexTable
    """(group, GROUP): the numbers of each group's filters; −1 where it is not full."""
    results: IndexTable
    """(group, GROUP): where in the slots their results go; −1 if not needed again."""
    slots: Line


def columns_of(reach: int) -> int:
    """A tile short enough to stay in the cache, and long beside the ladder's margins."""
    return max(min(3 * reach, _LONGEST_TILE), 64)


def network_of(groups: Sequence[Group], tile: Tile, reach: int, keep: bool = False) -> Network:
    """With ``keep``, every filter's result is left in the slot with its number."""
    groups = sorted(groups, key=_has_anchors)
    starts = np.cumsum([0, *(len(group.terms) for group in groups)], dtype=np.int64)
    weights = np.zeros((starts[-1], 2, GROUP), np.float32)
    filters = np.full((len(groups), GROUP), -1, np.int64)
    for row, (numbers, terms, own) in enumerate(groups):
        filters[row, : len(numbers)] = numbers
        weights[starts[row] :][: len(terms), :, : len(numbers)] = own.swapaxes(0, 1)

    rung, lag = np.concatenate([group.terms for group in groups]).T
    rungs, is_anchor = tile.plane(rung.max() + 1, reach + LANES), rung == ANCHOR
    is_kept = np.full(filters.max() + 2, keep)
    is_kept[lag[is_anchor]], is_kept[-1] = True, False
    slot_of = np.where(is_kept, SLOT * (is_kept.cumsum(dtype=np.int64) - 1), -1)
    places = (rung * rungs.shape[1] + reach)[:, None] + np.outer(lag, [1, -1])
    places[is_anchor] = slot_of[lag[is_anchor], None] + [0, LANES]
    return Network(
        reach,
        rungs,
        places,
        weights.reshape(len(weights), -1),
        starts,
        len(groups) - sum(map(_has_anchors, groups)),
        filters,
        slot_of[filters],
        aligned_zeros(SLOT * int(is_kept.sum())),
    )


def _has_anchors(group: Group) -> bool:
    return bool(group.terms[0, 0] == ANCHOR)


@spliced
def climb(tile: Tile, margin: int, network: Network) -> None:
    """Fill the ladder for the kept samples and a margin to either side of them."""
    rungs, reach = network.rungs, network.reach
    start, length = tile.reach - margin - reach, tile.kept[0] + 2 * (margin + reach)
    assert start >= 0
    assert length + LANES <= min(rungs.shape[1], len(tile.samples) - start)
    for t in range(0, length, LANES):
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
    """The real and the imaginary parts of a group's filters, from column ``at`` on."""
    if group < network.of_samples:
        real, imaginary = _weigh(network, group, network.rungs, at, True)
    else:
        real, imaginary = _weigh(network, group, network.slots, 0, False)
    for n in range(GROUP):
        slot = network.results[group, n]
        if slot >= 0:
            store(network.slots, slot, real[n])
            store(network.slots, slot + LANES, imaginary[n])
    return real, imaginary


@spliced
def _weigh(network: Network, group: int, source: Array, at: int, folds: bool) -> Any:
    """A filter's real part is even and its imaginary part odd, so folding halves the work."""
    real = imaginary = fill(0), fill(0), fill(0), fill(0)
    for n in range(network.starts[group], network.starts[group + 1]):
        one = load(source, at + network.terms[np.uintp(n), 0])
        other = load(source, at + network.terms[np.uintp(n), 1])
        if folds:
            one, other = one + other, one - other
        real = _added(real, one, network.weights, 2 * GROUP * n)
        imaginary = _added(imaginary, other, network.weights, 2 * GROUP * n + GROUP)
    return real, imaginary


@spliced
def _added(sums: Any, term: Lanes, weights: Plane, at: int) -> Any:
    a, b = sums[0] + term * load_one(weights, at), sums[1] + term * load_one(weights, at + 1)
    c, d = sums[2] + term * load_one(weights, at + 2), sums[3] + term * load_one(weights, at + 3)
    return a, b, c, d
