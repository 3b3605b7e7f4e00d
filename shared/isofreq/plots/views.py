"""Turn a volume's traces and results into figures."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from isofreq.analysis.components import Components
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import TIME, Job, Units
from isofreq.engine import Recipe
from isofreq.plots.blends import Style
from isofreq.plots.figures import figure_of
from isofreq.plots.panels import Axis, Blend, Curves, Frame, Image, Panel, Wiggle
from isofreq.volumes.grid import MapGrid, regular
from isofreq.volumes.sections import Section

MAP_CELLS = 600_000
"""A larger map is thinned to every nth line: no picture has the pixels for it."""
MAX_PANELS = 20


def z_axis(start: float, dt: float, samples: int, units: Units = TIME) -> Axis:
    label = f"{'Time' if units == TIME else 'Depth'} ({units.z})"
    return Axis(label, 1000 * (start + dt * np.arange(samples)))


def map_frame(grid: MapGrid) -> Frame:
    across = Axis("Crossline" if grid.inlines.any() else "Trace", grid.crosslines)
    return Frame(across, Axis("Inline", grid.inlines), False, grid.aspect)


def panels_of(job: Job, layers: Array, frame: Frame, style: Style | None = None) -> list[Panel]:
    """``layers`` is (layer, x, y). With a style they are blended."""
    if style:
        if 1 in layers.shape and not frame.downward:
            raise InputError("a slice through one line is no map to blend: leave out --rgb")
        labels = [job.units.show_frequency(each) for each in job.frequencies]
        from_zero = job.attributes[0].quantity.colours.low == 0
        title = f"{style.colours.upper()} blend" + ("" if from_zero else " of coherence")
        return [Blend(title, layers, *frame[:2], labels, *frame[2:], style, from_zero)]
    panels: list[Panel] = []
    for layer, values in zip(job.layers, layers, strict=True):
        title = layer.attribute.title
        if layer.frequency is not None:
            title += f" at {job.units.show_frequency(layer.frequency)}"
        panels.append(
            Image(title, values, *frame[:2], layer.attribute.name, layer.unit, *frame[2:])
        )
    return panels


def component_panels(
    job: Job, found: Components, scores: Array, frame: Frame, style: Style
) -> list[Panel]:
    """``scores`` is (component, x, y)."""
    labels = [f"PC {n}, {100 * share:.0f} %" for n, share in enumerate(found.shares, 1)]
    axis = Axis(f"Frequency ({job.units.frequency})", np.array(job.frequencies))
    curves = dict(zip(labels, found.loadings, strict=True))
    inks = [name.lower().replace("yellow", "gold") for name in style.names]
    return [
        Blend("Principal components", scores, *frame[:2], labels, *frame[2:], style, False),
        Curves("Their loadings", curves, axis, "weight", inks),
    ]


def section_panels(
    section: Section, recipe: Recipe, limits: tuple[float, float] | None, style: Style | None = None
) -> list[Panel]:
    """The seismic, and then the job's results."""
    times, samples = section.read(limits)
    x = Axis(section.label, regular(section.label, section.places))
    y = z_axis(times[0], recipe.job.dt, len(times), recipe.job.units)
    shown = np.full((1 + len(recipe.job.layers), len(x.values), len(times)), np.nan, np.float32)
    places = np.searchsorted(x.values, section.places)
    shown[0, places], shown[1:, places] = samples, section.layers(recipe, times)
    return [
        Image("Seismic", shown[0], x, y, "seismic"),
        *panels_of(recipe.job, shown[1:], Frame(x, y), style),
    ]


def trace_panels(
    trace: Section, recipes: Sequence[Recipe], limits: tuple[float, float] | None
) -> list[Panel]:
    """One trace, and its amplitudes by each recipe."""
    times, samples = trace.read(limits)
    units = trace.seismic.units
    y = z_axis(times[0], trace.seismic.dt, len(times), units)
    panels: list[Panel] = [Wiggle("Trace", samples[0], y)]
    for recipe in recipes:
        x = Axis(f"Frequency ({units.frequency})", np.array(recipe.job.frequencies))
        panels.append(Image(recipe.job.method.title, trace.layers(recipe, times)[:, 0], x, y))
    return panels


def spectra_figure(title: str, before: Array, after: Array, dt: float, units: Units) -> Figure:
    """The average spectra of some traces, as they are and balanced."""
    from isofreq.analysis.spectrum import average_spectrum

    spectra = {"before": average_spectrum(before, dt), "after": average_spectrum(after, dt)}
    curves = {name: 10 * np.log10(np.maximum(each.power, 1e-5)) for name, each in spectra.items()}
    axis = Axis(f"Frequency ({units.frequency})", spectra["before"].frequencies)
    return figure_of([Curves("Average spectrum", curves, axis, "dB")], title, size=(7, 4))
