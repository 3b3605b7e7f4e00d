"""IESX card images, 3-D and 2-D, as GeoFrame, Petrel and OpendTect write them."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from isofreq.base.errors import InputError
from isofreq.io.tables import Table
from isofreq.io.text import in_parts, read_lines

PROFILE = re.compile(r"(?:EOD)?\s*PROFILE\s(.*?)TYPE\s+\d(?:.*\s((?i:ms|s|m|ft|feet))\s*$)?")
_NUMBER = r"(-?\d*\.\d+(?:[eE][-+]\d\d)?)"
# Fields have fixed widths, and touch when they are full. After x and y come a segment and a symbol.
_PICK = re.compile(
    rf"(?:EOD)?\s*{_NUMBER}\s*{_NUMBER}\s*\d+\s+(?:\d{{1,3}}\s+|14){_NUMBER}"
    rf"(?:\s*{_NUMBER}.*?\sI\s*(\d+)(?!\S))?"
)
_OTHER = re.compile(r"\s*(EOD\s*$|SNAPPING)|\t\S+(\t\S+)*\s*$")
"""Lines to skip. They include the line of attributes that OpendTect writes after each pick."""
_MOST_COMMENTS = 1000


def read_iesx(path: Path) -> Iterator[Table]:
    """Read the picks in parts. A 2-D pick gets NaN for its line numbers."""
    name, unit, comments = "", "", list[str]()
    for part in in_parts(read_lines(path)):
        rows, names, units = [], [], []
        for number, line in part:
            if pick := _PICK.match(line):
                rows.append([number, *(float(each or "nan") for each in pick.groups())])
                names.append(name)
                units.append(unit)
            elif profile := PROFILE.match(line):
                name, unit = (each.strip() for each in profile.groups(""))
            elif line.lstrip().startswith(("#", "!")):
                comments += [line] if len(comments) < _MOST_COMMENTS else []
            elif not _OTHER.match(line):
                raise InputError(
                    f"{path} line {number} ({line.strip()[:60]!r}) is not an IESX pick: correct "
                    "it, or start it with #"
                )
        if rows:
            numbers, columns = np.array(rows), ["x", "y", "z", "crossline", "inline"]
            words: list[tuple[str | None, list[str]]] = [("horizon", names), ("z unit", units)]
            yield Table(numbers[:, 1:], numbers[:, 0].astype(int), columns, comments, words)
