"""What the labels of an xarray object mean. Nothing else looks at the names of its axes.

xarray is imported only by those who bring it or ask for it.
"""

import json
import re
import sys
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import DEPTH, FEET, METRES, TIME, Units
from isofreq.catalog.job import DT, checked_dt
from isofreq.io.segy.headers import scaled

_DOMAINS = {"time": TIME, "twt": TIME, "depth": DEPTH, "tvd": DEPTH, "tvdss": DEPTH, "md": DEPTH}
_EITHER_DOMAIN = ("z", "t", "samples")
"""Other names of a vertical axis, which may merely count samples."""
_ROLES = {
    "inline": ("inline", "iline", "il", "inlines", "ilines"),
    "crossline": ("crossline", "xline", "xl", "crosslines", "xlines", "cdp"),
    "x": ("x", "cdp_x"),
    "y": ("y", "cdp_y"),
    "gather": ("offset", "angle", "azimuth"),
}
_NEVER_VERTICAL = ("trace", "traces", "shot", "channel", "receiver", "frequency")
_SCALE, _SHIFT = "isofreq_scale", "isofreq_shift"
"""A result's vertical coordinate has these attributes if the user's dt or t0 gave it its meaning.
The time in seconds is its value times the scale, plus the shift."""
_UNITS = {
    "s": (1.0, TIME),
    "ms": (1e-3, TIME),
    "us": (1e-6, TIME),
    "m": (1e-3, METRES),
    "km": (1.0, METRES),
    "ft": (1e-3, FEET),
    "kft": (1.0, FEET),
}
"""For each unit, its size in library units, and its domain."""
_SPELLINGS = {"sec": "s", "second": "s", "msec": "ms", "millisecond": "ms", "microsecond": "us"}
_SPELLINGS |= {"μs": "us", "µs": "us", "meter": "m", "metre": "m", "feet": "ft", "foot": "ft"}
_SURELY_SECONDS = 0.0101
"""Up to this step, an axis without a unit is in seconds: no survey is sampled finer in ms."""
_LIKELY_SECONDS = 0.0161
"""From this step to 0.1 it is as likely a site survey in ms."""


class Vertical(NamedTuple):
    dt: float
    start: float
    units: Units | None
    """None if the labels do not say whether it is time or depth."""
    coordinate: Hashable | None = None
    scale: float = 1.0
    """The factor from that coordinate's unit to the library's."""
    is_plain: bool = True
    """Whether the coordinate means this by itself, without the user's dt or t0."""


def is_labelled(value: Any) -> bool:
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(value, xarray.DataArray | xarray.Dataset)


def role_of(name: Hashable) -> str | None:
    """What an axis or a coordinate of this name tells: "inline", "crossline", "x" and so on."""
    return next((role for role, names in _ROLES.items() if str(name).lower() in names), None)


def is_vertical(name: Hashable) -> bool:
    return domain_of(name) is not None or str(name).lower() in (*_EITHER_DOMAIN, "sample")


def domain_of(name: Hashable) -> Units | None:
    """Time or depth, if a name such as ``twt`` or ``depth_m`` tells."""
    return _DOMAINS.get(_name_and_unit(name)[0])


def values_in(given: Any, *, traces: bool = False) -> Any:
    """A DataArray as it is, or the one that a Dataset is about, with x and y as coordinates.

    ``traces`` passes over variables with frequencies, which are results that were added to it.
    """
    if not hasattr(given, "data_vars"):
        return given
    places = _places_in(given)
    given = given.drop_vars([name for name in given.data_vars if role_of(name) in ("x", "y")])
    known = {role_of(name) for name in given.coords}
    lines = [name for name in given.data_vars if role_of(name)]
    given = given.drop_vars([name for name in lines if role_of(name) in known])
    given = given.set_coords([name for name in lines if name in given]).assign_coords(places)
    numeric = {name: each for name, each in given.data_vars.items() if each.dtype.kind in "fiu"}
    if traces:
        numeric = {k: v for k, v in numeric.items() if "frequency" not in v.dims} or numeric
    most = max((each.ndim for each in numeric.values()), default=0)
    names = [name for name, each in numeric.items() if each.ndim == most]
    if len(names) != 1:
        raise InputError(
            f"the Dataset holds {', '.join(map(str, names)) or 'no numbers'}: pick one variable, "
            f"as in dataset[{names[0] if names else 'data'!r}]"
        )
    values, notes = given[names[0]], _segysak_notes(given)
    if notes.get("vert_domain"):
        notes = _segysak_notes(values) | {"vert_domain": notes["vert_domain"]}
        values = values.assign_attrs(seisnc=json.dumps(notes))
    return values


def without_fill_value(array: Any) -> Any:
    """A file that was opened without decoding still holds its value for undefined."""
    fill = array.attrs.get("_FillValue", array.attrs.get("missing_value"))
    is_number = isinstance(fill, int | float | np.number) and np.isfinite(fill) and fill != 0
    return array.where(array != fill) if is_number else array


