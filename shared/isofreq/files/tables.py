"""Tables of numbers, as people save them: any usual encoding, separator and decimal mark, with
titles, comments, blank rows and null values. What is ambiguous is refused, by line."""

import codecs
import csv
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError

_MAX_BYTES = 2**30
_NULL_WORDS = {
    "",
    "-",
    "--",
    "*",
    "?",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "none",
    "null",
    "undef",
    "undefined",
}
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\ufeff": None})
_COMMENT = re.compile(r'[\s"]*(#(?!N/A|[A-Z/0]+[!?])|!|%|//)')
"""But not a spreadsheet's #N/A or #DIV/0!."""

Splitter = Callable[[str], list[str]]


@dataclass(frozen=True)
class Table:
    values: Array
    """(row, column); NaN for a null. Columns of text are left out."""
    lines: Array
    """Each row's line in the file, from 1."""
    names: list[str] | None
    """The columns' names, if a header row has one for each."""
    preamble: list[str]
    """Titles and comments."""


def read_table(path: Path) -> Table:
    try:
        return _parse(_decode(path))
    except InputError as error:
        raise InputError(f"{path} {error}") from None


def _decode(path: Path) -> str:
    with path.open("rb") as file:
        start = file.read(4096)
        encoding = _encoding(start)
        if (
            "\0" in start.decode(encoding, "ignore").rstrip("\0")
            or path.stat().st_size > _MAX_BYTES
        ):
            raise InputError("is not a text table: export it as text")
        raw = start + file.read()
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:  # A legacy code page. Which one matters to no number.
        text = raw.decode("cp1252", "replace")
    return unicodedata.normalize("NFKC", text).translate(_PLAIN).rstrip("\0\x1a")


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for encoding, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > 0.9 * len(zeros) > 0 and start.count(0) < 0.6 * len(start):
            return encoding
    return "utf-8"


def _parse(text: str) -> Table:
    lines = list(enumerate(re.split(r"\r\n|\r|\n", text), 1))
    lines = [(number, line) for number, line in lines if line.strip(' \t;,|"')]
    data = [(number, line) for number, line in lines if not _COMMENT.match(line)]
    if not data:
        raise InputError("has no rows of numbers")
    sample = [line for _, line in data[-200:]]
    split = max(_SPLITTERS, key=lambda each: _fitness(each, sample))
    shapes = [_shape(split(line)) for line in sample]
    shape = max(shapes, key=lambda each: (any(each), shapes.count(each)))
    if not any(shape):
        raise InputError("has no rows of numbers")

    rows, numbers = [], []
    for number, line in data:
        cells = split(line)
        found = _shape(cells)
        if found == shape:
            rows.append([cell for cell, numeric in zip(cells, shape, strict=False) if numeric])
            numbers.append(number)
        elif _is_damaged_row(cells, found, shape, started=bool(rows)):
            raise InputError(
                f"line {number} ({line.strip()[:60]!r}) is not a row of {sum(shape)} numbers "
                "like the others: correct it, or start it with #"
            )
    preamble = [line.strip() for number, line in lines if number < numbers[0]]
    values = _values(rows, numbers)
    used = _last_filled(rows)
    return Table(
        values[:, :used], np.array(numbers), _names(preamble, split, shape, used), preamble
    )


def _delimited(separator: str) -> Splitter:
    def split(line: str) -> list[str]:
        cells = line.split(separator)
        if '"' in line:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        return [cell.strip() for cell in cells]

    return split


