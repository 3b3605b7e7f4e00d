"""A SEG-Y file as a volume."""

import re
import zlib
from bisect import bisect
from copy import copy
from dataclasses import replace
from pathlib import Path

import numpy as np
from segyio import TraceField

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.catalog import ATTRIBUTES, TIME
from isofreq.catalog.units import UNITS
from isofreq.io.segy import headers
from isofreq.io.segy.coordinates import COORDINATES
from isofreq.io.segy.formats import decode
from isofreq.io.segy.headers import TEXT_BYTES, TRACE_HEADER_BYTES, column, scaled
from isofreq.io.segy.hints import Hints
from isofreq.io.segy.layout import Layout
from isofreq.io.segy.meaning import MAX_WEIGHT, find_layout, intervals_in
from isofreq.io.volume import Geometry, Traces, Volume, chunks

_DEAD = 2
"""The trace identification code of a dead trace."""
_OF_GATHERS = TraceField.offset, TraceField.TraceNumber, TraceField.CDP, TraceField.FieldRecord
_EXACT_COORDINATES = headers.EXTENSION_X, headers.EXTENSION_Y
_SCALARS = (10, 100, 1000, 10_000)


class Segy(Volume):
    """Holds no open file, so it can be read from any thread, and on other machines."""

    travels = True

    def __init__(self, path: Path, hints: Hints, layout: Layout) -> None:
        self._as_typed, self.path, self.hints, self.layout = path, path.absolute(), hints, layout
        self.name, self.dt, self.units = path.name, layout.dt, hints.units
        self.shape = layout.traces, layout.samples
        self._undefined = _own_undefined(_own_text(self.path), self.holds()[0])

    @classmethod
    def open(cls, path: str | Path, hints: Hints | None = None) -> "Segy":
        path, hints = Path(path), hints or Hints()
        if text := _own_text(path):  # Its input's flags may be given again, and must do no harm.
            standard = TraceField.CDP_X, TraceField.CDP_Y, Hints.inline_byte, Hints.crossline_byte
            moved = [k for k, v in vars(hints).items() if k.endswith("_byte") and v in standard]
            hints = replace(hints, **{name: getattr(Hints, name) for name in moved})
            depth = re.search(r"Sample interval: \S+ (m|ft) (?!or)", text)
            if depth and hints.units == TIME:
                hints = replace(hints, units=UNITS[depth[1]])
        return cls(path, hints, find_layout(path, hints))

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
        live = self._short(records, TraceField.TraceIdentificationCode) != _DEAD
        if self._undefined is not None:
            samples[samples == np.float32(self._undefined)] = np.nan
        samples[~live] = 0
        if not self.hints.dt:
            self._check_intervals(records[live, : layout.header_bytes])
        powers = live * self._short(records, TraceField.TraceWeightingFactor).astype(np.int32)
        for power in powers[np.abs(powers) > MAX_WEIGHT][:1]:
            raise InputError(
                f"{self.name} weights a trace by 2^{-power}: if bytes 169-170 hold something else, "
                "give --unweighted"
            )
        if powers.any():
            with np.errstate(over="ignore", under="ignore"):
                np.ldexp(samples, -powers[:, None], out=samples, where=is_defined(samples))
        return Traces(samples, self._starts(records))

    def geometry(self) -> Geometry:
        count = self.shape[0]
        columns = [np.empty(count, kind) for kind in (np.int32, np.int32, float, float)]
        start = np.broadcast_to(self._starts(self.records(0, 1))[0], count)
        for run in chunks(self.shape):
            *found, starts = self.geometry_in(self.records(run.start, run.stop))
            for whole, part in zip(columns, found, strict=True):
                whole[run.start : run.stop] = part
            if (starts != start[run.start : run.stop]).any():  # Else it takes no memory.
                start = np.require(start, requirements="W")
                start[run.start : run.stop] = starts
        return Geometry._make([*columns, start])

    def header(self, name: str) -> Array | None:
        byte = {"cdp": TraceField.CDP, "offset": TraceField.offset}[name]
        if self.hints.takes(byte, 4):
            return None
        records = (self.records(run.start, run.stop) for run in chunks(self.shape))
        values = np.concatenate(
            [self._column(each, byte, "i4").astype(np.int32) for each in records]
        )
        return values if np.ptp(values) else None

    def looks_unstacked(self) -> bool:
        """Whether most traces have the previous one's midpoint (or shot, if there are no midpoints)
        and a different offset or channel."""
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
        kind = "SEG-Y" if self.layout.start else "Seismic Unix"
        return {"Stored as": f"{kind}, {self.layout.format.name} samples, {endian}-endian"}

    def xy_unit(self) -> str:
        return self.hints.xy_unit or self.layout.xy_unit

    def flags(self) -> list[str]:
        return [str(self._as_typed), *self.hints.flags()]

    def files(self) -> list[Path]:
        return [self.path]

    def holds(self) -> tuple[str, str]:
        found = re.match(r"C01 isofreq \S+: (\S+) \((.*?)\)", _own_text(self.path))
        return (found[1], found[2]) if found else ("", "")

    def near_inlines(self, first: float, last: float, rim: int) -> "Segy":
        """A narrower volume around these inlines, if the file is a full cube sorted by inline. That
        is found without reading every header."""
        count = self.shape[0]
        width = self._first_inline_length()
        if not self.layout.start or count % width or not 2 * rim < count // width < count // 8:
            return self
        # Both ends of every inline tell that the file is such a cube.
        with self.path.open("rb") as file:
            ends = [n for at in range(0, count, width) for n in (at, at + width - 1)]
            found = self.geometry_in(
                np.concatenate([self.layout.records(file, n, n + 1) for n in ends])
            )
        inlines, crosslines = found.inline.reshape(-1, 2), found.crossline.reshape(-1, 2)
        steps = np.diff(inlines[:, 0])
        is_even = (
            steps[0] != 0 and (steps == steps[0]).all() and (crosslines == crosslines[0]).all()
        )
        rows = np.flatnonzero((inlines[:, 0] >= first) & (inlines[:, 0] <= last))
        if not (is_even and (inlines[:, 0] == inlines[:, 1]).all() and rows.size):
            return self
        low, high = max(int(rows[0]) - rim, 0), min(int(rows[-1]) + 1 + rim, len(inlines))
        at = self.layout.start + low * width * self.layout.trace_bytes
        narrow = copy(self)
        narrow.layout = replace(self.layout, start=at, traces=(high - low) * width)
        narrow.shape = narrow.layout.traces, self.layout.samples
        return narrow

    def identity(self) -> str:
        """A fingerprint that tells this input from another of the same name and size."""
        with self.path.open("rb") as file:
            checksum = zlib.crc32(self.layout.probe(file).data)
        checksum = zlib.crc32(str(self.path.stat().st_mtime_ns).encode(), checksum)
        return f"{self.layout.format.name} samples, checksum of date and spots {checksum:08x}"

    def geometry_in(self, records: Array) -> Geometry:
        def pair(*places: int) -> Array:
            return np.array([self._column(records, byte, "i4") for byte in places], np.int32)

        hints = self.hints
        if hints.x_byte and hints.y_byte:
            xy = pair(hints.x_byte, hints.y_byte)
        else:
            xy = np.zeros((2, len(records)), np.int32)
            for byte in COORDINATES:
                if not hints.takes(byte, 8):
                    xy = np.where(xy.any(axis=0), xy, pair(byte, byte + 4))
        xy = scaled(xy, self._short(records, TraceField.SourceGroupScalar))
        exact = np.array([self._extended(records, at) for at in _EXACT_COORDINATES])
        x, y = np.where(exact.any(axis=0) & (not hints.x_byte), exact, xy)
        inline, crossline = pair(hints.inline_byte, hints.crossline_byte)
        return Geometry(inline, crossline, x, y, self._starts(records))

    def time_scalars(self, records: Array) -> Array:
        """The time scalars. Before revision 1 these bytes were unassigned, so only valid values
        count."""
        scalars = self._short(records, TraceField.ScalarTraceHeader)
        return np.where(np.isin(np.abs(scalars), _SCALARS), scalars, 1)

    def _first_inline_length(self) -> int:
        """The number of traces on the first inline. It bisects, so the file must be sorted."""

        def inline(trace: int) -> int:
            return int(
                self._column(self.records(trace, trace + 1), self.hints.inline_byte, "i4")[0]
            )

        first = inline(0)
        return bisect(range(self.shape[0]), False, key=lambda trace: inline(trace) != first)

    def _starts(self, records: Array) -> Array:
        if self.hints.start is not None:
            return np.full(len(records), self.hints.start)
        delay = self._short(records, TraceField.DelayRecordingTime)
        lag = self._short(records, TraceField.LagTimeA).astype(int)
        start = np.where(delay, delay, self.layout.lag_sign * lag)
        return scaled(start, self.time_scalars(records)) / 1000

    def _check_intervals(self, records: Array) -> None:
        stated = intervals_in(self._short(records, TraceField.TRACE_SAMPLE_INTERVAL, "u2"))
        intervals = np.append(stated, self._extended(records, headers.EXTENSION_INTERVAL))
        for other in intervals[(intervals >= 1) & (np.abs(intervals - self.dt * 1e6) >= 1)][:1]:
            raise InputError(
                f"{self.name} has traces at {self.units.show_z(other / 1e6)} among others at "
                f"{self.units.show_z(self.dt)}: split it, or give --dt if the headers are wrong"
            )

    def _extended(self, records: Array, byte: int) -> Array:
        """A field of revision 2's first extra header, which overrules the standard one; or 0."""
        if self.layout.header_bytes == TRACE_HEADER_BYTES:
            return np.zeros(len(records))
        names, values = (
            column(records, headers.EXTENSION_NAME, "S8"),
            self._column(records, byte, "f8"),
        )
        standard = np.isin(names, ["SEG00001".encode(code) for code in ("ascii", "cp037")])
        return np.where(standard & (np.abs(values) < 1e12), values, 0)

    def _short(self, records: Array, byte: int, kind: str = "i2") -> Array:
        return self.hints.short(records, byte, kind, self.layout.order)

    def _column(self, records: Array, byte: int, kind: str) -> Array:
        return column(records, byte, kind, self.layout.order)


def _own_text(path: Path) -> str:
    """The text header of a file that we wrote; empty for any other."""
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        text = file.read(TEXT_BYTES).decode("cp037")
    return text if text.startswith("C01 isofreq") and headers.STANDARD_POSITIONS in text else ""


def _own_undefined(text: str, layer: str) -> float | None:
    """The number that stands for undefined in one of our results. A 0 counts only for an attribute
    that is undefined in a mute."""
    found = re.search(r"Undefined is written as (-?\d[\d.e+-]*)", text)
    attribute = ATTRIBUTES.get(layer)
    if found and (float(found[1]) or (attribute and attribute.quantity.needs_signal)):
        return float(found[1])
    return None
