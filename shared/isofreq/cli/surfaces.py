"""Flags that name a surface, a time or a horizon, and its z on every trace."""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from isofreq.basics.errors import InputError
from isofreq.catalog import TIME
from isofreq.cli.options import flag, names, number, numbers
from isofreq.cli.sources import progress_bar

if TYPE_CHECKING:
    from isofreq.basics.arrays import Array
    from isofreq.engine import Recipe
    from isofreq.files.volume import Geometry, Volume

_FOR_HORIZONS = ("columns", "grid", "null", "z_unit", "negate")


def add_surface(parser: argparse.ArgumentParser, choice: argparse._MutuallyExclusiveGroup) -> None:
    choice.add_argument("--time", type=number, metavar="MS", help="a slice at one time or depth")
    choice.add_argument("--horizon", type=Path, metavar="FILE", help="a slice along a horizon")
    group = parser.add_argument_group("slices")
    group.add_argument("--offset", type=number, default=0.0, metavar="MS", help="positive is below")
    about = "take the mean over so long a window"
    group.add_argument("--average", type=number, default=0.0, metavar="MS", help=about)
    group.add_argument(
        "--snap", action="store_true", help="take the nearest sample, not between two"
    )
    group = parser.add_argument_group("where a horizon's file is silent")
    group.add_argument("--columns", type=names, metavar="A,B,...", help="such as x,y,-,z")
    about = "it is a matrix, a row to an inline, that starts here"
    group.add_argument("--grid", type=numbers, metavar="INLINE,CROSSLINE", help=about)
    group.add_argument("--null", type=number, metavar="VALUE", help="a z that means absent")
    units = ("ms", "s", "m", "ft", "samples")
    group.add_argument("--z-unit", choices=units, help="(ms, or the data's depth unit)")
    group.add_argument("--negate", action="store_true", help="its z is negative downward")


@dataclass(frozen=True)
class Surface:
    volume: "Volume"
    geometry: "Geometry"
    z: "Array"
    """For each trace in library units, offset included."""
    title: str
    arguments: argparse.Namespace

    def values(self, recipe: "Recipe") -> "Array":
        """(layer, trace)."""
        from isofreq.volumes.along import values_along
        from isofreq.volumes.workers import Workers

        with progress_bar(len(self.z)) as progress:
            return values_along(
                self.volume,
                recipe,
                self.z,
                average=self.arguments.average / 1000,
                snap=self.arguments.snap,
                workers=Workers(),
                progress=progress,
            )


def surface_from(arguments: argparse.Namespace, volume: "Volume") -> Surface:
    import numpy as np

    geometry, unit = positions(volume), volume.units.z
    if geometry.position_count() < np.count_nonzero(geometry.numbered):
        raise InputError(
            f"{volume.name} has several traces to a position, and a map needs one: stack it, or "
            "check --inline-byte and --crossline-byte"
        )
    length = volume.dt * (volume.shape[1] - 1)
    if not 0 <= arguments.average <= 2000 * length:
        raise InputError(
            f"--average {arguments.average:g} is not allowed: use 0 to {2000 * length:g}"
        )
    if arguments.horizon:
        z, title = _horizon(arguments, volume, geometry), f"along {arguments.horizon.stem}"
    else:
        for name in (name for name in _FOR_HORIZONS if getattr(arguments, name)):
            raise InputError(f"{flag(name)} describes a horizon: give --horizon")
        z, title = np.full(volume.shape[0], arguments.time / 1000), f"at {arguments.time:g} {unit}"
    z += arguments.offset / 1000
    z[~geometry.numbered] = np.nan
    title += f" {arguments.offset:+g} {unit}" if arguments.offset else ""
    title += f" mean of {arguments.average:g} {unit}" if arguments.average else ""

    inside = (z >= geometry.start - 1e-9) & (z <= geometry.start + length + 1e-9)
    if not inside.any():
        show = volume.units.show_z
        raise InputError(
            f"the slice, {show(np.nanmin(z))} to {show(np.nanmax(z))}, misses the traces, "
            f"{show(geometry.start.min())} to {show(geometry.start.max() + length)}: check "
            + ("--z-unit and --negate" if arguments.horizon else "--time")
        )
    return Surface(volume, geometry, z, title, arguments)


def positions(volume: "Volume") -> "Geometry":
    """The geometry. The traces of a line that does not number them are counted from 1."""
    import numpy as np

    geometry = volume.geometry()
    if geometry.crossline.any() or np.ptp(geometry.inline):
        return geometry
    return geometry._replace(crossline=np.arange(1, volume.shape[0] + 1))


def _horizon(arguments: argparse.Namespace, volume: "Volume", geometry: "Geometry") -> "Array":

    from isofreq.files.horizons import read_horizon

    grid = arguments.grid
    if grid and (len(grid) != 2 or any(value % 1 for value in grid)):
        raise InputError("--grid takes the first inline and the first crossline, such as 1000,1000")
    picks = read_horizon(
        arguments.horizon, geometry, columns=arguments.columns, grid=grid, null=arguments.null
    )
    z = -picks.z if arguments.negate else picks.z
    own = volume.units.z
    unit = arguments.z_unit or picks.unit
    if unit not in (None, "samples", own, *(["s"] if volume.units == TIME else [])):
        raise InputError(
            f"the horizon is in {unit} and the data are in {own}: convert one, "
            "or give --depth or --z-unit"
        )
    if unit == "samples":
        return geometry.start + z * volume.dt
    end = geometry.start.max() + volume.dt * volume.shape[1]
    doubtful = z[(z > 0) & (z <= end)] if unit is None and volume.units == TIME else z[:0]
    for value in doubtful[:1]:
        raise InputError(
            f"the z of {value:g} in {arguments.horizon} may be seconds: "
            "give --z-unit s or --z-unit ms"
        )
    return z if unit == "s" else z / 1000
