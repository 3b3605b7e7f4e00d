"""The axes of a labelled map or section, as a picture has them."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Units
from isofreq.io.volume import Lines
from isofreq.io.volumes import labels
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
    label = f"{'Time' if units == TIME else 'Depth'} ({units.z})"
    return Axis(label, 1000 * (start + dt * np.arange(samples)))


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
    for dim in (across,) if downward else dims:
        values = _evened(values, dim)
    values = values.transpose(*[dim for dim in values.dims if dim == leading], across, along)
    x = _axis(values, across)
    if downward:
        return values, Frame(x, vertical_axis(values, along))
    if labels.role_of(along) == "inline" and not values[along].values.any():
        x = Axis("Trace", x.values)
    y = _axis(values, along)
    if min(len(x.values), len(y.values)) < 2:
        return values, Frame(x, y, False)
    ground = ground_of(values, across, along)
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
    """Ascending and even. A line that lies off the others' step takes the nearest place."""
    if dim not in values.coords:
        return values
    values = values if values.indexes[dim].is_monotonic_increasing else values.sortby(dim)
    places = values[dim].values.astype(float)
    if np.allclose(np.diff(places, 2), 0, atol=1e-6 * np.abs(places).max()):
        return values
    if (places % 1).any() or not values.indexes[dim].is_unique:
        raise InputError(f"the coordinate {dim!r} is not evenly spaced: reindex it")
    lines = Lines(places.astype(np.int64), np.ones(len(places)))
    step, origin = lines.step, lines.numbers[lines.on_step][0]
    first, last = (
        origin + step * n for n in ((places[0] - origin) // step, -((origin - places[-1]) // step))
    )
    even = np.arange(first, last + 1, step).astype(np.int64)
    return values.assign_coords({dim: lines.numbers}).reindex(
        {dim: even}, method="nearest", tolerance=step // 2
    )


def _axis(values: Any, dim: Hashable) -> Axis:
    role, unit = labels.role_of(dim), values[dim].attrs.get("units")
    name = role if role in ("inline", "crossline") and str(dim).lower() != "cdp" else str(dim)
    return Axis(str(name).capitalize() + (f" ({unit})" if unit else ""), values[dim].values)


def vertical_axis(values: Any, dim: Hashable) -> Axis:
    z, scale, units = labels.z_of(values[dim], f"the coordinate {dim!r}")
    if len(z) > 2 and not np.allclose(
        np.diff(z.astype(float)), (z[-1] - z[0]) / (len(z) - 1), 0.01
    ):
        raise InputError(f"the coordinate {dim!r} is not evenly spaced: resample it")
    if scale is None or units is None:
        return Axis(_NAMES.get(str(dim).lower(), str(dim).capitalize()), z)
    return Axis(z_axis(0, 0, 0, units).label, 1000 * scale * z)
