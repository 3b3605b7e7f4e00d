"""Sample formats, and whether samples look like the one they claim."""

from typing import NamedTuple

import numpy as np
import segyio
import segyio._segyio  # tools.native needs it, but only opening a file would import it.

from isofreq.arrays import Array


class Format(NamedTuple):
    name: str
    kind: str
    """The NumPy code of its bytes."""

    @property
    def size(self) -> int:
        return np.dtype(self.kind).itemsize


FORMATS = {
    1: Format("ibm", "u4"),
    2: Format("int32", "i4"),
    3: Format("int16", "i2"),
    5: Format("ieee", "f4"),
    6: Format("float64", "f8"),
    8: Format("int8", "i1"),
    9: Format("int64", "i8"),
    10: Format("uint32", "u4"),
    11: Format("uint16", "u2"),
    12: Format("uint64", "u8"),
    16: Format("uint8", "u1"),
}
BY_NAME = {format.name: format for format in FORMATS.values()}
IEEE_CODE = 5

_EVIDENCE = 100
"""Distinct values that it takes to doubt a header."""


def decode(raw: Array, format: Format, order: str) -> Array:
    """(trace, byte) uint8 as float32 samples."""
    words = np.ascontiguousarray(raw).view(order + format.kind)
    if format.name == "ibm":
        return segyio.tools.native(words.astype(">u4").view(np.float32), copy=False)
    with np.errstate(over="ignore", invalid="ignore"):
        return words.astype(np.float32)


def likelier_format(raw: Array, format: Format, order: str) -> str | None:
    """The name of another format of the same size, if the samples plainly are in that one."""
    words = np.unique(np.ascontiguousarray(raw).view(f"{order}u{format.size}"))
    if len(words) < _EVIDENCE:
        return None
    top = words >> (8 * format.size - 8)
    if format.name.startswith("uint") and format.size > 1:
        # Signed numbers read as unsigned crowd both ends of the range, and leave its middle.
        wraps = min(np.mean(top < 48), np.mean(top >= 208)) > 0.4
        return format.name[1:] if wraps else None
    if format.size != 4:
        return None

    exponent = top & 0x7F
    if format.name == "int32":
        floats = np.mean((exponent > 0x30) & (exponent < 0x50)) > 0.99
        return (_float_kind(words) or "ieee") if floats else None
    if np.mean((top == 0) | (top == 0xFF)) > 0.5:
        return "int32"
    kind = _float_kind(words)
    return kind if kind != format.name else None


def _float_kind(words: Array) -> str | None:
    """An IBM fraction never starts with a zero hex digit. One IEEE float in twelve would."""
    words = words[(words & 0x7FFFFFFF) != 0]
    digit = (words >> 20) & 0xF
    if np.mean(digit == 0) > 0.02:
        return "ieee"
    both_signs = 0.2 < np.mean(words >> 31) < 0.8
    telling = np.count_nonzero(digit < 8) >= _EVIDENCE
    return "ibm" if both_signs and telling and digit.all() else None
