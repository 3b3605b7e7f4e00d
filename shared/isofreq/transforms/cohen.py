"""Cohen's class: smooth ``K(t, τ) = z(t + τ/2) z*(t − τ/2)`` along t, then transform along τ.

The lag moves two samples at a time, one each way. ``K(t, −τ) = K(t, τ)*``, so the transform is one
real product over the lags from 0 up.
"""

from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Block, Indices, Line, Plane, aligned_zeros
from isofreq.base.tiles import Picture, Tile
from isofreq.catalog.limits import check_table
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.lanes import LANES, fill, greater, load, load_one, store
from isofreq.transforms.analytic import hilbert_taps
from isofreq.transforms.base import Transform, columns_for
from isofreq.transforms.sums import GROUP, RUN, added, correlate, in_groups, put, weigh

_HILBERT_LAGS = 3
"""The Hilbert filter reaches so many times as far as the lags. It is then good from well below
the lowest frequency that they can tell from zero."""
_HILBERT_LEAST = 48
_NEGLIGIBLE = 1e-12


class _Tables(NamedTuple):
    hilbert: Line
    """Its odd taps; the even ones are zero."""
    smoothing: Plane
    """(lag, t) for t ≥ 0, with half of the middle tap."""
    lengths: Indices
    """How many of each lag's are not zero."""
    fourier: Block


class Cohen(Transform):
    """A kernel in the time-lag domain, ``G(t, τ) = weights(τ) · smoothing(τ, t)``.

    ``weights`` is for τ = 0, 2·dt, 4·dt, ...; ``smoothing`` is (lag, t), or (t,) if it is the same
    at every lag, and even about its middle. Both are scaled here so that a unit cosine reads 1.
    """

    def __init__(
        self, frequencies: Array, dt: float, weights: Array, smoothing: Array | None = None
    ) -> None:
        check_table(8 * len(frequencies) * len(weights))  # While it is made, in float64.
        lags, smoothing = np.arange(len(weights)), np.ones(1) if smoothing is None else smoothing
        half, self._margin = max(_HILBERT_LAGS * lags[-1], _HILBERT_LEAST), smoothing.shape[-1] // 2
        self.reach = int(half + lags[-1] + self._margin)
        self.columns = min(columns_for(max(self._margin, len(lags))), 256)
        check_table(2 * len(lags) * (self.columns + 3 * self._margin))

        along_time = (smoothing / smoothing.sum(axis=-1, keepdims=True))[..., self._margin :]
        along_time = np.tile(along_time, (len(lags) if smoothing.ndim == 1 else 1, 1))
        along_time[:, 0] /= 2
        both_sides = np.where(lags > 0, 2, 1) * weights
        angles = 4 * np.pi * dt * np.outer(frequencies, lags)
        fourier = np.stack([np.cos(angles), np.sin(angles)], axis=2) * both_sides[:, None]
        self._tables = _Tables(
            hilbert_taps(half).astype(np.float32),
            along_time.astype(np.float32),
            (along_time > _NEGLIGIBLE).sum(axis=1, dtype=np.int64),
            in_groups(fourier.reshape(len(frequencies), -1) / both_sides.sum()),
        )

    def steps(self, tile: Tile, picture: Picture) -> list[Step]:
        lags = len(self._tables.lengths)
        quadrature = tile.plane(1, self._margin + lags + RUN)[0]
        products, terms = tile.plane(2 * lags, self._margin + RUN), aligned_zeros(2 * lags * RUN)
        return [distribute.bind(tile, self._tables, quadrature, products, terms, picture)]


@kernel
def distribute(
    tile: Tile, tables: _Tables, quadrature: Line, products: Plane, terms: Line, picture: Picture
) -> None:
    hilbert, smoothing, lengths, fourier = tables
    last, margin, kept = len(lengths) - 1, smoothing.shape[1] - 1, tile.kept[0]
    start = tile.reach - margin - last  # The first sample whose analytic signal is needed.
    assert start >= len(hilbert) - 1
    assert min(len(quadrature) - 2 * last, products.shape[1]) >= kept + 2 * margin + RUN
    assert len(products) == fourier.shape[1] == len(terms) // RUN == 2 * len(lengths)
    assert tile.columns <= picture.power.shape[1]

    for t in range(0, kept + 2 * (margin + last), RUN):
        one, two = correlate(tile.samples, start + t - len(hilbert) + 1, 2, hilbert)
        store(quadrature, t, one)
        store(quadrature, t + LANES, two)

    for lag in range(last + 1):
        real, imaginary = products[2 * lag], products[2 * lag + 1]
        unused = margin + 1 - lengths[lag]
        for t in range(unused // LANES * LANES, kept + 2 * margin - unused, LANES):
            later, earlier = t + last + lag, t + last - lag
            a, b = load(tile.samples, start + later), load(quadrature, later)
            c, d = load(tile.samples, start + earlier), load(quadrature, earlier)
            store(real, t, a * c + b * d)
            store(imaginary, t, b * c - a * d)

    floor = -3e38 if picture.signed else 0.0
    for at in range(0, kept, RUN):
        for lag in range(last + 1):
            _smooth(products, lag, margin + at, smoothing[lag][: lengths[lag]], terms)
        for group in range(len(fourier)):
            for row, (one, two) in enumerate(weigh(fourier[group], 0, len(products), terms)):
                run = greater(one, floor), greater(two, floor)
                put(picture.power, GROUP * group + row, at, run)


@spliced
def _smooth(products: Plane, lag: int, centre: int, taps: Line, terms: Line) -> None:
    real = imaginary = fill(0), fill(0)
    for n in range(len(taps)):
        tap = load_one(taps, n)
        real = added(real, _folded(products[2 * lag], centre, n), tap)
        imaginary = added(imaginary, _folded(products[2 * lag + 1], centre, n), tap)
    for place, value in enumerate(real + imaginary):
        store(terms, 2 * RUN * lag + LANES * place, value)


@spliced
def _folded(line: Line, centre: int, n: int) -> Any:
    one = load(line, centre + n) + load(line, centre - n)
    return one, load(line, centre + LANES + n) + load(line, centre + LANES - n)
