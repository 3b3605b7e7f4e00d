"""Results as SEG-Y: big-endian IEEE floats, with the input's headers, simplified.

OpendTect's reader takes positions from bytes 181 to 196 of a revision 1 file whatever it is told,
applies no scalar to the delay, applies a weight the wrong way round, and knows neither extended
text headers nor extra trace headers. So a result depends on none of those.
"""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from segyio import BinField, TraceField

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Units
from isofreq.io.segy import headers
from isofreq.io.segy.formats import IEEE_CODE
from isofreq.io.segy.headers import (
    FILE_HEADER_BYTES,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    column,
    scaled,
    set_column,
)
from isofreq.io.segy.meaning import LEAST_INTERVAL
from isofreq.io.segy.reader import Segy
from isofreq.io.volume import Geometry

_LINES, _WIDTH = 40, 76
_TIMES = range(TraceField.SourceUpholeTime, TraceField.MuteTimeEND + 1, 2)
_TIME_SCALARS = (-10, -100, -1000, -10_000, 10, 100)
_EXACT = 1e-9
"""A start that is off by no more than this many seconds counts as exact."""
_NEAR = 0.02
"""The share of a sample by which a start may be rounded, if no scalar holds it exactly."""


@dataclass(frozen=True)
class SegyWriter:
    """The bytes of a file. Every trace has a fixed place in it."""

    dt: float
    units: Units
    samples: int
    undefined: float
    source: Segy | None = None
    """The file whose headers are kept."""
    coordinate_scalar: int = 1
    """This and the next two are for traces that come from no file."""
    cdps: Array | None = None
    offsets: Array | None = None

    def __post_init__(self) -> None:
        if self.samples >= 2**16:
            raise InputError(f"a SEG-Y trace holds 65,535 samples, not {self.samples:,}: cut it")

    def offset(self, trace: int) -> int:
        """Where a trace starts; for the number of traces, the file's size."""
        return FILE_HEADER_BYTES + trace * (TRACE_HEADER_BYTES + 4 * self.samples)

    def file_header(self, provenance: Sequence[str]) -> bytes:
        """All that precedes the traces. The text is ``provenance``, and then the input's."""
        original = bytes(FILE_HEADER_BYTES)
        if self.source and self.source.layout.start:
            with self.source.path.open("rb") as file:
                original = file.read(FILE_HEADER_BYTES)
        header = np.frombuffer(original, np.uint8)[None].copy()
        if self.source and self.source.layout.order == "<":
            header = header[:, headers.file_header_swap()]
        # Revision 2 gave meaning to bytes in which older files keep anything at all.
        header[:, 3260:] = 0
        exact = self._is_inexact or self._interval < LEAST_INTERVAL or self._interval >= 2**15
        for byte, kind, value in (
            (BinField.Interval, "u2", self._interval),
            (BinField.Samples, "u2", self.samples),
            (BinField.Format, "i2", IEEE_CODE),
            (headers.REVISION, "u2", 0x0200 if exact else 0x0100),
            (BinField.TraceFlag, "i2", 1),
            (headers.EXTENDED_INTERVAL, "f8", self.dt * 1e6 if exact else 0),
        ):
            set_column(header, byte, kind, value)
        text = _text(
            [*provenance, headers.STANDARD_POSITIONS], headers.decode_text(original[:TEXT_BYTES])
        )
        return text + header[0, TEXT_BYTES:].tobytes()

    def blank_records(self, where: Geometry, numbers: Array, records: Array | None) -> Array:
        """Output records for these traces of the input, with its headers if it has ``records``."""
        out = np.empty((len(numbers), self.offset(1) - self.offset(0)), np.uint8)
        if self.source and records is not None:
            hints = self.source.hints
            out[:, :TRACE_HEADER_BYTES] = records[:, :TRACE_HEADER_BYTES]
            if self.source.layout.order == "<":
                longs = hints.inline_byte, hints.crossline_byte, hints.x_byte, hints.y_byte
                swap = headers.trace_header_swap(filter(None, longs))
                out[:, :TRACE_HEADER_BYTES] = records[:, swap]
            scalars = hints.short(out, TraceField.SourceGroupScalar, "i2", ">").astype(int)
            time_scalars = self.source.time_scalars(records)
        else:
            out[:, :TRACE_HEADER_BYTES] = 0
            set_column(out, TraceField.TRACE_SEQUENCE_LINE, "i4", numbers + 1)
            set_column(out, TraceField.TraceIdentificationCode, "i2", 1)
            scalars, time_scalars = (np.full(len(out), n) for n in (self.coordinate_scalar, 1))
        self._place(out, where, scalars, numbers)
        for byte, values in ((TraceField.CDP, self.cdps), (TraceField.offset, self.offsets)):
            if values is not None:
                set_column(out, byte, "i4", values[numbers])
        self._time(out, time_scalars, where.start)
        set_column(out, TraceField.TRACE_SAMPLE_COUNT, "u2", self.samples)
        set_column(out, TraceField.TRACE_SAMPLE_INTERVAL, "u2", self._interval)
        set_column(out, TraceField.TraceWeightingFactor, "i2", 0)
        return out

    def fill(self, records: Array, samples: Array) -> None:
        """Put one layer's samples into output records."""
        target = records[:, TRACE_HEADER_BYTES:].view(">f4")
        target[:] = samples
        target[np.isnan(samples)] = self.undefined

    def cautions(self, start: float) -> list[str]:
        """The values that OpendTect cannot read from the headers, so that the user must type them
        on import."""
        label = self.units.label_z
        untold = [] if _fits(np.array(start), 1, _EXACT) else [f"the start, {label(start)}"]
        return untold + ([f"the interval, {label(self.dt)}"] if self._is_inexact else [])

    def _place(self, out: Array, where: Geometry, scalars: Array, numbers: Array) -> None:
        set_column(out, TraceField.SourceGroupScalar, "i2", scalars)
        for byte, values in ((TraceField.CDP_X, where.x), (TraceField.CDP_Y, where.y)):
            set_column(out, byte, "i4", np.rint(scaled(values, -scalars)).clip(-(2**31), 2**31 - 1))
        set_column(out, TraceField.INLINE_3D, "i4", np.where(where.numbered, where.inline, 0))
        set_column(out, TraceField.CROSSLINE_3D, "i4", where.crossline)
        if self._lacks_trace_numbers:
            along = np.where(where.crossline, where.crossline, numbers + 1)
            set_column(out, TraceField.CDP, "i4", along)

    def _time(self, out: Array, old: Array, start: Array) -> None:
        """Set the delay. A time scalar is kept only where the start is not a whole ms."""
        scalars = np.ones(len(out), int)
        if not (plain := _fits(start, 1, _EXACT)).all():
            tried: list[Any] = [old, *_TIME_SCALARS]
            fits = [
                _fits(start, each, most) for most in (_EXACT, _NEAR * self.dt) for each in tried
            ]
            scalars = np.select([plain, *fits], [scalars, *tried, *tried], 0)
        for time in start[scalars == 0][:1]:
            raise InputError(
                f"SEG-Y cannot hold a start of {self.units.show_z(time)}: let --range start on a "
                f"sample that lies on a whole {self.units.z}"
            )
        if (old != scalars).any():
            for byte in _TIMES:
                times = np.rint(scaled(scaled(column(out, byte, "i2"), old), -scalars))
                set_column(out, byte, "i2", times.clip(-(2**15), 2**15 - 1))
        unset = (column(out, TraceField.ScalarTraceHeader, "i2") == 0) & (scalars == 1)
        set_column(out, TraceField.ScalarTraceHeader, "i2", np.where(unset, 0, scalars))
        delay = np.rint(scaled(1000 * start, -scalars))
        set_column(out, TraceField.DelayRecordingTime, "i2", delay)
        set_column(
            out, TraceField.LagTimeA, "i2", column(out, TraceField.LagTimeA, "i2") * (delay != 0)
        )

    @cached_property
    def _lacks_trace_numbers(self) -> bool:
        """Whether it is a line with nothing where OpendTect looks for a 2-D trace's number."""
        source = self.source
        if source is None:
            return True
        ends = np.concatenate([source.records(n, n + 1) for n in (0, source.shape[0] - 1)])
        numbered = column(ends, TraceField.CDP, "i4").any() or source.geometry_in(ends).inline.any()
        return not (numbered or source.looks_unstacked())

    @property
    def _interval(self) -> int:
        """In µs or mm. One too large for the field is left to revision 2's wider one."""
        interval = round(self.dt * 1e6)
        return interval if interval < 2**16 else 0

    @property
    def _is_inexact(self) -> bool:
        return self._interval != round(self.dt * 1e6, 3)


