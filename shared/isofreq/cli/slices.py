"""``isofreq slice``: attributes at one time, along a horizon, or between two."""

import argparse
import re
from functools import partial
from pathlib import Path

from isofreq.cli.options import Adder, add_method_options
from isofreq.cli.sources import add_overwrite, add_source, input_files, open_source, progress_bar
from isofreq.cli.surfaces import add_surface, surfaces_from

_OF_COMPONENTS = ("components.png", "loadings.txt")


def add_to(add: Adder) -> None:
    parser = add("slice", "Attributes at one time or along horizons, as tables and maps.")
    add_source(parser)
    parser.add_argument("output", type=Path, help="a folder for the tables and the maps")
    add_surface(parser, parser.add_mutually_exclusive_group(required=True))
    about = "add the first three principal components of the spectra"
    parser.add_argument("--components", action="store_true", help=about)
    add_method_options(parser)
    add_overwrite(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    from isofreq.analysis.components import components_of
    from isofreq.cli.jobs import recipe_from, spectra_recipe
    from isofreq.files.maps import write_loadings, write_map
    from isofreq.files.outputs import check_free
    from isofreq.plots import figure_of, save
    from isofreq.plots.blends import Style
    from isofreq.plots.views import MAP_CELLS, component_panels, map_frame, panels_of
    from isofreq.volumes.along import values_along
    from isofreq.volumes.grid import MapGrid

    seismic = open_source(arguments)
    surfaces = surfaces_from(arguments, seismic)
    recipe = (
        spectra_recipe(arguments, surfaces)
        if arguments.components
        else recipe_from(arguments, seismic)
    )
    job, folder = recipe.job, arguments.output
    stems = [_stem(surfaces.title(which)) for which in range(surfaces.count)]
    # Components stand in for the maps of their many frequencies.
    ends = _OF_COMPONENTS if arguments.components else [f"{layer.name}.png" for layer in job.layers]
    files = [
        [folder / f"{stem}.dat", *(folder / f"{stem}-{end}" for end in ends)] for stem in stems
    ]
    check_free(
        [path for each in files for path in each], input_files(arguments), arguments.overwrite
    )

    grid = MapGrid.of(seismic.geometry, surfaces.picked(), MAP_CELLS)
    with progress_bar(seismic.shape[0]) as progress:
        slices = values_along(surfaces, recipe, progress=progress)
    for which, (values, (table, *others)) in enumerate(zip(slices, files, strict=True)):
        names = [f"Z ({job.units.z})", *(f"{layer.name} ({layer.unit})" for layer in job.layers)]
        title, columns = job.titled(f"{seismic.name} {surfaces.title(which)}"), [*values]
        if arguments.components:
            found = components_of(values)
            names += [f"pc{n} ({100 * share:.1f} %)" for n, share in enumerate(found.shares, 1)]
            columns += [*found.scores]
            scores = grid.filled(found.scores[:, grid.shown]).mT
            panels = component_panels(job, found, scores, map_frame(grid), Style())
            save(figure_of(panels, title, size=(7, 5.5)), others[0])
            write_loadings(others[1], job.frequencies, job.units.frequency, *found[1:])
        else:
            panels = panels_of(job, grid.filled(values[:, grid.shown]).mT, map_frame(grid))
            for path, panel in zip(others, panels, strict=True):
                save(figure_of([panel], title, size=(8, 6)), path)
        rows = write_map(table, seismic.geometry, partial(surfaces.z, which), columns, names)
        print(f"Wrote {table}: {rows:,} of {seismic.shape[0]:,} traces", *others, sep="\nWrote ")


def _stem(title: str) -> str:
    joined = re.sub(r"(?<=\d) (?=(ms|m|ft)\b)| (?=[-+]\d)", "", title)
    return re.sub(r'[ /\\:*?"<>|]', "-", joined)
