"""``isofreq info``: what a volume holds, as isofreq reads it."""

import argparse

import isofreq
from isofreq.cli.options import Adder
from isofreq.cli.sources import add_source, open_source


def add_to(add: Adder) -> None:
    parser = add(
        "info",
        "Show how seismic data are read, and which frequencies they hold.",
        everyday="--inlines --crosslines --range --inline-byte --crossline-byte --dt --depth",
        examples=["in.sgy", "in.sgy --inline-byte 9 --crossline-byte 21"],
    )
    add_source(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    for name, value in isofreq.describe(open_source(arguments)).items():
        print(f"{name + ':':13}{value}")
