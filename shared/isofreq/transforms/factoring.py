"""Write each filter of a bank as a short sum, so that its cost follows its band and not its length.

A filter is summed from one of two kinds of term:

- Samples of the ladder, whose rungs are ever smoother copies of the trace (see ``ladder``). A
  filter for a low frequency needs only widely spaced samples of a smooth rung. Those cannot make a
  window's abrupt end, so a few samples of the less smooth rungs are added there.
- The results of other filters, called anchors. Where frequencies lie close together, a filter is
  very nearly a weighted sum of a few anchors to either side of it.

The weights are fitted by least squares. A sum is taken only if no tone's coefficient is off by more
than ``accuracy`` times the most that the filter passes. The filter's own taps always qualify, so
the worst case is to save nothing.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.transforms import ladder
from isofreq.transforms.sums import GROUP

ACCURACY = 2e-4
"""The most by which a tone of any frequency is misread, as a share of its amplitude."""
ANCHOR = -1
"""In a term, stands in place of a rung."""
_ANCHOR_ACCURACY = 0.9
"""Anchors may use this share of the allowed error, since the filters between inherit theirs."""
_LONE_ACCURACY = 0.25
"""The share for a single frequency. It is looked at even where it is weak, unlike a band's."""
_ANCHOR_SPACING = 0.9
"""The widest gap between anchors, in standard deviations of a filter's power spectrum."""
_ANCHOR_COUNTS = (4, 6, 8, 10, 12, 14, 16)
"""The numbers of anchors to try in a sum."""
_END_SAMPLES = 5
"""Samples of each less smooth rung that are added at a window's end."""
_FEWEST_TAPS = 48
"""For a single filter with fewer taps, making the ladder costs more than it saves."""
_MOST_TERMS = 200
"""A longer sum would take too long to fit."""
_RIDGE = 1e-12
"""Keeps the least-squares fit solvable where terms are nearly alike."""


class Group(NamedTuple):
    """Up to GROUP filters that are summed from the same terms."""

    filters: Sequence[int]
    terms: Array
    """(term, 2): a rung and a lag, or ANCHOR and a filter's number. A rung is read at that lag to
    either side: the sum makes the real part, and the difference the imaginary."""
    weights: Array
    """(2, term, filter): for the real and the imaginary parts."""


def separately(
    filters: Sequence[Array], units: Sequence[Sequence[int]], accuracy: float
) -> list[Group]:
    """Groups in which each unit, the numbers of one or two filters, is fitted by itself.

    Its values and its reach are then the same whichever other units there are. With an accuracy of
    0 every tap is run.
    """

    def alone(unit: Sequence[int]) -> Group:
        if not accuracy or len(filters[unit[0]]) < _FEWEST_TAPS:
            return _own_taps(filters, unit)
        return _from_samples(filters, unit, _LONE_ACCURACY * accuracy)[0]

    count = GROUP // max(map(len, units), default=1)
    return [_joined([*map(alone, units[at : at + count])]) for at in range(0, len(units), count)]


def together(filters: Sequence[Array], accuracy: float, eligible: int | None = None) -> list[Group]:
    """The cheapest groups, each made from samples or from the groups before it.

    Anchors are chosen among the first ``eligible`` filters; by default among all.
    """
    centres, spreads = np.array([_band(taps) for taps in filters]).T
    ascending = np.argsort(centres, kind="stable").tolist()
    anchors = _anchors([n for n in ascending if n < (eligible or len(filters))], centres, spreads)
    groups: list[Group] = []
    made: dict[int, Array] = {}
    for numbers in _in_groups(anchors):
        group, taps = _from_samples(filters, numbers, _ANCHOR_ACCURACY * accuracy)
        groups.append(group)
        made |= dict(zip(numbers, taps, strict=True))
    for numbers in _in_groups([n for n in ascending if n not in made]):
        distances = np.abs(centres[anchors] - centres[numbers].mean())
        nearest = [anchors[n] for n in np.argsort(distances)[: _ANCHOR_COUNTS[-1]]]
        between = _from_anchors(filters, numbers, {n: made[n] for n in nearest}, accuracy)
        groups.append(between or _from_samples(filters, numbers, accuracy)[0])
    return groups


def _in_groups(numbers: Sequence[int]) -> list[Sequence[int]]:
    return [numbers[at : at + GROUP] for at in range(0, len(numbers), GROUP)]


def _joined(groups: Sequence[Group]) -> Group:
    """One group with the terms of all, where a filter gives the others' terms no weight."""
    keys = [each.terms[:, 0] << 32 | each.terms[:, 1] for each in groups]
    distinct, firsts = np.unique(np.concatenate(keys), return_index=True)
    weights = [np.zeros((2, len(distinct), len(each.filters))) for each in groups]
    for wide, own_keys, each in zip(weights, keys, groups, strict=True):
        wide[:, distinct.searchsorted(own_keys)] = each.weights
    return Group(
        [number for each in groups for number in each.filters],
        np.concatenate([each.terms for each in groups])[firsts],
        np.concatenate(weights, axis=2),
    )


