"""Pictures, from labelled arrays or straight from a volume. Each returns a Matplotlib figure."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from isofreq.api import jobs, notes
from isofreq.api.maps import principal_components
from isofreq.api.slicing import (
    WHERE,
    Sliced,
    spectra_settings,
    surfaces_from,
    tell_of_anchor,
    with_confidence,
)
from isofreq.api.sources import PathLike, as_seismic, opened
from isofreq.api.wording import public
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import tell
from isofreq.catalog import ATTRIBUTES, Job
from isofreq.engine import Recipe
from isofreq.engine.inputs import absolute_index
from isofreq.engine.spectrum import average_spectrum, propose_frequencies
from isofreq.io.outputs import check_free
from isofreq.io.volumes import labels, sections
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.sampling import sample_of
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.io.volumes.workers import Workers
from isofreq.plotting import Panel, figure_of, save, views
from isofreq.plotting.blends import Style
from isofreq.plotting.figures import kind_of

_TRACE_FREQUENCIES = 160
_SPECTRA_TRACES = 300


@public
def plot_map(
    values: xr.DataArray, path: PathLike | None = None, *, title: str = "", credit: str = ""
) -> Figure:
    """Draw one attribute on a map or a section, in colours that suit it.

    Parameters
    ----------
    values
        A map from :func:`slices`, or a section of a labelled volume. Further axes of frequencies
        or slices give a panel each. Bed thickness fades with its coordinate ``confidence``.
        Durations in seconds are shown in ms.
    path
        A file to write or replace: .png, .jpg, .pdf or .svg.
    title, credit
        A line above the picture, and one below it.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=12)
    >>> maps = isofreq.slices(model.traces, dt=model.dt, time=0.1, attributes="peak-frequency")
    >>> figure = isofreq.plot_map(maps["peak-frequency"], "peak.png")
    """
    return _finished(views.panels_of(labels.values_in(values)), title, credit, path, (7.5, 6))


@public
def plot_blend(
    values: xr.DataArray,
    path: PathLike | None = None,
    *,
    title: str = "",
    credit: str = "",
    clip: float | None = None,
    gamma: float | None = None,
    scaling: str | None = None,
    colours: str | None = None,
) -> Figure:
    """Draw three frequencies, or three principal components, as one picture.

    Parameters
    ----------
    values
        A map or a section with an axis ``frequency`` (Hz) or ``component``, of length 3.
    path, title, credit
        As for :func:`plot_map`.
    clip
        The percentile at which colours saturate (99.5).
    gamma
        Above 1 it brightens what is weak.
    scaling
        "each" scales every colour by itself, and "all" scales them alike.
    colours
        "rgb" for lights on black, or "cmy" for inks on white.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=12)
    >>> maps = isofreq.slices(model.traces, dt=model.dt, time=0.1)
    >>> figure = isofreq.plot_blend(maps.amplitude, gamma=0.8)
    """
    style = Style.checked(clip=clip, gamma=gamma, scaling=scaling, colours=colours)
    panels = views.panels_of(labels.values_in(values), style)
    return _finished(panels, title, credit, path, (7.5, 6))


@public
def plot(
    source: Any,
    path: PathLike | None = None,
    method: str | Sequence[str] = "stft",
    *,
    inline: int | None = None,
    crossline: int | None = None,
    trace: int | None = None,
    rgb: bool = False,
    components: bool = False,
    credit: str = "",
    overwrite: bool = True,
    **settings: Any,
) -> Figure:
    """Compute and draw a section, a slice or one trace of a volume, as ``isofreq plot`` does.

    Parameters
    ----------
    source, method
        As for :func:`decompose`. One trace can be drawn by several methods.
    path
        A file to write: .png, .jpg, .pdf or .svg.
    inline, crossline
        A section. By default it is the whole line, or a cube's middle inline.
    trace
        The time-frequency picture of this trace, counted from 1.
    rgb
        Blend three frequencies. If none are given, they are proposed from the data.
    components
        Blend the first three principal components of a slice's spectra.
    credit
        A line under the picture.
    overwrite
        Whether a picture that exists is replaced.
    **settings
        The keywords of :func:`slices`, with times in seconds; ``time`` or ``horizon`` asks for a
        slice. A blend takes those of :func:`plot_blend` too.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.wedge()
    >>> figure = isofreq.plot(model.traces, "wedge.png", dt=model.dt, frequencies=[20, 40])
    """
    looks = {name: settings.pop(name) for name in Style._fields if name in settings}
    is_slice = any(settings.get(name) is not None for name in ("time", "horizon"))
    views_asked = [each is not None for each in (inline, crossline, trace)]
    if sum(views_asked) + is_slice > 1 or (rgb and components):
        raise InputError(
            "give one of --inline, --crossline, --trace, --time and --horizon, and not both "
            "--rgb and --components"
        )
    if not is_slice:
        _refuse(
            settings | {"components": components},
            [*WHERE, "components"],
            "is for slices: give --time or --horizon",
        )
    if not (rgb or components):
        _refuse(looks, [*looks], "shapes a blend: give --rgb")
    if len(methods := jobs.methods_in(method)) > 1 and trace is None:
        raise InputError(
            "only one trace, or a page, is drawn by several methods: give one --method"
        )
    style = Style.checked(**looks) if rgb or components else None
    seismic, how = opened(source, settings), Sliced.options(settings)
    surfaces = surfaces_from(seismic, settings) if is_slice else None
    if path is not None:
        kind_of(Path(path))
        inputs = surfaces.files() if surfaces else seismic.volume.files()
        check_free([Path(path)], [*inputs, *jobs.files_in(settings)], overwrite)

    if trace is not None:
        reason = "does not go with --trace, which draws amplitude across --band"
        _refuse(settings | {"rgb": rgb}, ["rgb", "attributes", "frequencies"], reason)
        panels = _trace_panels(sections.one_trace(seismic, trace), method, settings)
        return _finished(panels, f"{seismic.name}, trace {trace}", credit, path, (3.4, 7), 6)
    if surfaces and style and components:
        recipe = jobs.recipe_for(
            seismic, methods[0].name, **spectra_settings(surfaces, settings, "--components")
        )
        maps = _maps(surfaces, recipe, how)
        panels = [
            replace(panel, title=panel.title + suffix)
            for suffix, spectra in views.each_slice(maps.amplitude)
            for panel in views.component_panels(principal_components(spectra), style)
        ]
        return _finished(panels, maps.title, credit, path, (7, 5.5), 2)
    if surfaces:
        recipe = _recipe(
            seismic, methods[0].name, settings, rgb and surfaces.nearby, surfaces.count
        )
        tell_of_anchor(surfaces, recipe.job, settings)
        maps = _maps(surfaces, recipe, how)
        panels = [panel for name in maps for panel in views.panels_of(maps[name], style)]
        return _finished(panels, maps.title, credit, path, (7, 5.5))
    section = sections.line(seismic, inline, crossline)
    recipe = _recipe(seismic, methods[0].name, settings, rgb and section.samples, 1)
    title = recipe.job.titled(f"{seismic.name}, {section.name}")
    return _finished(
        _section_panels(section, recipe, style, how["workers"]), title, credit, path, (6, 6)
    )


@public
def plot_balance(
    balance: jobs.BalanceLike,
    traces: Any,
    path: PathLike | None = None,
    *,
    dt: float | None = None,
    t0: Any = None,
) -> Figure:
    """Draw the average spectrum of some traces, as they are and balanced.

    Parameters
    ----------
    balance
        A balance, or the path of one.
    traces, dt, t0
        As for :func:`decompose`, with ``dt`` and ``t0`` in seconds.
    path
        A file to write or replace: .png, .jpg, .pdf or .svg.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import isofreq
    >>> earth = isofreq.synthetics.earth_like(20)
    >>> balance = isofreq.estimate_balance(earth.traces, earth.dt)
    >>> figure = isofreq.plot_balance(balance, earth.traces, dt=earth.dt)
    """
    seismic = as_seismic(traces, dt, t0)
    recipe = jobs.recipe_for(seismic, "stft", attributes="balanced", balance=balance)
    before, start = sample_of(seismic, _SPECTRA_TRACES)
    (after,) = recipe.engine().run(before, absolute_index(start, seismic.dt))
    spectra = [average_spectrum(each, seismic.dt) for each in (before, after)]
    panel = views.spectra_panel(
        spectra[0].frequencies, spectra[0].power, spectra[1].power, recipe.job.units
    )
    return _finished([panel], seismic.name, "", path, (7, 4))


def _refuse(settings: dict[str, Any], names: Sequence[str], reason: str) -> None:
    flags = {"count": "slices", "attributes": "attribute", "frequencies": "frequency"}
    for name in names:
        if settings.get(name) is not None and settings[name] is not False:
            raise InputError(f"--{flags.get(name, name)} {reason}")


def _recipe(
    seismic: Seismic,
    method: str,
    settings: dict[str, Any],
    blended: Callable[[], Array] | bool,
    views_of_it: int,
) -> Recipe:
    """For a blend, ``blended`` gives the samples to propose its frequencies from."""
    if callable(blended) and all(
        settings.get(n) is None for n in ("frequencies", "frequency_count")
    ):
        band = jobs.band_for(seismic.whole, settings.pop("band", None))
        settings["frequencies"] = proposed = propose_frequencies(blended(), seismic.dt, band=band)
        tell(f"proposed from the data: --frequency {','.join(f'{each:g}' for each in proposed)}")
    if blended:
        first, *others = jobs.attributes_in(settings.get("attributes", "amplitude"))
        first = ATTRIBUTES.get(first.at_frequencies, first)
        if others or not first.source.is_chosen or not views.can_blend(first.quantity):
            raise InputError("--rgb blends amplitudes, or coherence: leave out --attribute")
    recipe = jobs.recipe_for(seismic, method, **jobs.with_three_frequencies(settings))
    if blended and not len(recipe.job.frequencies) == len({*recipe.job.frequencies}) == 3:
        raise InputError("--rgb blends three different frequencies: give three, or none")
    views.check_count(views_of_it * (1 if blended else len(recipe.job.layers)))
    return recipe


def _maps(surfaces: Surfaces, recipe: Recipe, how: dict[str, Any]) -> xr.Dataset:
    grid = MapGrid.of(surfaces.seismic.geometry, surfaces.picked, views.MAP_CELLS)
    return Sliced.of(surfaces, recipe, grid.shown, **how).dataset(grid)


def _section_panels(
    section: sections.Section, recipe: Recipe, style: Style | None, workers: Workers
) -> list[Panel]:
    """The samples themselves, and then the job's results."""
    job, (full, sure) = recipe.job, with_confidence(recipe)
    notes.warn_of_band(section.seismic, recipe)
    found = section.dataset(full, workers)
    if sure is not None:
        found = found.assign_coords(confidence=found[full.job.layers[sure].name].variable)
        notes.tell_trusted_share(found.confidence.values)
    live = found["input"].notnull()
    shares = [float(found[each.attribute.name].isnull().where(live).mean()) for each in job.layers]
    notes.warn_if_undefined(job, shares, "beside undefined samples")
    names = [each.name for each in job.attributes if each.name != "input"]
    return [
        *views.panels_of(found["input"]),
        *(p for n in names for p in views.panels_of(found[n], style)),
    ]


