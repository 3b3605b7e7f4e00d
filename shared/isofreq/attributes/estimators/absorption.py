"""1/Q between a window above the sample and one below: ``ln(A₂/A₁) = const − πfΔt/Q``.

The line is fitted only where both spectra stand above the noise. Whether a frequency does is judged
from those beside it. Judged from itself, it would be kept where the weaker spectrum happens to be
high, and absorption would read low. With a step-out the neighbours' spectra are summed first.
Windows this long need not be aligned on the dip.
"""

import math

from isofreq.attributes.estimators import Estimator
from isofreq.attributes.estimators.absorption_noise import OF_LOGS, Rows, shelf_noise, white_noise
from isofreq.attributes.estimators.absorption_windows import Window, add_window
from isofreq.attributes.reading import NAN
from isofreq.base.arrays import Line, Plane, aligned_zeros
from isofreq.base.errors import InputError
from isofreq.base.tiles import Tile
from isofreq.catalog import Job
from isofreq.catalog.frequencies import count_for
from isofreq.catalog.limits import samples_within
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.functions import clip, exp, log
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, lesser, load, store, where
from isofreq.transforms.filters import half_window
from isofreq.transforms.neighbours.spread import Spread

_ABOVE_NOISE = 3.5
"""A frequency is fitted only where its power is over this many times the noise's."""
_DEEPEST = 1e-3
"""Its power must also be over this share of the spectrum's peak."""
_BESIDE = (-4, -3, -2, 2, 3, 4)
"""A row's level is judged from the rows at these offsets. Those at ±1 are not independent of it."""
_FEWEST_ROWS = 4
_OFF_CENTRE = 0.6
"""Undefined if a window's energy is centred further off its middle than this share of its half."""
_EMPTY = 1e-3
"""Undefined if one window has under this share of the other's power, as in a filtered mute."""


class Absorption(Estimator):
    def __init__(self, job: Job) -> None:
        window, dt, (low, high) = job.values["absorption_window"], job.dt, job.band
        self._half = half_window(window, dt)
        self._shift = samples_within(job.values["separation"] / 2, dt)
        if 2 * self._shift < self._half:
            raise InputError("the windows overlap by more than half: raise separation")
        count = max(count_for(high - low, 0.75 / window), 2 * _FEWEST_ROWS)
        self._rows = Rows.of(job.band, count, window, dt)
        self._filtered = job.values["noise"] == "filtered"
        self.reach = self._half + self._shift

    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        tile, rows, steps = spread.tile, len(self._rows.frequencies), []
        window = Window.of(self._half, self._rows.frequencies, tile)
        upper, lower = tile.plane(rows + 2), tile.plane(rows + 2)
        for shift, sums in ((-self._shift, upper), (self._shift, lower)):
            own = tile.shifted(shift)
            for each in (tile, *(other for other in spread.tiles if other is not tile)):
                steps.append(add_window.bind(own, each.shifted(shift), window, each is tile, sums))
        fit = self._shift, self._half, self._rows, self._filtered, aligned_zeros(6, rows * LANES)
        return [*steps, fit_ratio.bind(tile, upper, lower, *fit, out)]


@kernel
def fit_ratio(
    tile: Tile,
    upper: Plane,
    lower: Plane,
    shift: int,
    half: int,
    rows: Rows,
    filtered: bool,
    work: Plane,
    out: Plane,
) -> None:
    """``upper`` and ``lower`` are the sums of ``add_window``, ``shift`` samples to either side."""
    frequencies, count = rows.frequencies, rows.in_band
    assert 2 <= count < len(frequencies) == len(rows.widths)
    step = (frequencies[count - 1] - frequencies[0]) / (count - 1)
    assert len(upper) == len(lower) == len(frequencies) + 2
    assert work.shape == (6, len(frequencies) * LANES)
    assert tile.columns <= min(upper.shape[1], lower.shape[1], out.shape[1])
    powers, levels, ratios, weights = work[:2], work[2:4], work[4], work[5]
    for at in range(0, tile.kept[0], LANES):
        top_above, top_below = _top(upper, at, count), _top(lower, at, count)
        per_top = 1 / greater(top_above, top_below)
        _scale(upper, at, per_top, powers[0], levels[0])
        _scale(lower, at, per_top, powers[1], levels[1])
        white, shelf = white_noise(rows, levels), (fill(0), fill(0))
        if filtered:
            shelf = shelf_noise(rows, powers, levels)
        per_above = 1 / _least(white[0], shelf[0], top_above * per_top)
        per_below = 1 / _least(white[1], shelf[1], top_below * per_top)

        best, centre = fill(0), fill(0)
        for row in range(count):
            above, below = _beside(levels[0], row, count), _beside(levels[1], row, count)
            clearance = lesser(above * per_above, below * per_below)
            # Only white noise is subtracted. The shelf may be signal, so it just limits the band.
            signal = greater(1 - white[1] / below, 0.3) / greater(1 - white[0] / above, 0.3)
            ratio = load(levels[1], row * LANES) - load(levels[0], row * LANES) + log(signal)
            store(ratios, row * LANES, ratio)
            store(weights, row * LANES, clip(clearance - 1, 0, 1))
            best, centre = greater(clearance, best), where(clearance > best, row, centre)
        _keep_one_band(weights, centre, count)
        slope, used = _line(ratios, weights, count)

        # The time between the windows' energies: a strong reflection need not be in the middle.
        early = load(upper[-1], at) / load(upper[-2], at)
        late = load(lower[-1], at) / load(lower[-2], at)
        value = slope / ((2 * shift + late - early) * (-2 * math.pi * step))
        centred = (abs(early) < _OFF_CENTRE * half) & (abs(late) < _OFF_CENTRE * half)
        filled = _weaker_share(powers, count) > _EMPTY
        store(out[0], at, where(centred & filled & (used >= _FEWEST_ROWS), value, NAN))


@spliced
def _top(sums: Plane, at: int, count: int) -> Lanes:
    top = fill(1e-30)
    for row in range(count):
        top = greater(load(sums[row], at), top)
    return top


@spliced
def _scale(sums: Plane, at: int, factor: Lanes, powers: Line, levels: Line) -> None:
    """Fill in each row's power times the factor, and its logarithm."""
    for row in range(len(sums) - 2):
        power = clip(load(sums[row], at) * factor, 1e-24, 1e12)
        store(powers, row * LANES, power)
        store(levels, row * LANES, log(power))


@spliced
def _weaker_share(powers: Plane, count: int) -> Lanes:
    """The weaker window's power over the stronger's, at the frequencies that the stronger holds.
    Total power would not do: a low-cut filter rings far into a mute, at its corner frequency."""
    both = upper = lower = fill(0)
    for row in range(count):
        above, below = load(powers[0], row * LANES), load(powers[1], row * LANES)
        both, upper, lower = both + above * below, upper + above * above, lower + below * below
    return both / greater(upper, lower)


@spliced
def _least(white: Lanes, shelf: Lanes, top: Lanes) -> Lanes:
    """The least power that counts in a window."""
    return _ABOVE_NOISE * greater(white, shelf) + _DEEPEST * top


@spliced
def _beside(levels: Line, row: int, count: int) -> Lanes:
    level = fill(0)
    for offset in _BESIDE:
        level += load(levels, min(max(row + offset, 0), count - 1) * LANES)
    return OF_LOGS * exp(level * (1 / len(_BESIDE)))


@spliced
def _keep_one_band(weights: Line, centre: Lanes, count: int) -> None:
    """Keep only the unbroken band about ``centre``: a distant noise peak would tilt the line."""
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
