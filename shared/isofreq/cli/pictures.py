"""Which picture ``isofreq plot`` was asked for."""

import argparse
from collections.abc import Callable
from dataclasses import replace

from isofreq.analysis.components import components_of
from isofreq.analysis.spectrum import propose_frequencies, propose_ladder
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import Job
from isofreq.catalog.frequencies import FREQUENCY_COUNT
from isofreq.cli.jobs import band_from, note, recipe_from, recipes_from, spectra_recipe
from isofreq.cli.options import flag, names, typed
from isofreq.cli.plot import STYLE
from isofreq.cli.sources import input_files, open_source, progress_bar, source_words
from isofreq.cli.surfaces import FOR_SLICES, surface_words, surfaces_from
from isofreq.engine import Recipe
from isofreq.files.outputs import check_free
from isofreq.opendtect.serving.plugins import dialog_values
from isofreq.page import Page
from isofreq.plots import Panel, figure_of, save, views
from isofreq.plots.blends import Style
from isofreq.plots.figures import kind_of
from isofreq.volumes import sections
from isofreq.volumes.along import values_along
from isofreq.volumes.grid import MapGrid
from isofreq.volumes.seismic import Seismic

_BLENDED = (["amplitude"], ["coherence"], ["voice-coherence"])


def draw(arguments: argparse.Namespace) -> None:
    is_page = arguments.output.suffix.lower() in (".html", ".htm")
    is_slice = bool(arguments.horizon) or arguments.time is not None
    if not is_page:
        kind_of(arguments.output)
    _check_flags(arguments, is_page, is_slice)
    check_free([arguments.output], input_files(arguments), arguments.overwrite)
    style = Style.checked(**{control.name: typed(arguments, control) for control in STYLE})
    seismic = open_source(arguments)
    if is_page:
        _page(arguments, seismic, style)
        return
    if arguments.trace:
        panels, where, size = _trace(arguments, seismic), f"trace {arguments.trace}", (3.4, 7.0)
    elif is_slice:
        (panels, where), size = _slices(arguments, seismic, style), (7.0, 5.5)
    else:
        (panels, where), size = _section(arguments, seismic, style), (6.0, 6.0)
    columns = 6 if arguments.trace else 3 if len(panels) != 4 and not arguments.components else 2
    title = f"{seismic.name}, {where}"
    save(
        figure_of(panels, title, columns=columns, size=size, footnote=arguments.credit),
        arguments.output,
    )


def _check_flags(arguments: argparse.Namespace, is_page: bool, is_slice: bool) -> None:
    def refuse(given: list[str], reason: str) -> None:
        for name in (name for name in given if getattr(arguments, name)):
            raise InputError(f"{flag(name)} {reason}")

    if is_slice:
        refuse(["range"], "is for sections and traces: a slice takes --offset and --average")
    elif is_page:
        raise InputError("a page shows slices: give --time or --horizon")
    else:
        refuse([*FOR_SLICES, "components"], "is for slices: give --time or --horizon")
    if is_page:
        refuse(["attribute", "components"], "is for pictures: a page shows amplitudes")
    elif not (arguments.rgb or arguments.components):
        refuse([control.name for control in STYLE], "shapes a blend: give --rgb")
    if arguments.trace:
        refuse(
            ["rgb", "attribute", "frequency"],
            "does not go with --trace, which draws amplitude across --band",
        )


def _section(
    arguments: argparse.Namespace, seismic: Seismic, style: Style
) -> tuple[list[Panel], str]:
    section, limits = (
        sections.line(seismic, arguments.inline, arguments.crossline),
        _limits(arguments),
    )
    recipe = _recipe(arguments, seismic, lambda: section.read(limits)[1], 1)
    panels = views.section_panels(section, recipe, limits, style if arguments.rgb else None)
    return panels, recipe.job.titled(section.name)


