"""Horizons: read one, and find its z on each trace of a volume."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from isofreq.basics.arrays import Array, is_defined
from isofreq.basics.errors import InputError
from isofreq.catalog import TIME
from isofreq.files.tables import Table, read_table
from isofreq.files.volume import Geometry, Volume

NULLS = (-999.0, -999.25, -999.99, -9999.0, -9999.25, -99999.0, -999999.0)
"""Besides blanks, words such as NaN, and anything as large as 1e30."""
_NUMBERS = r"s?([-_ ]?(3d|n[ro]\.?|num(ber)?))?"
_ROLES = {
    "inline": r"(in-?_? ?line|il|inl|iline|line)" + _NUMBERS,
    "crossline": r"(cross-?_? ?line|x-?_?line|xl|crl|trace)" + _NUMBERS,
    "x": r"((cdp|utm)[-_ ]?)?x([-_ ]?(coord\w*|utm))?|east(ing)?",
    "y": r"((cdp|utm)[-_ ]?)?y([-_ ]?(coord\w*|utm))?|north(ing)?",
    "z": r"(z|t|twt|time|depth|tvd(ss)?)([-_ ]?(value|ms|s|m|ft))?",
}
_UNITS = {"ms": "ms|msec", "s": "s|sec|seconds", "m": "m|meters?|metres?", "ft": "ft|feet"}
_UNNAMED = {
    3: ("inline crossline z", "x y z"),
    5: ("x y inline crossline z", "inline crossline x y z"),
}


@dataclass(frozen=True)
class Picks:
    z: Array
    """For each trace, as the file has it; NaN where the horizon is absent."""
    unit: str | None
    """As the file names it, if it does."""


@dataclass(frozen=True)
class HorizonFile:
    """A horizon's file, and what it does not say. The names are those of the command's flags."""

    path: Path
    columns: list[str] | None = None
    grid: tuple[int, int] | None = None
    null: float | None = None
    z_unit: str | None = None
    negate: bool = False

    @property
    def title(self) -> str:
        return Path(self.path).stem

    def z_on(self, volume: Volume, geometry: Geometry) -> Array:
        """For each trace, in library units."""
        picks = read_horizon(
            Path(self.path), geometry, columns=self.columns, grid=self.grid, null=self.null
        )
        z, own, unit = picks.z, volume.units.z, self.z_unit or picks.unit
        if self.negate:
            z *= -1
        if unit not in (None, "samples", own, *(["s"] if volume.units == TIME else [])):
            raise InputError(
                f"the horizon is in {unit} and the data are in {own}: convert one, "
                "or give --depth or --z-unit"
            )
        if unit is None and volume.units == TIME:
            end = geometry.start.max() + volume.dt * volume.shape[1]
            for value in z[(z > 0) & (z <= end)][:1]:
                raise InputError(
                    f"the z of {value:g} in {self.path} may be seconds: "
                    "give --z-unit s or --z-unit ms"
                )
        if unit == "samples":
            z *= volume.dt
            z += geometry.start
        elif unit != "s":
            z /= 1000
        return z


def read_horizon(
    path: Path,
    geometry: Geometry,
    *,
    columns: list[str] | None = None,
    grid: tuple[int, int] | None = None,
    null: float | None = None,
) -> Picks:
    """Read OpendTect's export, or a plain table of inline, crossline, z or of x, y, z.

    ``columns`` names the columns' roles where the file does not. With ``grid``, the first inline
    and crossline, the file is a matrix of z with a row to an inline.
    """
    table = read_table(path)
    if grid:
        steps = np.diff(table.lines)
        for line in table.lines[:-1][steps > steps.min(initial=len(steps) + 2)][:1]:
            raise InputError(
                f"{path} has a blank row after line {line}, which may be an inline: fill it with "
                "NaN, or remove it"
            )
        rows, across = np.indices(table.values.shape).reshape(2, -1)
        values = np.column_stack([grid[0] + rows, grid[1] + across, table.values.ravel()])
        table, columns = Table(values, table.lines[rows], None, []), ["inline", "crossline", "z"]
    names = _names(table)
    readings = []
    for roles in _possible_roles(path, table, columns, names):
        points = {role: table.values[:, at] for at, role in enumerate(roles) if role}
        present = _is_pick(path, points["z"], null)
        points = {role: values[present] for role, values in points.items()}
        picks = _on_traces(path, points, table.lines[present], geometry)
        if not np.isnan(picks).all():
            readings.append((roles, picks))
    if not readings:
        raise InputError(
            f"no point of {path} lies on a trace ({_extent(geometry)}): check --columns, "
            "--inline-byte and --crossline-byte"
        )
    if len(readings) > 1:
        options = " or ".join(",".join(roles) for roles, _ in readings)
        raise InputError(f"{path} fits the data in two ways: give --columns {options}")
    roles, picks = readings[0]
    z_name = names[roles.index("z")].lower() if names else ""
    stated = [
        unit for unit, word in _UNITS.items() if re.search(rf"[(\[_ ]({word})[)\]]?$", z_name)
    ]
    return Picks(picks, stated[0] if stated else None)


def _is_pick(path: Path, z: Array, null: float | None) -> Array:
    """With ``null`` given, the usual null values are picks."""
    defined = is_defined(z)
    if null is not None:
        return defined & (z != null)
    usual = np.isin(z, NULLS)
    picks = z[defined & ~usual]
    for value in z[usual & (z > picks.min(initial=0)) & (z < picks.max(initial=-np.inf))][:1]:
        raise InputError(
            f"{value:g} in {path} may be a pick or a null: give --null {value:g} if it is a null, "
            "or else --null 1e30"
        )
    return defined & ~usual


def _names(table: Table) -> list[str] | None:
    """OpendTect lists the columns one to a line, as '# 3: Inline'."""
    listed = [re.fullmatch(r'[#"\s]*\d+: *(.*?)[";,\s]*', line) for line in table.preamble]
    names = [match[1] for match in listed if match]
    return names if len(names) == table.values.shape[1] else table.names


def _possible_roles(
    path: Path, table: Table, columns: list[str] | None, names: list[str] | None
) -> list[list[str]]:
    count = table.values.shape[1]
    if columns:
        roles = [_role(name) for name in columns]
        if len(roles) > count or not _is_complete(roles):
            raise InputError(
                f"--columns must name z, and inline and crossline or x and y, among the {count} "
                f"columns of numbers in {path}; - skips one"
            )
        return [roles]
    roles = [_role(name) for name in names or ()]
    if roles.count("") == 1 and "z" not in roles:  # Headed by the horizon's own name.
        roles[roles.index("")] = "z"
    if _is_complete(roles):
        return [roles]
    # Whatever a header does say must not be contradicted.
    words = re.split(r'[\s,;|"#]+', table.preamble[-1]) if table.preamble else []
    said = [role for role in map(_role, words) if role not in ("", "z")]
    orders = [order.split() for order in _UNNAMED.get(count, ())]
    orders = [order for order in orders if len(said) < 2 or said == [r for r in order if r in said]]
    if not orders:
        raise InputError(
            f"{path} has {count} columns of numbers and does not name each: give --columns, such "
            "as inline,crossline,z, or --grid if it is a matrix"
        )
    return orders


def _role(name: str) -> str:
    bare = re.sub(r"[(\[].*", "", name).strip(' "').lower()
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, bare)), "")


def _is_complete(roles: list[str]) -> bool:
    named = [role for role in roles if role]
    placed = {"inline", "crossline"} <= {*named} or {"x", "y"} <= {*named}
    return placed and "z" in named and len(named) == len({*named})


def _on_traces(path: Path, points: dict[str, Array], lines: Array, geometry: Geometry) -> Array:
    """By inline and crossline if both have them, or else by coordinates."""
    from scipy.spatial import KDTree

    numbered = {"inline", "crossline"} <= points.keys() and (
        geometry.inline.any() or "x" not in points
    )
    keys = ("inline", "crossline") if numbered else ("x", "y")
    where = np.column_stack([points[key] for key in keys])
    traces = np.column_stack([getattr(geometry, key) for key in keys])
    for line in lines[~np.isfinite(where).all(axis=1)][:1]:
        raise InputError(f"{path} line {line} has a z but no position: correct or remove it")
    radius, norm = 0.01, 2.0
    if not numbered and (to_bins := _to_bins(geometry)) is not None:
        where, traces, radius, norm = where @ to_bins, traces @ to_bins, 0.501, np.inf
    elif not numbered:
        distinct = np.unique(traces, axis=0)
        if len(distinct) < 2:
            return np.full(len(traces), np.nan)
        # Up to a square bin's corner, and so short of the next trace.
        radius = 0.71 * np.median(KDTree(distinct).query(distinct[:10_000], k=2)[0][:, 1])
    distances, nearest = KDTree(where).query(traces, k=2, p=norm, distance_upper_bound=radius)
    z, where = np.append(points["z"], np.nan), np.vstack([where, [np.nan, np.nan]])
    best, second = nearest.T
    twice = np.isfinite(distances[:, 1]) & (where[best] == where[second]).all(axis=1)
    for pair in nearest[twice & (z[best] != z[second])][:1]:
        one, other = sorted(lines[pair])
        raise InputError(
            f"{path} lines {one} and {other} give two z for one position: "
            "keep one horizon to a file"
        )
    return z[best]


def _to_bins(geometry: Geometry) -> Array | None:
    """The matrix that turns x and y into a count of bins, if the traces lie on a cube's grid."""
    numbered = np.flatnonzero(geometry.numbered)
    if not numbered.size:
        return None
    lines = np.column_stack([geometry.inline[numbered], geometry.crossline[numbered]])
    places = np.column_stack([geometry.x[numbered], geometry.y[numbered]])
    bins = (lines - lines[0]) / np.maximum(np.gcd.reduce(lines - lines[0]), 1)
    matrix: Array = np.linalg.lstsq(places - places[0], bins)[0]
    fits = np.abs((places - places[0]) @ matrix - bins).max() < 0.25
    return matrix if fits and np.linalg.cond(matrix) < 100 else None


def _extent(geometry: Geometry) -> str:
    spans = [f"{key} {v.min():.8g} to {v.max():.8g}" for key, v in geometry._asdict().items()][:4]
    return "the traces have " + ", ".join(spans)