def vertical_dim(array: Any) -> Hashable:
    """Find the vertical axis by its name, a coordinate's name or a unit. Failing that, take the
    last axis that could be it."""
    free = [d for d in array.dims if not role_of(d) and str(d).lower() not in _NEVER_VERTICAL]
    for found in (
        [dim for dim in free if domain_of(dim) == TIME],
        [dim for dim in free if domain_of(dim)],
        *([dim for dim in free if str(dim).lower() == name] for name in _EITHER_DOMAIN),
        [dim for dim in free if _named_along(array, dim)],
        [dim for dim in free if _UNITS.get(_stated_unit(array[dim]), (0, None))[1] == TIME],
    ):
        if len(found) == 1:
            return found[0]
        if found:
            free = []
            break
    last = array.dims[-1] if array.dims else None
    if last in free:
        return last
    if role_of(last) in ("x", "y"):
        if last not in array.coords:
            warn(f"no axis is named 'time' or 'depth', so the last one, {last!r}, is taken for it")
            return last
    elif len(free) == 1:
        return free[0]
    raise InputError(
        f"which of the axes {', '.join(map(str, array.dims))} is time or depth is not clear: "
        "name that one alone 'time' or 'depth'"
    )


def vertical_of(array: Any, dim: Hashable, dt: float | None) -> Vertical:
    """``dt``, if given, settles a unit that the coordinate does not state."""
    name = _vertical_coordinate(array, dim)
    domain = domain_of(name) or _segysak_domain(array)
    if name not in array.coords:
        return Vertical(checked_dt(dt), 0.0, domain)
    z, stated, units = z_of(array[name], f"the coordinate {name!r}")
    known = stated or segysak_scale(array, name)
    if len(z) < 2:
        return Vertical(checked_dt(dt), float(z[0]) * (known or 0), units or domain)
    step = (float(z[-1]) - float(z[0])) / (len(z) - 1)
    if not (step > 0 and np.allclose(np.diff(z.astype(float)), step, 0.01, 0)):
        raise InputError(f"the coordinate {name!r} must ascend evenly: sort or resample the traces")
    scale = known or _unstated_scale(name, step, dt, domain)
    own = float(f"{step * scale:.6g}")
    if dt is not None and abs(checked_dt(dt) / own - 1) > 1e-4:
        raise InputError(f"dt={dt:g}, and the coordinate {name!r} says {own:g}: correct one")
    # A float32 coordinate must not move the traces off their grid.
    start = float(f"{z[0]:.7g}" if z.dtype == np.float32 else z[0]) * scale
    is_plain = bool(known) or (scale == _likely_scale(step) and not _is_unclear(step, domain))
    return Vertical(checked_dt(dt or own), start, units or domain, name, scale, is_plain)


def with_meaning(coordinate: Any, vertical: Vertical, start: float) -> Any:
    """The vertical coordinate of a result, which remembers the dt and t0 that the user stated."""
    if vertical.is_plain and start == vertical.start:
        return coordinate
    shift = coordinate.attrs.get(_SHIFT, 0.0) + start - vertical.start
    return coordinate.assign_attrs({_SCALE: vertical.scale, _SHIFT: shift})


def z_of(array: Any, what: str) -> tuple[Array, float | None, Units | None]:
    """The times or depths; and if they state a unit, its size in library units and its domain."""
    z, unit = array.values, _stated_unit(array)
    if z.dtype.kind == "m":
        z, unit = z / np.timedelta64(1, "s"), "s"
    if z.dtype.kind not in "fiu":
        raise InputError(f"{what} must hold times or depths, not {z.dtype}")
    if unit and unit not in (*_UNITS, DEPTH.library_z):
        raise InputError(f"{what} is in {unit!r}: use one of {', '.join(_UNITS)}")
    scale, units = (1.0, DEPTH) if unit == DEPTH.library_z else _UNITS.get(unit, (None, None))
    if scale := scale or array.attrs.get(_SCALE):
        z = z + shift / scale if (shift := array.attrs.get(_SHIFT)) else z
    return z, scale, units


def segysak_scale(array: Any, name: Hashable) -> float | None:
    """The scale of SEGY-SAK's sample axis, which is in ms, m or ft; None for other arrays."""
    return 1e-3 if name == "samples" and "sample_rate" in _segysak_notes(array) else None


def flattened(array: Any, sizes: Mapping[Hashable, int]) -> Array:
    """Repeated along those of these axes that it lacks, and flattened in their order."""
    return np.asarray(array.variable.set_dims(sizes).transpose(*sizes).values).ravel()


def position_names(array: Any, dims: Sequence[Hashable]) -> dict[str, Hashable]:
    """The coordinates over these axes that give the line numbers, x and y."""
    found: dict[str, Hashable] = {}
    for name in sorted(array.coords, key=lambda name: str(name).lower().startswith("cdp")):
        role, values = role_of(name), array[name]
        if role is None or role in ("gather", *found) or not {*values.dims} <= {*dims}:
            continue
        if values.dtype.kind in "fiu" and (role in ("x", "y") or _are_whole(values.values)):
            found[role] = name
        elif role in ("inline", "crossline") and str(name).lower() != "cdp":
            raise InputError(f"the coordinate {name!r} must hold whole line numbers")
    return found


