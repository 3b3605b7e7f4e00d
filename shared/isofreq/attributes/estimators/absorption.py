"""1/Q between a window above the sample and one below: ``ln(A₂/A₁) = const − πfΔt/Q``.

The line is fitted only where both spectra stand above the noise. Whether a frequency does is judged
from those beside it. Judged from itself, it would be kept where the weaker spectrum happens to be
high, and absorption would read low. With a step-out the neighbours' spectra are summed first.
Windows this long need no aligning.
"""

import math

import numpy as np

from isofreq.attributes.estimators import Estimator
from isofreq.attributes.reading import NAN
from isofreq.base.arrays import Line, Plane, aligned_zeros
from isofreq.base.errors import InputError
from isofreq.base.tiles import Picture, Tile
from isofreq.catalog import Job
from isofreq.catalog.frequencies import count_for, ladder
from isofreq.catalog.limits import samples_within
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.functions import clip, exp, log
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, lesser, load, store, where
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.filters import half_window, modulated
from isofreq.transforms.neighbours.spread import Spread

_TAPERED = 0.7
"""The share of the window's length that is tapered."""
_NOISE_ROWS = 16
_ABOVE_NOISE, _DEEPEST = 3.5, 1e-3
"""A spectrum counts from so many times the noise's power, and from this share of its own peak."""
_BESIDE = (-4, -3, -2, 2, 3, 4)
_OF_LOGS = 1.781
"""The mean of a random spectrum's power over its geometric mean: e to Euler's constant."""
_FEWEST_ROWS = 4
_OFF_CENTRE = 0.6
"""A window whose energy lies further out than this share of its half holds too little to read."""


class Absorption(Estimator):
    def __init__(self, job: Job) -> None:
        window, dt, (low, high) = job.values["absorption_window"], job.dt, job.band
        half = half_window(window, dt)
        self._shift = samples_within(job.values["separation"] / 2, dt)
        if 2 * self._shift < half:
            raise InputError("the windows overlap by more than half: raise separation")
        flanks = np.clip((np.arange(half + 1) / (half + 1) - 1) / _TAPERED + 1, 0, 1)
        shape = np.cos(np.pi / 2 * flanks) ** 2
        self._count = max(count_for(high - low, 0.75 / window), 2 * _FEWEST_ROWS)
        # The noise is read at the top of the band, and above it.
        noisy = 0.8 * high, min(2 * high, 0.475 / dt)
        self._frequencies = ladder(job.band, self._count) + ladder(noisy, _NOISE_ROWS)
        self._bank = FilterBank([modulated(shape, each, dt) for each in self._frequencies])
        self._weights, self._dt = np.square(shape, dtype=np.float32), dt
        self.reach = half + self._shift

    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        tile, steps = spread.tile, []
        # Under the power lie two more rows: the window's energy, and its moment in time.
        upper, lower = (tile.plane(len(self._frequencies) + 2) for _ in range(2))
        picture = Picture.blank(tile, self._frequencies)
        for shift, sums in ((-self._shift, upper), (self._shift, lower)):
            own = tile.shifted(shift)
            for each in (tile, *(other for other in spread.tiles if other is not tile)):
                theirs, first = each.shifted(shift), each is tile
                steps += self._bank.steps(theirs, picture)
                steps.append(add_window.bind(own, theirs, picture, self._weights, first, sums))
        work, step = (
            aligned_zeros(4, self._count * LANES),
            self._frequencies[1] - self._frequencies[0],
        )
        fit = self._shift, len(self._weights), self._dt * step
        return [*steps, fit_ratio.bind(tile, upper, lower, *fit, work, out)]


@kernel
def add_window(
    own: Tile, theirs: Tile, picture: Picture, window: Line, first: bool, sums: Plane
) -> None:
    """Start the sums with the trace's own window, or add a neighbour's, unless it is a copy."""
    assert own.reach == theirs.reach >= len(window) - 1
    assert len(sums) == len(picture.power) + 2
    assert own.columns <= min(sums.shape[1], picture.power.shape[1])
    for at in range(0, own.kept[0], LANES):
        energy = moment = difference = fill(0)
        for n in range(1 - len(window), len(window)):
            value = load(theirs.samples, own.reach + at + n)
            difference += abs(value - load(own.samples, own.reach + at + n))
            energy += value * value * window[abs(n)]
            moment += value * value * (window[abs(n)] * n)
        for row in range(len(sums)):
            if row < len(picture.power):
                term = load(picture.power[row], at)
            else:
                term = energy if row == len(picture.power) else moment
            if not first:
                so_far = load(sums[row], at)
                term = where((difference > 0) & (load(sums[-2], at) > 0), so_far + term, so_far)
            store(sums[row], at, term)