def _anchors(ascending: list[int], centres: Array, spreads: Array) -> list[int]:
    """The fewest filters that leave no wide gap, and then more until their last group is full."""
    spaced = ascending[:1]
    for number, following in pairwise(ascending[1:]):
        if centres[following] - centres[spaced[-1]] > _ANCHOR_SPACING * spreads[number]:
            spaced.append(number)
    chosen = {*spaced, ascending[-1]}
    # The spare places go to the ends, where the other filters have anchors on one side only.
    others = [n for n in ascending if n not in chosen]
    ends = [n for pair in zip(others[::-1], others, strict=True) for n in pair][: len(others)]
    chosen.update(ends[: -len(chosen) % GROUP])
    return [n for n in ascending if n in chosen]


def _band(taps: Array) -> tuple[float, float]:
    """The centre and the standard deviation of a filter's power spectrum, in cycles a sample."""
    energy = 2 * np.vdot(taps, taps).real - abs(taps[0]) ** 2
    turn = complex(2 * np.vdot(taps[1:], taps[:-1]) / (energy or 1))
    variance = -2 * math.log(min(max(abs(turn), 1e-9), 1))
    return abs(math.atan2(turn.imag, turn.real)) / math.tau, math.sqrt(variance) / math.tau


def _own_taps(filters: Sequence[Array], numbers: Sequence[int]) -> Group:
    weights = _parts([filters[number] for number in numbers])
    weights[:, 0] /= 2  # The sum of both sides counts the middle sample twice.
    return Group(numbers, _terms(0, np.arange(weights.shape[1])), weights)


def _from_samples(
    filters: Sequence[Array], numbers: Sequence[int], accuracy: float
) -> tuple[Group, Sequence[Array]]:
    """The shortest sum that is good enough, and the taps that it amounts to."""
    own = [filters[number] for number in numbers]
    wanted, top = _parts(own), max(centre + 3 * spread for centre, spread in map(_band, own))
    reach, most = wanted.shape[1] - 1, accuracy * _most_passed(wanted)
    for terms in sorted(_strided(reach, top), key=len):
        basis = ladder.folded_taps(terms, reach)
        if (weights := _fit(basis, wanted, most)) is not None:
            real, imaginary = basis @ weights
            return Group(numbers, terms, weights), [*(real + 1j * imaginary).T]
    return _own_taps(filters, numbers), own


def _strided(reach: int, top: float) -> Iterator[Array]:
    """Sets of samples worth trying, for a band that ends at ``top`` cycles a sample."""
    ends: list[Array] = []
    for rung in range(reach.bit_length()):
        terms = _terms(rung, np.arange(0, reach - ladder.reach_of(rung) + 1, 2**rung))
        if 2**rung * top >= 0.5 or not len(terms):
            break
        for count in range(rung + 1):
            if len(terms) + _END_SAMPLES * count < min(0.8 * reach, _MOST_TERMS):
                yield np.concatenate([terms, *ends[:count]])
        ends.insert(0, terms[-_END_SAMPLES:])


def _from_anchors(
    filters: Sequence[Array], numbers: Sequence[int], made: dict[int, Array], accuracy: float
) -> Group | None:
    """The sum of the fewest anchors that is good enough, if any is. ``made`` holds the taps that
    the nearest anchors amount to, nearest first."""
    own = [filters[number] for number in numbers]
    wanted, basis = np.split(_parts([*own, *made.values()]), [len(own)], axis=2)
    most = accuracy * _most_passed(wanted)
    for count in _ANCHOR_COUNTS:
        if count >= max(map(len, own)):
            break
        if (weights := _fit(basis[..., :count], wanted, most)) is not None:
            return Group(numbers, _terms(ANCHOR, np.array([*made][:count])), weights)
    return None


def _terms(rung: int, lags: Array) -> Array:
    terms = np.full((len(lags), 2), rung, np.int64)
    terms[:, 1] = lags
    return terms


def _parts(filters: Sequence[Array]) -> Array:
    """(2, lag, filter): the real and the imaginary taps."""
    parts = np.zeros((2, max(map(len, filters)), len(filters)))
    for column, taps in enumerate(filters):
        parts[0, : len(taps), column], parts[1, 1 : len(taps), column] = taps.real, taps.imag[1:]
    return parts


def _most_passed(parts: Array) -> Array:
    """Each filter's greatest gain. For a modulated window it is the sum of the taps' moduli."""
    sizes = np.hypot(*parts)
    return 2 * sizes.sum(axis=0) - sizes[0]


def _fit(basis: Array, wanted: Array, most: Array) -> Array | None:
    """The weights that make the wanted taps from those of the terms, unless some filter's response
    is then off by more than its ``most``."""
    across = basis.swapaxes(1, 2)
    gram = across @ basis
    diagonal = np.einsum("pii->pi", gram)
    diagonal += _RIDGE * diagonal.sum(axis=0) + 1e-300
    weights = np.linalg.solve(gram, across @ wanted)
    misfit = basis @ weights - wanted
    # The mean error is no more than the worst, and rules out most sums without an FFT.
    if (np.einsum("plf,plf->f", misfit, misfit) > most**2).any():
        return None
    errors = np.fft.hfft(misfit[0] + 1j * misfit[1], 4 << misfit.shape[1].bit_length(), axis=0)
    return weights if (np.abs(errors) <= most).all() else None
