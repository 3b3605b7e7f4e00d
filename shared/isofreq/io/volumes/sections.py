"""An inline, a crossline or one trace, and a job's results on it."""

from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.engine import Recipe
from isofreq.io.volume import Lines, read_some
from isofreq.io.volumes.grid import regular
from isofreq.io.volumes.held import by_attribute, input_attributes, layers_of, vertical_coordinate
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.workers import Workers

_MAX_SAMPLES = 6_000_000
"""A longer section is thinned to every nth trace: no picture has the pixels for it."""
_TRIES = 50
"""Inlines near the middle that are searched for a live one."""


class Section(NamedTuple):
    seismic: Seismic
    """Its traces, all cut to the same times."""
    name: str
    axis: str
    """The name of the axis along the section."""
    places: Array
    """Each trace's position on that axis."""

    @classmethod
    def of(cls, seismic: Seismic, numbers: Array, name: str, axis: str, places: Array) -> "Section":
        chosen = seismic.only(numbers)
        return cls(chosen.part(span=chosen.span), name, axis, places)

    def samples(self) -> Array:
        """(trace, time). Dead traces are undefined."""
        traces = read_some(self.seismic.volume, self.seismic.numbers_in(range(len(self.places))))
        samples = self.seismic.cut.of(traces, self.seismic.dt).samples
        return np.where(is_defined(samples) & traces.live[:, None], samples, np.nan)

    def dataset(self, recipe: Recipe, workers: Workers) -> Any:
        """The job's attributes, and the samples themselves as ``input``."""
        import xarray as xr

        samples, job = self.samples(), recipe.job
        layers = layers_of(self.seismic, recipe, workers)
        layers[:, np.isnan(samples).all(axis=1)] = np.nan
        vertical, times = vertical_coordinate(self.seismic)
        dims = self.axis, vertical
        found = xr.Dataset(
            by_attribute(self.seismic, job, layers, dims), {self.axis: self.places, vertical: times}
        )
        found = found.assign(input=(dims, samples, input_attributes(self.seismic)))
        places = regular(self.axis, Lines(self.places.astype(np.int64), np.ones(len(self.places))))
        return found.reindex({self.axis: places})


def one_trace(seismic: Seismic, number: int) -> Section:
    """A section of one trace, whose number counts from 1."""
    if not 1 <= number <= seismic.shape[0]:
        raise InputError(f"there is no trace {number}: {seismic.name} has {seismic.shape[0]:,}")
    numbers = seismic.numbers_in(range(number - 1, number))
    return Section.of(seismic, numbers, f"trace {number}", "trace", np.array([number]))


def line(seismic: Seismic, inline: int | None = None, crossline: int | None = None) -> Section:
    """By default the whole of a single line, or the live inline nearest to a cube's middle."""
    geometry = seismic.geometry
    if inline is None and crossline is None:
        inlines, crosslines = (each.numbers for each in geometry.lines(seismic.placed))
        if len(inlines) > 1 and len(crosslines) == 1:
            return line(seismic, crossline=crosslines[0])
        return _live_inline(seismic, inlines)
    if crossline is None:
        part, name, axis = seismic.part(inlines=inline), f"inline {inline}", "crossline"
    else:
        part, name, axis = seismic.part(crosslines=crossline), f"crossline {crossline}", "inline"
    numbers, along = np.flatnonzero(part.placed), getattr(part.geometry, axis)
    numbers = numbers[np.argsort(along[numbers], kind="stable")]
    places = along[numbers]
    if not geometry.has_inlines:
        axis, name = "trace", "whole line"
    if len(np.unique(places)) < len(places):  # Gathers.
        axis, places = "trace", np.arange(1, len(numbers) + 1)
    every = -(-len(numbers) * seismic.shape[1] // _MAX_SAMPLES)
    return Section.of(part, numbers[::every], name, axis, places[::every])


def _live_inline(seismic: Seismic, inlines: Array) -> Section:
    distances = np.abs(np.arange(len(inlines)) - len(inlines) // 2)
    nearest = inlines[np.argsort(distances, kind="stable")]
    for inline in (*nearest[:_TRIES], *nearest[_TRIES :: len(nearest) // _TRIES + 1]):
        section = line(seismic, int(inline))
        if not np.isnan(section.samples()).all():
            return section
    return line(seismic, int(nearest[0]))
