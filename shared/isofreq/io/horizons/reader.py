"""Read a horizon's file of any kind onto the traces of a volume."""

import re
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.io.horizons.columns import horizon_names, possible_roles, stated_of_z, z_labels
from isofreq.io.horizons.grids import IRAP, REMARK, ZMAP, read_irap, read_zmap
from isofreq.io.horizons.iesx import PROFILE, read_iesx
from isofreq.io.horizons.placing import Placer, Points
from isofreq.io.horizons.vertical import Statement, stated_in, stated_outright
from isofreq.io.tables import Table, read_parts
from isofreq.io.text import read_lines
from isofreq.io.volume import Geometry

NULLS = (-999.0, -999.25, -999.99, -9999.0, -9999.25, -99999.0, -999999.0, 9_999_900.0)
"""Common null values. Blanks, words such as NaN, and values of 1e30 or more are nulls too."""
_STATED_NULL = re.compile(
    r"(?i)\W*(?:null|undef(?:ined)?|no[ _-]?data|missing)[ _-]?(?:values?|z)?(?: is)?[\s_]*"
    r"(?:[:=]|->)?\s*([-+]?\d+\.?\d*(?:e[-+]?\d+)?)[\s,;]*"
)
"""A line of a header, such as '# Null_value: 0'."""
_OTHER_GRIDS = {
    "a CPS-3 grid": r"FSASCI\b",
    "an Esri grid": r"(?i)ncols\s+\d",
    "a Surfer grid": r"DSAA\b",
    # OpenWorks gives a turned one another origin and angle than the format's own.
    "a GXF grid": r"(?i)#(PTSEPARATION|RWSEPARATION)\b|(?-i:#GRID\s*$)",
    "a GOCAD surface": r"GOCAD TSurf\b",
}
_HEAD_LINES = 1000
"""OpenWorks writes 300 lines of comments before a grid's header."""


@dataclass(frozen=True)
class Picks:
    z: Array
    """The z on each trace, in the file's own unit; NaN where the horizon is absent."""
    stated: list[Statement]
    """What the file says of its domain and unit."""


def read_horizon(
    path: Path,
    geometry: Geometry,
    *,
    columns: list[str] | None = None,
    grid: tuple[int, int] | None = None,
    null: float | None = None,
    name: str | None = None,
) -> Picks:
    """``columns`` names the columns' roles where the file does not. With ``grid``, the first inline
    and crossline, the file is a matrix of z with a row to an inline. ``name`` picks one horizon.
    """
    head = [line[:500] for _, line in islice(read_lines(path), _HEAD_LINES)]
    for kind, start in _OTHER_GRIDS.items():
        if any(re.match(start, line.lstrip()) for line in head):
            raise InputError(f"{path} is {kind}: export it as ZMAP+, Irap classic or x, y, z")
    plain = [line for line in head if not REMARK.match(line)]
    is_zmap, is_irap = any(map(ZMAP.match, plain)), any(map(IRAP.match, plain[:1]))
    is_iesx = not columns and any(map(PROFILE.match, head))
    if (is_zmap or is_irap or is_iesx) and (grid or columns):
        raise InputError(f"{path} gives its own positions: leave out --grid and --columns")
    if is_zmap or is_irap:
        remarks = deque[str](maxlen=_HEAD_LINES)
        surface, nulls = (read_zmap if is_zmap else read_irap)(path, remarks), _Nulls(null, head)
        for row in surface.z:
            row[:] = nulls.removed(row)
        nulls.check(path)
        if np.isnan(z := surface.on(geometry)).all():
            x, y = surface.origin
            raise InputError(
                f"the grid in {path}, from x {x:.8g}, y {y:.8g}, lies on no trace "
                f"({_extent(geometry)}): check the coordinate systems, --x-byte and --y-byte"
            )
        header = [line for line in head if re.search(r"[^\W\deE]", line)]
        return Picks(z, stated_in(header) + stated_outright(remarks))
    parts = read_iesx(path) if is_iesx else _matrix(path, grid) if grid else read_parts(path)
    return _place(path, parts, geometry, columns, null, name)


def _matrix(path: Path, corner: tuple[int, int]) -> Iterator[Table]:
    lines: list[int] = []
    for part in read_parts(path):
        for line, z in zip(part.lines, part.values, strict=True):
            inline, crosslines = corner[0] + len(lines), corner[1] + np.arange(len(z))
            values = np.column_stack([np.full(len(z), inline), crosslines, z])
            names = ["inline", "crossline", "z"]
            yield Table(values, np.full(len(z), line), names, part.preamble, [], part.remarks)
            lines.append(line)
    steps = np.diff(lines)
    for line in np.array(lines[:-1])[steps > steps.min(initial=len(steps) + 2)][:1]:
        raise InputError(
            f"{path} has a blank row after line {line}, which may be an inline: fill it with "
            "NaN, or remove it"
        )


