"""Flags that name slices: a time, a horizon, or two horizons and the slices between."""

import argparse
import re
from pathlib import Path
from typing import Any

import isofreq
from isofreq.base.errors import InputError
from isofreq.base.frontend import flag
from isofreq.cli.options import count, duration, given, names, number, numbers

_OF_FILES = ("columns", "grid", "null", "z_unit", "negate")


def add_surface(parser: argparse.ArgumentParser, choice: argparse._MutuallyExclusiveGroup) -> None:
    about = "slice at this time, or at this depth in m or ft"
    choice.add_argument("--time", type=duration, metavar="MS", help=about)
    about = "slice along this horizon, or one named in --survey"
    choice.add_argument("--horizon", metavar="FILE", help=about)
    group = parser.add_argument_group("slices")
    about = "a lower horizon to average down to, or for --slices"
    group.add_argument("--base", metavar="FILE", help=about)
    about = "number of proportional slices, counting top and base"
    group.add_argument("--slices", type=count, metavar="N", help=about)
    for name, about in (
        ("--offset", "move the slice down by this much; negative is up"),
        ("--average", "average over this length, centred on the slice"),
        ("--above", "average from this far above the slice"),
        ("--below", "average down to this far below the slice"),
    ):
        group.add_argument(name, type=duration, metavar="MS", help=about)
    about = "take the RMS or the maximum instead of the average (default: mean)"
    group.add_argument("--statistic", type=str.lower, choices=("mean", "rms", "max"), help=about)
    about = "take the nearest sample, rather than interpolate between two"
    group.add_argument("--snap", action="store_true", default=None, help=about)

    group = parser.add_argument_group("if the horizon's file does not describe itself")
    for role in ("horizon", "base"):
        about = f"which {role} to use, if the file in --{role} holds several"
        group.add_argument(f"--{role}-name", metavar="NAME", help=about)
    about = "what the columns hold, from inline, crossline, x, y and z; - skips one, as in x,y,-,z"
    group.add_argument("--columns", type=names, metavar="A,B,...", help=about)
    about = "the file is a matrix with a row for each inline, and starts at these line numbers"
    group.add_argument("--grid", type=numbers, metavar="INLINE,CROSSLINE", help=about)
    group.add_argument("--null", type=number, metavar="VALUE", help="the z that means no pick")
    about = "the unit of z (default: ms, or the data's depth unit)"
    units = ("ms", "s", "m", "ft", "samples")
    group.add_argument("--z-unit", type=str.lower, choices=units, help=about)
    about = "z is an elevation: it is negative below the datum"
    group.add_argument("--negate", action="store_true", default=None, help=about)


def slice_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags of :func:`add_surface`, as the keywords of :func:`isofreq.slices`."""
    window = "offset", "above", "below", "statistic", "snap"
    settings = given(arguments, "time", "horizon", "base", *window, count="slices")
    if arguments.average:
        if arguments.above or arguments.below:
            raise InputError("--average is a centred window: give it, or --above and --below")
        settings["above"] = settings["below"] = arguments.average / 2
    base = settings.get("base", "")
    if re.fullmatch(r"-?\d+\.?\d* *(ms|m|ft)?", base) and not Path(base).exists():
        settings["base"] = duration(base)
    # With --survey, a name that is no file's is that of a horizon in the survey.
    files = [
        role
        for role in given(arguments, "horizon", "base")
        if isinstance(settings[role], str)
        and (not arguments.survey or Path(settings[role]).is_file())
    ]
    described = given(arguments, *_OF_FILES)
    for name in described if not files else ():
        raise InputError(f"{flag(name)} describes a horizon's file: give one as --horizon")
    for role in ("horizon", "base"):
        name = getattr(arguments, f"{role}_name")
        if role in files:
            settings[role] = isofreq.HorizonFile(Path(settings[role]), name=name, **described)
        elif name:
            raise InputError(f"--{role}-name picks from the file in --{role}: give that too")
    return settings
