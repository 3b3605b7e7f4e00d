"""Where a SEG-Y file's traces lie, and how they are stored."""

from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.segy.formats import Format

_PROBES = 48
"""How many traces are sampled, evenly through the file, to check its layout."""


@dataclass(frozen=True)
class Layout:
    order: str
    """``>`` or ``<``."""
    format: Format
    start: int
    """The byte offset of the first trace. It is 0 in a Seismic Unix file, which has no file
    header."""
    header_bytes: int
    samples: int
    traces: int
    dt: float = 0.0
    lag_sign: int = -1
    """With no delay, a trace starts at lag A times this."""
    xy_unit: str = ""
    blank: tuple[tuple[int, int], ...] = ()
    """Trace header fields that hold junk and are read as 0, each as (first byte, size)."""
    notes: tuple[str, ...] = ()
    """Notes for the user on headers that were overruled, or may surprise."""

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.samples * self.format.size

    @property
    def end(self) -> int:
        return self.start + self.traces * self.trace_bytes

    def records(self, file: BinaryIO, start: int, stop: int) -> Array:
        """Traces with their headers, as (trace, byte) uint8."""
        records = np.empty((stop - start, self.trace_bytes), np.uint8)
        file.seek(self.start + start * self.trace_bytes)
        if file.readinto(records) != records.size:  # type: ignore[attr-defined]
            raise InputError("the file has been cut short while it was being read")
        for byte, size in self.blank:
            records[:, byte - 1 : byte - 1 + size] = 0
        return records

    def probe(self, file: BinaryIO) -> Array:
        spread = np.linspace(0, self.traces - 1, _PROBES).astype(int)
        numbers = np.unique([*spread, min(self.traces - 1, 1)])
        return np.concatenate([self.records(file, n, n + 1) for n in numbers])
