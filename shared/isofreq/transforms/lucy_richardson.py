"""Lucy-Richardson iteration with a separable Gaussian blur.

The blur is nearly all the work. Four neighbouring results share most of their terms, so they are
summed together, and each term is loaded once. For that, neighbours in time must lie in different
vectors: a row is dealt out into four phases, which hold samples 0, 4, 8, ..., then 1, 5, 9, ...

A spectrogram is smooth in time, so the blur need not take every sample. With a stride of n, every
n-th column makes a decomposition of its own, and the n decompositions are sharpened in turn.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Indices, Line, Plane, aligned_zeros
from isofreq.compiler import Step, helper, kernel, spliced
from isofreq.compiler.functions import clip
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, load, load_one, store

_BLUR_REACH = 3.5
"""Standard deviations at which the blur is cut."""
_FELT = 6.0
"""The reach that is computed, in standard deviations of all the blurs in a row. What lies farther
changes a value by less than its rounding."""
_PHASES = 4
_RUN = _PHASES * LANES
_TINY = 1e-30
_LEAST_LEFT = 1 / 8
"""A push leaves at least this share of a value: what reached zero could never return."""


class _Blur(NamedTuple):
    taps: Line
    """From the middle out."""
    places: Indices
    """Of the terms of the first result and the next ones, from the farthest before it on."""


class _Columns(NamedTuple):
    """Those of a plane that make one decomposition. ``kept`` and ``reach`` count in strides."""

    first: int
    stride: int
    kept: int
    reach: int


class _Work(NamedTuple):
    """Planes that are blurred are (row, phase, place), flat; the others (run, row, phase)."""

    guess: Line
    ratio: Line
    sums: Line
    """Two rows: how far a step agrees with the last, and the size of the last."""
    observed: Plane
    estimate: Plane
    last_step: Plane
    per_energy: Plane
    blurred: Plane
    """One run: along time, and then along both."""
    along_time: Indices


class LucyRichardson:
    """``E ← E · blur(P / blur(E))`` from ``E = P``, for a blur whose standard deviations are given
    in samples and in rows.

    Biggs and Andrews (1997) push each step on along the last, by as much as the two before it
    agreed. They measure that over the whole image; here it is measured about each sample, which
    keeps the reach finite and needs no tiles.
    """

    def __init__(
        self, sigma_t: float, sigma_f: float, iterations: int, accelerated: bool, stride: int = 1
    ) -> None:
        self._in_time, self._in_frequency = _bell(sigma_t / stride), _bell(sigma_f)
        blurs = 2 * iterations + (max(iterations - 2, 0) if accelerated else 0)
        self._steps, self._stride = (iterations, accelerated), stride
        self.farthest = blurs * (len(self._in_time) - 1) * stride
        """The farthest column that has any part in a value."""
        felt = stride * math.ceil(_FELT * sigma_t * math.sqrt(blurs) / stride)
        self.reach = min(self.farthest, felt)
        """The farthest that changes it by more than rounding. Only those are computed."""

    def step(self, plane: Plane, kept: Indices) -> Step:
        """Replaces reach + kept + reach columns of (frequency, sample) by the kept ones, sharp."""
        rows, half = len(plane), len(self._in_frequency) - 1
        groups = -(-rows // _PHASES) * _PHASES
        # A real signal's spectrum is mirrored at 0 Hz and at Nyquist.
        beyond = np.arange(-half, groups + half + 1) % (2 * rows)
        across = _Blur(self._in_frequency, _RUN * np.minimum(beyond, 2 * rows - 1 - beyond))
        runs = _runs_for(plane.shape[1] // self._stride + 1, len(self._in_time)) + 1
        work = _Work(
            guess=aligned_zeros(rows * runs * _RUN),
            ratio=aligned_zeros(rows * runs * _RUN),
            sums=aligned_zeros(2 * runs * _RUN),
            observed=aligned_zeros(runs, rows * _RUN),
            estimate=aligned_zeros(runs, rows * _RUN),
            last_step=aligned_zeros(runs, rows * _RUN),
            per_energy=aligned_zeros(runs, _RUN),
            blurred=aligned_zeros(2, groups * _RUN),
            along_time=np.zeros(2 * len(self._in_time) + _PHASES - 1, np.int64),
        )
        blurs = self._in_time, across
        return deconvolve.bind(plane, kept, self.reach, self._stride, *blurs, *self._steps, work)


def _bell(sigma: float) -> Line:
    taps = np.exp(-0.5 * (np.arange(max(math.floor(_BLUR_REACH * sigma), 1) + 1) / sigma) ** 2)
    return (taps / (2 * taps.sum() - taps[0])).astype(np.float32)


@spliced
def _runs_for(samples: int, taps: int) -> int:
    """With room on either side for the blur, and to shift the samples by up to a run."""
    return (samples + 2 * (taps + _PHASES)) // _RUN + 4


@kernel
def deconvolve(
    plane: Plane,
    kept: Indices,
    reach: int,
    stride: int,
    taps: Line,
    across: _Blur,
    iterations: int,
    accelerated: bool,
    work: _Work,
) -> None:
    assert kept[0] + 2 * reach <= plane.shape[1]
    for first in range(min(stride, kept[0])):
        columns = _Columns(first, stride, (kept[0] - first - 1) // stride + 1, reach // stride)
        _sharpen(plane, columns, taps, across, iterations, accelerated, work)


@spliced
def _sharpen(
    plane: Plane,
    columns: _Columns,
    taps: Line,
    across: _Blur,
    iterations: int,
    accelerated: bool,
    work: _Work,
) -> None:
    first, stride, kept, reach = columns
    rows, samples, half = len(plane), kept + 2 * reach, len(taps) - 1
    runs = _runs_for(samples, len(taps)) | 1  # No power of two: caches alias.
    assert runs <= len(work.observed)
    assert rows * _RUN == work.observed.shape[1]
    along = _Blur(taps, work.along_time)
    for n in range(len(along.places)):
        along.places[n] = _place(n - half, runs)
    # The last and narrowest steps then take the fewest runs.
    left = (half // _RUN + 1) * _RUN + (-kept % _RUN // 2 - reach) % _RUN
    _deal(plane, columns, left, half, runs, work)

    start, stop = left + reach, left + reach + kept
    # The blurs that are still to come need this many columns to either side of the kept ones.
    needed = half * (2 * iterations + (max(iterations - 2, 0) if accelerated else 0))
    for done in range(1, iterations + 1):
        needed -= half
        for run in _runs_about(start, stop, min(needed, reach)):
            _blur(work.guess, rows, runs, run, along, across, work.blurred)
            _divide(work, rows, runs, run)
        needed -= half
        for run in _runs_about(start, stop, min(needed, reach)):
            _blur(work.ratio, rows, runs, run, along, across, work.blurred)
            _step(work, rows, runs, run, accelerated and 2 <= done < iterations)
        if accelerated and 2 <= done < iterations:
            needed -= half
            for run in _runs_about(start, stop, min(needed, reach)):
                _push(work, rows, runs, run, along)

    for t in range(kept):
        at = start + t
        source = work.estimate[at // _RUN][at % _PHASES * LANES + at % _RUN // _PHASES :]
        for row in range(rows):
            plane[row, first + stride * t] = source[row * _RUN]


@spliced
def _runs_about(start: int, stop: int, margin: int) -> range:
    return range((start - margin) // _RUN, (stop + margin - 1) // _RUN + 1)


@spliced
def _place(sample: int, runs: int) -> int:
    return sample % _PHASES * runs * LANES + sample // _PHASES


@helper
def _deal(plane: Plane, columns: _Columns, left: int, half: int, runs: int, work: _Work) -> None:
    """Lay the spectrogram out in phases, as the first guess and estimate. As far around it as a
    blur reaches, ``half`` columns, are zeros."""
    size, samples = runs * LANES, columns.kept + 2 * columns.reach
    used, beyond = _runs_about(left, left + samples, 0), (half - 1) // _RUN + 1
    assert beyond <= used.start
    assert used.stop + beyond <= runs
    _clear_ends(work.guess, len(plane), runs, used, beyond)
    _clear_ends(work.ratio, len(plane), runs, used, beyond)
    _clear_ends(work.sums, 2, runs, used, beyond)
    for row in range(len(plane)):
        for first in range(min(_PHASES, samples)):
            source = plane[row][columns.first + columns.stride * first :]
            target = work.guess[row * _PHASES * size + _place(left + first, runs) :]
            for n in range((samples - first + _PHASES - 1) // _PHASES):
                target[n] = source[np.uintp(_PHASES * columns.stride * n)]
    for run in used:
        for phase in range(_PHASES):
            energy = fill(_TINY)
            for row in range(len(plane)):
                value = load(work.guess, (row * _PHASES + phase) * size + run * LANES)
                energy += value
                store(work.observed[run], row * _RUN + phase * LANES, value)
                store(work.estimate[run], row * _RUN + phase * LANES, value)
            store(work.per_energy[run], phase * LANES, 1 / energy)


@spliced
def _clear_ends(plane: Line, rows: int, runs: int, used: range, beyond: int) -> None:
    """Zero the first and the last run that are used, and ``beyond`` more outside each."""
    for line in range(rows * _PHASES):
        for n in range(beyond + 1):
            store(plane, (line * runs + used.start - n) * LANES, 0)
            store(plane, (line * runs + used.stop - 1 + n) * LANES, 0)


@spliced
def _divide(work: _Work, rows: int, runs: int, run: int) -> None:
    observed, blurred = work.observed[run], work.blurred[1]
    for n in range(rows * _PHASES):
        ratio = load(observed, n * LANES) / (load(blurred, n * LANES) + _TINY)
        store(work.ratio, (n * runs + run) * LANES, ratio)


@spliced
def _step(work: _Work, rows: int, runs: int, run: int, pushes: bool) -> None:
    """The new estimate, which is the next guess too. If a push follows, ``guess`` is left holding
    the change instead. Steps count relative to their spectrum's energy, so weak events have a say.
    """
    estimate, last_step, correction = work.estimate[run], work.last_step[run], work.blurred[1]
    for phase in range(_PHASES):
        agreement = size = fill(0)
        per_energy = load(work.per_energy[run], phase * LANES)
        for n in range(phase, rows * _PHASES, _PHASES):
            at, there = n * LANES, (n * runs + run) * LANES
            guess = load(work.guess, there)
            new = guess * load(correction, at)
            step, last = (new - guess) * per_energy, load(last_step, at)
            agreement, size = agreement + step * last, size + last * last
            store(last_step, at, step)
            store(work.guess, there, new - load(estimate, at) if pushes else new)
            store(estimate, at, new)
        store(work.sums, (phase * runs + run) * LANES, agreement)
        store(work.sums, ((_PHASES + phase) * runs + run) * LANES, size)


@spliced
def _push(work: _Work, rows: int, runs: int, run: int, along: _Blur) -> None:
    """The next guess: the estimate, carried on along its change by Biggs and Andrews's factor."""
    agreements = _four(work.sums, run * LANES, along, 0)
    sizes = _four(work.sums, (_PHASES * runs + run) * LANES, along, 0)
    for phase in range(_PHASES):
        factor = clip(agreements[phase] / (sizes[phase] + _TINY), 0, 1)
        for n in range(phase, rows * _PHASES, _PHASES):
            now, there = load(work.estimate[run], n * LANES), (n * runs + run) * LANES
            pushed = now + factor * load(work.guess, there)
            store(work.guess, there, greater(pushed, now * _LEAST_LEFT))


