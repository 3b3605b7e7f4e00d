"""Work out where a file's traces lie, trusting no header alone.

Error messages here are worded to follow the file's name.
"""

import os
import re
from dataclasses import replace
from itertools import product
from typing import BinaryIO

import numpy as np
from segyio import BinField, TraceField

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.segy import headers
from isofreq.io.segy.formats import BY_NAME, FORMATS, Format
from isofreq.io.segy.headers import FILE_HEADER_BYTES, TEXT_BYTES, TRACE_HEADER_BYTES, column
from isofreq.io.segy.hints import Hints
from isofreq.io.segy.layout import Layout

MAX_SAMPLES = 65_535
_MAX_STANZAS, _MAX_WALK = 1000, 100_000
_ORDERS = {"big": ">", "little": "<"}


class Arrangement:
    def __init__(self, file: BinaryIO, hints: Hints) -> None:
        self._file, self._hints = file, hints
        self._size = os.fstat(file.fileno()).st_size
        self._notes: list[str] = []
        if unix_order := self._seismic_unix_order():
            self._first, self._header = 0, np.zeros((1, FILE_HEADER_BYTES), np.uint8)
            self._order, self._format = unix_order, BY_NAME[hints.format or "ieee"]
        elif self._size < FILE_HEADER_BYTES:
            what = f"has {self._size:,} bytes" if self._size else "is empty"
            raise InputError(f"{what}: a SEG-Y file has 3,600 bytes of headers, then traces")
        else:
            self._first, self._header = FILE_HEADER_BYTES, self._bytes_at(0, FILE_HEADER_BYTES)
            self._order, self._format = self._order_and_format()

    def field(self, byte: int, kind: str) -> float:
        """A field of the binary header. Fields added in revision 2 read as 0 in an older file."""
        major, minor = self._header[0, headers.REVISION - 1 :][:2]
        is_older = major != 2 and (major, minor) != (0, 2)  # Some swap the two bytes.
        if is_older and byte > 3260 and byte != BinField.ExtendedHeaders:
            return 0
        return column(self._header, byte, kind, self._order)[0].item()

    @property
    def text(self) -> str:
        return headers.decode_text(self._header[0, :TEXT_BYTES].tobytes())

    @property
    def is_revision_0(self) -> bool:
        """Writers give the revision in either byte, and some leave junk there."""
        revision = tuple(self._header[0, headers.REVISION - 1 :][:2].tolist())
        return revision not in ((1, 0), (0, 1), (2, 0), (0, 2), (2, 1), (1, 2))

    def layout(self) -> Layout:
        """Of the layouts that the headers suggest, the one in which the trace headers line up."""
        # Before revision 1 the bytes that count extended headers were anyone's to use.
        starts = dict.fromkeys([self._declared_start(), self._first])
        offers = [layout for start in starts for layout in self._offers(start)]
        whole = [each for each in offers if each.end == self._end]
        fitting = (
            [each for each in whole if self._hints.samples or self._counts_agree(each)]
            or [each for each in whole if self._headers_line_up(each)]
            or [each for each in offers if self._headers_line_up(each) and not self._is_cut(each)]
        )
        if not fitting:
            raise InputError(self._misfit(offers))
        layout = fitting[0]
        if len(counts := [*{e.samples: 0 for e in fitting if e.start == layout.start}]) > 1:
            shown = " or ".join(map(str, counts))
            raise InputError(f"may have {shown} samples to a trace: say which with --samples")
        if layout.samples > MAX_SAMPLES:
            raise InputError(
                f"has {layout.samples:,} samples to a trace; {MAX_SAMPLES:,} is the most"
            )
        for other in {e.samples for e in offers if e.start == layout.start} - {layout.samples}:
            self._notes.append(f"a header says {other} samples; the file holds {layout.samples}")
        if self._bytes_at(layout.end, self._end - layout.end).any():
            self._notes.append(f"its last {self._end - layout.end:,} bytes are not a trace")
        return replace(layout, notes=tuple(self._notes))

    def _bytes_at(self, place: int, count: int = TRACE_HEADER_BYTES) -> Array:
        self._file.seek(place)
        return np.frombuffer(self._file.read(count).ljust(count, b"\0"), np.uint8)[None]

    def _count_at(self, place: int, order: str) -> int:
        return int(column(self._bytes_at(place), TraceField.TRACE_SAMPLE_COUNT, "u2", order)[0])

    def _seismic_unix_order(self) -> str | None:
        """The byte order if this is a Seismic Unix file, or else None. Such a file starts with a
        trace header, whose sample count leads to the next."""
        first, orders = self._bytes_at(0), []
        for order in _ORDERS.get(self._hints.endian or "", "><"):
            count = self._count_at(0, order)
            length = TRACE_HEADER_BYTES + 4 * count
            follows = self._size == length or self._count_at(length, order) == count
            orders += [order] if count and follows and np.mean(first == 0) > 0.2 else []
        if len(orders) > 1:
            raise InputError("is Seismic Unix, which may be in either byte order: give --endian")
        return orders[0] if orders else None

    def _order_and_format(self) -> tuple[str, Format]:
        codes = {each: int(column(self._header, BinField.Format, "u2", each)[0]) for each in "><"}
        order = _ORDERS.get(self._hints.endian or "", "<" if 0 < codes["<"] <= 16 else ">")
        if self._hints.format:
            return order, BY_NAME[self._hints.format]
        if codes[order] in (4, 7, 15):
            raise InputError("has fixed-point or 3-byte samples: export it with 4-byte floats")
        if codes[order] not in FORMATS:
            raise InputError(
                f"is not SEG-Y that isofreq reads: its sample format code is {codes[order]}. If it "
                f"is SEG-Y, give --format ({', '.join(BY_NAME)}) and perhaps --endian"
            )
        return order, FORMATS[codes[order]]

    def _declared_start(self) -> int:
        if 0 < (stated := int(self.field(headers.FIRST_TRACE_OFFSET, "u8"))) <= self._size:
            return stated
        count = int(self.field(BinField.ExtendedHeaders, "i2"))
        if count != -1:
            end = self._first + max(count, 0) * TEXT_BYTES
            return end if end <= self._size else self._first
        for place in range(self._first, self._size, TEXT_BYTES)[:_MAX_STANZAS]:
            block = self._bytes_at(place, 80).tobytes()
            for text in (block.decode("latin-1"), block.decode("cp037")):
                if re.match(r"\(\(seg:endtext\)\)", text.replace(" ", ""), re.IGNORECASE):
                    return place + TEXT_BYTES
        return self._first

    @property
    def _end(self) -> int:
        end = self._size - max(int(self.field(headers.TRAILERS, "i4")), 0) * TEXT_BYTES
        return end if end > self._first else self._size

    def _offers(self, start: int) -> list[Layout]:
        if start >= self._end:
            return []
        counts = [self.field(BinField.Samples, "u2"), self.field(headers.EXTENDED_SAMPLES, "i4")]
        counts = [self._hints.samples or n for n in (*counts, self._count_at(start, self._order))]
        # Revision 2.0 counts extra trace headers in 32 bits and 2.1 in 16. Writers mix them up.
        extras = [self.field(headers.EXTRA_TRACE_HEADERS, kind) for kind in ("i2", "i4")]
        sizes = [TRACE_HEADER_BYTES * (1 + int(n)) for n in extras if 0 < n < 100]
        layouts = [
            Layout(self._order, self._format, start, size, int(count), 0)
            for size, count in dict.fromkeys(product(sizes or [TRACE_HEADER_BYTES], counts))
            if count > 0
        ]
        return [replace(each, traces=(self._end - start) // each.trace_bytes) for each in layouts]

    def _counts_agree(self, layout: Layout) -> bool:
        """Whether the traces state one sample count. With a wrong trace length, samples are read as
        headers and this field varies."""
        counts = column(layout.probe(self._file), TraceField.TRACE_SAMPLE_COUNT, "u2", self._order)
        return bool(np.isin(counts, (0, counts[0], layout.samples)).mean() > 0.9)

    def _headers_line_up(self, layout: Layout) -> bool:
        if layout.traces < 2:
            return (
                layout.traces == 1 and self._count_at(layout.start, self._order) == layout.samples
            )
        found = layout.probe(self._file)[:, :TRACE_HEADER_BYTES]
        return bool(_resemble(found[1:], found[:1]).all())

    def _is_cut(self, layout: Layout) -> bool:
        """Whether what follows the last whole trace may be the start of another."""
        size = min(self._end - layout.end, TRACE_HEADER_BYTES)
        if size <= TraceField.TRACE_SAMPLE_INTERVAL:
            return True
        last = max(layout.end - layout.trace_bytes, layout.start)
        return bool(_resemble(self._bytes_at(layout.end, size), self._bytes_at(last, size))[0])

    def _misfit(self, offers: list[Layout]) -> str:
        if self._end <= self._declared_start():
            return "has headers but no traces: export it again"
        if not offers:
            return "does not say how many samples a trace has: give --samples"
        if len(lengths := self._lengths(offers[0])) > 1:
            return (
                f"has traces of {min(lengths)} to {max(lengths)} samples: export it with traces "
                "of one length"
            )
        cut = [e for e in offers if self._headers_line_up(e)]
        cut = cut or [e for e in offers[:1] if self._is_first_cut(e)]
        layout = (cut or offers)[0]
        held = (self._end - layout.start) / layout.trace_bytes
        traces = f"{held:,.2f} traces of {layout.samples} {layout.format.name} samples"
        if cut:
            return f"is cut short: it holds {traces}. Copy it again"
        return (
            f"does not fit its headers: it would hold {traces}, and those do not line up. Correct "
            "it with --samples or --format"
        )

    def _is_first_cut(self, layout: Layout) -> bool:
        headless = self._end - layout.start < TRACE_HEADER_BYTES
        stated = self._count_at(layout.start, self._order) == layout.samples
        return not layout.traces and (headless or stated)

    def _lengths(self, layout: Layout) -> set[int]:
        """The sample counts in the trace headers, if stepping by them reaches the end of the
        file."""
        place, lengths = layout.start, set[int]()
        first = self._bytes_at(place)
        for _ in range(_MAX_WALK):
            if place == self._end:
                break
            if place > self._end or not _resemble(self._bytes_at(place), first)[0]:
                return set()
            lengths.add(count := self._count_at(place, self._order))
            place += layout.header_bytes + count * layout.format.size
        return lengths


def _resemble(candidates: Array, header: Array) -> Array:
    """Which candidates look like this trace header: most bytes are equal, and some of those are not
    0."""
    same = candidates == header
    filled = (same & (header != 0)).sum(axis=1)
    return (same.mean(axis=1) > 0.6) & (filled >= min(2, np.count_nonzero(header)))
