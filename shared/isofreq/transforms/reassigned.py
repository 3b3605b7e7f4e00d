"""The reassigned spectrogram (Auger and Flandrin 1995): energy moved to its centre of gravity.

With a Gaussian window, ``t·h`` and ``h′`` are proportional, so one more STFT gives both the move in
time and the move in frequency. Each frequency gathers a band, as in synchrosqueezing.
"""

import math

from isofreq.base.arrays import Array
from isofreq.base.tiles import Picture, Tile
from isofreq.compiler import Step
from isofreq.transforms.base import Transform, columns_for
from isofreq.transforms.local_frequency import FARTHEST, twins_for
from isofreq.transforms.sharpening import reassigning
from isofreq.transforms.squeezed import fixed_sigma


class Reassigned(Transform):
    def __init__(self, frequencies: Array, dt: float, *, window: float, gather: float) -> None:
        sigma = fixed_sigma(window, dt)
        self._twins = twins_for(frequencies, dt, sigma, gather=gather, energy=True)
        self._sigma = window / 6 / dt
        self._farthest = math.ceil(FARTHEST * self._sigma)
        self.reach = self._twins.reach + self._farthest
        self.columns = columns_for(2 * self._farthest)

    def steps(self, tile: Tile, picture: Picture) -> list[Step]:
        return [reassigning(tile, self._twins, self, self._sigma, self._farthest, picture)]
