"""Attributes along surfaces, computing only the samples that they pass."""

import math
from collections.abc import Callable

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Attribute
from isofreq.engine import Recipe
from isofreq.engine.program import Windows
from isofreq.io.volume import Traces
from isofreq.io.volumes.held import attribute_named
from isofreq.io.volumes.seismic import Piece
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.io.volumes.workers import Workers

Progress = Callable[[int], object]


def values_along(
    surfaces: Surfaces, recipe: Recipe, wanted: Array, workers: Workers, progress: Progress = int
) -> Array:
    """(slice, layer, wanted trace), in library units.

    Most attributes are interpolated linearly between samples. They are undefined where the surface
    is, or lies outside the trace, and on dead traces. ``wanted`` is a mask of the volume's traces.
    """
    seismic, job, picked = surfaces.seismic, recipe.job, wanted & surfaces.picked
    held = attribute_named(seismic.volume.holds()[0])
    meanings = [(held if each.name == "input" else None) or each.attribute for each in job.layers]
    for each in meanings:
        if each.quantity.is_angle and surfaces.window.statistic != "mean":
            raise InputError(f"{each.name} has no {surfaces.window.statistic}: take its mean")
    runs = [run for run in seismic.runs(recipe) if picked[seismic.numbers_in(run)].any()]
    progress(seismic.shape[0] - sum(map(len, runs)))
    places = np.flatnonzero(wanted)
    values = np.full((surfaces.count, len(job.layers), len(places)), np.nan, np.float32)

    def fill(piece: Piece) -> int:
        traces, numbers = piece.read(), piece.block.numbers[piece.block.own]
        live, at = traces.live[piece.block.own], np.searchsorted(places, numbers)
        for which, layers in enumerate(values):
            found = _at_surface(surfaces, which, recipe, piece, traces, meanings)
            layers[:, at] = np.where(live, found, np.nan)
        return len(piece.run)

    for count in workers.map(fill, seismic.pieces(runs, job.stepout, picked), len(runs)):
        progress(count)
    return values


def _at_surface(
    surfaces: Surfaces,
    which: int,
    recipe: Recipe,
    piece: Piece,
    traces: Traces,
    meanings: list[Attribute],
) -> Array:
    """One slice's values, as (layer, trace). Vertical positions are in samples from each trace's
    first."""
    dt, window = recipe.job.dt, surfaces.window
    numbers, start = piece.block.numbers[piece.block.own], traces.start[piece.block.own]
    skipped = piece.cut.skipped(start, dt)[:, None]
    first, last = 0, traces.samples.shape[1] - 1

    top = (surfaces.z(which, numbers) - start)[:, None]
    base = top + surfaces.thickness(numbers)[:, None] if surfaces.is_interval else top
    top, base = (np.round(each / dt, 5) for each in (top, base))
    if window.snap:
        top, base = np.floor(top + 0.5), np.floor(base + 0.5)
    # --range decides where the slice has a value, but the window may read beyond it.
    is_met = (base >= skipped.clip(first)) & (
        top <= (skipped + piece.cut.length - 1).clip(max=last)
    )
    top = top + np.maximum(np.floor(first - top), 0)  # No further above the trace than needed.
    above, below = math.floor(window.above / dt + 1e-6), window.below / dt + 1e-6
    bottom = np.where(is_met, np.minimum(base + below + 1e-5, last), -1)
    top = np.where(is_met, top, 0)
    places = top + np.arange(-above, max(math.floor((bottom - top).max()), 0) + 1)
    shares = np.where((places >= first) & (places <= bottom), places % 1, np.nan)
    keep = Windows(np.floor(places[:, 0]).astype(np.int64), places.shape[1] + 1)
    kept = keep.starts[:, None] + np.arange(keep.length)
    is_inside = (kept >= np.maximum(top - window.above / dt - 1e-5, first)) & (kept <= bottom)

    values = []
    for layer, meaning in zip(piece.layers(recipe, traces, keep), meanings, strict=True):
        own = shares if meaning.is_interpolated else np.floor(shares + 0.5)
        if meaning.quantity.is_angle:  # Half-way from 179° to −179° is not 0°.
            value = np.angle(_mean(_between(np.exp(1j * np.radians(layer)), own)), deg=True)
        elif window.statistic == "max":  # Interpolating lowers a peak, so the samples count too.
            candidates = np.hstack([_between(layer, own), np.where(is_inside, layer, np.nan)])
            value = np.fmax.reduce(candidates, axis=1)
        elif window.statistic == "rms":  # For the same reason, squares are taken before it.
            value = np.sqrt(_mean(_between(np.square(layer, dtype=float), own)))
        else:
            value = _mean(_between(layer, own))
        values.append(value)
    return np.array(values, np.float32)


def _between(samples: Array, shares: Array) -> Array:
    """A sample whose share is 0 may be undefined."""
    earlier = np.where(shares == 1, 0, samples[:, :-1] * (1 - shares))
    return earlier + np.where(shares > 0, samples[:, 1:] * shares, 0)


def _mean(values: Array) -> Array:
    """Of the values that are defined."""
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis=1) / np.count_nonzero(~np.isnan(values), axis=1)
