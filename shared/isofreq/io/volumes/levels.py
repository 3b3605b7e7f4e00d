"""A time or a horizon, however it is given, as a z for each trace of a volume."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.catalog import DEPTH, TIME
from isofreq.io.horizons import HorizonFile
from isofreq.io.horizons.placing import Placer, Points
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
            return cls(seismic.units.label_z(flat), np.broadcast_to(flat, len(geometry.x)), flat)
        if role == "time":
            raise InputError("a time is one number: give an array as --horizon")
        if labels.is_labelled(given):
            return cls(role, _by_labels(seismic, given, f"the {role}"))
        return cls(role, _by_position(seismic, _numbers(given, role), role))

    @property
    def is_flat(self) -> bool:
        return isinstance(self.source, float)

    @property
    def cure(self) -> str:
        """For one that misses the traces."""
        if isinstance(self.source, HorizonFile):
            return "check --z-unit and --negate"
        if self.source is None:
            return "give it in seconds, or as a DataArray with a 'units' attribute"
        return "check --time" if self.is_flat else "check --offset"

    def files(self) -> list[Path]:
        return [Path(self.source.path)] if isinstance(self.source, HorizonFile) else []

    def flags(self, role: str) -> list[str]:
        """The same for the command. An array has no name there, and gets one in capitals."""
        source = self.source
        if isinstance(source, float) and role == "horizon":
            return ["--time", f"{1000 * source:.10g}"]
        if not isinstance(source, HorizonFile):
            return [f"--{role}", source if isinstance(source, str) else role.upper()]
        words = [f"--{role}", str(source.path)]
        for name, value in vars(source).items():
            if name != "path" and value is not None and value is not False:
                words.append(f"--{role}-name" if name == "name" else f"--{name.replace('_', '-')}")
                words += [] if value is True else [",".join(map(str, np.atleast_1d(value)))]
        return words


def _numbers(given: Any, role: str) -> Array:
    """What is masked or undefined is NaN."""
    try:
        z: Array = np.ma.filled(np.ma.asarray(given, float), np.nan)
    except (TypeError, ValueError):
        raise InputError(f"the {role} must be a file, a number or an array of numbers") from None
    return np.where(is_defined(z), z, np.nan)


def _in_library_units(seismic: Seismic, horizon: Any, what: str) -> Any:
    z, scale, units = labels.z_of(horizon, what)
    own = seismic.units
    is_unsure = DEPTH in (units, own) and TIME not in (units, own)
    if units not in (None, own) and not is_unsure and getattr(seismic.volume, "states_units", True):
        raise InputError(
            f"{what} is in {units and units.z} and the data are in {own.z}: convert one"
        )
    return horizon.copy(data=_numbers(z, "horizon") * (scale or 1))


def _by_labels(seismic: Seismic, horizon: Any, what: str) -> Array:
    volume, geometry = seismic.volume, seismic.geometry
    found = labels.positions_of(horizon, horizon.dims)
    for role, lines in zip(("inline", "crossline"), seismic.neighbourhood.lines, strict=True):
        if len(lines.numbers) == 1 and found.keys() & {"inline", "crossline"}:
            found.setdefault(role, np.full(horizon.size, lines.numbers[0]))
    lines_or_places = [p for p in (("inline", "crossline"), ("x", "y")) if found.keys() >= {*p}]
    is_numbered = found.keys() >= {"inline", "crossline"}
    if isinstance(volume, ArrayVolume) and not is_numbered and {*horizon.dims} <= {*volume.across}:
        return volume.aligned(horizon, what).ravel()
    if not lines_or_places:
        raise InputError(
            f"{what} has no labels to place it by: give it the coordinates inline and crossline, "
            "or x and y"
        )
    placer = Placer(geometry)
    points = {name: found[name] for pair in lines_or_places for name in pair}
    if placer.add(Points(horizon.values.ravel(), **points)).clashing.size:
        raise InputError(f"{what} has two different picks at one position: keep one")
    if placer.z is None:
        raise InputError(f"no pick of {what} lies on a trace of {seismic.name}: check its labels")
    return placer.z


def _by_position(seismic: Seismic, z: Array, role: str) -> Array:
    """A bare array lies as the traces do: as their own array, or as ``read_segy`` gives them."""
    count = len(seismic.geometry.x)
    if z.shape in (getattr(seismic.volume, "grid", None), (count,)):
        return z.ravel()
    grid, whole = MapGrid.of(seismic.geometry, seismic.placed), np.full(count, np.nan)
    if z.shape == (seismic.shape[0],):
        whole[seismic.numbers_in(range(len(z)))] = z
    elif z.shape == grid.shape:
        whole[grid.shown] = z.ravel()[grid.cells]
    else:
        shape = getattr(seismic.volume, "grid", grid.shape)
        raise InputError(f"the {role} has the shape {z.shape}: give one z to a trace, {shape}")
    return whole
