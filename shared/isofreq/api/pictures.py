"""Pictures, from labelled arrays or straight from a volume. Each returns a Matplotlib figure."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from isofreq.api import drawing, jobs
from isofreq.api.slicing import (
    WHERE,
    Sliced,
    surfaces_from,
)
from isofreq.api.sources import PathLike, as_seismic, opened
from isofreq.api.wording import public
from isofreq.base.errors import InputError
from isofreq.engine.inputs import absolute_index
from isofreq.engine.spectrum import average_spectrum
from isofreq.io.outputs import check_free
from isofreq.io.volumes import labels
from isofreq.io.volumes.sampling import sample_of
from isofreq.plotting import Panel, figure_of, save, views
from isofreq.plotting.blends import Style
from isofreq.plotting.figures import kind_of

_SPECTRA_TRACES = 300
_METHODS_ABREAST = 5
_TRACE_PANEL = (3.2, 6.0)
"""Width and height with its labels, in inches."""
_FLAGS = {"count": "slices", "attributes": "attribute", "frequencies": "frequency"}
_FLAGS |= {"colour_map": "colour-map"}


@public
def plot_map(
    values: xr.DataArray,
    path: PathLike | None = None,
    *,
    title: str = "",
    credit: str = "",
    clip: float | None = None,
    limits: tuple[float, float] | None = None,
    colour_map: str | None = None,
) -> Figure:
    """Draw one attribute on a map or a section, in colours that suit it.

    Parameters
    ----------
    values
        A map from :func:`slices`, or a section of a labelled volume. Further axes of frequencies
        or slices give a panel each, and slices share one scale. Bed thickness fades with its
        coordinate ``confidence``. Durations in seconds are shown in ms.
    path
        A file to write or replace: .png, .jpg, .pdf or .svg.
    title, credit
        A line above the picture, and one below it.
    clip
        The percentile at which colours saturate (99.5).
    limits
        Instead of that, the values at the two ends of the colour bar, in the bar's own unit.
    colour_map
        The name of one of Matplotlib's.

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
    style = Style.checked(clip=clip, limits=limits, colour_map=colour_map)
    return _finished(views.panels_of(labels.values_in(values), style), title, credit, path)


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
    limits: tuple[float, float] | None = None,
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
    limits
        Instead of ``clip`` and ``scaling``, the values at which every colour starts and saturates.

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
    style = Style.checked(clip=clip, gamma=gamma, scaling=scaling, colours=colours, limits=limits)
    return _finished(views.blends_of(labels.values_in(values), style), title, credit, path)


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
    overlay: bool = False,
    slice: int | None = None,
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
        One of them is a section: by default the whole line, or a cube's middle inline. Both
        together are the time-frequency picture of the trace where they cross.
    trace
        The time-frequency picture of this trace, counted from 1.
    rgb
        Blend three frequencies. If none are given, they are proposed from the data.
    components
        Blend the first three principal components of a slice's spectra.
    overlay
        Lay a section's attribute or blend over the seismic, rather than beside it.
    slice
        Draw only this one of ``count`` slices, counted from 1 at the top.
    credit
        A line under the picture.
    overwrite
        Whether a picture that exists is replaced.
    **settings
        The keywords of :func:`slices`, with times in seconds; ``time`` or ``horizon`` asks for a
        map, or is marked on a section or a trace. The keywords of :func:`plot_map` or
        :func:`plot_blend` set the colours.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.wedge()
    >>> figure = isofreq.plot(model.traces, "wedge.png", dt=model.dt, frequencies=[20, 40])
    """
    is_trace = trace is not None or None not in (inline, crossline)
    is_section = not is_trace and (overlay or (inline, crossline) != (None, None))
    has_surface = any(settings.get(name) is not None for name in ("time", "horizon"))
    is_map = has_surface and not (is_trace or is_section)
    asked = settings | {"inline": inline, "crossline": crossline, "slice": slice}
    asked |= {"rgb": rgb, "components": components, "overlay": overlay}
    _check_options(asked, trace is not None, is_trace, is_map, has_surface)
    if len(jobs.methods_in(method)) > 1 and not is_trace:
        raise InputError(
            "only one trace, or a page, is drawn by several methods: give one --method"
        )
    style = Style.checked(**{name: settings.pop(name, None) for name in Style._fields})
    seismic, how = opened(source, settings), Sliced.options(settings)
    surfaces = surfaces_from(seismic, settings) if has_surface else None
    settings = {name: value for name, value in settings.items() if name not in WHERE}
    if path is not None:
        kind_of(Path(path))
        inputs = surfaces.files() if surfaces else seismic.volume.files()
        check_free([Path(path)], [*inputs, *jobs.files_in(settings)], overwrite)

    which = drawing.slice_index(surfaces, slice) if surfaces else None
    request = drawing.Request(seismic, surfaces, which, method, settings, style, rgb, how)
    if is_trace:
        drawn = request.trace(trace, inline, crossline)
        return _finished(*drawn, credit, path, columns=_METHODS_ABREAST, size=_TRACE_PANEL)
    if components:
        return _finished(*request.components(), credit, path, columns=2)
    drawn = request.maps() if is_map else request.section(inline, crossline, overlay)
    return _finished(*drawn, credit, path)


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
    return _finished([panel], seismic.name, "", path)


def _check_options(
    asked: dict[str, Any], is_numbered: bool, is_trace: bool, is_map: bool, has_surface: bool
) -> None:
    """Refuse what this kind of picture would ignore."""

    def refuse(names: Sequence[str], reason: str) -> None:
        for name in names:
            if asked.get(name) is not None and asked[name] is not False:
                raise InputError(f"--{_FLAGS.get(name, name)} {reason}")

    for name in ("inline", "crossline"):
        if np.ndim(asked[name]):
            raise InputError(f"a picture shows one --{name}, and only a page takes several")
    if is_numbered:
        refuse(["inline", "crossline"], "and --trace both choose a trace: give one of them")
    if is_trace:
        reason = "does not go with one trace, which is drawn as amplitude across --band"
        refuse(["rgb", "overlay", "attributes", "frequencies"], reason)
    if not has_surface:
        refuse([*WHERE, "slice", "components"], "is for slices: give --time or --horizon")
    if not is_map:
        refuse(["components", "statistic", "snap"], "is for a map, not for a section or a trace")
    if asked["rgb"]:
        refuse(["components"], "and --rgb are two blends: give one of them")
    if asked["rgb"] or asked["components"]:
        refuse(["colour_map"], "is for one value, and a blend has three: leave it out")
    else:
        refuse(["gamma", "scaling", "colours"], "shapes a blend: give --rgb")


def _finished(
    panels: Sequence[Panel],
    title: str,
    credit: str,
    path: PathLike | None,
    **layout: Any,
) -> Figure:
    figure = figure_of(panels, title, footnote=credit, **layout)
    if path is not None:
        save(figure, Path(path))
    return figure
