"""What ``isofreq plot`` draws."""

import argparse
from collections.abc import Callable
from copy import copy

import numpy as np

from isofreq.analysis.spectrum import propose_frequencies
from isofreq.basics.arrays import Array, is_defined
from isofreq.basics.errors import InputError
from isofreq.catalog import METHODS, Job
from isofreq.catalog.frequencies import FREQUENCY_COUNT
from isofreq.catalog.parameters import look_up
from isofreq.cli.options import band_from, flag, names, recipe_from, typed
from isofreq.cli.sources import input_files, open_source
from isofreq.cli.surfaces import positions, surface_from
from isofreq.engine import Recipe
from isofreq.engine.inputs import absolute_index
from isofreq.files.outputs import check_free
from isofreq.files.volume import Traces, Volume, read_some
from isofreq.plots import Axis, Image, Panel, Wiggle, figure_of, save
from isofreq.plots.figures import kind_of
from isofreq.plots.views import blend_panel, layer_panels, on_map, regular, z_axis

_MAX_PANELS = 20
_MAX_SAMPLES = 6_000_000
"""A longer section is thinned to every nth trace: no picture has the pixels for it."""


def draw(arguments: argparse.Namespace) -> None:
    kind_of(arguments.output)
    check_free([arguments.output], input_files(arguments), arguments.overwrite)
    volume = open_source(arguments)
    if arguments.trace:
        panels, where, size = _trace(arguments, volume), f"trace {arguments.trace}", (3.4, 7.0)
    elif arguments.horizon or arguments.time is not None:
        (panels, where), size = _slice(arguments, volume), (6.0, 5.0)
    else:
        (panels, where), size = _section(arguments, volume), (6.0, 6.0)
    title = f"{volume.name}, {where}"
    columns = 6 if arguments.trace else 3 if len(panels) != 4 else 2
    figure = figure_of(panels, title, columns=columns, size=size, footnote=arguments.credit)
    save(figure, arguments.output)


