"""``isofreq slice``: attributes along a horizon or at one time."""

import argparse
import re
from pathlib import Path

from isofreq.cli.options import Adder, add_method_options, recipe_from
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_source
from isofreq.cli.surfaces import add_surface, surface_from


def add_to(add: Adder) -> None:
    parser = add("slice", "Attributes along a horizon or at one time, as a table and maps.")
    add_source(parser)
    parser.add_argument("output", type=Path, help="a folder for the table and the maps")
    add_surface(parser, parser.add_mutually_exclusive_group(required=True))
    add_method_options(parser)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    import numpy as np

    from isofreq.files.maps import write_map
    from isofreq.files.outputs import check_free
    from isofreq.plots import figure_of, save
    from isofreq.plots.views import layer_panels, on_map

    volume = open_source(arguments)
    recipe = recipe_from(arguments, volume)
    surface = surface_from(arguments, volume)
    job = recipe.job
    stem = re.sub(r"(?<=\d) (?=ms|m|ft)| (?=[-+]\d)", "", surface.title).replace(" ", "-")
    table = arguments.output / f"{stem}.dat"
    maps = [arguments.output / f"{stem}-{layer.name}.png" for layer in job.layers]
    check_free([table, *maps], input_files(arguments), arguments.overwrite)

    values = surface.values(recipe)
    names = [f"Z ({job.units.z})", *(f"{layer.name} ({layer.unit})" for layer in job.layers)]
    write_map(table, surface.geometry, 1000 * surface.z, values, names)
    print(f"Wrote {table}: {np.count_nonzero(~np.isnan(surface.z)):,} of {len(surface.z):,} traces")
    panels = layer_panels(
        job, *on_map(surface.geometry, ~np.isnan(surface.z), values), downward=False
    )
    for path, panel in zip(maps, panels, strict=True):
        title = job.titled(f"{volume.name} {surface.title}")
        save(figure_of([panel], title, size=(8, 6)), path)
        print(f"Wrote {path}")
