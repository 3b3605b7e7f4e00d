"""``isofreq compute``: attributes of a whole volume."""

import argparse
import math
from pathlib import Path

from isofreq.basics.errors import InputError
from isofreq.basics.undefined import UNDEFINED
from isofreq.cli.options import Adder, add_method_options, count
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_source, progress_bar


def add_to(add: Adder) -> None:
    parser = add("compute", "Compute attributes of a SEG-Y file or of a survey's cube.")
    add_source(parser)
    parser.add_argument(
        "output", help="a folder for the SEG-Y files, or with --survey a cube's name"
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
    from isofreq.opendtect.surveys.cube import Cube
    from isofreq.volumes.to_segy import compute_to_segy
    from isofreq.volumes.workers import Workers

    undefined = UNDEFINED if arguments.undefined is None else arguments.undefined
    if not (abs(undefined) < 3e38 or math.isnan(undefined)):
        raise InputError(
            f"--undefined {undefined:g} does not fit a 4-byte float: use 1e30, 0 or nan"
        )
    if arguments.survey and (arguments.resume or arguments.undefined is not None):
        raise InputError("--resume and --undefined are for SEG-Y: leave them out with --survey")
    seismic = open_source(arguments)
    volume, recipe = seismic.volume, recipe_from(arguments, seismic)
    workers = Workers(arguments.workers, arguments.scheduler)
    with progress_bar(volume.shape[0]) as progress:
        if isinstance(volume, Cube):
            name = volume.compute_to(
                arguments.output,
                recipe,
                workers=workers,
                overwrite=arguments.overwrite,
                progress=progress,
            )
            components = ", ".join(layer.name for layer in recipe.job.layers)
            written: list[str] | list[Path] = [f"the cube {name!r}, with {components}"]
        else:
            arguments.resumable = True
            written = compute_to_segy(
                seismic,
                Path(arguments.output),
                recipe,
                workers=workers,
                inputs=input_files(arguments),
                undefined=undefined,
                overwrite=arguments.overwrite,
                resume=arguments.resume,
                progress=progress,
            )
    for result in written:
        print(f"Wrote {result}")
