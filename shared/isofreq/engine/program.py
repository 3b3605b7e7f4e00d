"""Run kernels over traces, tile by tile, in one compiled call.

Each tile is padded, made finite and well scaled; the steps then run on it while it is in the cache.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Block, Indices, Line, Plane
from isofreq.base.tiles import SLACK, Tile
from isofreq.base.undefined import UNDEFINED_FROM
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.functions import clear
from isofreq.compiler.lanes import (
    LANES,
    exponent,
    fill,
    greater,
    greatest,
    lesser,
    load,
    power_of_two,
    run,
    some,
    store,
)
from isofreq.engine.mutes import PAST_THE_EDGE, Zeros, find_mutes

_PEAK_EXPONENT = 47
"""Each tile is scaled to a peak near 2⁴⁸. A power of two changes no digit, and leaves float32
room to square both the peak and samples 10³⁰ times smaller."""
_LARGEST_EXPONENT = 126
_BATCH = 250_000
"""Samples in one compiled call. Python notices Ctrl-C only between calls."""


class Windows(NamedTuple):
    """Samples to keep that start elsewhere in each trace, and may lie outside it."""

    starts: Array
    length: int


Keep = slice | Windows


class Output(NamedTuple):
    """A layer: a row of the lines that the steps fill."""

    row: int
    reach: Callable[[], int]
    """Returns its reach when it is computed alone. That is slow, so it is asked only if needed."""
    power: int = 1
    """Multiplying the trace by k multiplies it by k to this power."""
    needs_signal: bool = False
    """Whether it is undefined in a mute."""


class _Plan(NamedTuple):
    tile: Tile
    spread: Plane
    """The samples of the trace's neighbours; the tile's own are the middle row."""
    steps: Indices
    """Their handles, one after another."""
    lines: Plane
    rows: Indices
    powers: Indices
    reaches: Indices
    mutes: Indices
    """For each layer, a run of zeros longer than this is a mute; 0 if it does not care."""
    nearness: Indices
    """For each column, the tile's reach plus 1, less the distance to an undefined sample."""
    zeros: Zeros
    met_undefined: Indices
    """One number: whether any trace so far had an undefined sample."""


class Request(NamedTuple):
    """Which samples of which traces to compute, and where to put them."""

    traces: Plane
    firsts: Indices
    """The absolute index (time / dt) of each trace's first sample."""
    around: Indices
    """Each result's spread of traces, one after another; −1 for a neighbour that is missing."""
    starts: Indices
    """The index of each result's first sample in its own trace."""
    kept: int
    """How many samples each result has."""
    result: Block
    """(layer, result, sample). Layers beyond those that it has are dropped."""
    offset: int
    """Where in the result's samples the first one goes."""
    undefined: float


class Program:
    """``steps`` fill ``lines`` from the tile. More than ``mute`` zeros in a row are a mute."""

    def __init__(
        self,
        tile: Tile,
        steps: Sequence[Step],
        lines: Plane,
        outputs: Sequence[Output],
        spread: Plane,
        mute: int = 0,
    ) -> None:
        self._unmeasured = outputs
        rows, powers = np.array([(each.row, each.power) for each in outputs], np.int64).T.copy()
        reaches, mute = np.full(len(outputs), tile.reach, np.int64), max(mute, 2 * PAST_THE_EDGE)
        mutes = [min(mute, each.reach()) if each.needs_signal else 0 for each in outputs]
        nearness, runs = np.zeros((2, tile.columns), np.int64)
        zeros = Zeros(np.zeros(1, np.int64), runs)
        self._steps = [find_mutes.bind(tile, max(mutes), zeros), *steps] if any(mutes) else steps
        sweep.expect()
        handles = np.array([step.handle for step in self._steps], np.int64).ravel()
        layers = rows, powers, reaches, np.array(mutes, np.int64)
        self._plan = _Plan(
            tile, spread, handles, lines, *layers, nearness, zeros, np.zeros(1, np.int64)
        )

    def run(
        self,
        traces: Array,
        first: int | Array,
        keep: Keep,
        factors: Line,
        around: Array | None = None,
    ) -> Array:
        """Float32 (layer, result, kept sample); NaN within its own reach of an undefined one."""
        count, reach, left = len(self._plan.spread), self._plan.tile.reach, 0
        firsts = np.full(len(traces), first, np.int64)
        if around is None:
            alone = np.arange(count) == count // 2
            around = np.where(alone, np.arange(len(traces))[:, None], -1)
        if isinstance(keep, slice):
            start, stop, _ = keep.indices(traces.shape[1])
            keep = Windows(np.full(len(around), start), max(stop - start, 0))
            if count == 1:  # A neighbour may start at another time.
                left = max(start - reach, 0)
                traces = traces[:, left : stop + reach]
        with np.errstate(over="ignore"):
            samples = np.require(traces, np.float32, ["C", "A"])
        result = np.empty((len(factors), len(around), keep.length), np.float32)
        numbers, starts = (
            np.array(each, np.int64).ravel() for each in (around, keep.starts - left)
        )
        request = Request(samples, firsts + left, numbers, starts, keep.length, result, 0, np.nan)
        batch = _BATCH // (keep.length + reach) + 1
        for at in range(0, len(around), batch):
            call = self.bind(request, factors, at, min(at + batch, len(around)))
            self.check(call())
            if self._unmeasured and self._plan.met_undefined[0]:
                # Only now does it matter that a layer may reach less far than the tile.
                self._plan.reaches[:] = [each.reach() for each in self._unmeasured]
                self._unmeasured = ()
                self.check(call())
        return result

    def bind(self, request: Request, factors: Line, first: int, last: int) -> Step:
        """The call for some of a request's traces. Its result is to be checked."""
        return sweep.bind(self._plan, request, factors, first, last)

    def check(self, result: int) -> None:
        if result:
            raise self._steps[result - 1].refusal()