def positions_of(array: Any, dims: Sequence[Hashable]) -> dict[str, Array]:
    """The line numbers, x and y that its coordinates give, each flattened over these axes."""
    sizes = {dim: array.sizes[dim] for dim in dims}
    return {
        role: np.nan_to_num(flattened(array[name], sizes)).astype(
            float if role in ("x", "y") else np.int32
        )
        for role, name in position_names(array, dims).items()
    }


def inherited(array: Any) -> dict[str, Any]:
    """The attributes that tell what its axes mean, which a result needs too."""
    return {name: value for name, value in array.attrs.items() if name == "seisnc"}


def frequency_coordinate(frequencies: Sequence[float], units: Units) -> Any:
    return "frequency", np.array(frequencies), {"units": units.frequency}


def _are_whole(numbers: Array) -> bool:
    return bool((np.abs(numbers.astype(float)) < 2**31).all() and not (numbers % 1).any())


def _places_in(dataset: Any) -> dict[str, Any]:
    """Its x and y, under those names, so that a result can be put back beside cdp_x and cdp_y."""
    notes, places = _segysak_notes(dataset), {}
    for name in sorted(dataset.variables, key=lambda name: str(name).lower() in ("x", "y")):
        role, values = role_of(name), dataset[name].variable
        is_raw = notes.get("coord_scaled") is False and str(name).startswith("cdp_")
        if role in ("x", "y") and is_raw:
            scalar = np.array(notes.get("coord_scalar") or 1)
            places[role] = values.copy(data=scaled(values.values, scalar))
        elif role in ("x", "y") and (name in dataset.data_vars or role in places):
            places[role] = values
    return places


def _name_and_unit(name: Hashable) -> tuple[str, str]:
    """Split a name such as ``twt_ms`` or ``Depth (m)`` into a name and a unit."""
    first, *rest = re.findall(r"[^\W_]+", str(name).lower()) or [""]
    return (first, rest[0]) if len(rest) == 1 and rest[0] in _UNITS else (str(name).lower(), "")


def _named_along(array: Any, dim: Hashable) -> list[Hashable]:
    """The coordinates of this one axis that are named for time or depth."""
    along = [k for k, v in array.coords.items() if v.dims == (dim,) and v.dtype.kind in "fium"]
    return sorted(filter(domain_of, along), key=lambda name: domain_of(name) != TIME)


def _vertical_coordinate(array: Any, dim: Hashable) -> Hashable:
    """The coordinate that gives the times: the axis's own, unless that is absent or only counts
    samples."""
    own = array[dim]
    only_counts = own.dtype.kind in "iu" and (np.diff(own) == 1).all() and not _stated_unit(own)
    others = [name for name in _named_along(array, dim) if name != dim]
    return others[0] if others and only_counts else dim


def _likely_scale(step: float) -> float:
    return 1.0 if step <= _LIKELY_SECONDS else 1e-3


def _is_unclear(step: float, domain: Units | None) -> bool:
    return (domain is None and step == 1) or _LIKELY_SECONDS < step < DT.high * 0.999


def _unstated_scale(name: Hashable, step: float, dt: float | None, domain: Units | None) -> float:
    large, small = ("km", "m") if domain == DEPTH else ("s", "ms")
    if dt is not None:
        fitting = [k for k in (1.0, 1e-3, 1e-6) if abs(step * k / checked_dt(dt) - 1) < 1e-4]
        if fitting or step == 1:
            return fitting[0] if fitting else checked_dt(dt)
    elif _is_unclear(step, domain):
        raise InputError(
            f"the coordinate {name!r} goes in steps of {step:g}, which may be "
            f"{'samples' if step == 1 else large} or {small}: give dt= in {large}, or give the "
            "coordinate a 'units' attribute"
        )
    elif _SURELY_SECONDS < step <= _LIKELY_SECONDS:
        warn(f"the coordinate {name!r} has no 'units' attribute, and is taken to be in {large}")
    return _likely_scale(step)


def _segysak_domain(array: Any) -> Units | None:
    notes = _segysak_notes(array)
    if str(notes.get("vert_domain")).lower() != "depth":
        return None
    return {"m": METRES, "ft": FEET}.get(notes.get("measurement_system", ""), DEPTH)


def _stated_unit(array: Any) -> str:
    mdio = array.attrs.get("unitsV1") or {}
    unit = str(array.attrs.get("units") or mdio.get("time") or mdio.get("length") or "")
    unit = unit.lower().strip() or _name_and_unit(array.name)[1]
    return _SPELLINGS.get(unit, _SPELLINGS.get(unit.removesuffix("s"), unit))


def _segysak_notes(given: Any) -> dict[str, Any]:
    with suppress(KeyError, TypeError, ValueError):
        return dict(json.loads(given.attrs["seisnc"]))
    return {}
