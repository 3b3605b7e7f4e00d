"""The inner loops that transforms share.

A multiplication takes four cycles and one or two can start in each, so every loop keeps eight sums
going at once. That many still fit the registers of AVX2.
"""

from typing import Any

import numpy as np

from isofreq.base.arrays import Array, Block, Line, Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import spliced
from isofreq.compiler.lanes import LANES, Lanes, fill, load, load_one, store

RUN = 2 * LANES
"""Columns that are worked on together."""
GROUP = 4
"""Rows that are worked on together."""


def in_groups(matrix: Array) -> Block:
    """(row, term) as (group, term, row in the group), filled up with zeros."""
    padded = np.zeros((-(-len(matrix) // GROUP) * GROUP, matrix.shape[1]), np.float32)
    padded[: len(matrix)] = matrix
    return np.ascontiguousarray(padded.reshape(-1, GROUP, matrix.shape[1]).swapaxes(1, 2))


@spliced
def weigh(weights: Plane, first: int, last: int, terms: Line) -> Any:
    """``Σ weights[n, row] · terms[n]`` for n in first:last, where each term is a run.

    Returns a run, as two lanes, for each row of the group.
    """
    a = b = c = d = fill(0), fill(0)
    for n in range(first, last):
        term, at = (load(terms, RUN * n), load(terms, RUN * n + LANES)), GROUP * n
        a, b = added(a, term, load_one(weights, at)), added(b, term, load_one(weights, at + 1))
        c, d = added(c, term, load_one(weights, at + 2)), added(d, term, load_one(weights, at + 3))
    return a, b, c, d


@spliced
def added(run: Any, term: Any, weight: Lanes) -> Any:
    return run[0] + term[0] * weight, run[1] + term[1] * weight


@spliced
def put(plane: Plane, row: int, at: int, run: Any) -> None:
    """A group may overshoot the plane's last row."""
    if row < len(plane):
        store(plane, row * plane.shape[1] + at, run[0])
        store(plane, row * plane.shape[1] + at + LANES, run[1])


@spliced
def paint(spectra: Spectra, row: int, at: int, real: Lanes, imaginary: Lanes) -> None:
    """Complex coefficients, and their power."""
    at += row * spectra.power.shape[1]
    store(spectra.power, at, real * real + imaginary * imaginary)
    if len(spectra.real):
        store(spectra.real, at, real)
        store(spectra.imaginary, at, imaginary)


@spliced
def can_paint(spectra: Spectra, tile: Tile) -> bool:
    """Whether :func:`paint` stays inside the planes of ``spectra``."""
    shape = spectra.power.shape
    has_room = not len(spectra.real) or spectra.real.shape == spectra.imaginary.shape == shape
    return has_room and shape[1] >= tile.columns


@spliced
def correlate(source: Line, start: int, step: int, taps: Line) -> Any:
    """A run of ``Σ taps[n] · source[t + n·step]``, for t from ``start`` on."""
    run = fill(0), fill(0)
    for n in range(len(taps)):
        at = start + n * step
        run = added(run, (load(source, at), load(source, at + LANES)), load_one(taps, n))
    return run


@spliced
def is_muted(samples: Line, at: int) -> Any:
    """Whether a sample is zero, and so are those on either side. A filter's tails must stay out."""
    return abs(load(samples, at - 1)) + abs(load(samples, at)) + abs(load(samples, at + 1)) == 0
