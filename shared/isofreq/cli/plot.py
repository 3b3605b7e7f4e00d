"""``isofreq plot``: a picture, or a page to explore."""

import argparse
from pathlib import Path
from typing import Any

import isofreq
from isofreq.base.errors import InputError
from isofreq.catalog.blends import CLIP, COLOURS, GAMMA, SCALING
from isofreq.cli import options
from isofreq.cli.options import Adder, add_method_options, add_parameter, add_workers, count, given
from isofreq.cli.sources import add_overwrite, add_source, open_source
from isofreq.cli.surfaces import add_surface, slice_settings

STYLE = (CLIP, GAMMA, SCALING, COLOURS)


def add_to(add: Adder) -> None:
    parser = add(
        "plot",
        "Draw a map, a section or a trace; or make a web page to explore a map.",
        everyday="--time --horizon --offset --inline --crossline --rgb --attribute --frequency "
        "--method --window --stepout --overwrite",
        examples=[
            "in.sgy blend.png --horizon top.dat --rgb",
            "in.sgy map.html --horizon top.dat --window 80",
        ],
    )
    add_source(parser)
    about = "a picture (.png .jpg .pdf .svg) or a page (.html)"
    parser.add_argument("output", type=Path, help=about)
    _add_views(parser)
    _add_colours(parser)
    add_surface(parser, parser.add_mutually_exclusive_group())
    add_method_options(parser)
    parser.add_argument("--credit", default="", metavar="TEXT", help="a line under the picture")
    add_overwrite(parser)
    add_workers(parser)
    parser.set_defaults(run=run)


def _add_views(parser: argparse.ArgumentParser) -> None:
    about = (
        "--time or --horizon draws a map; on a section or a trace it is marked instead. With no "
        "flag here you get a cube's middle inline, or the whole 2-D line. A picture given both "
        "--inline and --crossline shows the trace where they cross. A page shows the sections "
        "beside its map, and takes several of each: N,N,..."
    )
    group = parser.add_argument_group("what to draw", about)
    listed: dict[str, Any] = {"type": _line_numbers, "metavar": "N"}
    about = "draw a section along this inline"
    group.add_argument("--inline", help=about, **listed)
    about = "draw a section along this crossline"
    group.add_argument("--crossline", help=about, **listed)
    about = "the time-frequency picture of the file's Nth trace, by each of --method A,B,..."
    group.add_argument("--trace", type=count, metavar="N", help=about)
    about = "lay a section's attribute or blend over the seismic, rather than beside it"
    group.add_argument("--overlay", action="store_true", help=about)
    about = "only this one of the --slices, counted from the top; a page opens on it"
    group.add_argument("--slice", type=count, metavar="N", help=about)
    about = "blend three frequencies (default: chosen from the data)"
    group.add_argument("--rgb", action="store_true", help=about)
    about = "blend the first three principal components of a map's spectra"
    group.add_argument("--components", action="store_true", help=about)


def _add_colours(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("colours")
    add_parameter(group, CLIP)
    about = "instead of --clip, the values at the two ends of the colour scale"
    group.add_argument("--limits", type=options.numbers, metavar="LOW,HIGH", help=about)
    about = "a Matplotlib colour map, such as viridis or RdBu_r"
    group.add_argument("--colour-map", metavar="NAME", help=about)
    for control in (GAMMA, SCALING, COLOURS):
        add_parameter(
            group,
            control._replace(help=f"For a blend: {control.help[0].lower()}{control.help[1:]}"),
        )


def run(arguments: argparse.Namespace) -> None:
    settings = given(arguments, "method", "credit", "overwrite", "workers", "slice")
    settings |= slice_settings(arguments) | options.job_settings(arguments)
    settings |= options.typed(arguments, *STYLE) | given(arguments, "limits", "colour_map")
    lines = given(arguments, "inline", "crossline")
    if arguments.output.suffix.lower() in (".html", ".htm"):
        for name in ("trace", "overlay", "components"):
            if getattr(arguments, name):
                raise InputError(f"--{name} is for a picture, not for a page: leave it out")
        if not given(arguments, "time", "horizon"):
            raise InputError("a page shows slices: give --time or --horizon")
        draw: Any = isofreq.save_page
    else:
        settings |= given(arguments, "trace", "rgb", "components", "overlay")
        draw = isofreq.plot
    draw(open_source(arguments), arguments.output, progress=True, **lines, **settings)
    print(f"Wrote {arguments.output}")


def _line_numbers(text: str) -> int | list[int]:
    try:
        return [*map(int, text.split(","))] if "," in text else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no line number") from None
