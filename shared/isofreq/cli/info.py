"""``isofreq info``: what a volume holds, as isofreq reads it."""

import argparse

import isofreq
from isofreq.cli.options import Adder
from isofreq.cli.sources import add_source, open_source


def add_to(add: Adder) -> None:
    parser = add("info", "Show how a SEG-Y file or a cube is read, and where its spectrum lies.")
    add_source(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    for name, value in isofreq.describe(open_source(arguments)).items():
        print(f"{name + ':':13}{value}")
