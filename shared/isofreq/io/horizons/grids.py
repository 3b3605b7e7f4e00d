"""Gridded surfaces in ZMAP+ and Irap classic text, read at the traces' coordinates."""

import math
import re
from collections import deque
from collections.abc import Iterator
from itertools import dropwhile, islice, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.io.text import Line, in_parts, read_lines
from isofreq.io.volume import Geometry

ZMAP = re.compile(r"\s*@[^,]*,\s*GRID\b", re.IGNORECASE)
IRAP = re.compile(r"\s*-996\s+\d+(\s+\S+){2}\s*$")
REMARK = re.compile(r"\s*([!#]|--|//|\+(?![\d.])(?![-+.\deE\s]+$))")
"""A comment line. RMS starts one with a plus sign, but so may a row of numbers."""
_IRAP_NULL = 9_999_900.0


class Grid(NamedTuple):
    z: Array
    origin: Array
    """The x and y of the node [0, 0]."""
    steps: Array
    """A row for each axis: the x and y from one node to the next."""

    def on(self, geometry: Geometry) -> Array:
        """The grid's z at each trace, interpolated bilinearly. It is NaN if the nearest node has
        none."""
        z, last = np.empty(len(geometry.x)), np.array(self.z.shape) - 1
        for part in geometry.parts():
            places = np.column_stack([geometry.x[part], geometry.y[part]]) - self.origin
            exact = places @ np.linalg.inv(self.steps)
            at = exact.clip(0, last)
            corner = np.minimum(at.astype(int), last - 1)
            total, weights = np.zeros((2, len(at)))
            for side in product((0, 1), repeat=2):
                values = self.z[tuple((corner + side).T)]
                weight = (1 - np.abs(at - corner - side)).prod(axis=1) * ~np.isnan(values)
                total += weight * np.nan_to_num(values)
                weights += weight
            absent = np.isnan(self.z[tuple(np.rint(at).astype(int).T)])
            absent |= np.abs(exact - at).max(axis=1) > 0.5
            z[part] = total / np.where(absent, np.nan, weights)
        return z


def read_zmap(path: Path, remarks: deque[str]) -> Grid:
    """Columns run from west to east, and each from north to south. Comments go to ``remarks``."""
    lines = dropwhile(lambda line: not ZMAP.match(line[1]), _without_remarks(path, remarks))
    header = ""
    for _, line in islice(lines, 20):
        if header and line.lstrip().startswith("@"):
            break
        header += line.strip().removesuffix(",") + ","
    fields = [each.strip() for each in header.split(",")][3:14]
    try:
        width, null = int(fields[0]), float(fields[1] or fields[2] or "nan")
        rows, columns = int(fields[5]), int(fields[6])
        west, east, south, north = map(float, fields[7:])
        steps = [[(east - west) / (columns - 1), 0], [0, (south - north) / (rows - 1)]]
    except (ValueError, IndexError, ZeroDivisionError):
        raise InputError(f"{path} has a ZMAP+ header that is damaged: export it again") from None
    return _grid(path, lines, (columns, rows), [west, north], steps, null, width)


def read_irap(path: Path, remarks: deque[str]) -> Grid:
    """Rows run along x, and the whole is then turned anticlockwise about a point."""
    lines = _without_remarks(path, remarks)
    try:
        header = [float(word) for _, line in islice(lines, 4) for word in line.split()]
        _, rows, dx, dy, west, _, south, _, columns, angle, pivot_x, pivot_y = header[:12]
        shape = int(rows), int(columns)
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    except (ValueError, OverflowError):
        raise InputError(f"{path} has an Irap header that is damaged: export it again") from None
    east, north = west - pivot_x, south - pivot_y
    origin = [pivot_x + cos * east - sin * north, pivot_y + sin * east + cos * north]
    steps = [[-sin * dy, cos * dy], [cos * dx, sin * dx]]
    return _grid(path, lines, shape, origin, steps, _IRAP_NULL)


def _without_remarks(path: Path, remarks: deque[str]) -> Iterator[Line]:
    for number, line in read_lines(path):
        values, _, remark = ("", "", line) if REMARK.match(line) else line.partition("!")
        if remark:
            remarks.append(remark)
        if values:
            yield number, values


def _grid(
    path: Path,
    lines: Iterator[Line],
    shape: tuple[int, int],
    origin: list[float],
    steps: list[list[float]],
    null: float,
    width: int = 0,
) -> Grid:
    placed = all(abs(each) < 1e12 for each in (*origin, *steps[0], *steps[1]))
    if min(shape) < 2 or not (placed and abs(np.linalg.det(steps)) > 1e-18):
        raise InputError(f"{path} has a header that gives its grid no area: export it again")
    wanted = shape[0] * shape[1]
    z, count = np.empty(min(wanted, path.stat().st_size)), 0
    for part in in_parts(lines):
        values = np.array([value for line in part for value in _numbers(path, line, width)])
        values[~is_defined(values) | (values == null)] = np.nan
        z[count : count + len(values)] = values[: max(len(z) - count, 0)]
        count += len(values)
    if count != wanted:
        raise InputError(
            f"{path} has {count:,} values for a grid of {shape[0]:,} by {shape[1]:,}: export it "
            "again, with one surface to a file"
        )
    return Grid(z.reshape(shape), np.array(origin), np.array(steps))


def _numbers(path: Path, line: Line, width: int) -> list[float]:
    number, text = line[0], line[1].rstrip()
    words = text.split()
    if 0 < width < max(map(len, words), default=0) and not len(text) % width:  # Full fields touch.
        words = [text[at : at + width] for at in range(0, len(text), width)]
    try:
        return [float(word) for word in words if word not in ("+", "@")]
    except ValueError:
        raise InputError(
            f"{path} line {number} ({text.strip()[:60]!r}) is not a row of numbers: correct it"
        ) from None
