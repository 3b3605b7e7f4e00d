"""The names of a table's columns, from the lines above its rows."""

import re
from collections.abc import Callable

_MARKS = '#!%/* \t"'
_NUMBERED = re.compile(r"(?i)(?:field|col(?:umn)?)?[\s:#]*(\d+)\s*[-:=.)\s][-:=>\s]*(\D.*)")
"""OpendTect's '3: Inline', or EarthVision's 'Field: 3 z milliseconds'."""
_TYPED = re.compile(
    r"(?i)(?:int\d*|integer|float|double|string|bool|date(?:time)?|discrete|continuous)[,\s]+(.+)"
)
"""Petrel's 'INT,Inline', or RMS's 'Float Amplitude'."""
_NAME = re.compile(r"[^\s(\[]+(?:\s*[(\[].{0,80}?[)\]])?")
"""One word, and perhaps its unit in brackets."""
_POSITION = re.compile(
    r"(?i)((in|cross|x)[- ]?line|(cdp |utm )?[xy]|easting|northing)( (n[or]\.?|number|coord\w*))?"
    r"( ?[(\[]?(m|ft)[)\]]?)?"
)
_UNIT = re.compile(r"(?i)[(\[]?(m|ms|msec|s|sec|(?:milli)?seconds|ft|feet|met(?:er|re)s?)[)\]]?")
_NO_UNIT = re.compile(r"(?i)[(\[]?(-*|none|n/?a)[)\]]?")


def column_names(
    preamble: list[str], split: Callable[[str], list[str]], width: int, numeric: list[int]
) -> list[str] | None:
    """The columns' names, if the header has them. A row has ``width`` cells, of which those at the
    indices in ``numeric`` are numbers."""
    lines = [line.lstrip(_MARKS).rstrip(' \t,;|"') for line in preamble]
    for names in (_in_block(lines), _numbered(lines), _typed(lines), _bare(lines, width)):
        if numeric[-1] < len(names) <= width:
            return names
    return _in_a_row(preamble, split, width, numeric)


def _in_block(lines: list[str]) -> list[str]:
    """The names between BEGIN HEADER and END HEADER, as Petrel lists them."""
    upper = [line.upper() for line in lines]
    if "BEGIN HEADER" not in upper or "END HEADER" not in upper:
        return []
    listed = lines[upper.index("BEGIN HEADER") + 1 : upper.index("END HEADER")]
    return [typed[1] if (typed := _TYPED.fullmatch(line)) else line for line in listed]


def _numbered(lines: list[str]) -> list[str]:
    found = [match for line in lines if (match := _NUMBERED.fullmatch(line))]
    in_order = [match[1] for match in found] == [str(n + 1) for n in range(len(found))]
    return [match[2].strip('"') for match in found] if in_order else []


def _typed(lines: list[str]) -> list[str]:
    """RMS lists only the attributes, which follow the coordinates."""
    names = [match[1] for line in lines if (match := _TYPED.fullmatch(line))]
    return ["X", "Y", "Z", *names] if names and len(names) == len(lines) else []


def _bare(lines: list[str], width: int) -> list[str]:
    """Names one to a line, just above the rows: single words, unless two of them name positions."""
    names = [line for line in lines if re.match(r"(?i)(?!end\b|eoh\b)[^\W\d]", line)][-width:]
    alone = all(_NAME.fullmatch(name) and not re.search("[,;|]", name) for name in names)
    alone |= sum(bool(_POSITION.fullmatch(name)) for name in names) >= 2
    return names if alone and len(names) == width else []


def _in_a_row(
    preamble: list[str], split: Callable[[str], list[str]], width: int, numeric: list[int]
) -> list[str] | None:
    """The last line that has a name for each column of numbers, with any units from below it."""
    units: dict[int, str] = {}
    for line in reversed(preamble):
        line = line.lstrip("#!%/ ")
        for cells in (split(line), _NAME.findall(line)):
            if not numeric[-1] < len(cells) <= width:
                continue
            if all(_UNIT.fullmatch(cell) or _NO_UNIT.fullmatch(cell) for cell in cells):
                units |= {at: m[1] for at, cell in enumerate(cells) if (m := _UNIT.fullmatch(cell))}
                break
            if all(cells[at] for at in numeric if at):  # A data frame's index has no name.
                return [f"{c} ({units[at]})" if at in units else c for at, c in enumerate(cells)]
    return None
