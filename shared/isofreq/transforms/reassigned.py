"""The reassigned spectrogram (Auger and Flandrin 1995): energy moved to its centre of gravity.

With a Gaussian window, ``t·h`` and ``h′`` are proportional, so one more STFT gives both the move in
time and the move in frequency. Each frequency gathers a band, as in synchrosqueezing.
"""

import math

import numpy as np

from isofreq.arrays import Array, Scratch
from isofreq.transforms._reassigned_numba import reassign
from isofreq.transforms.base import Analysis, Transform
from isofreq.transforms.local_frequency import FARTHEST, LocalFrequencyBank
from isofreq.transforms.squeezed import fixed_sigma


class Reassigned(Transform):
    def __init__(self, frequencies: Array, dt: float, *, window: float, gather: float) -> None:
        sigma = fixed_sigma(window, dt)
        self._local = LocalFrequencyBank(frequencies, dt, sigma, gather=gather, energy=True)
        self._sigma = np.float32(window / 6 / dt)
        self._order = np.argsort(frequencies)
        self._ascending = frequencies[self._order].astype(np.float32)
        self._power = Scratch()
        self._farthest = math.ceil(FARTHEST * self._sigma)
        self.reach = self._local.bank.reach + self._farthest
        self.rows = self._local.bank.rows + 2 * len(frequencies)
        self.least_samples = 4 * self._farthest

    def analyse(self, block: Array, first: Array) -> Analysis:
        local, traces = self._local, len(block)
        twins = local.bank.analyse(block, first).values
        power = self._power(len(self._order), traces, block.shape[1] - 2 * self.reach)
        reassign(
            twins.reshape(2, -1, traces, twins.shape[2] // traces),
            local.sources,
            self._ascending,
            self._order,
            np.float32(local.radius),
            self._sigma,
            power,
        )
        return Analysis(power.reshape(len(power), -1))
