"""Checks on the arrays that Python users bring."""

from typing import Any

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError

_LATEST = 1e4
"""No trace starts this many seconds, km or kft from zero."""


def checked_traces(traces: Any) -> Array:
    """Real numbers of any shape with time last. Masked samples become undefined."""
    if np.ma.isMaskedArray(traces):
        traces = np.ma.filled(traces.astype(np.result_type(traces, np.float32)), np.nan)
    try:
        array = np.asarray(traces)
    except ValueError:
        raise InputError("the traces differ in length: pad them to one length") from None
    if array.dtype.kind not in "fiu":
        raise InputError(f"traces must be real numbers, not {array.dtype}")
    if array.ndim == 0 or array.shape[-1] == 0:
        raise InputError(f"traces of shape {array.shape} have no samples: time is the last axis")
    return array


def single_trace(trace: Any, what: str) -> Array:
    """One trace with every sample defined, as float64, for work that spans all of it."""
    array = checked_traces(trace).astype(float)
    if array.ndim != 1:
        raise InputError(f"{what} takes one trace, not an array of shape {array.shape}")
    undefined = np.flatnonzero(~is_defined(array))
    if undefined.size:
        raise InputError(f"sample {undefined[0]} is undefined: {what} needs it filled or cut off")
    return array


def absolute_index(times: Array, dt: float) -> Array:
    """Time / dt. A half always rounds up, so that all pieces of a trace agree."""
    return np.floor(times / dt + 0.5001).astype(np.int64)


def checked_starts(t0: Any, grid: tuple[int, ...]) -> Array:
    """The time of each trace's first sample, flattened like traces with these leading axes."""
    try:
        given: Array = np.ma.filled(np.ma.asarray(t0, float), np.nan)
        times = np.broadcast_to(given, grid).reshape(-1)
    except (TypeError, ValueError):
        raise InputError(f"t0 must be one time in seconds, or an array of shape {grid}") from None
    for time in given[~(np.abs(given) < _LATEST)][:1]:
        raise InputError(f"t0={time:g} is not allowed: use seconds, within ±{_LATEST:g}")
    return times


def first_indices(t0: Any, dt: float, traces: Array) -> Array:
    """The absolute index of each trace's first sample, flattened like the traces."""
    return absolute_index(checked_starts(t0, traces.shape[:-1]), dt)


def live_traces(traces: Array) -> Array:
    """The traces that are not dead, with undefined samples as zeros, to estimate from."""
    defined = np.where(is_defined(traces.astype(float)), traces, 0)
    if not defined.any():
        raise InputError("every trace in the sample is dead: there is nothing to estimate from")
    return defined[defined.any(axis=1)]
