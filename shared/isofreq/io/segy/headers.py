"""Header fields, by the byte numbers of the standard, which count from 1."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from segyio import BinField, TraceField

from isofreq.base.arrays import Array

TEXT_BYTES = 3200
FILE_HEADER_BYTES = 3600
TRACE_HEADER_BYTES = 240

EXTENDED_INTERVAL = 3273
REVISION = 3501
EXTRA_TRACE_HEADERS = 3507
FIRST_TRACE_OFFSET = 3521
TRAILERS = 3529
EXTENDED_SAMPLES = 3269

EXTENSION_INTERVAL, EXTENSION_X, EXTENSION_Y, EXTENSION_NAME = 385, 401, 409, 473
"""In revision 2's first extra trace header, counted from the start of the standard one."""
STANDARD_POSITIONS = "Inline at byte 189, crossline 193, X 181, Y 185"
"""A line in the text header of a result."""


def column(headers: Array, byte: int, kind: str, order: str = ">") -> Array:
    """One field of every header in (header, byte) uint8; ``kind`` is a NumPy code such as i2."""
    size = np.dtype(kind).itemsize
    return np.ascontiguousarray(headers[:, byte - 1 : byte - 1 + size]).view(order + kind)[:, 0]


def set_column(headers: Array, byte: int, kind: str, values: float | Array) -> None:
    raw = np.reshape(values, (-1, 1)).astype(">" + kind).view(np.uint8)
    headers[:, byte - 1 : byte - 1 + raw.shape[1]] = raw


def scaled(values: Array, scalars: Array) -> Array:
    """Apply SEG-Y scalars: a positive one multiplies, a negative one divides."""
    size = np.maximum(np.abs(scalars.astype(float)), 1)
    return np.where(scalars < 0, values / size, values * size)


def trace_header_swap(long_fields: Iterable[int]) -> Array:
    """The permutation that swaps a trace header's byte order. ``long_fields`` are the first bytes
    of any nonstandard 4-byte fields."""
    starts = {int(field) for field in TraceField.enums()} | {TRACE_HEADER_BYTES + 1}
    for byte in long_fields:
        starts = starts - {byte + 1, byte + 2, byte + 3} | {byte, byte + 4}
    return _swap(sorted(starts), TRACE_HEADER_BYTES)


def file_header_swap() -> Array:
    """The same for the file header's numeric fields."""
    first = [*range(BinField.JobID, BinField.Traces, 4), *range(BinField.Traces, 3261, 2)]
    return _swap([*first, 3261, 3265, 3269, 3273, 3281, 3289, 3293, 3297, 3301], FILE_HEADER_BYTES)


def decode_text(block: bytes) -> str:
    """A text header, from EBCDIC or ASCII, whichever gives more letters and spaces."""
    readings = block.decode("cp037"), block.decode("latin-1")
    text = max(readings, key=lambda r: sum(c == " " or (c.isascii() and c.isalnum()) for c in r))
    return "".join(c if c.isprintable() else " " for c in text)


def _swap(starts: list[int], size: int) -> Array:
    order = np.arange(size)
    for start, stop in pairwise(starts):
        order[start - 1 : stop - 1] = order[start - 1 : stop - 1][::-1]
    return order
