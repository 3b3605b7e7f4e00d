"""``isofreq compute``: attributes of a whole volume."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from isofreq.basics.errors import InputError
from isofreq.basics.undefined import UNDEFINED
from isofreq.cli.options import Adder, add_method_options, count
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_sources, progress_bar


def add_to(add: Adder) -> None:
    parser = add("compute", "Compute attributes of a SEG-Y file or of a survey's data.")
    add_source(parser)
    parser.add_argument(
        "output", help="a folder for the SEG-Y files, or with --survey the new data's name"
    )
    add_method_options(parser)
    add_overwrite(parser)
    parser.add_argument("--resume", action="store_true", help="finish an interrupted job")
    about = "what SEG-Y gets where there is no value: a number, or nan (1e30)"
    parser.add_argument("--undefined", type=float, metavar="VALUE", help=about)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=count, metavar="N", help="processes (one to a core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask cluster with a shared disk")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from isofreq.cli.jobs import recipe_from
    from isofreq.files.segy import Segy, SegyWriter
    from isofreq.opendtect.surveys.store import compute_in_survey
    from isofreq.volumes.to_segy import compute_to_segy
    from isofreq.volumes.workers import Workers

    undefined = UNDEFINED if arguments.undefined is None else arguments.undefined
    if not (abs(undefined) < 3e38 or math.isnan(undefined)):
        raise InputError(
            f"--undefined {undefined:g} does not fit a 4-byte float: use 1e30, 0 or nan"
        )
    if arguments.survey and arguments.undefined is not None:
        raise InputError("--undefined is for SEG-Y: leave it out with --survey")
    jobs = [(seismic, recipe_from(arguments, seismic)) for seismic in open_sources(arguments)]
    seismic, recipe = jobs[0]
    workers = Workers(arguments.workers, arguments.scheduler)
    arguments.resumable = True
    with progress_bar(sum(each.shape[0] for each, _ in jobs)) as progress:
        how = {"workers": workers, "overwrite": arguments.overwrite, "resume": arguments.resume}
        if isinstance(seismic.volume, Segy):
            writer, inputs = SegyWriter(seismic.volume, undefined), input_files(arguments)
            written: Sequence[object] = compute_to_segy(
                seismic, recipe, writer, Path(arguments.output), inputs, progress=progress, **how
            )
            for untold in writer.cautions():
                print(f"Note on importing into OpendTect: type {untold}", file=sys.stderr)
        else:
            stored = compute_in_survey(jobs, arguments.output, progress=progress, **how)
            written = [f"{stored}, with {', '.join(layer.name for layer in recipe.job.layers)}"]
    for result in written:
        print(f"Wrote {result}")
