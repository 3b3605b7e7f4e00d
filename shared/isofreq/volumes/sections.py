"""An inline or a crossline, and a job's results on it."""

from typing import NamedTuple

import numpy as np

from isofreq.basics.arrays import Array, is_defined
from isofreq.basics.errors import InputError
from isofreq.engine import Recipe
from isofreq.engine.inputs import absolute_index
from isofreq.engine.program import Windows
from isofreq.files.volume import read_some
from isofreq.volumes.seismic import Seismic

_MAX_SAMPLES = 6_000_000
"""A longer section is thinned to every nth trace: no picture has the pixels for it."""
_TRIES = 50


class Section(NamedTuple):
    seismic: Seismic
    name: str
    numbers: Array
    label: str
    """Of the axis along it,"""
    places: Array
    """and each trace's place on that."""

    def read(self, limits: tuple[float, float] | None) -> tuple[Array, Array]:
        """The times shown, and the samples there: (trace, time). Dead traces are undefined."""
        traces, dt = read_some(self.seismic.volume, self.numbers), self.seismic.dt
        first, length = absolute_index(traces.start, dt), traces.samples.shape[1]
        times = traces.start.min() + dt * np.arange(length + np.ptp(first))
        low, high = limits or (-np.inf, np.inf)
        shown = np.flatnonzero((times >= low - 1e-9) & (times <= high + 1e-9))
        if not shown.size:
            raise InputError(
                f"--range must be two values that meet the traces, {1000 * times[0]:g} to "
                f"{self.seismic.units.show_z(times[-1])}"
            )
        columns = shown - (first - first.min())[:, None]
        samples = np.take_along_axis(traces.samples, columns.clip(0, length - 1), axis=1)
        samples = np.where((columns >= 0) & (columns < length), samples, 0)
        return times[shown], np.where(is_defined(samples) & traces.live[:, None], samples, np.nan)

    def layers(self, recipe: Recipe, times: Array) -> Array:
        """(layer, trace, time) at times that :meth:`read` gave."""
        block, dt = self.seismic.block(self.numbers, recipe.job.stepout), self.seismic.dt
        traces = read_some(self.seismic.volume, block.numbers)
        starts = absolute_index(times[:1], dt) - absolute_index(traces.start[block.own], dt)
        layers = block.layers(recipe.engine(), traces, Windows(starts, len(times)))
        return np.where(traces.live[block.own, None], layers, np.nan)


def one_trace(seismic: Seismic, number: int) -> Section:
    """Counted from 1."""
    if not 1 <= number <= seismic.shape[0]:
        raise InputError(f"there is no trace {number}: {seismic.name} has {seismic.shape[0]:,}")
    return Section(seismic, f"trace {number}", np.array([number - 1]), "Trace", np.array([number]))


def line(seismic: Seismic, inline: int | None = None, crossline: int | None = None) -> Section:
    """By default the whole of a single line, or the live inline nearest to a cube's middle."""
    geometry = seismic.geometry
    if inline is None and crossline is None:
        (first, last), (left, right) = geometry.extent()
        if first < last and left == right:
            return line(seismic, crossline=left)
        return _live_inline(seismic)
    name, wanted, fixed, label, along = (
        ("inline", inline, geometry.inline, "Crossline", geometry.crossline)
        if crossline is None
        else ("crossline", crossline, geometry.crossline, "Inline", geometry.inline)
    )
    numbers = np.flatnonzero(fixed == wanted)
    if not numbers.size:
        raise InputError(
            f"there is no {name} {wanted}: {seismic.name} has {fixed.min()} to {fixed.max()}"
        )
    numbers = numbers[np.argsort(along[numbers], kind="stable")]
    places, is_named = along[numbers], geometry.inline.any()
    if not is_named or len(np.unique(places)) < len(places):  # Or gathers.
        label, places = "Trace", np.arange(1, len(numbers) + 1)
    every = -(-len(numbers) * seismic.shape[1] // _MAX_SAMPLES)
    title = f"{name} {wanted}" if is_named else "whole line"
    return Section(seismic, title, numbers[::every], label, places[::every])


def _live_inline(seismic: Seismic) -> Section:
    inlines = seismic.geometry.lines()[0]
    distances = np.abs(np.arange(len(inlines)) - len(inlines) // 2)
    nearest = inlines[np.argsort(distances, kind="stable")]
    for inline in (*nearest[:_TRIES], *nearest[_TRIES :: len(nearest) // _TRIES + 1]):
        section = line(seismic, int(inline))
        if read_some(seismic.volume, section.numbers).live.any():
            return section
    return line(seismic, int(nearest[0]))
