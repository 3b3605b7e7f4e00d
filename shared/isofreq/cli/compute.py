"""``isofreq compute``: attributes of a whole volume."""

import argparse

import isofreq
from isofreq.cli.options import Adder, add_method_options, add_workers, given, job_settings
from isofreq.cli.sources import add_overwrite, add_source, open_source


def add_to(add: Adder) -> None:
    parser = add(
        "compute",
        "Compute attribute volumes from a SEG-Y file or a survey's data.",
        everyday="--attribute --frequency --method --window --band --stepout --inlines "
        "--crosslines --range --overwrite --resume",
        examples=[
            "in.sgy out/ --frequency 15,30,45 --window 80",
            "in.sgy out/ --attribute peak-frequency --range 400,900",
        ],
    )
    add_source(parser)
    parser.add_argument("output", help="a folder, or with --survey the new data's name")
    add_method_options(parser)
    add_overwrite(parser)
    parser.add_argument("--resume", action="store_true", help="finish an interrupted job")
    about = "the number written where there is no value, or nan (default: 1e30)"
    parser.add_argument("--undefined", type=float, metavar="VALUE", help=about)
    where = parser.add_mutually_exclusive_group()
    add_workers(where)
    about = "run on this Dask cluster, whose machines must all see the files"
    where.add_argument("--scheduler", metavar="ADDRESS", help=about)
    parser.set_defaults(run=run, resumable=True)


def run(arguments: argparse.Namespace) -> None:
    how = given(arguments, "undefined", "overwrite", "resume", "workers", "scheduler", "method")
    source, settings = open_source(arguments), job_settings(arguments)
    for result in isofreq.save_volumes(source, arguments.output, progress=True, **how, **settings):
        print(f"Wrote {result}")
