"""The deconvolutive spectrogram (Lu and Zhang 2009, with the blur on the right grid).

A spectrogram is the signal's Wigner-Ville distribution blurred by the window's. Lucy-Richardson
iteration undoes the blur, and stays non-negative, so no cross-terms come back. It always runs on
its own grid from 0 to Nyquist; the frequencies asked for are read off afterwards.
"""

import math
from collections.abc import Callable

import numpy as np

from isofreq.arrays import Array, Scratch, trim
from isofreq.catalog.frequencies import count_for
from isofreq.catalog.limits import samples_within
from isofreq.transforms.base import Analysis, Transform
from isofreq.transforms.correlator import Correlator
from isofreq.transforms.stft import stft

_BLUR_REACH = 3.5
"""Standard deviations at which the blur is cut."""
_TINY = np.float32(1e-30)
_BAND_ROWS = 16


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
        self.grid = (np.arange(count) + 0.5) * nyquist / count

        self._stft = stft(self.grid, dt, window=window, taper="gaussian")
        blur = Blur(self.grid, sigma_t / dt, sigma_f)
        self._sharpen = LucyRichardson(blur, iterations, accelerated)
        self.reach = samples_within(dt * (self._stft.reach + self._sharpen.reach), dt)
        self.rows = 8 * count
        self.least_samples = 8 * self.reach

        # Energy is kept, so a tone grows taller as it narrows. Measure by how much.
        self._read_off = _resampling(self.grid, np.array([nyquist / 2]), _lanczos)
        tone = np.cos(np.pi / 2 * np.arange(2 * self.reach + 1), dtype=np.float32)[None]
        gain = np.sqrt(self.analyse(tone, np.zeros(1)).values[0, 0])
        self._read_off = _resampling(self.grid, frequencies, _lanczos) / gain

    def analyse(self, block: Array, first: Array) -> Analysis:
        parts = self._stft.analyse(block, first).values
        np.square(parts, out=parts)
        spectrogram = np.add(parts[0], parts[1], out=parts[0]).reshape(
            len(self.grid), len(block), -1
        )
        # Amplitude is the smoother function of frequency, and so the one to interpolate.
        amplitude = np.sqrt(self._sharpen(spectrogram)).reshape(len(self.grid), -1)
        power = self._read_off @ amplitude
        return Analysis(np.square(power, out=power))


class Blur:
    """A separable Gaussian on (frequency, trace, sample), mirrored at 0 and at Nyquist as a real
    signal's spectrum is. ``sigma_t`` is in samples; ``sigma_f`` is in the grid's own unit."""

    def __init__(self, grid: Array, sigma_t: float, sigma_f: float) -> None:
        def bell(sigmas: Array) -> Array:
            return np.exp(-0.5 * sigmas**2) * (np.abs(sigmas) <= _BLUR_REACH)

        self.reach = max(math.floor(_BLUR_REACH * sigma_t), 1)
        taps = bell(np.arange(-self.reach, self.reach + 1) / sigma_t)
        self.along_time = Correlator(taps / taps.sum())
        matrix = _resampling(grid, grid, lambda steps: bell(steps * 2 * grid[0] / sigma_f))
        self._bands = []
        for start in range(0, len(grid), _BAND_ROWS):
            rows = slice(start, start + _BAND_ROWS)
            used = np.flatnonzero(matrix[rows].any(axis=0))
            near = slice(used[0], used[-1] + 1)
            self._bands.append((rows, near, matrix[rows, near].copy()))
        self._result = Scratch()

    def __call__(self, picture: Array) -> Array:
        """The result is ``2·reach`` shorter, and lasts until the next call."""
        columns = self.along_time(picture).reshape(len(picture), -1)
        result = self._result(*columns.shape)
        for rows, near, matrix in self._bands:
            np.matmul(matrix, columns[near], out=result[rows])
        return result.reshape(*picture.shape[:2], -1)


class LucyRichardson:
    """``E ← E · blur(P / blur(E))`` from ``E = P``. Each step uses up some of the margins.

    Biggs and Andrews (1997) push each step on along the last, by as much as the two before it
    agreed. They measure that over the whole image; here it is measured about each sample, which
    keeps the reach finite and needs no tiles.
    """

    def __init__(self, blur: Blur, iterations: int, accelerated: bool) -> None:
        self._blur, self._iterations, self._accelerated = blur, iterations, accelerated
        pushes = max(iterations - 2, 0) if accelerated else 0
        self.reach = (2 * iterations + pushes) * blur.reach

    def __call__(self, observed: Array) -> Array:
        blur = self._blur
        # Steps are compared relative to each spectrum's energy, so that weak events count too.
        per_energy = 1 / (observed.sum(axis=0) + _TINY)
        estimate = previous = observed
        steps: list[Array] = []
        for left in reversed(range(self._iterations)):
            guess = self._pushed(estimate, previous, *steps) if len(steps) == 2 else estimate
            ratio = blur(guess)
            ratio += _TINY
            correction = blur(np.divide(_like(observed, ratio), ratio, out=ratio))
            guess = _like(guess, correction)
            previous, estimate = estimate, guess * correction
            if self._accelerated and left:
                step = np.subtract(estimate, guess)
                step *= _like(per_energy, step)
                steps = [*steps[-1:], step]
        return estimate

    def _pushed(self, estimate: Array, previous: Array, older: Array, newer: Array) -> Array:
        older = _like(older, newer)
        sums = np.stack([np.einsum("fnt,fnt->nt", older, other) for other in (newer, older)])
        agreement, size = self._blur.along_time(sums)
        factor = np.fmin(np.fmax(agreement / (size + _TINY), 0), 1)
        estimate = _like(estimate, factor)
        guess = estimate - _like(previous, factor)
        guess *= factor
        guess += estimate
        # What is pushed to zero could never return, and would leave a hole.
        return np.maximum(guess, estimate / 8, out=guess)


def _like(longer: Array, shorter: Array) -> Array:
    return trim(longer, (longer.shape[-1] - shorter.shape[-1]) // 2)


def _lanczos(steps: Array) -> Array:
    return np.sinc(steps) * np.sinc(steps / 4) * (np.abs(steps) < 4)


def _resampling(grid: Array, targets: Array, weight: Callable[[Array], Array]) -> Array:
    """(target, grid) weights by distance in grid steps, with the grid mirrored at both ends."""
    step, nyquist = 2 * grid[0], grid[-1] + grid[0]
    images = (grid, -grid, 2 * nyquist - grid)
    matrix = np.sum([weight((targets[:, None] - image) / step) for image in images], axis=0)
    return (matrix / matrix.sum(axis=1, keepdims=True)).astype(np.float32)
