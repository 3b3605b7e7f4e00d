"""Attributes along surfaces, computing only the samples that they pass."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isofreq.basics.arrays import Array, is_defined
from isofreq.basics.errors import InputError
from isofreq.engine import Recipe
from isofreq.engine.program import Windows
from isofreq.files.volume import Traces, Volume, read_some
from isofreq.volumes.neighbourhood import Block
from isofreq.volumes.surfaces import Surfaces, Window
from isofreq.volumes.workers import Workers

Progress = Callable[[int], object]


def values_along(
    surfaces: Surfaces,
    recipe: Recipe,
    *,
    only: Array | None = None,
    with_seismic: bool = False,
    workers: Workers = Workers(),  # noqa: B008 (frozen)
    progress: Progress = int,
) -> Array:
    """(slice, layer, trace), in the units that people read.

    Values are interpolated linearly between samples. They are undefined where the surface is, or
    lies outside the trace, and on dead traces. ``only`` tells which traces are wanted, and the
    result then holds no others. ``with_seismic`` adds a last layer, the trace's own amplitude.
    """
    seismic, job = surfaces.seismic, recipe.job
    if surfaces.window.statistic != "mean" and any(a.name == "phase" for a in job.attributes):
        raise InputError(f"phase has no {surfaces.window.statistic}: take its mean")
    wanted = surfaces.picked() if only is None else only & surfaces.picked()
    runs = [run for run in seismic.runs(recipe) if wanted[run.start : run.stop].any()]
    progress(len(wanted) - sum(map(len, runs)))
    travels = seismic.volume.travels

    def numbers_in(run: range) -> Array:
        return run.start + np.flatnonzero(wanted[run.start : run.stop])

    def tasks() -> Iterator[_Task]:
        for numbers in map(numbers_in, runs):
            block = seismic.block(numbers, job.stepout)
            z = np.array([surfaces.z(which, numbers) for which in range(surfaces.count)])
            yield _Task(block, z, None if travels else read_some(seismic.volume, block.numbers))

    reader = _Reader(recipe, surfaces.window, with_seismic, seismic.volume if travels else None)
    count = len(wanted) if only is None else np.count_nonzero(only)
    values = np.full((surfaces.count, len(job.layers) + with_seismic, count), np.nan, np.float32)
    places = None if only is None else np.flatnonzero(only)
    # Starting a process pays only if it gets many runs to do.
    for run, found in zip(runs, workers.map(reader, tasks(), len(runs) // 16), strict=True):
        numbers = numbers_in(run)
        values[..., numbers if places is None else np.searchsorted(places, numbers)] = found
        progress(len(run))
    return values


class _Task(NamedTuple):
    block: Block
    z: Array
    traces: Traces | None
    """If the volume cannot be read where the task is done."""


@dataclass(frozen=True)
class _Reader:
    recipe: Recipe
    window: Window
    with_seismic: bool
    volume: Volume | None

    def __call__(self, task: _Task) -> Array:
        traces = task.traces or read_some(self.volume, task.block.numbers)  # type: ignore[arg-type]
        own = Traces(*(part[task.block.own] for part in traces))
        values = np.array([self._one(task.block, traces, own, z) for z in task.z])
        return np.where(own.live, values, np.nan)

    def _one(self, block: Block, traces: Traces, own: Traces, z: Array) -> Array:
        engine, last = self.recipe.engine(), own.samples.shape[1] - 1
        above, below = (math.floor(side / engine.job.dt + 1e-6) for side in self.window[:2])
        centre = np.round((z - own.start) / engine.job.dt, 5)
        if self.window.snap:
            centre = np.floor(centre + 0.5)
        inside = (centre >= 0) & (centre <= last)
        places = np.where(inside, centre, 0)[:, None] + np.arange(-above, below + 1)
        starts = np.floor(places[:, 0]).astype(np.int64)
        layers = block.layers(engine, traces, Windows(starts, above + below + 2))
        shares = np.where(inside[:, None] & (places >= 0) & (places <= last), places % 1, np.nan)

        values = []
        for layer, meaning in zip(layers, engine.job.layers, strict=True):
            if meaning.attribute.name == "phase":  # Half-way from 179° to −179° is not 0°.
                turns = _between(np.exp(1j * np.radians(layer)), shares)
                values.append(np.angle(_statistic(turns, "mean"), deg=True))
            else:
                values.append(_statistic(_between(layer, shares), self.window.statistic))
        if self.with_seismic:
            pair = (starts[:, None] + above + np.arange(2)).clip(0, last)
            samples = np.take_along_axis(own.samples, pair, axis=1)
            samples = np.where(is_defined(samples), samples, np.nan)
            values.append(_between(samples, shares[:, above : above + 1])[:, 0])
        return np.array(values, np.float32)


def _between(samples: Array, shares: Array) -> Array:
    return samples[:, :-1] * (1 - shares) + np.where(shares > 0, samples[:, 1:] * shares, 0)


def _statistic(values: Array, name: str) -> Array:
    """Of what is defined."""
    if name == "max":
        return np.fmax.reduce(values, axis=1)
    terms = values**2 if name == "rms" else values
    with np.errstate(invalid="ignore"):
        mean = np.nansum(terms, axis=1) / np.count_nonzero(~np.isnan(terms), axis=1)
    return np.sqrt(mean) if name == "rms" else mean
