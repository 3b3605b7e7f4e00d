"""How much of a result is undefined, counted as it streams by."""

from dataclasses import dataclass

import numpy as np

from isofreq.base.arrays import Array

_EVERY = 7
"""Only every nth trace is counted, which is quicker and tells as much."""


@dataclass(frozen=True)
class Tally:
    undefined: Array
    """For each layer."""
    total: int

    @classmethod
    def empty(cls, layers: int) -> "Tally":
        return cls(np.zeros(layers, np.int64), 0)

    @classmethod
    def of(cls, layers: Array, live: Array) -> "Tally":
        """Count the undefined values in (layer, trace, sample), leaving out dead traces."""
        some = layers[:, np.flatnonzero(live)[::_EVERY]]
        return cls(np.isnan(some).sum(axis=(1, 2)), some[0].size)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.undefined + other.undefined, self.total + other.total)

    @property
    def shares(self) -> list[float]:
        return list(self.undefined / max(self.total, 1))
