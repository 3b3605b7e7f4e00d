"""A time or a horizon, however it is given, as a z for each trace of a volume."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import ATTRIBUTES, DEPTH, TIME, Units
from isofreq.io.horizons import HorizonFile
from isofreq.io.horizons.placing import Placer, Points
from isofreq.io.horizons.reader import NULLS
from isofreq.io.volumes import labels
from isofreq.io.volumes.arrays import ArrayVolume
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.seismic import Seismic


class Level(NamedTuple):
    name: str
    z: Array
    """For each trace of the volume, in library units; NaN where it is absent."""
    source: HorizonFile | str | float | None = None
    """Its file, its name in a survey, or its one z; None for an array."""

    @classmethod
    def of(cls, seismic: Seismic, given: Any, role: str) -> "Level":
        """``role`` is what the user calls it: "time", "horizon" or "base"."""
        seismic.neighbourhood.check_stacked("a map")
        volume, geometry = seismic.volume, seismic.geometry
        is_name = isinstance(given, str) and not Path(given).is_file()
        if is_name and (z := volume.stored_horizon(given, geometry)) is not None:
            return cls(given, z, given)
        if isinstance(given, str | os.PathLike | HorizonFile):
            file = given if isinstance(given, HorizonFile) else HorizonFile(Path(given))
            if file.grid is not None and (len(file.grid) != 2 or any(n % 1 for n in file.grid)):
                raise InputError("--grid takes the first inline and the first crossline")
            return cls(file.title, file.z_on(volume, geometry), file)
        if labels.is_labelled(given):
            given = _in_library_units(seismic, labels.values_in(given), f"the {role}")
        if np.ndim(given) == 0:
            flat = float(_numbers(given, role))
            if np.isnan(flat):
                raise InputError(f"the {role} is undefined: give a number")
            return cls(seismic.units.label_z(flat), np.broadcast_to(flat, len(geometry.x)), flat)
        if role == "time":
            raise InputError("a time is one number: give an array as --horizon")
        if labels.is_labelled(given):
            return cls(role, _by_labels(seismic, given, f"the {role}"))
        return cls(role, _by_position(seismic, _numbers(given, role), f"the {role}"))

    @property
    def is_flat(self) -> bool:
        return isinstance(self.source, float)

    def cure(self, role: str) -> str:
        """Advice for a level that lies outside the traces."""
        if isinstance(self.source, HorizonFile):
            return "check --z-unit and --negate"
        if self.source is None:
            return "give it in seconds, or as a DataArray with a 'units' attribute"
        return f"check --{'time' if self.is_flat and role == 'horizon' else role}"

    def files(self) -> list[Path]:
        return [Path(self.source.path)] if isinstance(self.source, HorizonFile) else []

    def flags(self, role: str) -> list[str]:
        """The command's flags for this level. An array is shown as a placeholder in capitals."""
        source = self.source
        if isinstance(source, float):
            return ["--time" if role == "horizon" else "--base", f"{1000 * source:.10g}"]
        if not isinstance(source, HorizonFile):
            return [f"--{role}", source if isinstance(source, str) else role.upper()]
        words = [f"--{role}", str(source.path)]
        for name, value in vars(source).items():
            if name != "path" and value is not None and value is not False:
                words.append(f"--{role}-name" if name == "name" else f"--{name.replace('_', '-')}")
                words += [] if value is True else [",".join(map(str, np.atleast_1d(value)))]
        return words


def _numbers(given: Any, role: str) -> Array:
    """What is masked or undefined is NaN, and so is a null value such as -999.25."""
    try:
        z: Array = np.ma.filled(np.ma.asarray(given, float), np.nan)
    except (TypeError, ValueError):
        raise InputError(f"the {role} must be a file, a number or an array of numbers") from None
    return np.where(is_defined(z) & ~np.isin(z.round(2), NULLS), z, np.nan)


