"""Cohen's class: smooth ``K(t, τ) = z(t + τ/2) z*(t − τ/2)`` along t, then transform along τ.

The lag moves two samples at a time, one each way. ``K(t, −τ) = K(t, τ)*``, so the transform is one
real product over the lags from 0 up. On finely sampled data a stride of several samples takes the
place of one: see ``cohen_strides``.
"""

from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Block, Indices, Line, Plane, aligned_zeros
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog.limits import check_table
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.lanes import LANES, fill, greater, load, load_one, store
from isofreq.transforms.analytic import band_taps, hilbert_taps
from isofreq.transforms.base import Transform, columns_for
from isofreq.transforms.cohen_strides import (
    Strides,
    strided_fourier,
    strided_smoothing,
    strides_for,
    top_of,
)
from isofreq.transforms.sums import GROUP, RUN, added, correlate, in_groups, put, weigh

_HILBERT_LAGS = 3
"""The Hilbert filter reaches this many times as far as the lags. It is then good from well below
the lowest frequency that they can tell from zero."""
_HILBERT_LEAST = 48
_NEGLIGIBLE = 1e-8
"""The sum of the smoothing taps that are left out at either end."""
_LONGEST_TILE = 256
"""The most columns in a tile, in strides."""


class _Tables(NamedTuple):
    stride: int
    hilbert: Line
    """Its odd taps; the even ones are zero. Empty if there is a stride."""
    band: Plane
    """With a stride, complex taps that also cut the trace off: (n, 2), the middle one halved."""
    smoothing: Plane
    """(lag, t) for t ≥ 0, with half of the middle tap."""
    lengths: Indices
    """For each lag, how many of its smoothing taps are used."""
    spacings: Indices
    """For each lag, the samples from one smoothing tap to the next."""
    fourier: Block
    rows: Indices
    """Each frequency's row in the spectra. Those that only fill the last group lie beyond them."""