def _trace_panels(
    trace: sections.Section, methods: str | Sequence[str], settings: dict[str, Any]
) -> list[Panel]:
    """The trace, and its amplitudes by each method over the band that all of them have."""
    seismic = trace.seismic
    band = jobs.band_for(seismic.whole, settings.pop("band", None))
    count = settings.pop("frequency_count", None) or _TRACE_FREQUENCIES
    ladders = [
        Job.build(dt=seismic.dt, method=each.name, band=band, frequency_count=count).frequencies
        for each in jobs.methods_in(methods)
    ]
    panels: list[Panel] = []
    for recipe in jobs.recipes_for(seismic, methods, settings | {"frequencies": max(ladders)}):
        found = trace.dataset(recipe, Workers(1)).isel(trace=0)
        (picture,) = views.panels_of(found["amplitude"])
        panels = panels or [views.wiggle_panel(found["input"])]
        panels.append(replace(picture, title=recipe.job.method.title))
    return panels


def _finished(
    panels: Sequence[Panel],
    title: str,
    credit: str,
    path: PathLike | None,
    size: tuple[float, float],
    columns: int | None = None,
) -> Figure:
    columns = columns or (2 if len(panels) == 4 else 3)
    figure = figure_of(panels, title, columns=columns, size=size, footnote=credit)
    if path is not None:
        save(figure, Path(path))
    return figure
