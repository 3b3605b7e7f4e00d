"""The Lucy-Richardson kernel. Its planes are (frequency, sample), flattened, with zeros around."""

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.compiler.compiled import kernel, spliced
from isofreq.compiler.simd import LANES, aligned_zeros, greater, lesser, load, store, zero

_RUN = 4 * LANES
_TINY = 1e-30
_LEAST_LEFT = 1 / 8
"""A push takes away no more than the rest: what reached zero could never return."""


@kernel
def deconvolve(
    spectrogram: Array,
    along_time: Array,
    along_frequency: Array,
    iterations: int,
    accelerated: bool,
    out: Array,
) -> None:
    """From (frequency, trace, sample) to the middle samples of the estimate, in ``out``."""
    count, traces, samples = spectrogram.shape
    half = len(along_time) // 2
    left = (half // _RUN + 1) * _RUN
    stride = (2 * left + samples) // _RUN * _RUN + _RUN + LANES  # No power of two: caches alias.
    size = count * stride
    observed, estimate, guess = aligned_zeros(size), aligned_zeros(size), aligned_zeros(size)
    ratio, last_step = aligned_zeros(size), aligned_zeros(size)
    per_energy, sums = aligned_zeros(stride), aligned_zeros(2 * stride)
    work, blurred = (
        aligned_zeros((count + len(along_frequency)) * _RUN),
        aligned_zeros(count * _RUN),
    )

    for trace in range(traces):
        per_energy[:] = _TINY
        for row in range(count):
            for t in range(samples):
                value, place = spectrogram[row, trace, t], np.uintp(row * stride + left + t)
                observed[place] = estimate[place] = guess[place] = value
                per_energy[np.uintp(left + t)] += value
        per_energy[:] = 1 / per_energy

        spoiled = 0  # So many samples at either end have felt the zeros, and are no longer needed.
        for done in range(1, iterations + 1):
            spoiled += half
            for start in _runs(left, samples, spoiled):
                _blur(guess, stride, start, along_time, along_frequency, work, blurred)
                for row in range(count):
                    for lane in range(0, _RUN, LANES):
                        at = row * stride + start + lane
                        store(
                            ratio,
                            at,
                            load(observed, at) / (load(blurred, row * _RUN + lane) + _TINY),
                        )

            spoiled += half
            for start in _runs(left, samples, spoiled):
                _blur(ratio, stride, start, along_time, along_frequency, work, blurred)
                _step(blurred, estimate, guess, last_step, per_energy, sums, start)

            pushes = accelerated and 2 <= done < iterations
            spoiled += half * pushes
            for start in _runs(left, samples, spoiled):
                _push(estimate, guess, sums, along_time, start, pushes, work)

        skipped = left + (samples - out.shape[2]) // 2
        for row in range(count):
            for t in range(out.shape[2]):
                out[row, trace, t] = estimate[np.uintp(row * stride + skipped + t)]


@spliced
def _runs(left: int, samples: int, spoiled: int) -> range:
    return range(left + spoiled // LANES * LANES, left + samples - spoiled, _RUN)


@spliced
def _step(
    correction: Array,
    estimate: Array,
    guess: Array,
    last_step: Array,
    per_energy: Array,
    sums: Array,
    start: int,
) -> None:
    """The new estimate. ``guess`` is left holding its change, and ``sums`` how far this step agrees
    with the last. Steps count relative to their spectrum's energy, so weak events have a say."""
    stride = len(per_energy)
    for t in range(start, start + _RUN, LANES):
        agreement = size = zero()
        for row in range(len(correction) // _RUN):
            at = row * stride + t
            new = load(guess, at) * load(correction, row * _RUN + t - start)
            step, last = (new - load(guess, at)) * load(per_energy, t), load(last_step, at)
            agreement, size = agreement + step * last, size + last * last
            store(last_step, at, step)
            store(guess, at, new - load(estimate, at))
            store(estimate, at, new)
        store(sums, t, agreement)
        store(sums, stride + t, size)


@spliced
def _push(
    estimate: Array,
    guess: Array,
    sums: Array,
    along_time: Array,
    start: int,
    pushes: bool,
    work: Array,
) -> None:
    """The next guess: the estimate, carried on along its change by Biggs and Andrews's factor."""
    stride = len(sums) // 2
    for which in range(2):
        _filter(sums, which * stride + start, 1, along_time, work, which * _RUN)
    for row in range(len(estimate) // stride):
        for lane in range(0, _RUN, LANES):
            at = row * stride + start + lane
            now = load(estimate, at)
            if pushes:
                factor = lesser(greater(load(work, lane) / (load(work, _RUN + lane) + _TINY), 0), 1)
                now = greater(now + factor * load(guess, at), now * _LEAST_LEFT)
            store(guess, at, now)


@spliced
def _blur(
    plane: Array,
    stride: int,
    start: int,
    along_time: Array,
    along_frequency: Array,
    work: Array,
    out: Array,
) -> None:
    """One run of columns. A real signal's spectrum is mirrored at 0 Hz and at Nyquist."""
    count, half = len(plane) // stride, len(along_frequency) // 2
    for row in range(count):
        _filter(plane, row * stride + start, 1, along_time, work, (half + row) * _RUN)
    for beyond in range(half):
        for inner, outer in (
            (half + beyond, half - 1 - beyond),
            (half + count - 1 - beyond, half + count + beyond),
        ):
            for lane in range(0, _RUN, LANES):
                store(work, outer * _RUN + lane, load(work, inner * _RUN + lane))
    for row in range(count):
        _filter(work, (half + row) * _RUN, _RUN, along_frequency, out, row * _RUN)


@spliced
def _filter(source: Array, centre: int, step: int, taps: Array, out: Array, to: int) -> None:
    """One run, with taps ``step`` apart. Four sums at once keep the multipliers busy."""
    a = b = c = d = zero()
    at = centre - len(taps) // 2 * step
    for tap in taps:
        a, b = a + load(source, at) * tap, b + load(source, at + LANES) * tap
        c, d = c + load(source, at + 2 * LANES) * tap, d + load(source, at + 3 * LANES) * tap
        at += step
    for lane, value in enumerate((a, b, c, d)):
        store(out, to + lane * LANES, value)
