"""Results as SEG-Y: big-endian IEEE floats under the input's own headers, made plain.

OpendTect's reader takes positions from bytes 181 to 196 of a revision 1 file whatever it is told,
applies no scalar to the delay, applies a weight the wrong way round, and knows neither extended
text headers nor extra trace headers. So a result depends on none of those.
"""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from segyio import BinField, TraceField

from isofreq.basics.arrays import Array
from isofreq.files.segy import headers
from isofreq.files.segy.formats import IEEE_CODE
from isofreq.files.segy.headers import (
    FILE_HEADER_BYTES,
    TEXT_BYTES,
    TRACE_HEADER_BYTES,
    column,
    scaled,
    set_column,
)
from isofreq.files.segy.meaning import LEAST_INTERVAL
from isofreq.files.segy.reader import Segy
from isofreq.files.volume import Geometry

_LINES, _WIDTH = 40, 76
_TIMES = range(TraceField.SourceUpholeTime, TraceField.MuteTimeEND + 1, 2)


@dataclass(frozen=True)
class SegyWriter:
    """The bytes of a file shaped like ``source``. Every trace has a fixed place in it."""

    source: Segy
    undefined: float

    def offset(self, trace: int) -> int:
        """Where a trace starts; for the number of traces, the file's size."""
        return FILE_HEADER_BYTES + trace * (TRACE_HEADER_BYTES + 4 * self.source.shape[1])

    def file_header(self, story: Sequence[str]) -> bytes:
        """All that precedes the traces. The text is ``story``, then what fits of the input's."""
        layout = self.source.layout
        with self.source.path.open("rb") as file:
            original = file.read(FILE_HEADER_BYTES) if layout.start else bytes(FILE_HEADER_BYTES)
        header = np.frombuffer(original, np.uint8)[None].copy()
        if layout.order == "<":
            header = header[:, headers.file_header_swap()]
        # Revision 2 gave meaning to bytes in which older files keep anything at all.
        header[:, 3260:] = 0
        exact = self._is_inexact or self._interval < LEAST_INTERVAL or self._interval >= 2**15
        for byte, kind, value in (
            (BinField.Interval, "u2", self._interval),
            (BinField.Samples, "u2", layout.samples),
            (BinField.Format, "i2", IEEE_CODE),
            (headers.REVISION, "u2", 0x0200 if exact else 0x0100),
            (BinField.TraceFlag, "i2", 1),
            (headers.EXTENDED_INTERVAL, "f8", self.source.dt * 1e6 if exact else 0),
        ):
            set_column(header, byte, kind, value)
        story = [*story, headers.STANDARD_POSITIONS]
        text = _text(story, headers.decode_text(original[:TEXT_BYTES]))
        return text + header[0, TEXT_BYTES:].tobytes()

    def blank_records(self, records: Array, first: int) -> Array:
        """Output records with the headers of these input records, which start at ``first``."""
        source, hints = self.source, self.source.hints
        out = np.empty((len(records), self.offset(1) - self.offset(0)), np.uint8)
        out[:, :TRACE_HEADER_BYTES] = records[:, :TRACE_HEADER_BYTES]
        if source.layout.order == "<":
            longs = hints.inline_byte, hints.crossline_byte, hints.x_byte, hints.y_byte
            out[:, :TRACE_HEADER_BYTES] = records[:, headers.trace_header_swap(filter(None, longs))]
        where = source.geometry_in(records)
        self._place(out, where, first)
        self._time(out, records, where.start)
        set_column(out, TraceField.TRACE_SAMPLE_COUNT, "u2", source.shape[1])
        set_column(out, TraceField.TRACE_SAMPLE_INTERVAL, "u2", self._interval)
        set_column(out, TraceField.TraceWeightingFactor, "i2", 0)
        return out

    def fill(self, records: Array, samples: Array) -> None:
        """Put one layer's samples into output records."""
        target = records[:, TRACE_HEADER_BYTES:].view(">f4")
        target[:] = samples
        target[np.isnan(samples)] = self.undefined

    def cautions(self) -> list[str]:
        """What the fields that OpendTect reads cannot hold, and must be typed on import."""
        start, show = self.source.read(0, 1).start, self.source.units.show_z
        untold = [] if _fits_unscaled(start)[0] else [f"the start, {show(start[0])}"]
        return untold + ([f"the interval, {show(self.source.dt)}"] if self._is_inexact else [])

    def _place(self, out: Array, where: Geometry, first: int) -> None:
        scalars = self.source.hints.short(out, TraceField.SourceGroupScalar, "i2", ">").astype(int)
        set_column(out, TraceField.SourceGroupScalar, "i2", scalars)
        for byte, values in ((TraceField.CDP_X, where.x), (TraceField.CDP_Y, where.y)):
            set_column(out, byte, "i4", np.rint(scaled(values, -scalars)).clip(-(2**31), 2**31 - 1))
        set_column(out, TraceField.INLINE_3D, "i4", where.inline)
        set_column(out, TraceField.CROSSLINE_3D, "i4", where.crossline)
        if self._lacks_trace_numbers:
            counted = first + 1 + np.arange(len(out))
            set_column(
                out, TraceField.CDP, "i4", np.where(where.crossline, where.crossline, counted)
            )

    def _time(self, out: Array, records: Array, start: Array) -> None:
        """Times are left scaled only where the start needs it."""
        old, plain = self.source.time_scalars(records), _fits_unscaled(start)
        stated = self.source.hints.start
        scalars = np.where(plain, 1, old if stated is None else _finest_scalar(stated))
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
        ends = np.concatenate([source.records(n, n + 1) for n in (0, source.shape[0] - 1)])
        numbered = column(ends, TraceField.CDP, "i4").any() or source.geometry_in(ends).inline.any()
        return not (numbered or source.looks_unstacked())

    @property
    def _interval(self) -> int:
        """In µs or mm. One too large for the field is left to revision 2's wider one."""
        interval = round(self.source.dt * 1e6)
        return interval if interval < 2**16 else 0

    @property
    def _is_inexact(self) -> bool:
        return self._interval != round(self.source.dt * 1e6, 3)


def _fits_unscaled(start: Array) -> Array:
    ms = 1000 * start
    return (np.abs(ms - np.rint(ms)) < 1e-6) & (np.abs(ms) < 2**15)


def _finest_scalar(start: float) -> int:
    return next((-each for each in (1000, 100, 10) if abs(1000 * start * each) < 2**15 - 1), 1)


def _text(story: Sequence[str], original: str) -> bytes:
    cards = [original[at : at + 80] for at in range(0, TEXT_BYTES, 80)]
    kept = [re.sub(r"^C ?\d{0,2} ", "", card).rstrip()[:_WIDTH] for card in cards]
    lines = [part for line in story for part in textwrap.wrap(line, _WIDTH, subsequent_indent="  ")]
    lines += ["The input's text header follows.", *filter(str.strip, kept)]
    lines = [*(lines + [""] * _LINES)[: _LINES - 1], "END TEXTUAL HEADER"]
    text = "".join(f"C{number:02} {line:{_WIDTH}}" for number, line in enumerate(lines, 1))
    return text.encode("cp037", errors="replace")
