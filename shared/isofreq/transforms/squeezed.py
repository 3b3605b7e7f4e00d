"""Synchrosqueezing: move each coefficient to its local frequency, and add them up there.

Of the STFT (Oberlin, Meignen and Perrier 2014), the CWT (Daubechies, Lu and Wu 2011), and the
S-transforms (Huang, Zhang, Zhao and Sun 2016). The four differ only in how the window's length
depends on frequency. A tone would land in a single bin, and maps would flicker, so each frequency
gathers a band ``gather`` Hz wide at half weight.
"""

from functools import partial

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import Step
from isofreq.transforms.cwt import check_morlet, morlet_sigma
from isofreq.transforms.factoring import ACCURACY
from isofreq.transforms.filters import half_window
from isofreq.transforms.local_frequency import Sigma, gather_area, twins_for
from isofreq.transforms.network import columns_of
from isofreq.transforms.sharpening import Sharpened, integrate, squeezing
from isofreq.transforms.stockwell import window_sigma

_FEWEST_PERIODS = 0.55
"""A shorter Gaussian answers to 0 Hz, and the sum over frequency no longer gives the trace."""


def ssq_stft(frequencies: Array, dt: float, *, window: float, gather: float) -> "Squeezed":
    return Squeezed(frequencies, dt, fixed_sigma(window, dt), gather, 0.0)


def ssq_cwt(
    frequencies: Array, dt: float, *, m: float, c: float, gather: float, lowest: float
) -> "Squeezed":
    check_morlet(m, c)
    return Squeezed(frequencies, dt, lambda f: morlet_sigma(f, m, c), gather, lowest)


def ssq_s_transform(
    frequencies: Array,
    dt: float,
    *,
    width: float,
    exponent: float = 1.0,
    growth: float = 0.0,
    gather: float,
    lowest: float,
) -> "Squeezed":
    def sigma(frequencies: Array) -> Array:
        return window_sigma(frequencies, width, exponent, growth)

    periods = lowest * float(sigma(np.array(lowest)))
    if periods < _FEWEST_PERIODS - 1e-9:
        raise InputError(
            f"the window is {periods:.2g} periods wide, and squeezing needs {_FEWEST_PERIODS}: "
            f"raise width from {width:g}"
        )
    return Squeezed(frequencies, dt, sigma, gather, lowest)


def fixed_sigma(window: float, dt: float) -> Sigma:
    """The STFT's Gaussian, whose length is six standard deviations."""
    half_window(window, dt)
    return lambda frequencies: np.full_like(frequencies, window / 6)


class Squeezed(Sharpened):
    def __init__(
        self, frequencies: Array, dt: float, sigma: Sigma, gather: float, lowest: float
    ) -> None:
        design = partial(twins_for, dt=dt, sigma=sigma, gather=gather, lowest=lowest)
        super().__init__(frequencies, design)
        self._area = gather_area(gather)
        self.columns = columns_of(self.reach)

    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        return [squeezing(tile, *part) for part in self.parts(tile, spectra, ACCURACY)]

    def rebuilding(self, tile: Tile, band: Spectra) -> list[Step]:
        """The integral over a band. Its edges are as soft as the gathering weight."""
        weights = np.gradient(band.frequencies) / self._area
        weights[[0, -1]] /= 2
        return [integrate.bind(tile, weights, band)]