@kernel
def fit_ratio(
    tile: Tile,
    upper: Plane,
    lower: Plane,
    shift: int,
    half: int,
    step: float,
    work: Plane,
    out: Plane,
) -> None:
    """``step`` is from row to row, in cycles a sample."""
    count = len(upper) - _NOISE_ROWS - 2
    assert upper.shape == lower.shape
    assert work.shape == (4, count * LANES)
    assert tile.columns <= min(upper.shape[1], out.shape[1])
    above, below, ratios, weights = work[0], work[1], work[2], work[3]
    for at in range(0, tile.kept[0], LANES):
        top_above, noise_above = _levels(upper, at, count, above)
        top_below, noise_below = _levels(lower, at, count, below)
        noise = lesser(noise_above, noise_below)
        noises = noise / top_above, noise / top_below
        best, centre = fill(0), fill(0)
        for row in range(count):
            first, second = _beside(above, row, count), _beside(below, row, count)
            clearance = lesser(
                first / (_ABOVE_NOISE * noises[0] + _DEEPEST),
                second / (_ABOVE_NOISE * noises[1] + _DEEPEST),
            )
            signal = greater(1 - noises[1] / second, 0.3) / greater(1 - noises[0] / first, 0.3)
            ratio = load(below, row * LANES) - load(above, row * LANES) + log(signal)
            store(ratios, row * LANES, ratio)
            store(weights, row * LANES, clip(clearance - 1, 0, 1))
            best, centre = greater(clearance, best), where(clearance > best, row, centre)
        _keep_one_band(weights, centre, count)
        slope, rows = _line(ratios, weights, count)

        # The time between the windows' energies: a strong reflection need not be in the middle.
        early = load(upper[-1], at) / load(upper[-2], at)
        late = load(lower[-1], at) / load(lower[-2], at)
        value = slope / ((2 * shift + late - early) * (-2 * math.pi * step))
        centred = (abs(early) < _OFF_CENTRE * half) & (abs(late) < _OFF_CENTRE * half)
        store(out[0], at, where(centred & (rows >= _FEWEST_ROWS), value, NAN))


@spliced
def _levels(power: Plane, at: int, count: int, levels: Line) -> tuple[Lanes, Lanes]:
    """Fill in the logarithm of the band's power over its peak. Returns that peak, and the noise."""
    top, noise = fill(1e-30), fill(0)
    for row in range(count):
        top = greater(load(power[row], at), top)
    per_top = 1 / top
    for row in range(count + _NOISE_ROWS):
        level = log(clip(load(power[row], at) * per_top, 1e-12, 1e12))
        if row < count:
            store(levels, row * LANES, level)
        else:
            noise += level
    return top, _OF_LOGS * exp(noise * (1 / _NOISE_ROWS)) * top


@spliced
def _beside(levels: Line, row: int, count: int) -> Lanes:
    level = fill(0)
    for offset in _BESIDE:
        level += load(levels, min(max(row + offset, 0), count - 1) * LANES)
    return _OF_LOGS * exp(level * (1 / len(_BESIDE)))


@spliced
def _keep_one_band(weights: Line, centre: Lanes, count: int) -> None:
    """A stray peak of the noise, far out, would tilt the whole line."""
    for start, stop, step in ((0, count, 1), (count - 1, -1, -1)):
        allowed = fill(1)
        for row in range(start, stop, step):
            weight = load(weights, row * LANES)
            allowed = where((row - centre) * step > 0, lesser(weight, allowed), 1)
            store(weights, row * LANES, lesser(weight, allowed))


@spliced
def _line(values: Line, weights: Line, count: int) -> tuple[Lanes, Lanes]:
    """The weighted least-squares slope, by the row, and the sum of the weights."""
    whole = moment = tilt = spread = fill(0)
    for row in range(count):
        whole, moment = (
            whole + load(weights, row * LANES),
            moment + load(weights, row * LANES) * row,
        )
    for row in range(count):
        offset = row - moment / whole
        lever = offset * load(weights, row * LANES)
        tilt, spread = tilt + lever * load(values, row * LANES), spread + lever * offset
    return tilt / spread, whole