def _spaced(line: str) -> list[str]:
    return (
        [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
        if '"' in line
        else line.split()
    )


_SPLITTERS = (_delimited(";"), _delimited("\t"), _delimited("|"), _spaced, _delimited(","))


def _fitness(split: Splitter, lines: list[str]) -> tuple[float, int]:
    """The share of the digits that lie in cells that are numbers; then the number of such cells,
    up to three a line, since a space may also part thousands."""
    cells = [cell for line in lines for cell in split(line)]
    numeric = [cell for cell in cells if _is_number(cell)]
    digits = sum(character.isdigit() for line in lines for character in line)
    understood = sum(character.isdigit() for cell in numeric for character in cell)
    return round(understood / max(digits, 1), 1), min(len(numeric), 3 * len(lines))


def _is_number(cell: str) -> bool:
    cell = _ungrouped(cell)
    if not _NUMBER.fullmatch(cell) or cell.endswith(","):
        return False
    return any(_to_float(cell, decimal) is not None for decimal in ".,")


def _ungrouped(cell: str) -> str:
    """Without the spaces or apostrophes that part thousands."""
    grouped = (" " in cell or "'" in cell) and re.fullmatch(
        r"[-+]?\d{1,3}([ ']\d{3})+([.,]\d*)?", cell
    )
    return re.sub("[ ']", "", cell) if grouped else cell


def _to_float(cell: str, decimal: str) -> float | None:
    group = "," if decimal == "." else "."
    whole, mark, rest = cell.partition(decimal)
    if group in cell:
        if group in rest or not _GROUPED.fullmatch(whole):
            return None
        whole = whole.replace(group, "")
    try:
        return float((whole + (mark and ".") + rest).lower().replace("d", "e"))
    except ValueError:
        return None


def _shape(cells: list[str]) -> tuple[bool, ...]:
    """For each cell, whether it is a number or a null."""
    try:
        return tuple(float(cell) is not None and "_" not in cell for cell in cells)
    except ValueError:
        return tuple(cell.lower() in _NULL_WORDS or _is_number(cell) for cell in cells)


def _is_damaged_row(
    cells: list[str], found: tuple[bool, ...], shape: tuple[bool, ...], started: bool
) -> bool:
    """As against a title, a header or a closing word, which may be passed over."""
    numbers = sum(map(_is_number, cells))
    if started:
        return numbers > 0 or (len(cells) == len(shape) == 1 and cells[0][:1] in "+-.0123456789")
    if cells[0].isalpha():
        return False
    nearly_a_row = len(cells) - numbers <= 2 and numbers >= sum(shape) - 1 >= 2
    return nearly_a_row or (found[:1] == (True,) and 2 * numbers > max(len(cells), 2))


def _last_filled(rows: list[list[str]]) -> int:
    """Spreadsheets end rows with empty cells."""
    return next(n for n in range(len(rows[0]), -1, -1) if n == 0 or any(row[n - 1] for row in rows))


def _values(rows: list[list[str]], numbers: list[int]) -> Array:
    try:
        return np.array(rows, float)
    except ValueError:
        pass
    cells = [["nan" if c.lower() in _NULL_WORDS else _ungrouped(c) for c in row] for row in rows]
    readings = {
        decimal: [[_to_float(cell, decimal) for cell in row] for row in cells] for decimal in ".,"
    }
    whole = {
        mark: np.array(rows, float)
        for mark, rows in readings.items()
        if not any(None in r for r in rows)
    }
    if not whole:
        row = max(next(at for at, r in enumerate(each) if None in r) for each in readings.values())
        raise InputError(
            f"line {numbers[row]} mixes decimal points and commas with the others: use one"
        )
    first, last = whole[min(whole)], whole[max(whole)]
    for row, column in np.argwhere((first != last) & ~np.isnan(first)):
        if "," in cells[row][column]:
            raise InputError(
                f"line {numbers[row]} has {cells[row][column]}, "
                f"which may be {first[row, column]:g} or "
                f"{last[row, column]:g}: save it with decimal points and no thousands marks"
            )
    return last


def _names(
    preamble: list[str], split: Splitter, shape: tuple[bool, ...], count: int
) -> list[str] | None:
    for line in reversed(preamble):
        line = line.lstrip("#!%/ ")
        for cells in (split(line), re.findall(r"[^\s(\[]+(?:\s*[(\[].*?[)\]])?", line)):
            names = [cell for cell, numeric in zip(cells, shape, strict=False) if numeric][:count]
            if len(cells) <= len(shape) and len(names) == count and all(names):
                return names
    return None
