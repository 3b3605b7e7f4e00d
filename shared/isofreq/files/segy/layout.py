"""Work out where a SEG-Y file's traces lie and how they are sampled, trusting no header alone."""

import os
import re
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from segyio import BinField, TraceField

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import FEET, METRES, TIME, Units
from isofreq.catalog.job import checked_dt
from isofreq.catalog.parameters import look_up, proper_name
from isofreq.files.segy import headers
from isofreq.files.segy.formats import BY_NAME, FORMATS, Format, likelier_format
from isofreq.files.segy.headers import FILE_HEADER_BYTES, TEXT_BYTES, TRACE_HEADER_BYTES, column

MAX_SAMPLES = 65_535
_PROBES = 48
"""Traces looked at, from all through the file."""
_MAX_STANZAS = 1000
LEAST_INTERVAL = 100
"""Below so many µs or mm, a header more likely holds ms or m."""


@dataclass(frozen=True)
class Hints:
    """What the user says of a file. Each overrules the headers; the names are the flags'."""

    dt: float | None = None
    samples: int | None = None
    format: str | None = None
    endian: str | None = None
    units: Units = TIME
    inline_byte: int = TraceField.INLINE_3D
    crossline_byte: int = TraceField.CROSSLINE_3D
    x_byte: int | None = None
    y_byte: int | None = None

    @classmethod
    def of(cls, *, depth: str | None = None, **given: Any) -> "Hints":
        """Checked, from keywords."""
        for name, value in given.items():
            proper_name("hint", name, [each.name for each in fields(cls) if each.name != "units"])
            if name.endswith("_byte") and value not in range(1, 238):
                raise InputError(f"{name}={value} is not allowed: use a byte from 1 to 237")
        for name, known in (("format", BY_NAME), ("endian", ("big", "little"))):
            given |= {name: proper_name(name, given[name], known)} if given.get(name) else {}
        if ("x_byte" in given) != ("y_byte" in given):
            raise InputError("x and y go together: give the byte of each")
        units = TIME if depth is None else look_up("depth unit", depth, {"m": METRES, "ft": FEET})
        return cls(units=units, **given)

    def flags(self) -> list[str]:
        """The same for the command."""
        given = {k: v for k, v in vars(self).items() if v != getattr(Hints, k) and k != "units"}
        given |= {"dt": f"{1000 * self.dt:g}"} if self.dt else {}
        given |= {} if self.units == TIME else {"depth": self.units.z}
        return [word for k, v in given.items() for word in (f"--{k.replace('_', '-')}", str(v))]


@dataclass(frozen=True)
class Layout:
    order: str
    """``>`` or ``<``."""
    format: Format
    stanzas: int
    """Extended text headers."""
    start: int
    header_bytes: int
    samples: int
    traces: int
    dt: float = 0.0
    notes: tuple[str, ...] = ()
    """What was decided against a header."""

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.samples * self.format.size

    def records(self, file: BinaryIO, start: int, stop: int) -> Array:
        """Traces with their headers, as (trace, byte) uint8."""
        records = np.empty((stop - start, self.trace_bytes), np.uint8)
        file.seek(self.start + start * self.trace_bytes)
        if file.readinto(records) != records.size:  # type: ignore[attr-defined]
            raise InputError("the file has been cut short while it was being read")
        return records

    def probe(self, file: BinaryIO) -> Array:
        spread = np.linspace(0, self.traces - 1, _PROBES).astype(int)
        numbers = np.unique([*spread, min(self.traces - 1, 1)])
        return np.concatenate([self.records(file, n, n + 1) for n in numbers])


