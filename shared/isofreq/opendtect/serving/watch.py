"""Look over a job's first traces, and tell the log if its band does not suit them."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn
from isofreq.catalog import Job
from isofreq.engine.band_warnings import band_warnings

_LOOKS = (1, 4, 16, 64)
"""After so many live traces. The first is enough on a line; a slice needs more."""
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
            found = band_warnings(self._job, np.array(self._traces), np.hstack(self._layers))
            for kind, words in found:
                if kind not in self._said:
                    self._said.add(kind)
                    warn(f"in the first traces {words}: 'isofreq info' proposes a band.")
        return len(self._traces) < _LOOKS[-1]
