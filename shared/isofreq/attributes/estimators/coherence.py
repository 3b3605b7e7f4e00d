"""Multispectral coherence (Marfurt 2017).

The neighbours are laid flat along the local dip and split into analytic voices. The covariance
matrices of the voices, each balanced, are summed; coherence is the first eigenvalue over the trace
of the sum. An edge that is tuned at one frequency then counts, however weak that frequency is.
"""

import math

import numpy as np

from isofreq.attributes.estimators import Estimator
from isofreq.attributes.reading import NAN
from isofreq.base.arrays import Array, Block, Line, Plane, aligned_zeros
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog import Job
from isofreq.catalog.limits import check_table, samples_within
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.functions import clip
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, load, load_one, sqrt, store, where
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.filters import gaussians
from isofreq.transforms.margins import widened
from isofreq.transforms.neighbours.alignment import Alignment, later_by
from isofreq.transforms.neighbours.spread import Spread

_PERIODS = 0.35
"""A voice's standard deviation in time, in periods. It is limited to half the window."""
_STEADY = 8
"""The dip is averaged over five readings. Their spacing is this many times the steepest dip."""
_SPACING = 1.5
"""The spacing of the band's voices, in standard deviations of their spectra."""
_PREWHITENING = 0.1
"""A voice with less than this share of the strongest one's power counts for less: it is noise."""
_ITERATIONS = 14