@helper
def _blur(
    plane: Line, rows: int, runs: int, run: int, along: _Blur, across: _Blur, out: Plane
) -> None:
    first, second = out[0], out[1]
    for row in range(rows):
        _put(first, row * _RUN, LANES, _four(plane, (row * _PHASES * runs + run) * LANES, along, 0))
    for row in range(0, rows, _PHASES):
        for lane in range(0, _RUN, LANES):
            _put(second, row * _RUN + lane, _RUN, _four(first, lane, across, row))


@spliced
def _four(source: Line, at: int, blur: _Blur, first: int) -> Any:
    """Four neighbouring results. As the taps move outward, the terms on either side shift along."""
    taps, places = blur
    middle = first + len(taps) - 1
    a0, a1 = _term(source, at, places, middle), _term(source, at, places, middle + 1)
    a2, a3 = _term(source, at, places, middle + 2), _term(source, at, places, middle + 3)
    b0, b1, b2, b3, tap = a0, a1, a2, a3, load_one(taps, 0)
    s0, s1, s2, s3 = a0 * tap, a1 * tap, a2 * tap, a3 * tap
    for n in range(1, len(taps)):
        a0, a1, a2, a3 = _term(source, at, places, middle - n), a0, a1, a2
        b0, b1, b2, b3 = b1, b2, b3, _term(source, at, places, middle + 3 + n)
        tap = load_one(taps, n)
        s0, s1 = s0 + (a0 + b0) * tap, s1 + (a1 + b1) * tap
        s2, s3 = s2 + (a2 + b2) * tap, s3 + (a3 + b3) * tap
    return s0, s1, s2, s3


@spliced
def _term(source: Line, at: int, places: Indices, n: int) -> Lanes:
    return load(source, at + places[np.uintp(n)])


@spliced
def _put(line: Line, at: int, step: int, four: Any) -> None:
    store(line, at, four[0])
    store(line, at + step, four[1])
    store(line, at + 2 * step, four[2])
    store(line, at + 3 * step, four[3])
