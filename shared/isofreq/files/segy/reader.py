"""A SEG-Y file as a volume."""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from segyio import TraceField

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import Units
from isofreq.files.segy.formats import decode
from isofreq.files.segy.headers import column, scaled
from isofreq.files.segy.layout import Hints, Layout, find_layout
from isofreq.files.volume import Geometry, Traces, chunks

_DEAD = 2
"""The trace identification code of a dead trace."""
_OF_GATHERS = TraceField.offset, TraceField.TraceNumber, TraceField.CDP, TraceField.FieldRecord
_SCALARS = (10, 100, 1000, 10_000)


@dataclass(frozen=True)
class Segy:
    """Holds no open file, so it can be sent to other processes and machines."""

    path: Path
    hints: Hints
    layout: Layout
    travels = True

    @classmethod
    def open(cls, path: str | Path, hints: Hints | None = None) -> "Segy":
        hints = hints or Hints()
        return cls(Path(path).absolute(), hints, find_layout(Path(path), hints))

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def dt(self) -> float:
        return self.layout.dt

    @property
    def units(self) -> Units:
        return self.hints.units

    @property
    def shape(self) -> tuple[int, int]:
        return self.layout.traces, self.layout.samples

    def read(self, start: int, stop: int) -> Traces:
        return self.traces_in(self.records(start, stop))

    def records(self, start: int, stop: int) -> Array:
        """Traces with their headers, as stored."""
        with self.path.open("rb") as file:
            return self.layout.records(file, start, stop)

    def traces_in(self, records: Array) -> Traces:
        """A trace that is marked dead is read as zeros, whatever it holds."""
        layout = self.layout
        samples = decode(records[:, layout.header_bytes :], layout.format, layout.order)
        dead = self._column(records, TraceField.TraceIdentificationCode, "i2") == _DEAD
        samples[dead] = 0
        if not self.hints.dt:
            self._check_intervals(records[~dead] if dead.any() else records)
        return Traces(samples, self._starts(records))

    def geometry(self) -> Geometry:
        parts = [self._geometry_in(self.records(run.start, run.stop)) for run in chunks(self)]
        return Geometry(*(np.concatenate(part) for part in zip(*parts, strict=True)))

    def looks_unstacked(self) -> bool:
        """Most traces share their midpoint, or with none their shot, with the one before, and
        have another offset or channel."""
        records = self.records(0, min(self.shape[0], 64))
        offset, channel, midpoint, shot = (
            self._column(records, byte, "i4") for byte in _OF_GATHERS
        )
        ensemble = midpoint if midpoint.any() else shot
        shared = (ensemble[1:] == ensemble[:-1]) & (ensemble[1:] != 0)
        moving = shared & ((offset[1:] != offset[:-1]) | (channel[1:] != channel[:-1]))
        return bool(2 * moving.sum() > len(moving))

    def facts(self) -> dict[str, str]:
        endian = "big" if self.layout.order == ">" else "little"
        return {"Stored as": f"SEG-Y, {self.layout.format.name} samples, {endian}-endian"}

    def identity(self) -> str:
        """Tells this input, as it is read, from another of the same name and size."""
        with self.path.open("rb") as file:
            checksum = zlib.crc32(self.layout.probe(file).data)
        return f"{self.layout.format.name} samples, spot checksum {checksum:08x}"

    def _geometry_in(self, records: Array) -> Geometry:
        def long(byte: int) -> Array:
            return self._column(records, byte, "i4").astype(np.int32)

        x, y = long(TraceField.CDP_X), long(TraceField.CDP_Y)
        unset = (x == 0) & (y == 0)
        x, y = np.where(unset, (long(TraceField.SourceX), long(TraceField.SourceY)), (x, y))
        scalars = self._column(records, TraceField.SourceGroupScalar, "i2")
        numbers = long(self.hints.inline_byte), long(self.hints.crossline_byte)
        return Geometry(*numbers, scaled(x, scalars), scaled(y, scalars), self._starts(records))

    def _starts(self, records: Array) -> Array:
        # Before revision 1 the scalar's bytes were anyone's: believe only a value it can have.
        scalars = self._column(records, TraceField.ScalarTraceHeader, "i2")
        scalars = np.where(np.isin(np.abs(scalars), _SCALARS), scalars, 1)
        return scaled(self._column(records, TraceField.DelayRecordingTime, "i2"), scalars) / 1000

    def _check_intervals(self, records: Array) -> None:
        intervals = self._column(records, TraceField.TRACE_SAMPLE_INTERVAL, "i2")
        for other in intervals[(intervals > 0) & (np.abs(intervals - self.dt * 1e6) >= 1)][:1]:
            raise InputError(
                f"{self.name} has traces at {self.units.show_z(other / 1e6)} among others at "
                f"{self.units.show_z(self.dt)}: split it, or give --dt if the headers are wrong"
            )

    def _column(self, records: Array, byte: int, kind: str) -> Array:
        return column(records, byte, kind, self.layout.order)
