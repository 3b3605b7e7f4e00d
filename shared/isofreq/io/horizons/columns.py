"""What each column of a horizon's table is."""

import re
from pathlib import Path

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.horizons.vertical import Statement, stated_in, stated_outright
from isofreq.io.tables import Table
from isofreq.io.volume import Geometry

_NUMBERS = r"s?([-_ ]?(3d|n[ro]\.?|num(ber)?))?"
_ROLES = {
    "inline": r"(in-?_? ?line|il|inl|iline|line)" + _NUMBERS,
    "crossline": r"(cross-?_? ?line|x-?_?line|xl|crl|trace)" + _NUMBERS,
    "x": r"((cdp|utm)[-_ ]?)?x([-_ ]?(coord\w*|utme?))?|east(ing)?",
    "y": r"((cdp|utm)[-_ ]?)?y([-_ ]?(coord\w*|utmn?))?|north(ing)?",
    "z": r"(z|t|(z[-_ ]?)?(twt|time|depth|tvd(ss)?))([-_ ]?value)?",
}
_UNIT = r"[-_ ]?(ms|s|m|ft|msec|(milli)?seconds|met(er|re)s|feet)"
_LABEL = re.compile(
    r"(?P<domain>(?i:depth|tvd|tvdss|time|twt))|(?P<unit>m|(?i:ms|ft|feet|met(?:er|re)s))"
)
"""A cell with just this word states z's domain or unit. A capital M may be a pick's status."""
_OTHER_TEXT = re.compile(
    r"(?i)(2d|seismic)?[-_ ]?(line|survey|dataset|interpreter|comment|remark|status|z unit).*"
)
"""The names of text columns that do not hold a horizon's name."""
_UNNAMED = {
    3: ("inline crossline z", "x y z"),
    5: ("x y inline crossline z", "inline crossline x y z"),
}


def possible_roles(
    path: Path, table: Table, columns: list[str] | None, geometry: Geometry
) -> list[list[str]]:
    """The possible readings of the table. Each lists a role for every column, or "" for none."""
    count = table.values.shape[1]
    if columns:
        roles = [_role(name) for name in columns]
        if len(roles) > count or not _is_complete(roles):
            raise InputError(
                f"--columns must name z, and inline and crossline or x and y, among the {count} "
                f"columns of numbers in {path}; - skips one"
            )
        return [roles]
    roles = [_role(name) for name in table.names or ()]
    if roles.count("") == 1 and "z" not in roles:  # Headed by the horizon's own name.
        roles[roles.index("")] = "z"
    if _is_complete(roles):
        return [roles]
    # Whatever a header does say must not be contradicted.
    words = re.split(r'[\s,;|"#]+', table.preamble[-1]) if table.preamble else []
    said = [role for role in map(_role, words) if role not in ("", "z")]
    orders = [order.split() for order in _UNNAMED.get(count, ())]
    orders = [order for order in orders if len(said) < 2 or said == [r for r in order if r in said]]
    orders = [order for order in orders if count == 3 or _has_coordinates(table, order, geometry)]
    if not orders:
        first = " ".join(f"{value:.10g}" for value in table.values[0, :8])
        inlines, crosslines = (len(each.numbers) for each in geometry.lines())
        is_matrix = not table.preamble and (inlines, crosslines) == table.values.shape
        matrix = ", or --grid if it is a matrix whose rows are the inlines, in rising order"
        raise InputError(
            f"{path} has {count} columns of numbers ({first}) and does not say which to use: give "
            "--columns with inline, crossline, x, y, z or - for each" + matrix * is_matrix
        )
    return orders


def z_labels(table: Table, rows: Array) -> set[str]:
    """What columns of text say of the domain or the unit of these rows."""
    columns = [each for each in table.words if re.search("(?i)domain|unit|uom", each[0] or "")]
    labels = {f"{name}: {word}" for name, words in columns for word in {words[at] for at in rows}}
    labels = {re.sub("(?i)^(units?|uom):", "Z unit:", label) for label in labels}
    rest = [each for each in table.words if each not in columns]
    for word in {w[at] for name, w in rest if not _OTHER_TEXT.fullmatch(name or "") for at in rows}:
        if label := _LABEL.fullmatch(word):
            labels.add(f"Z {label.lastgroup}: {word}")
        elif re.search("(?i)depth|tvd|time|twt", word):  # A name such as Top_depth.
            labels.add(word)
    return labels


def stated_of_z(table: Table, roles: list[str], labels: set[str]) -> list[Statement]:
    header = [*table.preamble, *sorted(labels)]
    names, later = [*(table.names or ())], stated_outright(table.remarks)
    if not {*map(_role, names)} - {"", "z"}:  # It may be a title with a word for each column.
        return stated_in(header) + later
    return stated_in(header, names.pop(roles.index("z")), names) + later


def horizon_names(table: Table) -> list[tuple[str, ...]]:
    """Each row's text cells that may name its horizon."""
    columns = [words for name, words in table.words if not _OTHER_TEXT.fullmatch(name or "")]
    return list(zip(*columns, strict=True))


def _has_coordinates(table: Table, order: list[str], geometry: Geometry) -> bool:
    """Whether the columns taken for x and y really are coordinates, and not z and an attribute.
    They must lie near the traces, or form a rectangular grid with the line numbers."""
    at = [order.index(role) for role in ("x", "y", "inline", "crossline")]
    rows = table.values[:, at][(np.abs(table.values[:, at]) < 1e12).all(axis=1)]
    places, lines = rows[:, :2], rows[:, 2:]
    if not places.any():  # Its writer knew none.
        return bool(len(rows))
    low, high = (np.array([f(geometry.x), f(geometry.y)]) for f in (np.min, np.max))
    margin = 0.01 * np.abs(high)
    if ((places >= low - margin) & (places <= high + margin)).all(axis=1).any():
        return True
    lines, places = lines - lines[0], places - places[0]
    steps, _, rank, _ = np.linalg.lstsq(lines, places)
    sizes = np.hypot(*steps.T)
    if rank < 2:
        return bool(not high.any() and np.abs(lines @ steps - places).max() < 0.25 * sizes.max())
    square = abs(steps[0] @ steps[1]) < 0.05 * sizes.prod()
    return bool(square and np.abs(lines @ steps - places).max() < 0.25 * sizes.min())


def _role(name: str) -> str:
    bare = re.sub(r"[(\[].*", "", name).strip(' "').lower()
    fitting = (role for role, words in _ROLES.items() if re.fullmatch(f"({words})({_UNIT})?", bare))
    return next(fitting, "")


def _is_complete(roles: list[str]) -> bool:
    named = [role for role in roles if role]
    placed = {"inline", "crossline"} <= {*named} or {"x", "y"} <= {*named}
    return placed and "z" in named and len(named) == len({*named})
