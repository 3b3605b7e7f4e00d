"""Tables of numbers, as people save them: any usual encoding, separator and decimal mark, with
titles, comments, blank rows and null values. What is ambiguous is refused, by line."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.headings import column_names
from isofreq.io.text import Line, in_parts, read_lines

_NULL_WORDS = {"", *"- -- * ? na n/a #n/a nan none null undef undefined".split()}  # noqa: SIM905
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)([eEdD][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_COMMENT = re.compile(r'[\s"]*(#(?!N/A|[A-Z/0]+[!?])|!|%|//)')
"""A comment line. A spreadsheet's #N/A or #DIV/0! is not one."""
_FAILED = re.compile(r"#[^\s#]+[!?]|Err:\d+")
"""What a spreadsheet writes in place of a number."""
_ODD_MINUS = re.compile(rf"\(({_NUMBER.pattern})\)|({_NUMBER.pattern})-")
_HEADER_END = re.compile(r"(?i)\W*(end[ _](of[ _]\w*)?header|EOH)[\W_]*$")

_LONGEST_HEADER = 1000
"""The most lines that a header is expected to have."""

_SEPARATORS = (";", "\t", "|", None, ",")
"""None stands for any white space."""

Separators = tuple[str | None, ...]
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
    words: list[tuple[str | None, list[str]]] = field(default_factory=list)
    """The columns of text, each with its name."""
    remarks: list[str] = field(default_factory=list)
    """Text among and below the rows. The list grows as later parts are read."""


def read_table(path: Path, header_lines: int = 0, separators: Separators = _SEPARATORS) -> Table:
    """Read a whole file. Columns of text are kept only for its first few thousand rows."""
    parts = list(read_parts(path, header_lines, separators))
    if not parts:
        raise InputError(f"{path} has no rows of numbers")
    values, lines = (
        np.concatenate(each) for each in zip(*((p.values, p.lines) for p in parts), strict=True)
    )
    return replace(parts[0], values=values, lines=lines)


def read_parts(
    path: Path, header_lines: int = 0, separators: Separators = _SEPARATORS
) -> Iterator[Table]:
    """A few thousand rows at a time, since a horizon may have many millions.

    The first ``header_lines`` hold no row, and nor do those above a line that ends a header.
    """
    header_lines = max(header_lines, _end_of_header(path))
    last: deque[str] = deque(maxlen=200)
    for part in in_parts(read_lines(path)):
        last.extend(
            line for n, line in part[-1000:] if n > header_lines and not _COMMENT.match(line)
        )
    reader = _Reader(path, list(last), header_lines, separators)
    yield from filter(None, map(reader.read, in_parts(read_lines(path))))


def _end_of_header(path: Path) -> int:
    """The number of the line that ends the header, or 0. One below rows of numbers does not count:
    OpenWorks may write its header last, or between two horizons."""
    rows = 0
    for number, line in islice(read_lines(path), _LONGEST_HEADER):
        if _HEADER_END.match(line):
            return number
        numbers = [_is_number(cell) for cell in re.split(r"[\s,;|]+", line.strip()[:200])]
        is_row = sum(numbers) >= max(3, len(numbers) / 2) and not _COMMENT.match(line)
        if (rows := rows + 1 if is_row else 0) > 1:
            break
    return 0


