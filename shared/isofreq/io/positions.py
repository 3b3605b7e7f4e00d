"""Find traces by their line numbers."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.io.volume import Geometry


class Positions:
    def __init__(self, geometry: Geometry) -> None:
        self._keys, self._order = geometry.keys(), None
        if (self._keys[1:] < self._keys[:-1]).any():  # A sorted file is spared the memory.
            self._order = np.argsort(self._keys).astype(np.min_scalar_type(-len(self._keys)))
            self._keys.sort()

    def traces_at(self, inline: Array, crossline: Array) -> Array:
        """The index of the trace at each position, or −1 where there is none."""
        wanted = (inline.astype(np.int64) << 32) + crossline
        at = np.searchsorted(self._keys, wanted).clip(max=len(self._keys) - 1)
        return np.where(
            self._keys[at] == wanted, at if self._order is None else self._order[at], -1
        )
