"""``isofreq slice``: attributes at one time, along a horizon, or between two."""

import argparse
from pathlib import Path

import isofreq
from isofreq.cli.options import Adder, add_method_options, add_workers, given, job_settings
from isofreq.cli.sources import add_overwrite, add_source, open_source
from isofreq.cli.surfaces import add_surface, slice_settings


def add_to(add: Adder) -> None:
    parser = add(
        "slice",
        "Write attributes at a time or along a horizon, as tables and maps.",
        everyday="--time --horizon --offset --average --base --slices --attribute --frequency "
        "--method --window --stepout --overwrite",
        examples=[
            "in.sgy maps/ --horizon top.dat --frequency 15,30,45",
            "in.sgy maps/ --time 600 --attribute sweetness",
        ],
    )
    add_source(parser)
    parser.add_argument("output", type=Path, help="a folder for the tables and the maps")
    add_surface(parser, parser.add_mutually_exclusive_group(required=True))
    about = "also write the first three principal components of the spectra"
    parser.add_argument("--components", action="store_true", help=about)
    add_method_options(parser)
    add_overwrite(parser)
    add_workers(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    settings = given(arguments, "method", "components", "overwrite", "workers")
    settings |= slice_settings(arguments) | job_settings(arguments)
    for path in isofreq.save_slices(
        open_source(arguments), arguments.output, progress=True, **settings
    ):
        print(f"Wrote {path}")
