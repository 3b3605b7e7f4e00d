"""A bed's thickness, by fitting two reflections near each sample.

The trace is correlated with the wavelet, weighted by the inverse of the spectrum of clutter and
noise. That gives c(t); R(τ) is the wavelet's correlation with itself under the same weight. A pair
τ apart explains ``(c₁+c₂)²/2(R₀+R_τ) + (c₁−c₂)²/2(R₀−R_τ)``: its even and its odd part.

The anchor is the part of the bed that is held near the sample: its top, its middle or its base.
All lengths follow from ``thickest``, so the fit suits any bandwidth, and depth data.
"""

import math

import numpy as np

from isofreq.attributes.estimators import Estimator
from isofreq.attributes.estimators.bed_fit import Grid, fit_beds
from isofreq.attributes.estimators.bed_wavelet import PREWHITENING, Basis, Matched
from isofreq.base.arrays import Array, Plane, aligned_zeros
from isofreq.base.errors import InputError
from isofreq.base.tiles import SLACK, whole_runs
from isofreq.catalog import Job
from isofreq.catalog.limits import check_table, samples_within
from isofreq.compiler import Step
from isofreq.transforms.neighbours.spread import Spread

_STEPS = 80
"""The search divides the thickest bed into at least this many fine steps."""
# The lengths below are multiples of ``thickest``.
_FILTER = 4.0
"""Half the length of the matched filter."""
_CLUTTER = 6.4
"""Clutter is measured up to this far from the bed."""
_BLOCK = 3.2
"""If no wavelet is given, a new one is estimated at this interval."""
_SPECTRUM = 12.0
"""Half the length of the window from which that wavelet is estimated."""
_LAGS = 2.5
"""The longest lag of the autocorrelation in that estimate."""
_OFF_MIDDLE = 0.1
"""How far a bed's middle may lie from the sample."""
_OFF_EDGE = 0.15
"""How far its top or base may. A thin bed's peak or trough misses the true edge by a few ms."""
_SIDES = {"top": 1, "middle": 0, "base": -1}


class Beds(Estimator):
    def __init__(self, job: Job) -> None:
        thickest, dt = job.values["thickest"], job.dt
        if thickest < 3 * dt:
            raise InputError(
                f"thickest spans {thickest / dt:.3g} samples: it must span 3 or more, which is "
                f"{3000 * dt:g} ms (m, ft) here"
            )
        half, clutter, block, window, lags = (
            samples_within(length * thickest, dt)
            for length in (_FILTER, _CLUTTER, _BLOCK, _SPECTRUM, _LAGS)
        )
        phases = math.ceil(_STEPS * dt / thickest - 1e-9)
        widest = round(thickest / dt * phases / 2)
        side = _SIDES[job.values["anchor"]]
        middles = 2 * round(widest * (_OFF_EDGE if side else _OFF_MIDDLE))
        shift = side * round(widest / phases)
        velocity = job.values["velocity"]
        unit = 2 * dt / phases * (velocity / 2 if velocity else 1)
        near = math.ceil((widest + middles) / phases) + 1
        clutter = max(clutter, 3 * near)
        least = job.values.get("least_confidence", 0.0)
        self._grid = Grid(phases, widest, middles, side, shift, near, clutter, block, unit, least)

        check_table(4 * (phases + 1) * half * half)
        omegas = np.pi * (np.arange(2 * half) + 0.5) / (2 * half)
        # Each filter gives c a fraction of a sample later than the last.
        times = np.arange(-half, half + 1) - np.arange(phases)[:, None] / phases
        taper = np.cos(np.pi / 2 * np.clip(3 * np.abs(times) / (half + 1) - 2, 0, 1)) ** 2
        waves = np.exp(1j * np.multiply.outer(omegas, times)) * taper
        # Block a constant offset, and fade out frequencies too low to be told from one.
        waves -= waves.sum(axis=-1, keepdims=True) * taper / taper.sum(axis=-1, keepdims=True)
        passed = np.minimum(omegas * half / np.pi, 1) ** 2
        waves *= passed[:, None, None]
        overlaps = passed[:, None] * np.cos(np.outer(omegas, 2 * np.arange(widest + 1) / phases))
        self._matched = Matched.blank(phases, 2 * half + 1, widest + 1)
        self._basis = Basis.none()
        self.reach = half + clutter + abs(shift)
        if job.source_wavelet:
            self._match(np.array(job.source_wavelet), omegas, waves, overlaps)
            self.columns = 8 * SLACK
            self._grid = self._grid._replace(block=0)
        else:
            self._basis = Basis.of(omegas, waves.real, overlaps, self._matched, window, lags)
            self.reach = max(self.reach, window + (block + 1) // 2)
            self.columns = 8 * block

    def _match(self, wavelet: Array, omegas: Array, waves: Array, overlaps: Array) -> None:
        times = np.arange(len(wavelet)) - len(wavelet) // 2
        spectrum = np.exp(-1j * np.outer(omegas, times)) @ wavelet / np.abs(wavelet).max()
        power = np.abs(spectrum) ** 2
        weight = 1 / (power + PREWHITENING * power.max())
        weight /= power * weight @ overlaps[:, 0]
        filters = np.tensordot(spectrum * weight, waves, 1).real
        self._matched.filters[:, : filters.shape[1]] = filters
        self._matched.overlap[: overlaps.shape[1]] = power * weight @ overlaps

    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        tile, grid = spread.mixed, self._grid
        fine = tile.plane(grid.phases, grid.clutter + SLACK)
        rows = aligned_zeros(2 * (grid.widest + grid.middles) + 1, 16)
        scores = aligned_zeros(3, whole_runs(16 * (grid.widest + 2)))
        return [fit_beds.bind(tile, grid, self._basis, self._matched, fine, rows, scores, out)]