def find_layout(path: Path, hints: Hints) -> Layout:
    """The file's layout, or an error that names the flag which settles what is unclear."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file: give a SEG-Y file")
    try:
        with path.open("rb") as file:
            return _Inspector(file, hints).layout()
    except InputError as error:
        raise InputError(f"{path} {error}") from None


class _Inspector:
    """Each error it raises reads on from the file's name."""

    def __init__(self, file: BinaryIO, hints: Hints) -> None:
        self._file, self._hints = file, hints
        self._size = os.fstat(file.fileno()).st_size
        if self._size < FILE_HEADER_BYTES:
            what = f"has {self._size:,} bytes" if self._size else "is empty"
            raise InputError(f"{what}: a SEG-Y file has 3,600 bytes of headers, then traces")
        self._header = np.frombuffer(file.read(FILE_HEADER_BYTES), np.uint8)[None]
        self._order, self._format = self._order_and_format()
        self._notes: list[str] = []

    def layout(self) -> Layout:
        layout = self._arrangement()
        probe = layout.probe(self._file)
        self._check_samples(probe[:, layout.header_bytes :])
        return replace(layout, dt=self._interval(probe), notes=tuple(self._notes))

    def _field(self, byte: int, kind: str) -> int:
        return int(column(self._header, byte, kind, self._order)[0])

    @property
    def _is_revision_2(self) -> bool:
        return bool(self._header[0, headers.REVISION - 1] == 2)

    def _order_and_format(self) -> tuple[str, Format]:
        codes = {
            order: int(column(self._header, BinField.Format, "u2", order)[0]) for order in "><"
        }
        guess = "<" if 0 < codes["<"] <= 16 else ">"
        order = {"big": ">", "little": "<", None: guess}[self._hints.endian]
        if self._hints.format:
            return order, BY_NAME[self._hints.format]
        if codes[order] not in FORMATS:
            raise InputError(
                f"is not SEG-Y that isofreq reads: its sample format code is {codes[order]}. If it "
                f"is SEG-Y, give --format ({', '.join(BY_NAME)}) and perhaps --endian"
            )
        return order, FORMATS[codes[order]]

    def _arrangement(self) -> Layout:
        """Of the sample counts that the headers offer, the one with which the traces line up."""
        declared = self._stanzas()
        # Before revision 1 the bytes that count extended headers were anyone's to use.
        candidates = [c for stanzas in dict.fromkeys([declared, 0]) for c in self._offers(stanzas)]
        fitting = [layout for layout in candidates if self._lines_up(layout)]
        fitting = fitting or [layout for layout in candidates if self._is_padded(layout)]
        fitting = [layout for layout in fitting if layout.stanzas == fitting[0].stanzas]
        if len(fitting) > 1:
            counts = " or ".join(str(layout.samples) for layout in fitting)
            raise InputError(f"may have {counts} samples to a trace: say which with --samples")
        if not fitting:
            raise InputError(self._misfit([c for c in candidates if c.stanzas == declared]))
        layout = fitting[0]
        if layout.samples > MAX_SAMPLES:
            raise InputError(
                f"has {layout.samples:,} samples to a trace; {MAX_SAMPLES:,} is the most"
            )
        others = {c.samples for c in candidates if c.stanzas == layout.stanzas} - {layout.samples}
        for other in others:
            self._notes.append(f"a header says {other} samples; the file holds {layout.samples}")
        return layout

    def _stanzas(self) -> int:
        count = self._field(BinField.ExtendedHeaders, "i2")
        if count != -1:
            return count if 0 < count * TEXT_BYTES <= self._size - FILE_HEADER_BYTES else 0
        self._file.seek(FILE_HEADER_BYTES)
        for count in range(1, _MAX_STANZAS):
            block = self._file.read(TEXT_BYTES)[:80]
            for text in (block.decode("latin-1"), block.decode("cp037")):
                if re.match(r"\(\(seg:endtext\)\)", text.replace(" ", ""), re.IGNORECASE):
                    return count
        return 0

    def _offers(self, stanzas: int) -> list[Layout]:
        start, header_bytes = FILE_HEADER_BYTES + stanzas * TEXT_BYTES, TRACE_HEADER_BYTES
        counts = [self._field(BinField.Samples, "u2")]
        if self._is_revision_2:
            start = self._field(headers.FIRST_TRACE_OFFSET, "u8") or start
            # Revision 2.0 has an int32 here, 2.1 an int16.
            kind = "i2" if self._header[0, headers.REVISION] else "i4"
            header_bytes *= 1 + max(self._field(headers.EXTRA_TRACE_HEADERS, kind), 0)
            counts.append(self._field(headers.EXTENDED_SAMPLES, "i4"))
        if start >= self._end:
            return []
        self._file.seek(start)
        first = np.frombuffer(self._file.read(TRACE_HEADER_BYTES).ljust(240, b"\0"), np.uint8)[None]
        counts.append(int(column(first, TraceField.TRACE_SAMPLE_COUNT, "u2", self._order)[0]))
        layouts = [
            Layout(self._order, self._format, stanzas, start, header_bytes, count, 0)
            for count in dict.fromkeys([self._hints.samples] if self._hints.samples else counts)
            if count > 0
        ]
        return [replace(each, traces=(self._end - start) // each.trace_bytes) for each in layouts]

    @property
    def _end(self) -> int:
        trailers = max(self._field(headers.TRAILERS, "i4"), 0) if self._is_revision_2 else 0
        return self._size - trailers * TEXT_BYTES

    def _lines_up(self, layout: Layout) -> bool:
        if layout.start + layout.traces * layout.trace_bytes != self._end:
            return False
        if self._hints.samples:
            return True
        # With a wrong length, what should be headers are samples, and this field wanders.
        counts = column(layout.probe(self._file), TraceField.TRACE_SAMPLE_COUNT, "u2", self._order)
        return bool(np.isin(counts, (0, counts[0], layout.samples)).mean() > 0.9)

    def _is_padded(self, layout: Layout) -> bool:
        """Whether whole traces, each of which states this length, are followed by zeros."""
        if not layout.traces:
            return False
        counts = column(layout.probe(self._file), TraceField.TRACE_SAMPLE_COUNT, "u2", self._order)
        self._file.seek(layout.start + layout.traces * layout.trace_bytes)
        rest = self._file.read()
        # Fewer zeros than that could be the start of a header, in a file cut short.
        padded = len(rest) > TraceField.TRACE_SAMPLE_COUNT and not rest.strip(b"\0")
        return padded and bool((counts == layout.samples).all())

    def _misfit(self, candidates: list[Layout]) -> str:
        if self._end <= FILE_HEADER_BYTES + self._stanzas() * TEXT_BYTES:
            return "has headers but no traces: export it again"
        if not candidates:
            return "does not say how many samples a trace has: give --samples"
        layout = candidates[0]
        return (
            "is cut short, or its traces differ in length: it holds "
            f"{(self._end - layout.start) / layout.trace_bytes:,.2f} traces of {layout.samples} "
            f"{layout.format.name} samples. Copy it again, or correct it with --samples or --format"
        )

    def _check_samples(self, raw: Array) -> None:
        likelier = None if self._hints.format else likelier_format(raw, self._format, self._order)
        if likelier is None:
            return
        doubt = (
            f"says that its samples are {self._format.name}, but they look like {likelier}: "
            f"settle it with --format {likelier} or --format {self._format.name}"
        )
        # Float and int32 codes are often a writer's default; an unsigned one is chosen on purpose.
        if not self._format.name.startswith("uint"):
            raise InputError(doubt)
        self._notes.append(f"it {doubt}")

    def _interval(self, probe: Array) -> float:
        if self._hints.dt:
            return checked_dt(self._hints.dt)
        binary: float = self._field(BinField.Interval, "i2")
        in_traces = column(probe, TraceField.TRACE_SAMPLE_INTERVAL, "i2", self._order)
        offered = {value for value in (binary, *in_traces.tolist()) if value > 0}
        if self._is_revision_2:
            exact = float(column(self._header, headers.EXTENDED_INTERVAL, "f8", self._order)[0])
            if 10 <= exact <= 1e5:
                return checked_dt(exact / 1e6)
        cure = f"give --dt in {self._hints.units.z}"
        if not offered:
            raise InputError(
                f"gives no sample interval (the binary header has {binary}, the first trace "
                f"{in_traces[0]}): {cure}"
            )
        if len(offered) > 1:
            shown = " and ".join(self._hints.units.show_z(v / 1e6) for v in sorted(offered)[:3])
            raise InputError(f"has headers that disagree on the sample interval, {shown}: {cure}")
        interval = offered.pop()
        if interval < LEAST_INTERVAL:
            raise InputError(
                f"gives a sample interval of {interval:g}, which may be thousandths of a "
                f"{self._hints.units.z} or whole ones: {cure}"
            )
        return checked_dt(interval / 1e6)
