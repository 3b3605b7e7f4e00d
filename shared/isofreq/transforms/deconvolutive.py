"""The deconvolutive spectrogram (Lu and Zhang 2009, with the blur on the right grid).

A spectrogram is the signal's Wigner-Ville distribution blurred by the window's. Lucy-Richardson
iteration undoes the blur, and stays non-negative, so no cross-terms come back. It runs on its own
grid, which ends well above the frequencies asked for. Those are read off afterwards.
"""

import math
from functools import cached_property

import numpy as np

from isofreq.base.arrays import Array, Indices, Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog.frequencies import count_for
from isofreq.catalog.limits import check_table, samples_within
from isofreq.compiler import Step, kernel
from isofreq.compiler.lanes import LANES, fill, load, load_one, sqrt, store
from isofreq.transforms.base import Transform, columns_for
from isofreq.transforms.lucy_richardson import LucyRichardson
from isofreq.transforms.margins import widened
from isofreq.transforms.stft import stft

_ABOVE_HIGHEST = 4.7
"""The grid ends this far above the highest frequency, in standard deviations of the blur."""
_LEAST_BAND = 23.6
"""The grid's least width, in the same unit: 125 Hz for the default window. The acceleration is
measured over the whole grid, so that must hold most of the trace's energy."""
_LEAST_BAND_HZ = 125.0
"""For the same reason the grid always holds the band of 4 ms data."""
_FEWEST_STRIDES = 1.2
"""The fewest strides in one standard deviation of the blur along time."""
_PROGRESS_A_STRIDE = 14.0
"""A sharper decomposition needs more strides there: one for every 14 unaccelerated iterations."""
_LOBES = 4
"""Of the Lanczos window that interpolates between the grid's rows."""


class Deconvolutive(Transform):
    def __init__(
        self, frequencies: Array, dt: float, *, window: float, iterations: int, acceleration: str
    ) -> None:
        # The WVD of a Gaussian window is a Gaussian in time times a Gaussian in frequency.
        sigma_t = window / 6 / math.sqrt(2)
        sigma_f = 1 / (4 * math.pi * sigma_t)
        accelerated = acceleration != "none"
        # After n plain iterations a tone is (2n)^¼ times narrower than the blur.
        progress = iterations + (iterations**2 / 6 if accelerated else 0)
        nyquist = 0.5 / dt
        count = max(count_for(nyquist, sigma_f / (2 * progress + 8) ** 0.25), 8)
        step = nyquist / count
        top = max(
            frequencies.max() + _ABOVE_HIGHEST * sigma_f, _LEAST_BAND * sigma_f, _LEAST_BAND_HZ
        )
        self._grid = step * (np.arange(min(math.ceil(top / step - 0.01), count)) + 0.5)

        self._stft = stft(self._grid, dt, window=window, taper="gaussian")
        self._stft.band = len(self._grid)
        strides = max(_FEWEST_STRIDES, progress / _PROGRESS_A_STRIDE)
        stride = max(math.floor(sigma_t / dt / strides), 1)
        self._sharpen = LucyRichardson(
            sigma_t / dt, sigma_f / step, iterations, accelerated, stride
        )
        self.reach = samples_within(dt * (self._stft.reach + self._sharpen.farthest), dt)
        self.columns = columns_for(self.reach)
        check_table(16 * len(self._grid) * self.reach)

        self._frequencies = frequencies
        # The tone that calibrates the gain: mid-grid, and on or between rows as half Nyquist is.
        self._tone = step * (len(self._grid) // 2 + count % 2 / 2)
        self._dt = dt

    @cached_property
    def _gain(self) -> float:
        """Energy is kept, so a tone grows taller as it narrows. Measure by how much."""
        tone = Tile.blank(self.reach, 1)
        tone.samples[:] = np.cos(2 * np.pi * self._tone * self._dt * np.arange(len(tone.samples)))
        tone.kept[0], spectra = 1, Spectra.blank(tone, [self._tone])
        for step in self._steps(tone, spectra, np.array([self._tone]), 1.0):
            step()
        return float(np.sqrt(spectra.power[0, 0]))

    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        return self._steps(tile, spectra, self._frequencies, self._gain)

    def _steps(self, tile: Tile, spectra: Spectra, frequencies: Array, gain: float) -> list[Step]:
        first_rows, weights = _interpolation(self._grid, frequencies)
        wider, widening = widened(tile, self._sharpen.reach)
        spectrogram = Spectra.blank(wider, self._grid.tolist())
        return [
            widening,
            *self._stft.steps(wider, spectrogram),
            self._sharpen.step(spectrogram.power, tile.kept),
            read_off.bind(tile, spectrogram.power, first_rows, weights / gain, spectra),
        ]


def _interpolation(grid: Array, targets: Array) -> tuple[Indices, Plane]:
    """Each target's first row, and Lanczos weights from there. The grid is mirrored at its ends."""
    step, end = 2 * grid[0], grid[-1] + grid[0]
    steps = (targets[:, None] - np.array([grid, -grid, 2 * end - grid])[:, None]) / step
    matrix = (np.sinc(steps) * np.sinc(steps / _LOBES) * (np.abs(steps) < _LOBES)).sum(axis=0)
    first = np.clip(np.floor(targets / step - 0.5) - _LOBES + 1, 0, len(grid) - 2 * _LOBES)
    rows = first.astype(np.int64)[:, None] + np.arange(2 * _LOBES)
    weights = np.take_along_axis(matrix, rows, axis=1) / matrix.sum(axis=1, keepdims=True)
    return rows[:, 0].copy(), weights.astype(np.float32)


@kernel
def read_off(
    tile: Tile, sharp: Plane, first_rows: Indices, weights: Plane, spectra: Spectra
) -> None:
    """Amplitude is the smoother function of frequency, and so the one to interpolate."""
    assert len(first_rows) == len(weights) == len(spectra.power)
    assert tile.columns <= min(sharp.shape[1], spectra.power.shape[1])
    for at in range(0, tile.kept[0], LANES):
        for row in range(len(sharp)):
            store(sharp[row], at, sqrt(load(sharp[row], at)))
        for target, first in enumerate(first_rows):
            value = fill(0)
            for n in range(2 * _LOBES):
                value += load(sharp[first + n], at) * load_one(weights[target], n)
            store(spectra.power[target], at, value * value)
