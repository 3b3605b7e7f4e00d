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
    choice.add_argument("--time", type=duration, metavar="MS", help="a slice at one time or depth")
    about = "a slice along a horizon; with --survey it may be one of its own, by name"
    choice.add_argument("--horizon", metavar="FILE", help=about)
    group = parser.add_argument_group("slices")
    about = "a second horizon, below the first; without --slices the window lies between the two"
    group.add_argument("--base", metavar="FILE", help=about)
    about = "number of proportional slices, counting top and base"
    group.add_argument("--slices", type=count, metavar="N", help=about)
    for name, about in (
        ("--offset", "positive is below"),
        ("--average", "a window so long, centred on the slice"),
        ("--above", "a window that reaches so far up,"),
        ("--below", "and so far down"),
    ):
        group.add_argument(name, type=duration, metavar="MS", help=about)
    about = "what is taken of the window (mean)"
    group.add_argument("--statistic", type=str.lower, choices=("mean", "rms", "max"), help=about)
    group.add_argument(
        "--snap", action="store_true", default=None, help="take the nearest sample, not between two"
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
    group.add_argument(
        "--negate", action="store_true", default=None, help="its z is negative downward"
    )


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