class Coherence(Estimator):
    """Coherence over the band, or of the voice at one frequency."""

    def __init__(self, job: Job, frequency: float | None = None) -> None:
        window, (low, high) = job.values["coherence_window"], job.band
        self._voices = [frequency or low]
        while frequency is None and (above := self._next(window)) <= high:
            self._voices.append(above)
        voices = np.array(self._voices)
        self._bank = FilterBank(gaussians(voices, _sigmas(voices, window), job.dt))
        self._half = max(samples_within(window / 2, job.dt), 1)
        self._steepest = job.steepest / job.dt
        self._flat_reach = self._bank.reach + 2 * self._half
        self.reach = self._flat_reach + 2 * int(_STEADY * self._steepest)
        check_table((2 * len(voices) + job.spread) * job.spread * (1100 + 4 * self._half))

    def _next(self, window: float) -> float:
        last = self._voices[-1]
        return float(last + _SPACING / (2 * math.pi * _sigmas(np.array(last), window)))

    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        assert spread.aligner
        tile, count, margin = spread.tile, len(spread.tiles), 2 * self._half
        blank = Tile.blank(self._flat_reach, tile.columns)
        flat = aligned_zeros(count, len(blank.samples))
        offsets = spread.aligner.offsets.astype(np.float32)
        wider, widening = widened(tile._replace(samples=flat[0], reach=self._flat_reach), margin)
        steps = [
            flatten.bind(tile, spread.alignment, offsets, self._steepest, self._flat_reach, flat),
            widening,
        ]

        spectra = Spectra.blank(wider, self._voices)
        voices = aligned_zeros(count, 2 * len(self._voices), spectra.power.shape[1])
        for samples, own in zip(flat, voices, strict=True):
            parts = spectra._replace(
                real=own[: len(self._voices)], imaginary=own[len(self._voices) :]
            )
            steps += self._bank.steps(wider._replace(samples=samples), parts)
        taper = np.cos(np.pi / 2 * np.arange(-self._half, self._half + 1) / (self._half + 1))
        products = wider.plane(max(count * (count + 1) // 2, 2 * len(self._voices)))
        matrix = aligned_zeros(count + 2, count * LANES)
        taper = (taper / taper.sum()).astype(np.float32)
        return [*steps, cohere.bind(tile, voices, taper, products, matrix, out)]


def _sigmas(frequencies: Array, window: float) -> Array:
    return np.minimum(_PERIODS / frequencies, window / 2)


@kernel
def flatten(
    tile: Tile, found: Alignment, offsets: Plane, steepest: float, reach: int, flat: Plane
) -> None:
    """Shift the neighbours along a plane. Aligning each by its own lag would hide faults."""
    start = tile.reach - reach
    assert reach + 2 * int(_STEADY * steepest) <= found.margin
    assert start >= found.farthest + 2
    assert len(flat) == len(offsets) == len(found.traces)
    assert flat.shape[1] >= tile.kept[0] + 2 * reach + LANES
    for t in range(0, tile.kept[0] + 2 * reach, LANES):
        at = found.margin - reach + t
        down, across = _dip(found, at, offsets, 0, steepest), _dip(found, at, offsets, 1, steepest)
        for n in range(len(flat)):
            lag = down * offsets[n, 0] + across * offsets[n, 1]
            lag = clip(lag, -found.farthest, found.farthest)
            value = later_by(found.traces[n], start + t, lag, found.farthest)
            store(flat[n], t, value * load(found.present[n], at))


@spliced
def _dip(found: Alignment, at: int, offsets: Plane, axis: int, steepest: float) -> Lanes:
    """Along one axis, over a long stretch. A small fault looks like a steep dip on one side, or for
    a short while. So where readings disagree, the gentler count for more."""
    whole, dip, apart = fill(1e-3 / steepest**2), fill(0), int(_STEADY * steepest)
    for n in range(len(offsets)):
        if offsets[n, axis] and not offsets[n, 1 - axis]:
            for reading in range(-2, 3):
                there = at + reading * apart
                slope = load(found.lags[n], there) * (1 / offsets[n, axis])
                weight = load(found.weights[n], there) / (slope * slope + (0.1 * steepest) ** 2)
                whole, dip = whole + weight, dip + weight * slope
    return dip / whole


@kernel
def cohere(
    tile: Tile, voices: Block, taper: Line, products: Plane, matrix: Plane, out: Plane
) -> None:
    """``voices`` is (trace, real parts then imaginary ones, column), from two margins early."""
    count, half, kept = len(voices), len(taper) // 2, tile.kept[0]
    assert min(voices.shape[2], products.shape[1]) >= kept + 4 * half + LANES
    assert len(products) >= max(count * (count + 1) // 2, voices.shape[1])
    assert matrix.shape == (count + 2, count * LANES)
    assert tile.columns <= out.shape[1]
    _balance(voices, taper, kept, products)
    for t in range(0, kept + 2 * half, LANES):
        for n in range(count):
            for m in range(n + 1):
                product = fill(0)
                for part in range(voices.shape[1]):
                    product += load(voices[n, part], half + t) * load(voices[m, part], half + t)
                store(products[n * (n + 1) // 2 + m], t, product)
    for at in range(0, kept, LANES):
        energy = alive = fill(0)
        for n in range(count):
            for m in range(n + 1):
                covariance = _tapered(products[n * (n + 1) // 2 + m], at, taper)
                store(matrix[n], m * LANES, covariance)
                store(matrix[m], n * LANES, covariance)
            energy += load(matrix[n], n * LANES)
            alive += where(load(matrix[n], n * LANES) > 0, 1, 0)
        # Undefined on a trace with no live neighbour to compare with.
        live = (load(matrix[count // 2], count // 2 * LANES) > 0) & (alive > 1)
        store(out[0], at, where(live, _first_eigenvalue(matrix, count, 1 / energy), NAN))


@spliced
def _balance(voices: Block, taper: Line, kept: int, work: Plane) -> None:
    bands, half = voices.shape[1] // 2, len(taper) // 2
    for band in range(bands):
        for t in range(0, kept + 4 * half, LANES):
            power = fill(0)
            for n in range(len(voices)):
                real, imaginary = load(voices[n, band], t), load(voices[n, bands + band], t)
                power += real * real + imaginary * imaginary
            store(work[band], t, power)
    for t in range(0, kept + 2 * half, LANES):
        strongest = fill(1e-30)
        for band in range(bands):
            store(work[bands + band], t, _tapered(work[band], t, taper))
            strongest = greater(load(work[bands + band], t), strongest)
        for band in range(bands):
            # Against the strongest, so that a loud reflection still outweighs a quiet one nearby.
            gain = 1 / sqrt(load(work[bands + band], t) / strongest + _PREWHITENING)
            for n in range(len(voices)):
                for part in (band, bands + band):
                    store(voices[n, part], half + t, load(voices[n, part], half + t) * gain)


@spliced
def _tapered(line: Line, at: int, taper: Line) -> Lanes:
    value = fill(0)
    for n in range(len(taper)):
        value += load(line, at + n) * load_one(taper, n)
    return value


@spliced
def _first_eigenvalue(matrix: Plane, count: int, scale: Lanes) -> Lanes:
    """By power iteration, which is slow only where the second eigenvalue is almost the same."""
    vector, product, length = matrix[count], matrix[count + 1], fill(1)
    for n in range(count):  # Missing traces start at 0, so a survey's edge just has fewer.
        start = 1.0 if n == count // 2 else 0.3
        store(vector, n * LANES, where(load(matrix[n], n * LANES) > 0, start, 0))
    for _ in range(_ITERATIONS):
        size, length = fill(0), fill(0)
        for n in range(count):
            size += load(vector, n * LANES) * load(vector, n * LANES)
        for n in range(count):
            store(vector, n * LANES, load(vector, n * LANES) * (1 / sqrt(size)))
        for n in range(count):
            value = fill(0)
            for m in range(count):
                value += load(matrix[n], m * LANES) * load(vector, m * LANES)
            store(product, n * LANES, value * scale)
            length += (value * scale) * (value * scale)
        length = sqrt(length)
        # Taking some of the vector away widens the first eigenvalue's lead.
        for n in range(count):
            value = load(product, n * LANES) - 0.35 * length * load(vector, n * LANES)
            store(vector, n * LANES, value)
    return where(length > 1, 1, length)
