"""Sample formats, and whether samples look like the one they claim."""

from typing import NamedTuple

import numpy as np
import segyio
import segyio._segyio  # tools.native needs it, but only opening a file would import it.

from isofreq.base.arrays import Array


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

_FEW, _EVIDENCE = 16, 100
"""How many distinct sample values are needed to doubt the format code: because of a pattern that is
present, and because of one that is absent."""


def decode(raw: Array, format: Format, order: str) -> Array:
    """(trace, byte) uint8 as float32 samples."""
    words = np.ascontiguousarray(raw).view(order + format.kind)
    if format.name == "ibm":
        return segyio.tools.native(words.astype(">u4").view(np.float32), copy=False)
    with np.errstate(over="ignore", invalid="ignore"):
        return words.astype(np.float32)


def likelier_format(raw: Array, format: Format, order: str) -> str | None:
    """The name of another format of the same size, if (trace, byte) plainly is in that one."""
    words = np.ascontiguousarray(raw).view(f"{order}u{format.size}")
    if format.name.startswith("uint") or format.size < 4:
        return _other_signedness(words, format)
    words = np.unique(words)
    if format.size != 4 or len(words) < _FEW:
        return None
    top = words >> 24
    exponent = top & 0x7F
    if format.name == "int32":
        floats = np.mean((exponent > 0x30) & (exponent < 0x50)) > 0.99
        return (_float_kind(words) or "ieee") if floats else None
    if np.mean((top == 0) | (top == 0xFF)) > 0.5:
        return "int32"
    kind = _float_kind(words)
    return kind if kind != format.name else None


def _other_signedness(words: Array, format: Format) -> str | None:
    """Read with the wrong sign, a smooth trace jumps across the whole range at each crossing."""
    if words.shape[1] < _FEW:
        return None
    unsigned, signed = (
        np.abs(np.diff(words.astype(f"{k}{format.size}").astype(float))).mean() for k in "ui"
    )
    if format.name.startswith("u"):
        return format.name[1:] if signed < unsigned / 2 else None
    return f"u{format.name}" if unsigned < signed / 2 else None


def _float_kind(words: Array) -> str | None:
    """An IBM fraction never starts with a zero hex digit. One IEEE float in twelve would."""
    words = words[(words & 0x7FFFFFFF) != 0]
    digit = (words >> 20) & 0xF
    if np.mean(digit == 0) > 0.02:
        return "ieee"
    both_signs = 0.2 < np.mean(words >> 31) < 0.8
    telling = np.count_nonzero(digit < 8) >= _EVIDENCE
    # Small whole numbers are too few to tell so. But IBM's 1 and 2 read as 9 and 10, with none
    # less.
    telling |= np.unique(words & 0x7FFFFFFF)[:2].tolist() == [0x41100000, 0x41200000]
    return "ibm" if both_signs and telling and digit.all() else None
