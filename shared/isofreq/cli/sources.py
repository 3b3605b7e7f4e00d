"""Flags that name seismic data, and say what their headers do not."""

import argparse
from pathlib import Path
from typing import Any

import isofreq
from isofreq.base.errors import InputError
from isofreq.base.frontend import flag
from isofreq.catalog.job import DT
from isofreq.cli.options import count, durations, given, lines, typed

_HINTS = ("samples", "format", "endian", "depth", "unweighted", "xy_unit")
_BYTES = ("inline_byte", "crossline_byte", "x_byte", "y_byte")
_AT_BYTES = (
    "byte of the inline number (default: 189)",
    "byte of the crossline number (default: 193)",
    "byte of X (default: 181, or else 73 or 81)",
    "byte of Y (default: 185, or else 77 or 85)",
)
_FORMATS = [
    *("ibm", "ieee", "float64"),
    *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)),
]


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", help="a SEG-Y file, or with --survey the data's name")
    group = parser.add_argument_group("a part of the input", "each range includes both its ends")
    group.add_argument("--inlines", type=lines, metavar="FROM,TO", help="only these inlines")
    group.add_argument("--crosslines", type=lines, metavar="FROM,TO", help="only these crosslines")
    about = "only these times in ms, or depths in m or ft"
    group.add_argument("--range", type=durations, metavar="FROM,TO", help=about)

    group = parser.add_argument_group("if the SEG-Y headers are wrong or empty")
    group.add_argument("--dt", metavar="MS", help="the sample interval; in m or ft with --depth")
    group.add_argument("--start", metavar="MS", help="the time or depth of the first sample")
    group.add_argument("--samples", type=count, metavar="N", help="the samples in each trace")
    about = f"the samples' format: {', '.join(_FORMATS)}"
    group.add_argument("--format", type=str.lower, choices=_FORMATS, metavar="NAME", help=about)
    group.add_argument("--endian", type=str.lower, choices=("big", "little"), help="the byte order")
    group.add_argument("--depth", type=str.lower, choices=("m", "ft"), help="the data are in depth")
    for name, about in zip(_BYTES, _AT_BYTES, strict=True):
        group.add_argument(flag(name), type=_header_byte, metavar="N", help=f"the header {about}")
    about, units = (
        "the unit of X and Y, for a map's scale bar",
        ("m", "ft", "degrees", "arcseconds"),
    )
    group.add_argument("--xy-unit", type=str.lower, choices=units, help=about)
    about = "do not scale each trace by the weight in its bytes 169-170"
    group.add_argument("--unweighted", action="store_true", default=None, help=about)

    group = parser.add_argument_group("in an OpendTect survey")
    about = "the survey's folder, or its name in your data root"
    group.add_argument("--survey", metavar="DIR", help=about)
    group.add_argument("--line", metavar="NAME", help="which line of 2-D data to use")
    about = "which component of the data to use, by its name or counted from 1"
    group.add_argument("--component", metavar="NAME", help=about)
    add_opendtect(group)


def add_opendtect(group: argparse._ActionsContainer) -> None:
    about = "where OpendTect is installed, if isofreq does not find it"
    group.add_argument("--opendtect", metavar="DIR", help=about)


def add_overwrite(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--overwrite", action="store_true", help="replace results that exist")


def open_source(arguments: argparse.Namespace) -> Any:
    """A file, a cube, or the lines of a survey's 2-D data."""
    from isofreq.io.segy import START

    part = given(arguments, "inlines", "crosslines", "range")
    hints = given(arguments, *_HINTS, *_BYTES) | typed(arguments, DT, START)
    stored = given(arguments, "line", "component", "opendtect")
    if arguments.survey:
        for name in hints:
            raise InputError(f"{flag(name)} is for SEG-Y: leave it out with --survey")
        return isofreq.open_survey(arguments.survey, arguments.input, **stored, **part)
    for name in stored:
        raise InputError(f"{flag(name)} is for the data of a survey: give --survey")
    return isofreq.open_segy(arguments.input, **hints, **part)


def check_outputs(arguments: argparse.Namespace, *paths: Path) -> None:
    """Refuse to replace these files without --overwrite. The Python functions would."""
    from isofreq.io.outputs import check_free

    inputs = given(arguments, "input", "known").values()
    check_free(paths, [Path(str(each)) for each in inputs], arguments.overwrite)


def _header_byte(text: str) -> int:
    if not (text.isdigit() and 1 <= int(text) <= 237):
        raise argparse.ArgumentTypeError(f"{text} is not allowed: use a byte from 1 to 237")
    return int(text)