class Cohen(Transform):
    """A kernel in the time-lag domain, ``G(t, τ) = weights(τ) · smoothing(τ, t)``.

    ``weights`` is for τ = 0, 2·dt, 4·dt, ...; ``smoothing`` is (lag, t), or (t,) if it is the same
    at every lag, and even about its middle. Both are scaled here so that a unit cosine reads 1.
    """

    def __init__(
        self, frequencies: Array, dt: float, weights: Array, smoothing: Array | None = None
    ) -> None:
        check_table(8 * len(frequencies) * len(weights))  # While it is made, in float64.
        last, smoothing = len(weights) - 1, np.ones(1) if smoothing is None else smoothing
        half, margin = max(_HILBERT_LAGS * last, _HILBERT_LEAST), smoothing.shape[-1] // 2
        self.reach = half + last + margin
        self._frequencies, self._dt = frequencies, dt
        both_sides = np.append(weights[0], 2 * weights[1:])
        self._weights = both_sides / both_sides.sum()
        self._smoothing = np.atleast_2d(smoothing / smoothing.sum(axis=-1, keepdims=True))
        tops = {*map(top_of, frequencies)}
        self._strides = {top: strides_for(top, dt, last, self._smoothing) for top in tops}
        stride = self._strides[max(tops)].stride
        self.columns = min(columns_for(max(margin, len(weights))), _LONGEST_TILE * stride)
        check_table(2 * len(weights[::stride]) * (self.columns + 3 * margin))

    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        """One for each set of frequencies that take the same strides. A band is one such set."""
        rows: dict[Strides, list[int]] = {}
        highest = self._frequencies[: self.band].max(initial=0)
        for row, frequency in enumerate(self._frequencies):
            top = top_of(highest if row < self.band else frequency)
            rows.setdefault(self._strides[top], []).append(row)
        return [_step(tile, self._tables(*each), spectra) for each in rows.items()]

    def _tables(self, strides: Strides, rows: list[int]) -> _Tables:
        stride, cut_off, skips = strides
        lags = np.arange(len(self._weights))
        count = len(lags[::stride])
        smoothing = strided_smoothing(self._smoothing[::stride], stride)
        smoothing = np.tile(smoothing, (count // len(smoothing), 1))
        # Strides widen the smoothing a little. The analytic filter shrinks to keep the reach.
        half = self.reach - stride * (smoothing.shape[1] // 2 + count - 1)
        fourier = np.exp(4j * np.pi * self._dt * np.outer(self._frequencies[rows], lags))
        return _Tables(
            stride,
            *_analytic_taps(half, stride, cut_off),
            *_smoothing_taps(smoothing, stride, np.resize(skips, count)),
            in_groups(strided_fourier(fourier * self._weights, stride, cut_off).view(float)),
            np.array(rows + [len(self._frequencies)] * (-len(rows) % GROUP), np.int64),
        )


def _step(tile: Tile, tables: _Tables, spectra: Spectra) -> Step:
    lags, margin = len(tables.lengths), tables.stride * (tables.smoothing.shape[1] - 1)
    analytic = tile.plane(2, margin + tables.stride * lags + RUN)
    products = tile.plane(2, margin + RUN)
    terms = aligned_zeros(-(-tile.columns // RUN), 2 * lags * RUN)
    return distribute.bind(tile, tables, analytic, products, terms, spectra)


def _analytic_taps(half: int, stride: int, cut_off: float) -> tuple[Line, Plane]:
    if stride == 1:
        return hilbert_taps(half).astype(np.float32), np.zeros((0, 2), np.float32)
    band = band_taps(half, cut_off).astype(np.complex64)
    band[0] /= 2
    return np.zeros(0, np.float32), band.view(np.float32).reshape(-1, 2)


def _smoothing_taps(smoothing: Array, stride: int, skips: Array) -> tuple[Plane, Indices, Indices]:
    """The tables of the same names. ``skips`` marks the lags that take every other tap."""
    taps = smoothing[:, smoothing.shape[1] // 2 :].copy()
    for row in np.flatnonzero(skips):
        every_other = taps[row, ::2] / (2 * taps[row, ::2].sum() - taps[row, 0])
        taps[row] = np.pad(every_other, (0, taps.shape[1] - len(every_other)))
    taps[:, 0] /= 2
    lengths = (np.abs(taps[:, ::-1]).cumsum(axis=1) > _NEGLIGIBLE).sum(axis=1, dtype=np.int64)
    return taps.astype(np.float32), lengths, stride * (1 + skips.astype(np.int64))


@kernel
def distribute(
    tile: Tile, tables: _Tables, analytic: Plane, products: Plane, terms: Plane, spectra: Spectra
) -> None:
    stride, hilbert, band, smoothing, lengths, spacings, fourier, rows = tables
    last, margin = stride * (len(lengths) - 1), stride * (smoothing.shape[1] - 1)
    kept, start = tile.kept[0], tile.reach - margin - last
    assert start >= max(len(hilbert), len(band)) - 1
    assert min(analytic.shape[1] - 2 * last, products.shape[1]) >= kept + 2 * margin + RUN
    assert fourier.shape[1] == terms.shape[1] // RUN == 2 * len(lengths)
    assert len(rows) == GROUP * len(fourier)
    assert tile.columns <= min(spectra.power.shape[1], RUN * len(terms))

    x, y = analytic[0], analytic[1]
    for t in range(0, kept + 2 * (margin + last), RUN):
        if len(band):
            one, two = _band_passed(tile.samples, start + t, band)
        else:
            one = load(tile.samples, start + t), load(tile.samples, start + t + LANES)
            two = correlate(tile.samples, start + t - len(hilbert) + 1, 2, hilbert)
        put(analytic, 0, t, one)
        put(analytic, 1, t, two)

    real, imaginary = products[0], products[1]
    for lag in range(len(lengths)):
        taps = smoothing[lag][: lengths[lag]]
        unused = margin - spacings[lag] * (len(taps) - 1)
        assert unused >= 0
        for t in range(unused // LANES * LANES, kept + 2 * margin - unused, LANES):
            later, earlier = t + last + stride * lag, t + last - stride * lag
            a, b, c, d = load(x, later), load(y, later), load(x, earlier), load(y, earlier)
            store(real, t, a * c + b * d)
            store(imaginary, t, b * c - a * d)
        for at in range(0, kept, RUN):
            smooth = _smoothed(real, imaginary, margin + at, spacings[lag], taps)
            for place, value in enumerate(smooth):
                store(terms[at // RUN], 2 * RUN * lag + LANES * place, value)

    floor = -3e38 if spectra.signed else 0.0
    for at in range(0, kept, RUN):
        for group in range(len(fourier)):
            sums = weigh(fourier[group], 0, fourier.shape[1], terms[at // RUN])
            for row, run in enumerate(sums):
                power = greater(run[0], floor), greater(run[1], floor)
                put(spectra.power, rows[GROUP * group + row], at, power)


@spliced
def _band_passed(samples: Line, centre: int, taps: Plane) -> Any:
    real = imaginary = fill(0), fill(0)
    for n in range(len(taps)):
        a, b = load(samples, centre + n), load(samples, centre + LANES + n)
        c, d = load(samples, centre - n), load(samples, centre + LANES - n)
        real = added(real, (a + c, b + d), load_one(taps, 2 * n))
        imaginary = added(imaginary, (a - c, b - d), load_one(taps, 2 * n + 1))
    return real, imaginary


@spliced
def _smoothed(real: Line, imaginary: Line, centre: int, stride: int, taps: Line) -> Any:
    one = other = fill(0), fill(0)
    for n in range(len(taps)):
        one = added(one, _folded(real, centre, stride * n), load_one(taps, n))
        other = added(other, _folded(imaginary, centre, stride * n), load_one(taps, n))
    return one + other


@spliced
def _folded(line: Line, centre: int, n: int) -> Any:
    one = load(line, centre + n) + load(line, centre - n)
    return one, load(line, centre + LANES + n) + load(line, centre + LANES - n)
