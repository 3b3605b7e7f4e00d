"""Attributes along a surface, computing only the samples that it passes."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.engine import Recipe
from isofreq.engine.inputs import absolute_index
from isofreq.files.volume import Traces, Volume, chunks
from isofreq.volumes.workers import Workers


def values_along(
    volume: Volume,
    recipe: Recipe,
    z: Array,
    *,
    average: float = 0.0,
    snap: bool = False,
    workers: Workers,
    progress: Callable[[int], object],
) -> Array:
    """(layer, trace) at ``z``, one for each trace, in the units that people read.

    Values are interpolated linearly between samples, or with ``snap`` taken at the nearest one.
    ``average`` is the length of a window, centred on z, whose mean is taken. Where z is NaN or
    outside the trace, so is the value.
    """
    reader = _Reader(recipe, math.floor(average / 2 / volume.dt + 1e-6), snap)
    runs = chunks(volume, len(recipe.job.layers))
    wanted = [run for run in runs if not np.isnan(z[run.start : run.stop]).all()]
    progress(len(z) - sum(map(len, wanted)))
    tasks = (
        reader.cut(volume.read(run.start, run.stop), z[run.start : run.stop]) for run in wanted
    )
    values = np.full((len(recipe.job.layers), len(z)), np.nan, np.float32)
    # Starting a process pays only if it gets many runs to do.
    for run, found in zip(wanted, workers.map(reader, tasks, len(wanted) // 16), strict=True):
        values[:, run.start : run.stop] = found
        progress(len(run))
    return values


@dataclass(frozen=True)
class _Pieces:
    inside: Array
    """Which traces the surface meets. The rest have a row for each of those."""
    samples: Array
    first: Array
    positions: Array
    """The fractional kept samples to average; NaN where the window leaves the trace."""


@dataclass(frozen=True)
class _Reader:
    recipe: Recipe
    half: int
    snap: bool

    def cut(self, traces: Traces, z: Array) -> _Pieces:
        dt, last = self.recipe.job.dt, traces.samples.shape[1] - 1
        centre = np.round((z - traces.start) / dt, 5)
        if self.snap:
            centre = np.floor(centre + 0.5)
        inside = (centre >= 0) & (centre <= last)
        window = centre[inside, None] + np.arange(-self.half, self.half + 1)
        top = np.floor(window[:, :1]).astype(int)
        reach = self.recipe.engine().reach
        columns = top + np.arange(-reach, 2 * self.half + 2 + reach)
        samples = np.take_along_axis(traces.samples[inside], columns.clip(0, last), axis=1)
        return _Pieces(
            inside,
            np.where((columns >= 0) & (columns <= last), samples, 0),
            absolute_index(traces.start, dt)[inside] + columns[:, 0],
            np.where((window >= 0) & (window <= last), window - top, np.nan),
        )

    def __call__(self, pieces: _Pieces) -> Array:
        engine = self.recipe.engine()
        layers = engine.run_typed(pieces.samples, pieces.first, slice(engine.reach, -engine.reach))
        values = np.full((len(layers), len(pieces.inside)), np.nan, np.float32)
        for value, layer, meaning in zip(values, layers, engine.job.layers, strict=True):
            if meaning.attribute.name == "phase":  # Half-way from 179° to −179° is not 0°.
                mean = _mean_at(np.exp(1j * np.radians(layer)), pieces.positions)
                value[pieces.inside] = np.angle(mean, deg=True)
            else:
                value[pieces.inside] = _mean_at(layer, pieces.positions)
        return values


def _mean_at(samples: Array, positions: Array) -> Array:
    """The mean of what is defined."""
    share = positions % 1
    between = samples[:, :-1] * (1 - share) + np.where(share > 0, samples[:, 1:] * share, 0)
    defined = ~np.isnan(between)
    with np.errstate(invalid="ignore"):
        return np.where(defined, between, 0).sum(axis=1) / defined.sum(axis=1)
