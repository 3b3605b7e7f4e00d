"""The deconvolutive spectrogram (Lu and Zhang 2009, with the blur on the right grid).

A spectrogram is the signal's Wigner-Ville distribution blurred by the window's. Lucy-Richardson
iteration undoes the blur, and stays non-negative, so no cross-terms come back. It always runs on
its own grid from 0 to Nyquist; the frequencies asked for are read off afterwards.
"""

import math

import numpy as np

from isofreq.basics.arrays import Array, Scratch, panels
from isofreq.catalog.frequencies import count_for
from isofreq.catalog.limits import check_table, samples_within
from isofreq.transforms._deconvolutive_numba import deconvolve
from isofreq.transforms.base import Analysis, Transform
from isofreq.transforms.stft import stft

_BLUR_REACH = 3.5
"""Standard deviations at which the blur is cut."""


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
        grid = (np.arange(count) + 0.5) * nyquist / count

        self._stft = stft(grid, dt, window=window, taper="gaussian")
        self._sharpen = LucyRichardson(
            sigma_t / dt, sigma_f * count / nyquist, iterations, accelerated
        )
        self.reach = samples_within(dt * (self._stft.reach + self._sharpen.reach), dt)
        self.rows = 8 * count
        self.least_samples = 8 * self.reach
        check_table(count * self.least_samples * 2)
        self._power = Scratch()

        # Energy is kept, so a tone grows taller as it narrows. Measure by how much.
        self._read_off = _interpolation(grid, np.array([nyquist / 2]))
        tone = np.cos(np.pi / 2 * np.arange(2 * self.reach + 1), dtype=np.float32)[None]
        gain = np.sqrt(self.analyse(tone, np.zeros(1)).values[0, 0])
        self._read_off = _interpolation(grid, frequencies) / gain

    def analyse(self, block: Array, first: Array) -> Analysis:
        parts = self._stft.filter(block)
        parts *= parts
        spectrogram = np.add(parts[0], parts[1], out=parts[0])
        sharp = self._sharpen(spectrogram.reshape(len(spectrogram), len(block), -1))
        # Amplitude is the smoother function of frequency, and so the one to interpolate.
        amplitude = np.sqrt(sharp, out=sharp).reshape(len(sharp), -1)
        power = self._power(len(self._read_off), amplitude.shape[1])
        np.matmul(self._read_off, panels(amplitude), out=panels(power))
        return Analysis(np.square(power, out=power))


class LucyRichardson:
    """``E ← E · blur(P / blur(E))`` from ``E = P``, for a separable Gaussian blur whose standard
    deviations are given in samples and in rows. Each step uses up some of the margins.

    Biggs and Andrews (1997) push each step on along the last, by as much as the two before it
    agreed. They measure that over the whole image; here it is measured about each sample, which
    keeps the reach finite and needs no tiles.
    """

    def __init__(self, sigma_t: float, sigma_f: float, iterations: int, accelerated: bool) -> None:
        self._blur = _bell(sigma_t), _bell(sigma_f)
        self._steps = iterations, accelerated
        pushes = max(iterations - 2, 0) if accelerated else 0
        self.reach = (2 * iterations + pushes) * (len(self._blur[0]) // 2)
        self._result = Scratch()

    def __call__(self, spectrogram: Array) -> Array:
        """Float32 (frequency, trace, sample), to the same less ``reach`` at either end."""
        *lead, samples = spectrogram.shape
        result = self._result(*lead, samples - 2 * self.reach)
        deconvolve(spectrogram, *self._blur, *self._steps, result)
        return result


def _bell(sigma: float) -> Array:
    half = max(math.floor(_BLUR_REACH * sigma), 1)
    taps = np.exp(-0.5 * (np.arange(-half, half + 1) / sigma) ** 2)
    return (taps / taps.sum()).astype(np.float32)


def _interpolation(grid: Array, targets: Array) -> Array:
    """(target, grid) Lanczos weights, with the grid mirrored at both ends."""
    step, nyquist = 2 * grid[0], grid[-1] + grid[0]
    steps = (targets[:, None] - np.array([grid, -grid, 2 * nyquist - grid])[:, None]) / step
    matrix = (np.sinc(steps) * np.sinc(steps / 4) * (np.abs(steps) < 4)).sum(axis=0)
    return (matrix / matrix.sum(axis=1, keepdims=True)).astype(np.float32)
