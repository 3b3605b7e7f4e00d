"""The reassigned spectrogram (Auger and Flandrin 1995): energy moved to its centre of gravity.

With a Gaussian window, ``t·h`` and ``h′`` are proportional, so one more STFT gives both the move in
time and the move in frequency. Each frequency gathers a band, as in synchrosqueezing.
"""

import math
from functools import partial

from isofreq.base.arrays import Array
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import Step
from isofreq.transforms.base import columns_for
from isofreq.transforms.factoring import ACCURACY
from isofreq.transforms.local_frequency import FARTHEST, twins_for
from isofreq.transforms.sharpening import Sharpened, reassigning
from isofreq.transforms.squeezed import fixed_sigma

_LONGEST_SIGMA = 10.0
"""Samples. A window with a larger standard deviation needs more accurate filters, in proportion:
its moves in time are longer, and must still be right to a small part of a sample."""


class Reassigned(Sharpened):
    def __init__(self, frequencies: Array, dt: float, *, window: float, gather: float) -> None:
        sigma = fixed_sigma(window, dt)
        design = partial(twins_for, dt=dt, sigma=sigma, gather=gather, energy=True)
        super().__init__(frequencies, design)
        self._sigma = window / 6 / dt
        self._farthest = math.ceil(FARTHEST * self._sigma)
        self.reach += self._farthest
        self.columns = columns_for(2 * self._farthest)

    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        wider = tile._replace(columns=tile.columns + 2 * self._farthest)
        parts = self.parts(wider, spectra, ACCURACY * min(_LONGEST_SIGMA / self._sigma, 1))
        return [reassigning(tile, *part, self._sigma, self._farthest) for part in parts]