class _Reader:
    """Reads rows in the layout of the file's last rows, since its first lines may be a header."""

    def __init__(
        self, path: Path, last: list[str], header_lines: int, separators: Separators
    ) -> None:
        self._path, self._header_lines = path, header_lines
        self._separator = max(separators, key=lambda each: _fitness(_splitter(each), last))
        self._split = _splitter(self._separator)
        shapes = [_shape(self._split(line)) for line in last]
        self._shape = max(shapes, key=lambda each: (any(each), shapes.count(each)), default=())
        if not any(self._shape):
            raise InputError(f"{path} has no rows of numbers")
        self._last = [
            self._split(line) for line, s in zip(last, shapes, strict=True) if s == self._shape
        ]
        self._preamble: list[str] = []
        self._remarks: list[str] = []
        self._used: list[int] = []
        """The places of the columns of numbers, once the rows have started."""
        self._decimal_marks = ",."

    def read(self, part: list[Line]) -> Table | None:
        if self._used and (plain := self._plain(part)) is not None:
            return self._table(plain, [number for number, _ in part], [])
        rows, numbers = self._rows(part)
        if not rows:
            return None
        if not self._used:  # Spreadsheets end rows with empty cells.
            places = [at for at, numeric in enumerate(self._shape) if numeric]
            filled = [at for at in places if any(row[at] for row in chain(rows, self._last))]
            self._used = [at for at in places if at <= max(filled, default=places[0])]
        values = self._values([[row[at] for at in self._used] for row in rows], numbers)
        return self._table(values, numbers, rows)

    def _plain(self, part: list[Line]) -> Array | None:
        """A shortcut, ten times as fast, for a part in which every line is plain numbers."""
        if all(self._shape) and "." in self._decimal_marks:
            with suppress(ValueError):
                lines = [line for _, line in part]
                values = np.loadtxt(lines, delimiter=self._separator, comments=None, ndmin=2)
                if values.shape == (len(part), len(self._shape)):
                    return values[:, self._used]
        return None

    def _rows(self, part: list[Line]) -> tuple[list[list[str]], list[int]]:
        rows: list[list[str]] = []
        numbers = []
        for number, line in part:
            started = bool(rows or self._used)
            if number > self._header_lines and not _COMMENT.match(line):
                found = _shape(cells := self._split(line))
                self._check_signs(number, line, cells)
                if found == self._shape or self._lacks_only_words(cells, found):
                    rows.append(cells)
                    numbers.append(number)
                    continue
                if _is_damaged_row(cells, found, self._shape, started):
                    raise InputError(
                        f"{self._path} line {number} ({line.strip()[:60]!r}) is not a row of "
                        f"{sum(self._shape)} numbers like the others: correct it, or start it "
                        "with #"
                    )
            if not started:
                self._preamble.append(line.strip())
            elif len(self._remarks) < _LONGEST_HEADER:
                self._remarks.append(line.strip())
        return rows, numbers

    def _lacks_only_words(self, cells: list[str], found: tuple[bool, ...]) -> bool:
        """Whether the row fits once nulls are allowed in its columns of text."""
        return len(found) == len(self._shape) and all(
            is_number == wanted or cell.lower() in _NULL_WORDS
            for cell, is_number, wanted in zip(cells, found, self._shape, strict=True)
        )

    def _check_signs(self, number: int, line: str, cells: list[str]) -> None:
        if "(" not in line and "-" not in line:
            return
        odd = [match for cell in cells if (match := _ODD_MINUS.fullmatch(_ungrouped(cell)))]
        if not cells[0][:1].isdigit() and len(cells) > 2:  # 'Top (2)' is a name.
            odd = [match for match in odd if not re.fullmatch(r"\(\d\)", match[0])]
        if odd and 2 * (len(odd) + sum(map(_is_number, cells))) > len(cells):
            raise InputError(
                f"{self._path} line {number} has {odd[0][0]}, which may be a negative number: "
                f"save it with the minus sign in front, as -{odd[0][0].strip('()-')}"
            )

    def _values(self, rows: list[list[str]], numbers: list[int]) -> Array:
        if "." in self._decimal_marks:
            with suppress(ValueError):
                return np.array(rows, float)
        cells = [
            ["nan" if c.lower() in _NULL_WORDS else _ungrouped(c) for c in row] for row in rows
        ]
        readings = {
            mark: [[_to_float(cell, mark) for cell in row] for row in cells]
            for mark in self._decimal_marks
        }
        whole = {
            m: np.array(each, float) for m, each in readings.items() if None not in chain(*each)
        }
        if not whole:
            row = max(
                next(at for at, r in enumerate(each) if None in r) for each in readings.values()
            )
            raise InputError(
                f"{self._path} line {numbers[row]} mixes decimal points and commas with the "
                "others: use one"
            )
        self._decimal_marks = "".join(whole)
        first, last = whole[min(whole)], whole[max(whole)]
        for row, column in np.argwhere((first != last) & ~np.isnan(first)):
            if "," in cells[row][column]:
                raise InputError(
                    f"{self._path} line {numbers[row]} has {cells[row][column]}, which may be "
                    f"{first[row, column]:g} or {last[row, column]:g}: save it with decimal points "
                    "and no thousands marks"
                )
        return last

    def _table(self, values: Array, numbers: list[int], rows: list[list[str]]) -> Table:
        header = column_names(self._preamble, self._split, len(self._shape), self._used)
        words = [
            (header[at] if header and at < len(header) else None, [row[at] for row in rows])
            for at, numeric in enumerate(self._shape)
            if not numeric
        ]
        names = header and [header[at] for at in self._used]
        return Table(values, np.array(numbers), names, self._preamble, words, self._remarks)


def _splitter(separator: str | None) -> Splitter:
    def split(line: str) -> list[str]:
        if '"' not in line:
            cells = line.split(separator)
        elif separator is None:
            return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
        else:
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                cells = [line]
        return [cell.strip() for cell in cells] if separator else cells

    return split


def _fitness(split: Splitter, lines: list[str]) -> tuple[float, int]:
    """How well a separator fits: the share of the digits that end up in numeric cells, and then the
    number of such cells. At most three a line count, since a space may also separate thousands."""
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
    """The cell without any spaces or apostrophes that separate thousands."""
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


def _is_garbled(text: str) -> bool:
    """Whether it is mostly digits, as a row is that has lost its separators, and is no count, date
    or time of day."""
    digits = sum(map(str.isdigit, text))
    is_title = re.search(r"^\D*\d{1,8}$|\d[-/:]\d|^\d+\.\d\d?\.\d+$", text)
    return digits >= max(5, 0.6 * len(text)) and not is_title


def _is_damaged_row(
    cells: list[str], found: tuple[bool, ...], shape: tuple[bool, ...], started: bool
) -> bool:
    """Whether a line is a spoilt row, and not a title, header or closing word that can be
    skipped."""
    numbers = sum(map(_is_number, cells))
    is_as_wide = len(cells) == len(shape)
    if is_as_wide and any(map(_FAILED.fullmatch, cells)):
        return True
    if started:
        return numbers > 0 or (len(cells) == len(shape) == 1 and cells[0][:1] in "+-.0123456789")
    parted = re.split(r"[\s,;|]+", " ".join(cells))
    if len(parted) == sum(shape) >= 3 and all(map(_is_number, parted)):  # By another separator.
        return True
    if sum(shape) >= 3 and (is_as_wide or len(cells) == 1) and _is_garbled("".join(cells)):
        return True
    if cells[0].isalpha() and shape[0] and not is_as_wide:
        return False
    words = len(cells) - numbers - shape.count(False)
    mistyped = sum(2 * sum(map(str.isdigit, cell)) > len(cell) for cell in cells if ":" not in cell)
    nearly_a_row = words <= 2 and sum(shape) >= 3 and 2 * max(numbers, mistyped) > sum(shape)
    nearly_a_row &= numbers > 0
    return nearly_a_row or (found[:1] == (True,) and 2 * numbers > max(len(cells), 2))
