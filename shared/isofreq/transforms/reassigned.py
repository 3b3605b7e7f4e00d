"""The reassigned spectrogram (Auger and Flandrin 1995): energy moved to its centre of gravity.

With a Gaussian window, ``t·h`` and ``h′`` are proportional, so one more STFT gives both the move in
time and the move in frequency. Each frequency gathers a band, as in synchrosqueezing.
"""

import math

import numpy as np

from isofreq.basics.arrays import Array, Scratch
from isofreq.transforms._sharpening_numba import reassign
from isofreq.transforms.base import Analysis, Transform
from isofreq.transforms.local_frequency import FARTHEST, twins_for
from isofreq.transforms.squeezed import fixed_sigma


class Reassigned(Transform):
    def __init__(self, frequencies: Array, dt: float, *, window: float, gather: float) -> None:
        sigma = fixed_sigma(window, dt)
        self._twins = twins_for(frequencies, dt, sigma, gather=gather, energy=True)
        self._sigma = window / 6 / dt
        self._power = Scratch()
        self._farthest = math.ceil(FARTHEST * self._sigma)
        self.reach = self._twins.reach + self._farthest
        self.rows = 2 * len(frequencies) + 16
        self.least_samples = 4 * self._farthest

    def analyse(self, block: Array, first: Array) -> Analysis:
        power = self._power(len(self._twins.rows), len(block), block.shape[1] - 2 * self.reach)
        reassign(np.ascontiguousarray(block), self._twins, self._sigma, self._farthest, power)
        return Analysis(power.reshape(len(power), -1))