@kernel
def sweep(plan: _Plan, request: Request, factors: Line, first: int, last: int) -> int:
    """Returns 0, or the number of the step that refused."""
    tile, kept, spread = plan.tile, request.kept, len(plan.spread)
    assert 0 <= first <= last <= len(request.starts) == request.result.shape[1]
    assert len(request.around) == spread * len(request.starts)
    assert len(request.traces) == len(request.firsts)
    assert len(request.result) <= len(plan.rows) == len(plan.powers) == len(factors)
    assert len(plan.rows) == len(plan.reaches) == len(plan.mutes)
    assert 0 <= request.offset <= request.offset + kept <= request.result.shape[2]
    assert plan.spread.shape[1] == len(tile.samples) >= tile.columns + 2 * tile.reach + SLACK
    assert tile.columns <= min(plan.lines.shape[1], len(plan.nearness), len(plan.zeros.runs))
    # Tiles are made alike in length, so that the last does not pay its margins for a few samples.
    tiles = max(-(-kept // tile.columns), 1)
    length = max(-(-kept // (tiles * SLACK)), 1) * SLACK
    for result in range(first, last):
        around = request.around[spread * result : spread * (result + 1)]
        assert 0 <= around[spread // 2] < len(request.traces)
        for left in range(0, kept, length):
            tile.kept[0] = count = min(length, kept - left)
            tile.first[0] = request.firsts[around[spread // 2]] + request.starts[result] + left
            is_spoiled = _stage(plan, request, around, count + 2 * tile.reach)
            plan.met_undefined[0] |= is_spoiled
            scale = _scale(plan.spread, count + 2 * tile.reach)
            for step in range(len(plan.steps) // 2):
                if run(plan.steps[2 * step], plan.steps[2 * step + 1]):
                    return step + 1
            at = request.offset + left
            for layer in range(len(request.result)):
                out = request.result[layer, result][at : at + count]
                line = plan.lines[plan.rows[layer]]
                if plan.powers[layer] > 1:  # The square of the scale may not fit a float32.
                    _deliver(line, np.float32(1) / scale, np.nan, out)
                    line = out
                factor = factors[layer] / scale if plan.powers[layer] else factors[layer]
                _deliver(line, factor, request.undefined, out)
                if is_spoiled:
                    _blank(plan.nearness, tile.reach - plan.reaches[layer], request.undefined, out)
                if plan.zeros.are_found[0] and plan.mutes[layer]:
                    _blank(plan.zeros.runs, plan.mutes[layer], request.undefined, out)
    return 0


@spliced
def _stage(plan: _Plan, request: Request, around: Indices, length: int) -> bool:
    """Fill the spread. A neighbour's undefined samples are zeros, as the host sends them. Returns
    whether the trace itself has any."""
    is_spoiled = False
    for n, number in enumerate(around):
        samples = plan.spread[n][: length + SLACK]
        if 0 <= number < len(request.traces):
            start = plan.tile.first[0] - plan.tile.reach - request.firsts[number]
            _cut(request.traces[number], start, length, samples)
            own = n == len(around) // 2
            nearness = plan.nearness[: own * plan.tile.kept[0]]
            is_spoiled |= _mend(samples, length, plan.tile.reach, nearness) and own
        else:
            clear(samples)
    return is_spoiled


@spliced
def _cut(trace: Line, start: int, length: int, samples: Line) -> None:
    """Outside the trace are zeros."""
    source = trace[max(start, 0) : max(start + length, 0)]
    before = min(max(-start, 0), length)
    target = samples[before:]
    clear(samples[:before])
    for t in range(len(source)):
        target[t] = source[t]
    clear(target[len(source) :])


@spliced
def _mend(samples: Line, length: int, reach: int, nearness: Indices) -> bool:
    """Turn undefined samples to zeros, and note how near each column lies. Were there any?"""
    undefined = fill(0) > 0
    for t in range(0, length, LANES):
        undefined |= ~(abs(load(samples, t)) < UNDEFINED_FROM)
    if not some(undefined):
        return False
    near = 0
    for t in range(length):
        near = max(near - 1, 0) if abs(samples[t]) < np.float32(UNDEFINED_FROM) else reach + 1
        if 0 <= t - reach < len(nearness):
            nearness[t - reach] = near
    near = 0
    for t in range(length - 1, -1, -1):
        near -= 1
        if not abs(samples[t]) < np.float32(UNDEFINED_FROM):
            samples[t], near = 0, reach + 1
        if 0 <= t - reach < len(nearness):
            nearness[t - reach] = max(nearness[t - reach], near)
    return True


@spliced
def _blank(marks: Indices, most: int, undefined: float, out: Line) -> None:
    for t in range(len(out)):
        if marks[t] > most:
            out[t] = undefined


@spliced
def _scale(spread: Plane, length: int) -> np.float32:
    peak = fill(0)
    for n in range(len(spread)):
        for t in range(0, length, LANES):
            peak = greater(abs(load(spread[n], t)), peak)
    twos = _PEAK_EXPONENT - exponent(fill(greatest(peak)))
    scale = power_of_two(lesser(twos, _LARGEST_EXPONENT))
    for n in range(len(spread)):
        for t in range(0, length, LANES):
            store(spread[n], t, load(spread[n], t) * scale)
    return np.float32(greatest(scale))


@spliced
def _deliver(line: Line, factor: np.float32, undefined: float, out: Line) -> None:
    for t in range(len(out)):
        value = line[t] * factor
        out[t] = value if value == value else np.float32(undefined)
