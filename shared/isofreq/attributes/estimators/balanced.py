"""The seismic itself through a balance's gain, times ``f^blueing``.

The gain is a zero-phase filter at each of the balance's times, and between two of those their
results are blended. The whole volume has one operator, so phase and contrasts are kept.
"""

import numpy as np

from isofreq.attributes.estimators import Estimator
from isofreq.base.arrays import Array, Line, Plane
from isofreq.base.tiles import Tile
from isofreq.catalog import Job
from isofreq.catalog.limits import check_table, samples_within
from isofreq.compiler import Step, kernel, spliced
from isofreq.compiler.functions import clip
from isofreq.compiler.lanes import LANES, Lanes, fill, lesser, ramp, store, where
from isofreq.transforms.neighbours.spread import Spread
from isofreq.transforms.sums import RUN, correlate, is_muted

_PERIODS = 1.3
"""Half a filter's length, times its edge: the width, in Hz, over which the gain returns to 1 on
either side of the band."""
_NARROWEST, _WIDEST = 1 / 30, 1 / 10
"""The edge equals the band's low end, but is kept between these shares of its high end."""
_NARROW_ENOUGH = 5.0
"""The upper limit is at least this many Hz, or at 1 ms the filter would outgrow the margin."""


class Balanced(Estimator):
    """``levels`` is the gain's logarithm, (frequency, time), which is 0 at each time's peak."""

    def __init__(self, job: Job, frequencies: Array, times: Array, levels: Array) -> None:
        low, high = frequencies[[0, -1]]
        edge = max(min(low, max(_WIDEST * high, _NARROW_ENOUGH)), _NARROWEST * high)
        self.reach = samples_within(_PERIODS / edge, job.dt)
        check_table(16 * self.reach * len(times))
        peak = np.median(frequencies[levels.argmin(axis=0)])
        gains = np.exp(levels.T) * (frequencies / peak) ** job.values["blueing"]
        axis = np.fft.rfftfreq(8 * self.reach, job.dt)
        knees = [max(low - edge, 0), *frequencies, high + edge]
        lags = np.arange(-self.reach, self.reach + 1)
        taper = np.cos(np.pi / 2 * np.clip(2 * np.abs(lags) / (self.reach + 1) - 1, 0, 1)) ** 2
        responses = [np.interp(axis, knees, [1, *gain, 1]) for gain in gains]
        filters = np.fft.irfft(responses)[:, lags] * taper
        # The taper smears some gain down to 0 Hz, where it would raise a constant offset.
        filters += (1 - filters.sum(axis=1, keepdims=True)) * taper / taper.sum()
        self._filters = np.ascontiguousarray(filters, np.float32)
        self._knots = (times / job.dt).astype(np.float32)

    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        return [balance.bind(spread.mixed, self._filters, self._knots, out)]


@kernel
def balance(tile: Tile, filters: Plane, knots: Line, out: Plane) -> None:
    """``knots`` are the filters' absolute indices. The end filters apply beyond them."""
    half = filters.shape[1] // 2
    assert 1 <= half <= tile.reach
    assert len(filters) == len(knots)
    assert tile.columns <= out.shape[1]
    for at in range(0, tile.kept[0], RUN):
        index, one, two = tile.first[0] + at, fill(0), fill(0)
        for n in range(len(knots)):
            before = knots[n - 1] if n else -1e9
            after = knots[n + 1] if n + 1 < len(knots) else 1e9
            if before < index + RUN and index < after:
                filtered = correlate(tile.samples, tile.reach + at - half, 1, filters[n])
                one += filtered[0] * _share(ramp() + index, before, knots[n], after)
                two += filtered[1] * _share(ramp() + (index + LANES), before, knots[n], after)
        for t, value in ((at, one), (at + LANES, two)):
            store(out[0], t, where(is_muted(tile.samples, tile.reach + t), 0, value))


@spliced
def _share(index: Lanes, before: float, knot: float, after: float) -> Lanes:
    rising = fill(1) if before < -1e8 else (index - before) / (knot - before)
    falling = fill(1) if after > 1e8 else (after - index) / (after - knot)
    return clip(lesser(rising, falling), 0, 1)
