"""Look over a job's first traces, and tell the log if they do not suit it."""

from collections.abc import Iterator

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn
from isofreq.catalog import Job
from isofreq.engine.band_warnings import band_warnings
from isofreq.engine.trace_warnings import trace_warnings

_LOOKS = (1, 4, 16, 64)
"""The numbers of live traces after which the data are checked. One whole trace is enough, but a
slice sends only short pieces."""
_LEAST_SAMPLES = 400


class Watch:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._traces: list[Array] = []
        self._layers: list[Array] = []
        self._said: set[str] = set()

    def add(self, trace: Array, layers: Array) -> bool:
        """Take a request's samples and its kept results. Returns whether more are wanted."""
        if not trace.any() or (self._traces and len(trace) != len(self._traces[0])):
            return True
        self._traces.append(trace.copy())
        self._layers.append(layers.copy())
        if len(self._traces) in _LOOKS and np.count_nonzero(self._traces) >= _LEAST_SAMPLES:
            for kind, words in self._look():
                if kind not in self._said:
                    self._said.add(kind)
                    warn(f"in the first traces {words}.")
        return len(self._traces) < _LOOKS[-1]

    def _look(self) -> Iterator[tuple[str, str]]:
        traces = np.array(self._traces)
        for kind, words in band_warnings(self._job, traces, np.hstack(self._layers)):
            yield kind, f"{words}: 'isofreq info' proposes a band"
        if len(traces) == _LOOKS[-1]:  # One trace may have an offset that the data have not.
            yield from trace_warnings(self._job, traces)
