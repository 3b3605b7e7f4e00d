"""The axes of a labelled map or section, as a picture has them."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Units
from isofreq.io.volumes import labels
from isofreq.plotting.cells import Cells
from isofreq.plotting.ground import Ground
from isofreq.plotting.panels import Axis

_NAMES = {name: name.upper() for name in ("twt", "tvd", "tvdss")}


class Frame(NamedTuple):
    x: Axis
    y: Axis
    downward: bool = True
    aspect: float | None = None
    """A map's unit of y over its unit of x. With no coordinates, bins are taken to be square."""
    ground: Ground | None = None


def z_axis(start: float, dt: float, samples: int, units: Units = TIME) -> Axis:
    return Axis(_z_label(units), 1000 * (start + dt * np.arange(samples)))


def framed(values: Any, leading: Hashable | None) -> tuple[Any, Frame]:
    """As (..., x, y) on even axes. Time runs down a section, and inlines up a map."""
    dims = [dim for dim in values.dims if dim != leading]
    if len(dims) != 2:
        raise InputError(
            f"a picture takes a DataArray of one map or one section, not of the axes {dims}"
        )

    def is_vertical(dim: Hashable) -> bool:
        return labels.is_vertical(dim) or values[dim].attrs.get("units") in ("s", "ms")

    downward = any(map(is_vertical, dims))
    if downward:
        across, along = sorted(dims, key=is_vertical)
    else:
        along, across = dims
        if labels.role_of(along) in ("crossline", "x") or labels.role_of(across) in ("inline", "y"):
            across, along = dims
    given, values = values, _evened(values, across)
    values = _top_first(values, along) if downward else _evened(values, along)
    values = values.transpose(*[dim for dim in values.dims if dim == leading], across, along)
    x = _axis(values, across)
    if downward:
        return values, Frame(x, vertical_axis(values, along))
    if labels.role_of(along) == "inline" and not values[along].values.any():
        x = Axis("Trace", x.values)
    y = _axis(values, along)
    if min(len(x.values), len(y.values)) < 2:
        return values, Frame(x, y, False)
    ground = ground_of(given, across, along)
    square = float(np.diff(x.values[:2].astype(float))[0] / np.diff(y.values[:2].astype(float))[0])
    return values, Frame(x, y, False, ground.aspect if ground else square, ground)


def ground_of(values: Any, across: Hashable, along: Hashable) -> Ground | None:
    """From the coordinates x and y, if there are any."""
    found = labels.positions_of(values, [across, along])
    if not found.keys() >= {"x", "y"}:
        return None
    x = next(values[name] for name in values.coords if labels.role_of(name) == "x")
    places = found["x"] + 1j * found["y"]
    return Ground.fitted(
        values[across].values, values[along].values, places, x.attrs.get("units", "")
    )


def _evened(values: Any, dim: Hashable) -> Any:
    """Ascending, and in equal cells. Only lines may be spaced unevenly."""
    if dim not in values.coords:
        return values
    if values[dim].dtype.kind not in "fiu":
        raise InputError(f"the coordinate {dim!r} must hold numbers: replace it, or drop it")
    values = values if values.indexes[dim].is_monotonic_increasing else values.sortby(dim)
    places = values[dim].values.astype(float)
    is_lines = labels.role_of(dim) in ("inline", "crossline") or dim == "trace"
    if is_lines and values.indexes[dim].is_unique and not (places % 1).any():
        cells = Cells.of(places)
        if len(cells.places) != len(places) or (cells.places != places).any():
            values = values.reindex({dim: cells.lines}).assign_coords({dim: cells.places})
    elif not _is_even(places):
        raise InputError(f"the coordinate {dim!r} is not evenly spaced: reindex it")
    return values


def _top_first(values: Any, dim: Hashable) -> Any:
    """Times and depths rise downward. Elevations, which are mostly negative, fall."""
    z, _, units = labels.z_of(values[dim], f"the coordinate {dim!r}")
    is_time = units == TIME or str(dim).lower() in ("time", "twt")
    is_elevation = not is_time and z.min() + z.max() < 0
    return values.isel({dim: slice(None, None, -1)}) if (z[0] > z[-1]) != is_elevation else values


def _is_even(places: Array) -> bool:
    steps = np.diff(places.astype(float))
    return not steps.size or bool(steps.all() and np.allclose(steps, steps.mean(), 0.01, 0))


def _z_label(units: Units) -> str:
    return f"{'Time' if units == TIME else 'Depth'} ({units.z})"


def _axis(values: Any, dim: Hashable) -> Axis:
    role, unit = labels.role_of(dim), values[dim].attrs.get("units")
    unit = unit or ("Hz" if dim == "frequency" else None)
    name = role if role in ("inline", "crossline") and str(dim).lower() != "cdp" else str(dim)
    return Axis(str(name).capitalize() + (f" ({unit})" if unit else ""), values[dim].values)


def vertical_axis(values: Any, dim: Hashable) -> Axis:
    z, scale, units = labels.z_of(values[dim], f"the coordinate {dim!r}")
    if not _is_even(z):
        raise InputError(f"the coordinate {dim!r} is not evenly spaced: resample it")
    if scale is None or units is None:
        return Axis(_NAMES.get(str(dim).lower(), str(dim).capitalize()), z)
    return Axis(_z_label(units), 1000 * scale * z)
