"""Cut traces into tiles that a transform can take: padded, finite, well scaled and cache-sized."""

import math
from collections.abc import Callable

import numpy as np

from isofreq.basics.arrays import PANEL, Array, is_defined
from isofreq.basics.undefined import UNDEFINED_FROM

_TILE_FLOATS = 500_000
"""A tile's working memory, 2 MB: about a core's second-level cache."""
_BATCH_FLOATS = 250_000
_UFUNC_BUFFER = 128
"""NumPy copies rows shorter than its buffer through it, which doubles the time of a fold."""
_PEAK_EXPONENT = 48
"""Each trace is scaled to a peak near 2⁴⁸. A power of two changes no digit, and leaves float32
room to square both the peak and samples 10³⁰ times smaller."""
_LARGEST_EXPONENT = 126
_FEW = 64

Work = Callable[[Array, Array, Array], None]
"""Takes a block (traces, reach + kept + reach) and each trace's first kept absolute index, and
fills its third argument, (layer, traces, kept)."""


def absolute_index(times: Array, dt: float) -> Array:
    """Time / dt. A half always rounds up, so that all pieces of a trace agree."""
    return np.floor(times / dt + 0.5001).astype(np.int64)


class Tiler:
    """Runs ``work`` over traces. ``scaled`` tells which of its layers grow with the trace."""

    def __init__(
        self, work: Work, scaled: list[bool], *, reach: int, rows: int, least_samples: int
    ) -> None:
        # Once a block this large has been freed, glibc keeps memory for the next tile instead of
        # handing it back to the system, to be faulted in again.
        np.empty(4 * _TILE_FLOATS, np.float32)
        self._work = work
        self._scaled = np.array(scaled)[:, None, None]
        self._reach = reach
        self._columns = _rounded_up(max(_TILE_FLOATS // rows, least_samples, PANEL // 4))
        self._overhead = least_samples // 2

    def run(self, traces: Array, first: int | Array, keep: slice) -> Array:
        """Float32 (layer, trace, kept sample); NaN within reach of an undefined sample."""
        start, stop, _ = keep.indices(traces.shape[1])
        kept = max(stop - start, 0)
        result = np.empty((len(self._scaled), len(traces), kept), np.float32)
        if not result.size:
            return result
        firsts = np.empty(len(traces), np.int64)
        firsts[:] = first + start
        batch = max(_BATCH_FLOATS // (kept * len(result) + 2 * self._reach), 1)
        with np.errstate(all="ignore"):  # Leaving it restores the buffer's size too.
            if len(traces) == 1 and kept < _FEW and self._ran_few(traces, firsts, start, result):
                return result
            np.setbufsize(_UFUNC_BUFFER)
            for at in range(0, len(traces), batch):
                some = slice(at, at + batch)
                self._run_batch(traces[some], firsts[some], start, result[:, some])
        return result

    def _ran_few(self, trace: Array, first: Array, start: int, result: Array) -> bool:
        """A time slice asks for one sample at a time: there, calls cost more than the work."""
        length = result.shape[2] + 2 * self._reach
        block = _cut(trace, start - self._reach, start - self._reach + length, length)
        peak = float(np.maximum.reduce(np.abs(block[0])))
        if not peak < UNDEFINED_FROM:
            return False
        scale = 2.0 ** min(_PEAK_EXPONENT - math.frexp(peak)[1], _LARGEST_EXPONENT)
        block *= scale
        self._work(block, first, result)
        np.divide(result, scale, out=result, where=self._scaled)
        return True

    def _run_batch(self, traces: Array, first: Array, start: int, result: Array) -> None:
        reach, kept = self._reach, result.shape[2]
        span = _rounded_up(kept)
        padded = _cut(traces, start - reach, start + kept + reach, span + 2 * reach)
        peaks, undefined = np.abs(padded).max(axis=1, keepdims=True), None
        if not peaks.max() < UNDEFINED_FROM:
            undefined = ~is_defined(padded)
            padded[undefined] = 0
            peaks = np.abs(padded).max(axis=1, keepdims=True)
        exponents = np.minimum(_PEAK_EXPONENT - np.frexp(peaks)[1], _LARGEST_EXPONENT)
        scale = np.ldexp(np.float32(1), exponents)
        padded *= scale

        layers = np.empty((len(result), len(traces), span), np.float32)
        length = _rounded_up(-(-span // -(-span // self._columns)))
        together = 1 if span > 4 * PANEL else max(self._columns // (span + self._overhead), 1)
        for at in range(0, len(traces), together):
            some = slice(at, at + together)
            for left in range(0, span, length):
                block = padded[some, left : left + length + 2 * reach]
                self._work(block, first[some] + left, layers[:, some, left : left + length])

        np.divide(layers[..., :kept], np.where(self._scaled, scale, 1), out=result)
        if undefined is not None:
            result[:, _within_reach(undefined, reach)[:, :kept]] = np.nan


def _rounded_up(samples: int) -> int:
    """To a length whose rows start on cache lines and split into panels, if that adds little."""
    unit = PANEL // 4 if samples >= PANEL else 16 if samples >= _FEW else 1
    return -(-samples // unit) * unit


def _cut(traces: Array, start: int, stop: int, length: int) -> Array:
    """Samples ``start`` to ``stop`` as float32; zeros outside the trace and up to ``length``."""
    piece = traces[:, max(start, 0) : stop]
    padded = np.zeros((len(traces), length), np.float32)
    left = max(-start, 0)
    padded[:, left : left + piece.shape[1]] = piece
    return padded


def _within_reach(marked: Array, reach: int) -> Array:
    """For each inner sample, whether a marked one lies within reach."""
    counts = np.pad(marked.cumsum(axis=1), ((0, 0), (1, 0)))
    return counts[:, 2 * reach + 1 :] > counts[:, : -2 * reach - 1]
