"""What the labels of an xarray object mean. Nothing else looks at the names of its axes.

xarray is imported only by those who bring it or ask for it.
"""

import json
import sys
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import DEPTH, FEET, METRES, TIME, Units
from isofreq.catalog.job import DT, checked_dt
from isofreq.io.segy.headers import scaled

_DOMAINS = {"time": TIME, "twt": TIME, "depth": DEPTH, "tvd": DEPTH, "tvdss": DEPTH}
_EITHER_DOMAIN = ("z", "t", "samples", "sample")
"""Other names of a vertical axis, which may merely count samples."""
_ROLES = {
    "inline": ("inline", "iline", "il", "inlines", "ilines"),
    "crossline": ("crossline", "xline", "xl", "crosslines", "xlines", "cdp"),
    "x": ("x", "cdp_x"),
    "y": ("y", "cdp_y"),
    "gather": ("offset", "angle", "azimuth"),
}
_UNITS = {
    "s": (1.0, TIME),
    "ms": (1e-3, TIME),
    "us": (1e-6, TIME),
    "m": (1e-3, METRES),
    "km": (1.0, METRES),
    "ft": (1e-3, FEET),
    "kft": (1.0, FEET),
}
"""Each unit in the library's, and its domain."""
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


def is_labelled(value: Any) -> bool:
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(value, xarray.DataArray | xarray.Dataset)


def role_of(name: Hashable) -> str | None:
    """What an axis or a coordinate of this name tells: "inline", "crossline", "x" and so on."""
    return next((role for role, names in _ROLES.items() if str(name).lower() in names), None)


def is_vertical(name: Hashable) -> bool:
    return str(name).lower() in (*_DOMAINS, *_EITHER_DOMAIN)


def values_in(given: Any) -> Any:
    """A DataArray as it is, or the one that a Dataset is about, with x and y as coordinates."""
    if not hasattr(given, "data_vars"):
        return given
    places = [name for name in given.variables if role_of(name) in ("x", "y")]
    segysak = _segysak_notes(given)
    if segysak.get("coord_scaled") is False:
        scalar = np.array(segysak.get("coord_scalar") or 1)
        given = given.assign(
            {n: given[n].copy(data=scaled(given[n].values, scalar)) for n in places}
        )
    given = given.set_coords([name for name in given.data_vars if role_of(name)])
    numeric = {name: each for name, each in given.data_vars.items() if each.dtype.kind in "fiu"}
    most = max((each.ndim for each in numeric.values()), default=0)
    names = [name for name, each in numeric.items() if each.ndim == most]
    if len(names) != 1:
        raise InputError(
            f"the Dataset holds {', '.join(map(str, names)) or 'no numbers'}: pick one variable, "
            f"as in dataset[{names[0] if names else 'data'!r}]"
        )
    return given[names[0]]


def vertical_dim(array: Any) -> Hashable:
    """By its name, or by its unit, or else the last axis that holds no line numbers."""
    others = [dim for dim in array.dims if role_of(dim) not in ("inline", "crossline", "gather")]
    for found in (
        [dim for dim in others if str(dim).lower() in _DOMAINS],
        [dim for dim in others if is_vertical(dim)],
        [dim for dim in others if _UNITS.get(_stated_unit(array[dim]), (0, None))[1] == TIME],
        others[-1:] if others[-1:] == [*array.dims[-1:]] else others,
    ):
        if len(found) == 1:
            return found[0]
        if found:
            break
    raise InputError(
        f"which of the axes {', '.join(map(str, array.dims))} is time or depth is not clear: "
        "name that one alone 'time' or 'depth'"
    )


