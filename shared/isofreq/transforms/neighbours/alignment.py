"""For each neighbour and each sample: how much later it is, and how far it may be mixed in.

Unlikeness is ``Σ(x − y)² / Σ(x² + y²)`` in a window, at the lag where that is least. It is 0 for
equal traces and 1 for unrelated ones, and a change of amplitude counts too.
"""

import math
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Line, Plane
from isofreq.base.tiles import SLACK, Tile
from isofreq.catalog.limits import check_table, samples_within
from isofreq.catalog.stepout import offsets
from isofreq.compiler import Step, helper, kernel, spliced
from isofreq.compiler.functions import clip
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, lesser, load, store, where
from isofreq.transforms.sums import RUN, correlate

_WINDOW = 8
"""The window reaches this many times the steepest dip to either side."""
_RIVAL = 3.0
"""A neighbour this many times as unlike as the best is left out, and at half of that fully in. So
noise, which all of them have, shuts out none, while a fault shuts out those beyond it."""
_ROUNDING = 0.02
"""Unlikeness that a lag between samples leaves even on clean data."""
_ALIKE, _UNRELATED = 0.45, 0.7


class Alignment(NamedTuple):
    """Planes of (neighbour, column), whose columns start ``margin`` before the kept samples."""

    traces: Plane
    """(neighbour, sample), laid out like the tile's samples, which are its middle row."""
    margin: int
    farthest: int
    """No lag is larger."""
    lags: Plane
    """In samples."""
    weights: Plane
    """From 0 to 1. The trace itself has 1."""
    present: Plane
    """0 where a neighbour is missing, dead, or a copy of the trace, as the host sends for one that
    is missing."""


class _Window(NamedTuple):
    """A short box, and then a Hann window in steps of it: far fewer terms than one long one."""

    box: Line
    taper: Line
    reach: int


