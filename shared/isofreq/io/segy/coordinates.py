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
"""Floats, text and random bytes read as integers so large, and an X and a Y never both do."""
_LARGEST_LINE = 2**28


class Coordinates:
    """Judged from the headers of some traces from all through a file."""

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
        elif midpoints.size or sources.size:
            return
        if receivers.size and not sources.size:
            self.notes.append("its only coordinates are the receivers', at bytes 81 and 85")

    def _pairs(self, byte: int) -> Array:
        """(trace, 2), unscaled, of the traces that have any. Dead ones may have an extreme."""
        fields = [column(self._probe, at, "i4", self._order) for at in (byte, byte + 4)]
        pairs = np.column_stack(fields).astype(float)
        given = pairs.any(axis=1) & (np.abs(pairs) < 2**31 - 1).all(axis=1)
        return pairs[given & (not self._hints.takes(byte, 8))]


def _are_junk(midpoints: Array, stations: Array) -> bool:
    """Midpoints lie among the sources and receivers. With none of those to go by, they move."""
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
    return len(midpoints) > 1 and not np.ptp(midpoints, axis=0).any()
