"""The short-time Fourier transform."""

from collections.abc import Callable

import numpy as np

from isofreq.base.arrays import Array
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.filters import half_window, modulated

TAPERS: dict[str, Callable[[Array], Array]] = {
    "gaussian": lambda s: np.exp(-18 * s**2),
    "hann": lambda s: 0.5 + 0.5 * np.cos(2 * np.pi * s),
    "hamming": lambda s: 0.54 + 0.46 * np.cos(2 * np.pi * s),
    "blackman": lambda s: 0.42 + 0.5 * np.cos(2 * np.pi * s) + 0.08 * np.cos(4 * np.pi * s),
    "rectangle": np.ones_like,
}
"""Each window as a function of s, which runs from −½ to ½ along it."""


def stft(frequencies: Array, dt: float, *, window: float, taper: str) -> FilterBank:
    """``F(t, f) = ∫ x(u) h(u − t) exp(−2πi f (u − t)) du``, with h ``window`` seconds long."""
    shape = TAPERS[taper](np.arange(half_window(window, dt) + 1) * dt / window)
    # Its inverse gives back any trace to rounding, which factored filters would spoil.
    return FilterBank([modulated(shape, frequency, dt) for frequency in frequencies], exact=True)
