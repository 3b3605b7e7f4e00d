"""The traces that stand for a volume, when a band, a wavelet or a balance is estimated."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.volume import Traces
from isofreq.io.volumes.seismic import Seismic

_MOST_SAMPLES = 20_000_000
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB], np.uint64)
"""Odd constants of SplitMix64, which scatter neighbouring numbers."""


class AllDead(InputError):
    pass


def sample_of(seismic: Seismic, count: int) -> Traces:
    """Up to ``count`` live traces from all over it, in the order of their line numbers."""
    numbers = sampled_numbers(seismic, count)
    order = np.argsort(seismic.geometry.part(numbers).keys(), kind="stable")
    return Traces(*(each[order] for each in seismic.read(numbers)))


def sampled_numbers(seismic: Seismic, count: int, among: Array | None = None) -> Array:
    """Choose up to ``count`` live traces by a hash of their position. The choice is then the same
    however the traces are ordered or stored, and whether holes are filled or left out."""
    if not seismic.shape[0]:
        raise InputError("there are no traces to estimate from")
    count = min(count, max(_MOST_SAMPLES // seismic.volume.shape[1], 1))
    left = (seismic.placed if among is None else among).copy()
    lots, found, share = _lots(seismic), np.empty(0, np.int64), 1.2 * count / max(left.sum(), 1)
    while len(found) < count and left.any():
        drawn = np.flatnonzero(left & (lots < share))
        left[drawn], share = False, 2 * share
        runs = (drawn[at : at + count] for at in range(0, len(drawn), count))
        found = np.concatenate([found, *(run[seismic.read(run).live] for run in runs)])
    if not found.size:
        raise AllDead("every trace is dead or undefined: there is nothing to estimate from")
    return np.sort(found[np.argsort(lots[found], kind="stable")[:count]])


def _lots(seismic: Seismic) -> Array:
    """A hash of each trace's position, from 0 to 1."""
    geometry, neighbourhood = seismic.geometry, seismic.neighbourhood
    lots = np.empty(len(geometry.x), np.float32)
    lines = neighbourhood.lines if seismic.numbers is None else geometry.lines(seismic.placed)
    origins = [(each.numbers[0], each.step) for each in lines]
    for part in geometry.parts():
        row, column = (
            (numbers[part].astype(np.int64) - first) // step
            for numbers, (first, step) in zip(geometry[:2], origins, strict=True)
        )
        if not neighbourhood.is_stacked:
            column = part.start + np.arange(len(column))
        mixed = ((row << 32) + column + 1).astype(np.uint64)
        for mixer in _MIXERS:
            mixed *= mixer
            mixed ^= mixed >> 31
        lots[part] = mixed / 2.0**64
    return lots