class Aligner:
    """``steepest`` is the largest dip that is followed, in seconds a trace."""

    def __init__(self, stepout: tuple[int, int], steepest: float, dt: float) -> None:
        self.offsets = np.array(offsets(stepout))
        self._limits = (np.hypot(*self.offsets.T) * steepest / dt).astype(np.float32)
        half = max(samples_within(_WINDOW * steepest, dt), 4)
        box = int(math.sqrt(half)) | 1
        steps = np.arange(-(half // box), half // box + 1)
        taper = np.cos(np.pi / 2 * steps / (half // box + 1), dtype=np.float32) ** 2
        self._window = _Window(np.ones(box, np.float32), taper, box // 2 + half // box * box)
        self.farthest = math.ceil(self._limits.max())
        self.reach = self._window.reach + self.farthest + 1
        check_table((len(self.offsets) * 4 + 2 * self.farthest) * 20 * self.reach)

    def steps(self, tile: Tile, traces: Plane, margin: int) -> tuple[Alignment, Step]:
        lags, weights, present = (tile.plane(len(traces), margin + RUN) for _ in range(3))
        found = Alignment(traces, margin, self.farthest, lags, weights, present)
        work = tile.plane(2 * self.farthest + 7, margin + self._window.reach + SLACK)
        return found, align.bind(tile, self._limits, self._window, work, found)


@kernel
def align(tile: Tile, limits: Line, window: _Window, work: Plane, found: Alignment) -> None:
    traces, count, middle = found.traces, tile.kept[0] + 2 * found.margin, len(found.traces) // 2
    start = tile.reach - found.margin - window.reach
    assert start > found.farthest >= math.ceil(limits[0])
    assert traces.shape[1] == len(tile.samples)
    assert len(limits) == len(traces) == len(found.lags) == len(found.weights) == len(found.present)
    assert min(found.lags.shape[1], work.shape[1] - 2 * window.reach - SLACK) >= count + RUN
    assert len(work) == 2 * found.farthest + 7
    own, theirs, by_lag, nothing = work[2], work[3], work[4:], traces[middle][:0]
    _smooth(traces[middle][start:], nothing, count, window, work, own)
    for n in range(len(traces)):
        if n == middle:
            continue
        widest = min(int(limits[n] + 0.5), found.farthest) + 1
        _smooth(traces[n][start:], nothing, count, window, work, theirs)
        for lag in range(-widest, widest + 1):
            pair = traces[middle][start:], traces[n][start + lag :]
            _smooth(pair[0], pair[1], count, window, work, by_lag[widest + lag])
        for at in range(0, count, LANES):
            present = (load(theirs, at) > 0) & (load(by_lag[widest], at) > 0)
            later, least = _best_lag(by_lag, widest, at)
            unlike = least / (load(own, at) + load(theirs, at))
            store(found.lags[n], at, where(present, clip(later, -limits[n], limits[n]), 0))
            # What would fit better still beyond the steepest dip lies across a fault.
            beyond = greater(abs(later) * (1 / limits[n]) - 1, 0)
            store(found.weights[n], at, where(present, lesser(unlike + 4 * beyond, 1), 1))
            store(found.present[n], at, where(present, 1, 0))
    for at in range(0, count, LANES):
        _weigh(found, at)


@helper
def _smooth(x: Line, y: Line, count: int, window: _Window, work: Plane, out: Line) -> None:
    """The windowed sum of ``(x − y)²``. An empty y is zeros."""
    for t in range(0, count + 2 * window.reach, LANES):
        difference = load(x, t) - load(y, t) if len(y) else load(x, t)
        store(work[0], t, difference * difference)
    for t in range(0, count + 2 * window.reach, RUN):
        one, two = correlate(work[0], t, 1, window.box)
        store(work[1], t, one)
        store(work[1], t + LANES, two)
    for t in range(0, count, RUN):
        one, two = correlate(work[1], t, len(window.box), window.taper)
        store(out, t, one)
        store(out, t + LANES, two)


@spliced
def _best_lag(by_lag: Plane, widest: int, at: int) -> tuple[Lanes, Lanes]:
    """The vertex of a parabola about the least, and its height. Of equals the nearest lag wins."""
    best, least = fill(0), load(by_lag[widest], at)
    before, after = load(by_lag[widest - 1], at), load(by_lag[widest + 1], at)
    for distance in range(1, widest):
        for lag in (-distance, distance):
            lower = load(by_lag[widest + lag], at) < least
            best, least = where(lower, lag, best), lesser(load(by_lag[widest + lag], at), least)
            before = where(lower, load(by_lag[widest + lag - 1], at), before)
            after = where(lower, load(by_lag[widest + lag + 1], at), after)
    tilt = 0.5 * (before - after)
    shift = tilt / greater(before + after - 2 * least, abs(tilt) + 1e-30)
    return best + shift, greater(least - 0.5 * tilt * shift, 0)


@spliced
def _weigh(found: Alignment, at: int) -> None:
    """From unlikeness to weight."""
    middle, best = len(found.weights) // 2, fill(1)
    for n in range(len(found.weights)):
        if n != middle:
            best = lesser(load(found.weights[n], at), best)
    for n in range(len(found.weights)):
        unlike = load(found.weights[n], at)
        against_best = clip(2 - 2 * unlike / (_RIVAL * (best + _ROUNDING)), 0, 1)
        by_itself = clip((_UNRELATED - unlike) * (1 / (_UNRELATED - _ALIKE)), 0, 1)
        store(found.weights[n], at, against_best * by_itself)
    store(found.weights[middle], at, 1)
    store(found.present[middle], at, 1)


@spliced
def later_by(samples: Line, at: int, lag: Lanes, farthest: int) -> Lanes:
    """``samples[at + lag]``, from the polynomial through the six about it."""
    whole = fill(-farthest)
    a, b = load(samples, at - farthest - 2), load(samples, at - farthest - 1)
    c, d = load(samples, at - farthest), load(samples, at - farthest + 1)
    e, f = load(samples, at - farthest + 2), load(samples, at - farthest + 3)
    for step in range(1 - farthest, farthest):
        on, t = lag >= step, at + step
        whole, a, b, c = where(on, step, whole), where(on, b, a), where(on, c, b), where(on, d, c)
        d, e, f = where(on, e, d), where(on, f, e), where(on, load(samples, t + 3), f)
    s = lag - whole
    inner, middle, outer = s * (s - 1), (s + 1) * (s - 2), (s + 2) * (s - 3)
    near = middle * outer * (1 / 12) * (d * s - c * (s - 1))
    further = inner * outer * (1 / 24) * (b * (s - 2) - e * (s + 1))
    return near + further + inner * middle * (1 / 120) * (f * (s + 2) - a * (s - 3))