def _trace(arguments: argparse.Namespace, seismic: Seismic) -> list[Panel]:
    trace, count = (
        sections.one_trace(seismic, arguments.trace),
        typed(arguments, FREQUENCY_COUNT) or 160,
    )
    band = band_from(arguments, seismic)
    grids = [
        Job.build(dt=seismic.dt, method=name, band=band, frequency_count=count)
        for name in names(arguments.method)
    ]
    recipes = recipes_from(arguments, seismic, max(grids, key=lambda job: job.band).frequencies)
    return views.trace_panels(trace, recipes, _limits(arguments))


def _slices(
    arguments: argparse.Namespace, seismic: Seismic, style: Style
) -> tuple[list[Panel], str]:
    surfaces = surfaces_from(arguments, seismic)
    if arguments.components:
        recipe = spectra_recipe(arguments, surfaces)
    else:
        recipe = _recipe(arguments, seismic, surfaces.nearby, surfaces.count)
    grid = MapGrid.of(seismic.geometry, surfaces.picked(), views.MAP_CELLS)
    with progress_bar(seismic.shape[0]) as progress:
        slices = values_along(surfaces, recipe, only=grid.shown, progress=progress)
    panels, frame = [], views.map_frame(grid)
    for which, values in enumerate(slices):
        if arguments.components:
            found = components_of(values)
            own = views.component_panels(
                recipe.job, found, grid.filled(found.scores).mT, frame, style
            )
        else:
            own = views.panels_of(
                recipe.job, grid.filled(values).mT, frame, style if arguments.rgb else None
            )
        panels += (
            [replace(each, title=f"{each.title}, slice {which + 1}") for each in own]
            if surfaces.base
            else own
        )
    return panels, recipe.job.titled(surfaces.title())


def _page(arguments: argparse.Namespace, seismic: Seismic, style: Style) -> None:
    surfaces = surfaces_from(arguments, seismic)
    nearby, band = surfaces.nearby(), band_from(arguments, seismic)
    frequencies = sorted({*(arguments.frequency or propose_ladder(nearby, seismic.dt, band=band))})
    recipes = recipes_from(arguments, seismic, frequencies)
    blend = propose_frequencies(nearby, seismic.dt, band=band)
    dialogs = [dialog_values(recipe.job) for recipe in recipes]
    words = source_words(arguments), surface_words(arguments)
    page = Page(surfaces, recipes, blend, style, *words, dialogs, arguments.credit)
    with progress_bar(seismic.shape[0] * len(recipes)) as progress:
        every = page.save(arguments.output, progress).every
    if every > 1:
        note(f"the page is thinned to one line in {every} each way")


def _limits(arguments: argparse.Namespace) -> tuple[float, float] | None:
    if arguments.range and len(arguments.range) != 2:
        raise InputError("--range must be two values, such as 200,1000")
    return arguments.range and (arguments.range[0] / 1000, arguments.range[1] / 1000)


def _recipe(
    arguments: argparse.Namespace, seismic: Seismic, shown: Callable[[], Array], views_of_it: int
) -> Recipe:
    """``shown`` gives the samples to propose a blend's frequencies from, if none are given."""
    if arguments.rgb and not arguments.frequency:
        arguments.frequency = list(propose_frequencies(shown(), seismic.dt, band=arguments.band))
        arguments.band = None
        print(
            "Proposed from the data: --frequency", ",".join(f"{f:g}" for f in arguments.frequency)
        )
    if arguments.rgb and len({*arguments.frequency}) != 3:
        raise InputError("--rgb blends three different frequencies: give three, or none")
    if (
        arguments.rgb
        and [name.replace("_", "-") for name in arguments.attribute or ["amplitude"]]
        not in _BLENDED
    ):
        raise InputError("--rgb blends amplitudes, or coherence: leave out --attribute")
    recipe = recipe_from(arguments, seismic)
    panels = views_of_it * (1 if arguments.rgb else len(recipe.job.layers))
    if panels > views.MAX_PANELS:
        raise InputError(
            f"{panels} panels are too many: ask for up to {views.MAX_PANELS}, or for a page"
        )
    return recipe
