"""Results as SEG-Y: big-endian IEEE floats under the input's own headers."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from segyio import BinField, TraceField

from isofreq.basics.arrays import Array
from isofreq.files.segy import headers
from isofreq.files.segy.formats import IEEE_CODE
from isofreq.files.segy.headers import FILE_HEADER_BYTES, TEXT_BYTES, TRACE_HEADER_BYTES, set_column
from isofreq.files.segy.layout import LEAST_INTERVAL
from isofreq.files.segy.reader import Segy

_LINES, _WIDTH = 40, 76


@dataclass(frozen=True)
class SegyWriter:
    """The bytes of a file shaped like ``source``. Every trace has a fixed place in it."""

    source: Segy
    undefined: float

    def offset(self, trace: int) -> int:
        """Where a trace starts; for the number of traces, the file's size."""
        layout = self.source.layout
        start = FILE_HEADER_BYTES + layout.stanzas * TEXT_BYTES
        return start + trace * (layout.header_bytes + 4 * layout.samples)

    def file_header(self, story: Sequence[str]) -> bytes:
        """All that precedes the traces. The text is ``story``, then what fits of the input's."""
        layout = self.source.layout
        with self.source.path.open("rb") as file:
            original = file.read(self.offset(0))
        header = np.frombuffer(original[:FILE_HEADER_BYTES], np.uint8)[None].copy()
        if layout.order == "<":
            header = header[:, headers.file_header_swap()]
        # Revision 2 gave meaning to bytes in which older files keep anything at all.
        header[:, 3260:] = 0
        extra_headers = layout.header_bytes // TRACE_HEADER_BYTES - 1
        exact = self._interval != round(self.source.dt * 1e6, 3) or self._interval < LEAST_INTERVAL
        for byte, kind, value in (
            (BinField.Interval, "u2", self._interval),
            (BinField.Samples, "u2", layout.samples),
            (BinField.Format, "i2", IEEE_CODE),
            (headers.REVISION, "u2", 0x0201 if extra_headers or exact else 0x0100),
            (BinField.TraceFlag, "i2", 1),
            (BinField.ExtendedHeaders, "i2", layout.stanzas),
            (headers.EXTRA_TRACE_HEADERS, "i2", extra_headers),
            (headers.EXTENDED_INTERVAL, "f8", self.source.dt * 1e6 if exact else 0),
        ):
            set_column(header, byte, kind, value)
        text = _text(story, headers.decode_text(original[:TEXT_BYTES]))
        return text + header[0, TEXT_BYTES:].tobytes() + original[FILE_HEADER_BYTES:]

    def blank_records(self, records: Array) -> Array:
        """Output records with the headers of these input records."""
        layout, hints = self.source.layout, self.source.hints
        out = np.empty((len(records), layout.header_bytes + 4 * layout.samples), np.uint8)
        out[:, : layout.header_bytes] = records[:, : layout.header_bytes]
        if layout.order == "<":
            swap = headers.trace_header_swap((hints.inline_byte, hints.crossline_byte))
            out[:, :TRACE_HEADER_BYTES] = records[:, swap]
        set_column(out, TraceField.TRACE_SAMPLE_COUNT, "u2", layout.samples)
        set_column(out, TraceField.TRACE_SAMPLE_INTERVAL, "u2", self._interval)
        return out

    def fill(self, records: Array, samples: Array) -> None:
        """Put one layer's samples into output records."""
        target = records[:, self.source.layout.header_bytes :].view(">f4")
        target[:] = samples
        target[np.isnan(samples)] = self.undefined

    @property
    def _interval(self) -> int:
        """In µs or mm. One too large for the field is left to revision 2's wider one."""
        interval = round(self.source.dt * 1e6)
        return interval if interval < 2**15 else 0


def _text(story: Sequence[str], original: str) -> bytes:
    cards = [original[at : at + 80] for at in range(0, TEXT_BYTES, 80)]
    kept = [re.sub(r"^C ?\d{0,2} ", "", card).rstrip()[:_WIDTH] for card in cards]
    lines = [part for line in story for part in textwrap.wrap(line, _WIDTH, subsequent_indent="  ")]
    lines += ["The input's text header follows.", *filter(str.strip, kept)]
    lines = [*(lines + [""] * _LINES)[: _LINES - 1], "END TEXTUAL HEADER"]
    text = "".join(f"C{number:02} {line:{_WIDTH}}" for number, line in enumerate(lines, 1))
    return text.encode("cp037", errors="replace")