def vertical_of(array: Any, dim: Hashable, dt: float | None) -> Vertical:
    """``dt``, if given, settles a unit that the coordinate does not state."""
    domain = _DOMAINS.get(str(dim).lower())
    if dim not in array.coords:
        return Vertical(checked_dt(dt), 0.0, domain)
    z, scale, units = z_of(array[dim], f"the coordinate {dim!r}")
    if scale is None and str(dim) == "samples" and "sample_rate" in _segysak_notes(array):
        scale = 1e-3
    if len(z) < 2:
        return Vertical(checked_dt(dt), float(z[0]) * (scale or 0), units or domain)
    step = (float(z[-1]) - float(z[0])) / (len(z) - 1)
    if not (step > 0 and np.allclose(np.diff(z.astype(float)), step, 0.01, 0)):
        raise InputError(f"the coordinate {dim!r} must ascend evenly: sort or resample the traces")
    scale = scale or _unstated_scale(dim, step, dt, may_count=domain is None)
    own = float(f"{step * scale:.6g}")
    if dt is not None and abs(checked_dt(dt) / own - 1) > 1e-4:
        raise InputError(f"dt={dt:g}, and the coordinate {dim!r} says {own:g}: correct one")
    # A float32 coordinate must not move the traces off their grid.
    start = float(f"{z[0]:.7g}" if z.dtype == np.float32 else z[0]) * scale
    return Vertical(checked_dt(dt or own), start, units or domain)


def z_of(array: Any, what: str) -> tuple[Array, float | None, Units | None]:
    """Times or depths; and if they state a unit, that in the library's, and their domain."""
    z, unit = array.values, _stated_unit(array)
    if z.dtype.kind == "m":
        z, unit = z / np.timedelta64(1, "s"), "s"
    if z.dtype.kind not in "fiu":
        raise InputError(f"{what} must hold times or depths, not {z.dtype}")
    if unit == DEPTH.library_z:
        return z, 1.0, DEPTH
    if unit and unit not in _UNITS:
        raise InputError(f"{what} is in {unit!r}: use one of {', '.join(_UNITS)}")
    return z, *_UNITS.get(unit, (None, None))


def positions_of(array: Any, dims: Sequence[Hashable]) -> dict[str, Array]:
    """The line numbers, x and y that its coordinates give, each flattened over these axes."""
    sizes = {dim: array.sizes[dim] for dim in dims}
    found: dict[str, Array] = {}
    for name in sorted(array.coords, key=lambda name: str(name).lower() == "cdp"):
        role, coordinate = role_of(name), array[name].variable
        if role in (None, "gather", *found) or not {*coordinate.dims} <= {*dims}:
            continue
        values = coordinate.set_dims(sizes).transpose(*dims).values.ravel()
        is_number = values.dtype.kind in "fiu"
        if role in ("inline", "crossline"):
            if (
                not (is_number and (np.abs(values.astype(float)) < 2**31).all())
                or (values % 1).any()
            ):
                raise InputError(f"the coordinate {name!r} must hold whole line numbers")
            found[role] = values.astype(np.int32)
        elif role and is_number:
            found[role] = np.nan_to_num(values.astype(float))
    return found


def inherited(array: Any) -> dict[str, Any]:
    """The attributes that tell what its axes mean, which a result needs too."""
    return {name: value for name, value in array.attrs.items() if name == "seisnc"}


def frequency_coordinate(frequencies: Sequence[float], units: Units) -> Any:
    return "frequency", np.array(frequencies), {"units": units.frequency}


def _unstated_scale(dim: Hashable, step: float, dt: float | None, may_count: bool) -> float:
    if dt is not None:
        fitting = [k for k in (1.0, 1e-3, 1e-6) if abs(step * k / checked_dt(dt) - 1) < 1e-4]
        if fitting or step == 1:
            return fitting[0] if fitting else checked_dt(dt)
    elif (may_count and step == 1) or _LIKELY_SECONDS < step < DT.high * 0.999:
        kinds = "samples or ms" if step == 1 else "s or ms"
        raise InputError(
            f"the coordinate {dim!r} goes in steps of {step:g}, which may be {kinds}: give dt= in "
            "seconds, or give the coordinate a 'units' attribute"
        )
    elif _SURELY_SECONDS < step <= _LIKELY_SECONDS:
        warn(f"the coordinate {dim!r} has no 'units' attribute, and is taken to be in s, not ms")
    return 1.0 if step <= _LIKELY_SECONDS else 1e-3


def _stated_unit(array: Any) -> str:
    mdio = array.attrs.get("unitsV1") or {}
    unit = str(array.attrs.get("units") or mdio.get("time") or mdio.get("length") or "")
    unit = unit.lower().strip()
    return _SPELLINGS.get(unit, _SPELLINGS.get(unit.removesuffix("s"), unit))


def _segysak_notes(given: Any) -> dict[str, Any]:
    with suppress(KeyError, TypeError, ValueError):
        return dict(json.loads(given.attrs["seisnc"]))
    return {}