def coordinate_scalar(largest: float) -> int:
    """The finest coordinate scalar at which values up to ``largest`` fit in 32 bits."""
    return next((-each for each in (10_000, 1000, 100, 10) if largest * each < 2**31 - 1), 1)


def _fits(start: Array, scalars: Array | int, most: float) -> Array:
    """Whether a delay with these scalars gives the start to within ``most`` seconds."""
    delay = np.rint(scaled(1000 * start, -np.asarray(scalars)))
    return (np.abs(scaled(delay, np.asarray(scalars)) / 1000 - start) <= most) & (
        abs(delay) < 2**15
    )


def _text(own: Sequence[str], original: str) -> bytes:
    cards = [original[at : at + 80] for at in range(0, TEXT_BYTES, 80)]
    kept = [re.sub(r"^C ?\d{0,2} ", "", card).rstrip()[:_WIDTH] for card in cards]
    lines = [part for line in own for part in textwrap.wrap(line, _WIDTH, subsequent_indent="  ")]
    if any(kept):
        lines += ["The input's text header follows.", *filter(str.strip, kept)]
    lines = [*(lines + [""] * _LINES)[: _LINES - 1], "END TEXTUAL HEADER"]
    text = "".join(f"C{number:02} {line:{_WIDTH}}" for number, line in enumerate(lines, 1))
    return text.encode("cp037", errors="replace")