def _place(
    path: Path,
    parts: Iterator[Table],
    geometry: Geometry,
    columns: list[str] | None,
    null: float | None,
    name: str | None,
) -> Picks:
    if (first := next(parts, None)) is None:
        raise InputError(f"{path} has no picks")
    readings = [
        _Reading(path, roles, Placer(geometry), _Nulls(null, first.preamble), name)
        for roles in possible_roles(path, first, columns, geometry)
    ]
    for part in chain([first], parts):
        for reading in readings:
            reading.add(part)
    if name is not None and not readings[0].is_named:
        held = _listed(readings[0].names) or "none"
        raise InputError(f"{path} has no horizon {name!r}: it names {held}")
    landed = [(each, each.placer.z) for each in readings if each.placer.z is not None]
    if not landed:
        pairs = (zip(each.roles, first.values[0], strict=False) for each in readings)
        read_as = " or ".join(", ".join(f"{r} {v:.10g}" for r, v in each if r) for each in pairs)
        raise InputError(
            f"no point of {path} lies on a trace ({_extent(geometry)}; line {first.lines[0]} is "
            f"read as {read_as}): check --columns, --inline-byte and --crossline-byte"
        )
    if len(landed) > 1:
        options = " or ".join(",".join(each.roles) for each, _ in landed)
        raise InputError(f"{path} fits the data in two ways: give --columns {options}")
    reading, z = landed[0]
    reading.check()
    return Picks(z, stated_of_z(first, reading.roles, reading.labels))


class _Nulls:
    """The values that mean absent: ``null`` if it is given, or else the usual ones and any that the
    header states."""

    def __init__(self, null: float | None, header: list[str]) -> None:
        stated = (_STATED_NULL.fullmatch(line[:200]) for line in header)
        self._certain = [float(each[1]) for each in stated if each] if null is None else [null]
        self._null, self._met = null, set[float]()
        self._least, self._most = 0.0, -np.inf

    def removed(self, z: Array) -> Array:
        nulls = np.isin(z, [*self._certain, *(NULLS if self._null is None else ())])
        picks = is_defined(z) & ~nulls
        self._met |= {*z[nulls]} - {*self._certain}
        self._least, self._most = (
            z[picks].min(initial=self._least),
            z[picks].max(initial=self._most),
        )
        return np.where(picks, z, np.nan)

    def check(self, path: Path) -> None:
        for value in (each for each in self._met if self._least < each < self._most):
            raise InputError(
                f"{value:g} in {path} may be a pick or a null: give --null {value:g} if it is a "
                "null, or else --null 1e30"
            )


class _Reading:
    """One possible assignment of roles to a table's columns. Its errors are raised only if it turns
    out to be the right one."""

    def __init__(
        self, path: Path, roles: list[str], placer: Placer, nulls: _Nulls, name: str | None
    ) -> None:
        self.roles, self.placer, self.names = roles, placer, Counter[str]()
        self._path, self._nulls, self._name = path, nulls, name
        self._landed, self._fault, self.is_named = Counter[str](), "", False
        self.labels = set[str]()

    def add(self, table: Table) -> None:
        values, lines, words = table.values, table.lines, horizon_names(table)
        names = np.array([" ".join(row) for row in words])
        self.names.update(names.tolist())
        wanted = np.arange(len(lines))
        if self._name is not None:
            wanted = np.flatnonzero([self._name in (*row, " ".join(row)) for row in words])
            values, lines = values[wanted], lines[wanted]
            self.is_named |= bool(wanted.size)
        given = {role: values[:, at] for at, role in enumerate(self.roles) if role}
        z = self._nulls.removed(given.pop("z"))
        pairs = [pair for pair in (("inline", "crossline"), ("x", "y")) if {*pair} <= given.keys()]
        placed = self.placer.add(Points(z, **{key: given[key] for key in chain(*pairs)}))
        self.labels |= z_labels(table, wanted[placed.landed])
        lost = np.all([~np.isfinite(given[a]) | ~np.isfinite(given[b]) for a, b in pairs], axis=0)
        for rows, fault in (
            (lost & ~np.isnan(z), "has a z but no position: correct or remove it"),
            (placed.clashing, "gives a second z for one position: keep one horizon to a file"),
        ):
            for line in lines[rows][:1]:
                self._fault = self._fault or f"{self._path} line {line} {fault}"
        if words and self._name is None:
            self._landed.update(names[placed.landed].tolist())

    def check(self) -> None:
        # A name with a pick or two on a long line is that of another line, which crosses it.
        few = 3 if max(self._landed.values(), default=0) > 30 else 0
        if len(names := Counter({k: n for k, n in self._landed.items() if n > few})) > 1:
            raise InputError(
                f"{self._path} holds {_listed(names)}: pick one with --horizon-name or --base-name"
            )
        if self._fault:
            raise InputError(self._fault)
        self._nulls.check(self._path)


def _listed(names: Counter[str]) -> str:
    return ", ".join(f"{name} ({count:,} picks)" for name, count in islice(names.items(), 30))


def _extent(geometry: Geometry) -> str:
    geometry = geometry.part(geometry.numbered)
    spans = [f"{key} {v.min():.8g} to {v.max():.8g}" for key, v in geometry._asdict().items()][:4]
    return "the traces have " + ", ".join(spans)
