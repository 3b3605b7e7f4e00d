"""Which trace header fields hold positions.

Revision 1 put them at bytes 181 to 196. Many older files have them there too, and others have
anything at all.
"""

import numpy as np
from segyio import TraceField

from isofreq.base.arrays import Array
from isofreq.io.segy.headers import column
from isofreq.io.segy.hints import Hints

COORDINATES = TraceField.CDP_X, TraceField.SourceX, TraceField.GroupX
"""Where a trace's X is looked for, in this order. Its Y follows."""
_FLOAT_BITS = 2**30
"""Floats and text, read as integers, are at least this large. A true X and Y never both are."""
_LARGEST_LINE = 2**28
_MAP_SIZE = 1e5
"""Projected coordinates are larger than this. Local ones, and counters, are mostly smaller."""


class Coordinates:
    """Finds the position fields that hold something else, from a sample of the trace headers."""

    def __init__(self, probe: Array, order: str, hints: Hints, is_revision_0: bool) -> None:
        self._probe, self._order, self._hints = probe, order, hints
        self.junk: list[tuple[int, int]] = []
        """The first byte and size of each field to disregard."""
        self.notes: list[str] = []
        if is_revision_0:
            self._check_lines()
        if not hints.x_byte:
            self._check_coordinates(is_revision_0)

    def _check_lines(self) -> None:
        for byte in (TraceField.INLINE_3D, TraceField.CROSSLINE_3D):
            numbers = column(self._probe, byte, "i4", self._order).astype(float)
            is_used = byte in (self._hints.inline_byte, self._hints.crossline_byte)
            if is_used and np.mean(np.abs(numbers) >= _LARGEST_LINE) > 0.5:
                self.junk.append((byte, 4))
                self.notes.append(f"bytes {byte}-{byte + 3} hold something other than line numbers")

    def _check_coordinates(self, is_revision_0: bool) -> None:
        midpoints, sources, receivers = map(self._pairs, COORDINATES)
        if is_revision_0 and _are_junk(midpoints, np.concatenate([sources, receivers])):
            self.junk.append((TraceField.CDP_X, 8))
            self.notes.append(
                "it is of revision 0, and bytes 181-188 do not look like its coordinates. If they "
                "are, give --x-byte 181 --y-byte 185"
            )
            midpoints = midpoints[:0]
        elif _are_filler(midpoints, sources) or _are_filler(midpoints, receivers):
            midpoints = self._disregard(TraceField.CDP_X)
        if not midpoints.size and _are_filler(sources, receivers):
            sources = self._disregard(TraceField.SourceX)
        if receivers.size and not (midpoints.size or sources.size):
            self.notes.append("its only coordinates are the receivers', at bytes 81 and 85")

    def _disregard(self, byte: int) -> Array:
        self.junk.append((byte, 8))
        self.notes.append(
            f"bytes {byte}-{byte + 7} do not look like its coordinates. If they are, give "
            f"--x-byte {byte} --y-byte {byte + 4}"
        )
        return np.empty((0, 2))

    def _pairs(self, byte: int) -> Array:
        """Unscaled X and Y as (trace, 2). Zeros are left out, and so is the largest integer, which
        some writers give to dead traces."""
        fields = [column(self._probe, at, "i4", self._order) for at in (byte, byte + 4)]
        pairs = np.column_stack(fields).astype(float)
        given = pairs.any(axis=1) & (np.abs(pairs) < 2**31 - 1).all(axis=1)
        return pairs[given & (not self._hints.takes(byte, 8))]


def _are_filler(pairs: Array, others: Array) -> bool:
    """Whether a field holds a small constant or a counter, while another holds map coordinates."""
    if len(pairs) < 2 or not others.size or not np.ptp(others, axis=0).any():
        return False
    is_on_a_map = np.median(np.abs(others), axis=0).min() > _MAP_SIZE
    is_small = np.abs(pairs).max() < 0.1 * np.abs(others).min()
    return bool(is_on_a_map and is_small and not np.ptp(pairs, axis=0).all())


def _are_junk(midpoints: Array, stations: Array) -> bool:
    """True midpoints lie among the sources and receivers. In a file with none of those, they must
    at least change from trace to trace, and not at random."""
    if not midpoints.size:
        return False
    if (np.abs(midpoints) >= _FLOAT_BITS).all(axis=1).mean() > 0.1:
        return True
    if stations.size:
        centre, size = np.median(stations, axis=0), np.ptp(stations, axis=0).max()
        distance = np.abs(np.median(midpoints, axis=0) - centre).max()
        if distance <= 2 * size + 0.01 * np.abs(centre).max():
            return False
        if size:
            return True
    if len(midpoints) < 2:
        return False
    extent, steps = np.ptp(midpoints, axis=0), np.median(np.abs(np.diff(midpoints, axis=0)), axis=0)
    is_vast = extent > np.maximum(10 * _MAP_SIZE, np.abs(np.median(midpoints, axis=0)))
    return bool(not extent.any() or (len(midpoints) > 8 and (is_vast & (steps > extent / 8)).all()))
