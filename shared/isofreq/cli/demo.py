"""``isofreq demo``: find a channel in a synthetic cube, through the real plugin scripts."""

import argparse
from pathlib import Path

from isofreq.cli.options import Adder
from isofreq.cli.sources import add_overwrite

_OUTPUT = Path("isofreq-demo", "channel.png")


def add_to(add: Adder) -> None:
    parser = add("demo", "Run a synthetic channel through the plugin scripts, and draw it.")
    about = f"the picture (default: {_OUTPUT})"
    parser.add_argument("output", nargs="?", type=Path, default=_OUTPUT, help=about)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from isofreq.api.demo import draw_demo

    draw_demo(arguments.output, overwrite=arguments.overwrite or arguments.output == _OUTPUT)
    print(f"Wrote {arguments.output}")
