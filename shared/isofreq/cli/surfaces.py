"""Flags that name slices: a time, a horizon, or two horizons and the slices between."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, cast

from isofreq.basics.errors import InputError
from isofreq.cli.options import count, duration, flag, names, number, numbers

if TYPE_CHECKING:
    from isofreq.opendtect.surveys.stored import Cube, Line
    from isofreq.volumes.seismic import Seismic
    from isofreq.volumes.surfaces import Level, Surfaces

FOR_SLICES = ("base", "slices", "offset", "average", "above", "below", "statistic", "snap")
_OF_FILES = ("columns", "grid", "null", "z_unit", "negate")
_FOR_HORIZONS = (*_OF_FILES, "horizon_name", "base_name")
_DURATIONS = ("time", "offset", "average", "above", "below")


def add_surface(parser: argparse.ArgumentParser, choice: argparse._MutuallyExclusiveGroup) -> None:
    choice.add_argument("--time", type=duration, metavar="MS", help="a slice at one time or depth")
    about = "a slice along a horizon; with --survey it may be one of its own, by name"
    choice.add_argument("--horizon", metavar="FILE", help=about)
    group = parser.add_argument_group("slices")
    group.add_argument("--base", metavar="FILE", help="a second horizon, below the first")
    about = "so many in proportion between the two, which are among them"
    group.add_argument("--slices", type=count, metavar="N", help=about)
    for name, about in (
        ("--offset", "positive is below"),
        ("--average", "a window so long, centred on the slice"),
        ("--above", "a window that reaches so far up,"),
        ("--below", "and so far down"),
    ):
        group.add_argument(name, type=duration, default=0.0, metavar="MS", help=about)
    about = "what is taken of the window (mean)"
    group.add_argument("--statistic", type=str.lower, choices=("mean", "rms", "max"), help=about)
    group.add_argument(
        "--snap", action="store_true", help="take the nearest sample, not between two"
    )
    group = parser.add_argument_group("where a horizon's file is silent")
    group.add_argument("--horizon-name", metavar="NAME", help="one of several in the file")
    group.add_argument("--base-name", metavar="NAME", help="the same for the base")
    group.add_argument("--columns", type=names, metavar="A,B,...", help="such as x,y,-,z")
    about = "it is a matrix, a row to an inline, that starts here"
    group.add_argument("--grid", type=numbers, metavar="INLINE,CROSSLINE", help=about)
    group.add_argument("--null", type=number, metavar="VALUE", help="a z that means absent")
    units = ("ms", "s", "m", "ft", "samples")
    group.add_argument(
        "--z-unit", type=str.lower, choices=units, help="(ms, or the data's depth unit)"
    )
    group.add_argument("--negate", action="store_true", help="its z is negative downward")


def surfaces_from(arguments: argparse.Namespace, seismic: "Seismic") -> "Surfaces":
    from isofreq.volumes.surfaces import Level, Surfaces, Window

    if not (arguments.horizon or arguments.base):
        for name in (name for name in _FOR_HORIZONS if getattr(arguments, name)):
            raise InputError(f"{flag(name)} describes a horizon: give --horizon")
    if arguments.base_name and not arguments.base:
        raise InputError("--base-name picks from the file in --base: give that too")
    if bool(arguments.base) != bool(arguments.slices):
        raise InputError(
            "--base and --slices go together: give both, as in --base base.dat --slices 5"
        )
    if arguments.average and (arguments.above or arguments.below):
        raise InputError("--average is a centred window: give it, or --above and --below")
    half = arguments.average / 2
    window = Window(
        arguments.above + half,
        arguments.below + half,
        arguments.statistic or "mean",
        arguments.snap,
    )
    if arguments.statistic and not (window.above or window.below):
        raise InputError("--statistic is of a window: give --above and --below, or --average")
    if arguments.horizon:
        top = _level(arguments, seismic, "horizon")
    else:
        top = Level.flat(seismic, arguments.time)
    base = _level(arguments, seismic, "base") if arguments.base else None
    return Surfaces(seismic, top, base, arguments.slices or 1, arguments.offset, window)


def surface_words(arguments: argparse.Namespace) -> list[str]:
    """The same flags again, to show in a command."""
    words = []
    for name in ("time", "horizon", *FOR_SLICES, *_FOR_HORIZONS):
        value = getattr(arguments, name)
        if value is None or value is False or (value == 0 and name in _DURATIONS[1:]):
            continue
        values = (
            [1000 * value] if name in _DURATIONS else value if isinstance(value, list) else [value]
        )
        text = ",".join(f"{each:.10g}" if isinstance(each, float) else str(each) for each in values)
        words += [flag(name)] if value is True else [flag(name), text]
    return words


def _level(arguments: argparse.Namespace, seismic: "Seismic", which: str) -> "Level":
    from isofreq.files.horizons import HorizonFile
    from isofreq.volumes.surfaces import Level

    given, grid = getattr(arguments, which), arguments.grid
    if arguments.survey and not Path(given).is_file():
        if not any(Path(each).is_file() for each in (arguments.horizon, arguments.base) if each):
            for name in (name for name in _FOR_HORIZONS if getattr(arguments, name)):
                raise InputError(f"{flag(name)} describes a file, and there is no file {given}")
        volume = cast("Cube | Line", seismic.volume)
        return Level(given, volume.survey.horizon(given, volume, seismic.geometry))
    if grid and (len(grid) != 2 or any(value % 1 for value in grid)):
        raise InputError("--grid takes the first inline and the first crossline, such as 1000,1000")
    told = {name: getattr(arguments, name) for name in _OF_FILES}
    name = getattr(arguments, f"{which}_name")
    return Level.read(seismic, HorizonFile(Path(given), name=name, **told))
