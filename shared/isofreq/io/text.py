"""The lines of a text file in any usual encoding, read a part at a time."""

import codecs
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from isofreq.base.errors import InputError

Line = tuple[int, str]
"""A line's number, counted from 1, and its text."""
_LONGEST, _PART = 2**24, 5000
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\ufeff": None, "\0": None, "\x1a": None})


def _as_code_page(error: Any) -> tuple[str, int]:
    """Decode stray bytes as Windows-1252. The true code page does not matter to numbers."""
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("isofreq-legacy", _as_code_page)


def read_lines(path: Path) -> Iterator[Line]:
    """The lines that are not blank, without their line endings."""
    with path.open("rb") as file:
        start = file.read(4096)
    encoding = _encoding(start)
    refusal = InputError(f"{path} is not a text table: export it as text")
    if "\0" in start.decode(encoding, "ignore").rstrip("\0"):
        raise refusal
    try:
        with path.open(encoding=encoding, errors="isofreq-legacy") as file:
            for number, line in enumerate(iter(lambda: file.readline(_LONGEST), ""), 1):
                if len(line) == _LONGEST:
                    raise refusal
                if not line.isascii() or line[-1] != "\n":
                    line = unicodedata.normalize("NFKC", line).translate(_PLAIN)
                if line.strip(' \t\n;,|"').strip():
                    yield number, line.rstrip("\n")
    except UnicodeError:
        raise refusal from None


def in_parts(lines: Iterable[Line]) -> Iterator[list[Line]]:
    rest = iter(lines)
    return iter(lambda: list(islice(rest, _PART)), [])


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for encoding, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > 0.9 * len(zeros) > 0 and start.count(0) < 0.6 * len(start):
            return encoding
    return "utf-8"
