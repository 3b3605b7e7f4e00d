"""Flags that name seismic data, and say what their headers do not."""

import argparse
from pathlib import Path
from typing import Any

import isofreq
from isofreq.base.errors import InputError
from isofreq.base.frontend import flag
from isofreq.catalog.job import DT
from isofreq.cli.options import count, durations, given, lines, typed

_HINTS = ("samples", "format", "endian", "depth", "unweighted")
_BYTES = ("inline_byte", "crossline_byte", "x_byte", "y_byte")
_FORMATS = "ibm ieee float64 int8 int16 int32 int64 uint8 uint16 uint32 uint64"


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", help="a SEG-Y file, or with --survey the name of a cube or of 2-D data"
    )
    group = parser.add_argument_group("a part of the input", "each range holds both its ends")
    group.add_argument("--inlines", type=lines, metavar="FIRST,LAST")
    group.add_argument("--crosslines", type=lines, metavar="FIRST,LAST")
    group.add_argument("--range", type=durations, metavar="FROM,TO", help="in ms, or in m or ft")
    group = parser.add_argument_group("where SEG-Y headers are wrong or silent")
    group.add_argument("--dt", metavar="MS", help="the sample interval; m or ft with --depth")
    group.add_argument("--start", metavar="MS", help="the first sample's time or depth")
    group.add_argument("--samples", type=count, metavar="N", help="samples to a trace")
    group.add_argument(
        "--format", type=str.lower, choices=_FORMATS.split(), metavar="NAME", help=_FORMATS
    )
    group.add_argument("--endian", type=str.lower, choices=("big", "little"))
    group.add_argument("--depth", type=str.lower, choices=("m", "ft"), help="the data are in depth")
    group.add_argument("--inline-byte", type=_header_byte, metavar="N", help="(189)")
    group.add_argument("--crossline-byte", type=_header_byte, metavar="N", help="(193)")
    group.add_argument("--x-byte", type=_header_byte, metavar="N", help="(181, 73 or 81)")
    group.add_argument("--y-byte", type=_header_byte, metavar="N", help="(185, 77 or 85)")
    about = "bytes 169-170 are not the traces' weights"
    group.add_argument("--unweighted", action="store_true", default=None, help=about)
    group = parser.add_argument_group("in an OpendTect survey")
    group.add_argument("--survey", help="its folder, or its name in your data root")
    group.add_argument("--line", metavar="NAME", help="one line of 2-D data")
    group.add_argument("--component", metavar="NAME", help="one of several, by name or from 1")
    add_opendtect(group)


def add_opendtect(group: argparse._ActionsContainer) -> None:
    group.add_argument("--opendtect", metavar="DIR", help="the installation, if it is not found")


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
    """For what Python's functions would replace unasked."""
    from isofreq.io.outputs import check_free

    inputs = given(arguments, "input", "known").values()
    check_free(paths, map(Path, inputs), arguments.overwrite)


def _header_byte(text: str) -> int:
    if not (text.isdigit() and 1 <= int(text) <= 237):
        raise argparse.ArgumentTypeError(f"{text} is not allowed: use a byte from 1 to 237")
    return int(text)
