"""Flags that name seismic data, and say what their headers do not."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from isofreq.basics.errors import InputError
from isofreq.catalog.job import DT
from isofreq.cli.options import count, flag, typed

if TYPE_CHECKING:
    from isofreq.volumes.seismic import Seismic

_HINTS = (
    "dt",
    "samples",
    "format",
    "endian",
    "depth",
    "inline_byte",
    "crossline_byte",
    "x_byte",
    "y_byte",
    "unweighted",
    "start",
)
_OF_SURVEYS = ("line", "component")
_FORMATS = "ibm ieee float64 int8 int16 int32 int64 uint8 uint16 uint32 uint64"


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", help="a SEG-Y file, or with --survey the name of a cube or of 2-D data"
    )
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


def open_source(arguments: argparse.Namespace) -> "Seismic":
    first, *others = open_sources(arguments)
    if others:
        lines = ", ".join(each.name for each in (first, *others))
        raise InputError(f"{arguments.input!r} is on several lines: give --line, one of {lines}")
    return first


def open_sources(arguments: argparse.Namespace) -> list["Seismic"]:
    """A file, a cube, or the lines of a survey's 2-D data."""
    from isofreq.volumes.seismic import Seismic

    hints = {name: value for name in _HINTS if (value := getattr(arguments, name)) is not None}
    if arguments.survey:
        from isofreq.opendtect.serving.layout import recorded
        from isofreq.opendtect.surveys.locate import find_opendtect
        from isofreq.opendtect.surveys.survey import Survey

        for name in hints:
            raise InputError(f"{flag(name)} is for SEG-Y: leave it out with --survey")
        survey = Survey(
            find_opendtect(arguments.opendtect, recorded("opendtect")), arguments.survey
        )
        return [*map(Seismic, survey.seismic(arguments.input, arguments.line, arguments.component))]
    for name in (name for name in _OF_SURVEYS if getattr(arguments, name)):
        raise InputError(f"{flag(name)} is for the data of a survey: give --survey")

    from isofreq.files.segy import START, Hints, Segy

    hints |= {each.name: typed(arguments, each) for each in (DT, START)}
    segy = Segy.open(arguments.input, Hints.of(**hints))
    for note in segy.layout.notes:
        print(f"Note on {segy.name}: {note}", file=sys.stderr)
    return [Seismic(segy)]


def source_words(arguments: argparse.Namespace) -> list[str]:
    """The input and its balance again, to show in a command."""
    names = *_HINTS, "survey", *_OF_SURVEYS, "balance", "whitening"
    pairs = [(flag(name), value) for name in names if (value := getattr(arguments, name))]
    return [arguments.input, *(str(word) for pair in pairs for word in pair if word is not True)]


def input_files(arguments: argparse.Namespace) -> list[Path]:
    """What a command must never replace."""
    named = [
        getattr(arguments, name, None)
        for name in ("input", "balance", "horizon", "base", "known", "source_wavelet")
    ]
    return [Path(name) for name in named if name]


@contextmanager
def progress_bar(traces: int) -> Iterator[Callable[[int], object]]:
    """Shown on a terminal only, so that logs stay clean."""
    from tqdm import tqdm

    with tqdm(total=traces, unit=" traces", unit_scale=True, disable=None, leave=False) as bar:
        yield bar.update


def _header_byte(text: str) -> int:
    if not (text.isdigit() and 1 <= int(text) <= 237):
        raise argparse.ArgumentTypeError(f"{text} is not allowed: use a byte from 1 to 237")
    return int(text)
