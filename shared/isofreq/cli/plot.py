"""``isofreq plot``: its flags. The pictures are put together in ``pictures``."""

import argparse
from pathlib import Path

from isofreq.cli.options import Adder, add_method_options, count, numbers
from isofreq.cli.sources import add_overwrite, add_source
from isofreq.cli.surfaces import add_surface


def add_to(add: Adder) -> None:
    parser = add("plot", "Draw a section, a slice, an RGB blend, or one trace by several methods.")
    add_source(parser)
    parser.add_argument("output", type=Path, help="the picture: .png, .jpg, .pdf or .svg")
    view = parser.add_mutually_exclusive_group()
    about = "a section; by default the whole line, or a cube's middle inline"
    view.add_argument("--inline", type=int, metavar="N", help=about)
    view.add_argument("--crossline", type=int, metavar="N")
    about = "the time-frequency picture of the Nth trace, by each of --method A,B,..."
    view.add_argument("--trace", type=count, metavar="N", help=about)
    add_surface(parser, view)
    about = "blend three frequencies; they are proposed from the data if --frequency is not given"
    parser.add_argument("--rgb", action="store_true", help=about)
    parser.add_argument("--range", type=numbers, metavar="FROM,TO", help="of time or depth to show")
    parser.add_argument("--credit", default="", metavar="TEXT", help="a line under the picture")
    add_method_options(parser)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from isofreq.cli.pictures import draw

    draw(arguments)
    print(f"Wrote {arguments.output}")