def _section(arguments: argparse.Namespace, volume: Volume) -> tuple[list[Panel], str]:
    numbers, label, along, where = _line(arguments, volume)
    thinning = -(-len(numbers) * volume.shape[1] // _MAX_SAMPLES)
    numbers, (x, places) = numbers[::thinning], regular(label, along[::thinning])
    traces = _aligned(read_some(volume, numbers), volume.dt)
    y, keep = _z_range(arguments, volume, traces)
    recipe = _recipe(arguments, volume, lambda: traces.samples[:, keep])
    layers = recipe.engine().run_typed(
        traces.samples, absolute_index(traces.start, volume.dt), keep
    )

    section = np.full((1 + len(layers), len(x.values), len(y.values)), np.nan, np.float32)
    section[0, places], section[1:, places] = _defined(traces.samples[:, keep]), layers
    seismic = Image("Seismic", section[0], x, y, "seismic")
    panels = _panels(arguments, recipe.job, section[1:], x, y, downward=True)
    return [seismic, *panels], recipe.job.titled(where)


def _slice(arguments: argparse.Namespace, volume: Volume) -> tuple[list[Panel], str]:
    if arguments.range:
        raise InputError("--range is for sections and traces: a slice takes --offset and --average")
    surface = surface_from(arguments, volume)
    recipe = _recipe(arguments, volume, lambda: _about(volume, surface.z))
    grid, x, y = on_map(surface.geometry, ~np.isnan(surface.z), surface.values(recipe))
    if arguments.rgb and 1 in grid.shape:
        raise InputError("a slice through one line is no map to blend: leave out --rgb")
    panels = _panels(arguments, recipe.job, grid, x, y, downward=False)
    return panels, recipe.job.titled(surface.title)


def _about(volume: Volume, z: Array) -> Array:
    """Some of the traces that a slice meets, tapered to a third of a second about it."""
    met = np.flatnonzero(~np.isnan(z))
    met = met[:: -(-len(met) // 200)]
    traces = read_some(volume, met)
    times = traces.start[:, None] + volume.dt * np.arange(volume.shape[1])
    taper = np.cos(np.pi / 2 * np.clip((times - z[met, None]) / 0.16, -1, 1)) ** 2
    return _defined(traces.samples) * taper


def _trace(arguments: argparse.Namespace, volume: Volume) -> list[Panel]:
    if arguments.trace > volume.shape[0]:
        raise InputError(
            f"there is no trace {arguments.trace}: {volume.name} has {volume.shape[0]:,}"
        )
    if arguments.rgb or arguments.attribute or arguments.frequency:
        raise InputError(
            "--trace draws amplitude across --band: leave out --rgb, --attribute and --frequency"
        )
    traces = volume.read(arguments.trace - 1, arguments.trace)
    y, keep = _z_range(arguments, volume, traces)
    panels: list[Panel] = [Wiggle("Trace", _defined(traces.samples[0, keep]), y)]
    methods = [look_up("method", name, METHODS) for name in names(arguments.method)]
    taken = {own.name for method in methods for own in method.parameters}
    count = typed(arguments, FREQUENCY_COUNT) or 160
    for method in methods:
        grid = Job.build(
            dt=volume.dt,
            method=method.name,
            band=band_from(arguments, volume),
            frequency_count=count,
        )
        settings = copy(arguments)
        settings.method, settings.frequency = method.name, grid.frequencies
        settings.band = settings.frequency_count = None
        # A parameter goes to the methods that have it.
        vars(settings).update(dict.fromkeys(taken - {own.name for own in method.parameters}))
        engine = recipe_from(settings, volume).engine()
        picture = engine.run(traces.samples, absolute_index(traces.start, volume.dt), keep)[:, 0]
        x = Axis(f"Frequency ({volume.units.frequency})", np.array(grid.frequencies))
        panels.append(Image(method.title, picture, x, y))
    return panels


def _line(arguments: argparse.Namespace, volume: Volume) -> tuple[Array, str, Array, str]:
    """The section's traces, its axis's label, their places on that axis, and its name."""
    geometry = positions(volume)
    inline, crossline = arguments.inline, arguments.crossline
    if inline is None and crossline is None:
        inlines = np.unique(geometry.inline[geometry.numbered])
        if len(inlines) > 1 and np.ptp(geometry.crossline) == 0:
            crossline = geometry.crossline[0]
        else:
            inline = inlines[len(inlines) // 2]
    if crossline is None:
        name, wanted, fixed = "inline", inline, geometry.inline
        label, along = "Crossline", geometry.crossline
    else:
        name, wanted, fixed = "crossline", crossline, geometry.crossline
        label, along = "Inline", geometry.inline
    numbers = np.flatnonzero(fixed == wanted)
    if not numbers.size:
        raise InputError(
            f"there is no {name} {wanted}: {volume.name} has {fixed.min()} to {fixed.max()}"
        )
    numbers = numbers[np.argsort(along[numbers], kind="stable")]
    where = f"{name} {wanted}" if geometry.inline.any() else "whole line"
    if not geometry.inline.any() or len(np.unique(along[numbers])) < len(numbers):  # Or gathers.
        return numbers, "Trace", np.arange(1, len(numbers) + 1), where
    return numbers, label, along[numbers], where


def _aligned(traces: Traces, dt: float) -> Traces:
    """Traces with different delays, on one time axis."""
    first = absolute_index(traces.start, dt)
    count, length = traces.samples.shape
    samples = np.zeros((count, length + np.ptp(first)), np.float32)
    columns = (first - first.min())[:, None] + np.arange(length)
    np.put_along_axis(samples, columns, traces.samples, axis=1)
    return Traces(samples, np.full(count, traces.start.min()))


def _z_range(arguments: argparse.Namespace, volume: Volume, traces: Traces) -> tuple[Axis, slice]:
    for name in (name for name in ("offset", "average", "snap") if getattr(arguments, name)):
        raise InputError(f"{flag(name)} is for slices: give --time or --horizon")
    axis = z_axis(traces.start[0], volume.dt, traces.samples.shape[1], volume.units)
    limits = arguments.range or [-np.inf, np.inf]
    shown = np.flatnonzero((axis.values >= limits[0] - 1e-6) & (axis.values <= limits[-1] + 1e-6))
    if len(limits) != 2 or not shown.size:
        raise InputError(
            f"--range must be two values that meet the traces, {axis.values[0]:g} to "
            f"{axis.values[-1]:g} {volume.units.z}"
        )
    keep = slice(shown[0], shown[-1] + 1)
    return Axis(axis.label, axis.values[keep]), keep


def _recipe(arguments: argparse.Namespace, volume: Volume, shown: Callable[[], Array]) -> Recipe:
    """``shown`` gives the samples to propose a blend's frequencies from, if none are given."""
    if arguments.rgb:
        if arguments.attribute not in (None, ["amplitude"]):
            raise InputError("--rgb blends amplitudes: leave out --attribute")
        if not arguments.frequency:
            arguments.frequency = list(propose_frequencies(shown(), volume.dt, band=arguments.band))
            arguments.band = None
            print(
                "Proposed from the data: --frequency",
                ",".join(f"{f:g}" for f in arguments.frequency),
            )
        if len({*arguments.frequency}) != 3:
            raise InputError("--rgb blends three different frequencies: give three, or none")
    recipe = recipe_from(arguments, volume)
    if len(recipe.job.layers) > _MAX_PANELS:
        raise InputError(
            f"{len(recipe.job.layers)} panels are too many: ask for up to {_MAX_PANELS}"
        )
    return recipe


def _panels(
    arguments: argparse.Namespace, job: Job, layers: Array, x: Axis, y: Axis, *, downward: bool
) -> list[Panel]:
    if arguments.rgb:
        return [blend_panel(job, layers, x, y, downward=downward)]
    return layer_panels(job, layers, x, y, downward=downward)


def _defined(samples: Array) -> Array:
    return np.where(is_defined(samples), samples, np.nan)
