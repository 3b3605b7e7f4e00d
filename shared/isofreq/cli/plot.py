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
        "plot", "Draw a section, a slice, a blend or one trace; or make a page to explore."
    )
    add_source(parser)
    about = "a picture, .png, .jpg, .pdf or .svg; or for slices a page, .html"
    parser.add_argument("output", type=Path, help=about)
    view = parser.add_mutually_exclusive_group()
    about = "a section; by default the whole line, or a cube's middle inline"
    view.add_argument("--inline", type=int, metavar="N", help=about)
    view.add_argument("--crossline", type=int, metavar="N")
    about = "the time-frequency picture of the Nth trace, by each of --method A,B,..."
    view.add_argument("--trace", type=count, metavar="N", help=about)
    parser.add_argument("--credit", default="", metavar="TEXT", help="a line under the picture")
    group = parser.add_argument_group("blends")
    kind = group.add_mutually_exclusive_group()
    about = "blend three frequencies; they are proposed from the data if --frequency is not given"
    kind.add_argument("--rgb", action="store_true", help=about)
    about = "blend the first three principal components of a slice's spectra"
    kind.add_argument("--components", action="store_true", help=about)
    for control in STYLE:
        add_parameter(group, control)
    add_surface(parser, view)
    add_method_options(parser)
    add_overwrite(parser)
    add_workers(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    settings: dict[str, Any] = given(arguments, "method", "credit", "overwrite", "workers") | {
        "progress": True
    }
    settings |= slice_settings(arguments) | options.job_settings(arguments)
    settings |= options.typed(arguments, *STYLE)
    if arguments.output.suffix.lower() not in (".html", ".htm"):
        view = given(arguments, "inline", "crossline", "trace", "rgb", "components")
        isofreq.plot(open_source(arguments), arguments.output, **view, **settings)
    elif arguments.components or not given(arguments, "time", "horizon"):
        raise InputError("a page shows slices: give --time or --horizon, and no --components")
    else:
        isofreq.save_page(open_source(arguments), arguments.output, **settings)
    print(f"Wrote {arguments.output}")