def _in_library_units(seismic: Seismic, horizon: Any, what: str) -> Any:
    """The horizon in library units. Its stated unit is checked, since xarray carries units through
    ``idxmax`` and arithmetic whether or not they still apply."""
    volume, own, end = seismic.volume, seismic.units, np.abs(seismic.whole.span).max()
    horizon = labels.without_fill_value(horizon)
    if horizon.attrs.get("units") in _value_units(own):
        horizon = horizon.assign_attrs(units="")
    z, scale, units = labels.z_of(horizon, what)
    is_unsure = DEPTH in (units, own) and TIME not in (units, own)
    if units not in (None, own) and not is_unsure and volume.states_units:
        raise InputError(
            f"{what} is in {units and units.z} and the data are in {own.z}: convert one"
        )
    z = _numbers(z, "horizon")
    largest = np.abs(z).max(initial=0, where=~np.isnan(z))
    if scale == 1e-3 and 0 < largest <= end:
        warn(f"{what} says that it is in {own.z}, but fits {own.library_z}, and is read as that")
        scale = 1
    axis = volume.vertical if isinstance(volume, ArrayVolume) else None
    if axis and horizon.name and horizon.name == axis.coordinate and not scale and largest > end:
        scale = axis.scale
    return horizon.copy(data=z * (scale or 1))


def _value_units(units: Units) -> set[str]:
    """The units of attribute values that cannot be those of a time or a depth."""
    return {units.spell(each.quantity.unit) for each in ATTRIBUTES.values()} - {units.z}


def _by_labels(seismic: Seismic, horizon: Any, what: str) -> Array:
    """Match a labelled horizon to the traces. In order of preference: by line numbers, by shared
    axes, by x and y, or by position in the array."""
    volume, geometry = seismic.volume, seismic.geometry
    found, lines = labels.positions_of(horizon, horizon.dims), seismic.neighbourhood.lines
    name = labels.position_names(horizon, horizon.dims).get("crossline")
    is_line = min(len(each.numbers) for each in lines) == 1
    if str(name).lower() == "cdp" and is_line and (cdps := volume.header("cdp")) is not None:
        geometry = geometry._replace(inline=0 * cdps, crossline=cdps)
        found["inline"] = 0 * found["crossline"]
    for role, each in zip(("inline", "crossline"), lines, strict=True):
        if len(each.numbers) == 1 and found.keys() & {"inline", "crossline"}:
            found.setdefault(role, np.full(horizon.size, each.numbers[0]))
    pairs = [("inline", "crossline")] + [("x", "y")] * bool(geometry.x.any() or geometry.y.any())
    pairs = [pair for pair in pairs if found.keys() >= {*pair}]
    indexed = [dim for dim in horizon.dims if dim in horizon.coords]
    if isinstance(volume, ArrayVolume) and {*horizon.dims} <= {*volume.across}:
        is_indexed = len(indexed) == horizon.ndim
        if not pairs or (is_indexed and ("inline", "crossline") not in pairs):
            return volume.aligned(horizon, what).ravel()
    if not pairs:
        if indexed or found:
            warn(f"{what} has no labels that the traces have too, and is placed by position")
        dims = sorted(horizon.dims, key=lambda dim: labels.role_of(dim) != "inline")
        return _by_position(seismic, horizon.transpose(*dims).values, what)
    placer = Placer(geometry)
    points = {name: found[name] for pair in pairs for name in pair}
    if placer.add(Points(horizon.values.ravel(), **points)).clashing.size:
        raise InputError(f"{what} has two different picks at one position: keep one")
    if placer.z is None:
        raise InputError(f"no pick of {what} lies on a trace of {seismic.name}: check its labels")
    return placer.z


def _by_position(seismic: Seismic, z: Array, what: str) -> Array:
    """Match an unlabelled array to the traces. It must be shaped like their own array, or like
    ``read_segy``'s."""
    count, own = len(seismic.geometry.x), seismic.volume.grid
    if z.shape == (count,):
        return z
    grid, whole = MapGrid.of(seismic.geometry, seismic.placed), np.full(count, np.nan)
    cure = "give it as a DataArray with the coordinates inline and crossline"
    if z.shape == own:
        if z.shape == grid.shape and z.size > 1 and np.ptp(seismic.geometry.inline[: z.shape[1]]):
            warn(f"{what} is taken to lie as the traces do, (crossline, inline). If not, {cure}")
        return z.ravel()
    if z.shape == (seismic.shape[0],):
        whole[seismic.numbers_in(range(len(z)))] = z
    elif z.shape == grid.shape:
        if own == z.shape[::-1] and (grid.cells != np.arange(z.size).reshape(z.shape).T.flat).any():
            raise InputError(
                f"the traces' lines do not ascend, so {what} may lie either way: {cure}"
            )
        whole[grid.shown] = z.ravel()[grid.cells]
    else:
        raise InputError(
            f"{what} has the shape {z.shape}: give one z to a trace, {own or grid.shape}"
        )
    return whole
