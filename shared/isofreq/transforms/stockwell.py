"""The S-transform (Stockwell, Mansinha and Lowe 1996) and its generalisations.

Phase is measured at the window's centre, as for every method here. Stockwell measures it at time
zero: his S is half of ours, times ``exp(−2πift)``.
"""

from isofreq.base.arrays import Array
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.filters import gaussians


def s_transform(
    frequencies: Array, dt: float, *, width: float, exponent: float = 1.0, growth: float = 0.0
) -> FilterBank:
    """Gaussian windows whose standard deviation is :func:`window_sigma`."""
    sigmas = window_sigma(frequencies, width, exponent, growth)
    return FilterBank(gaussians(frequencies, sigmas, dt))


def window_sigma(frequencies: Array, width: float, exponent: float, growth: float) -> Array:
    """``σ = (width + growth·f/100) / f^exponent``, in seconds for f in Hz.

    Each parameter alone is one published form: ``width`` that of Sahu, Panda and George (2009),
    ``exponent`` of Sejdić, Djurović and Jiang (2008), ``growth`` of Todorov and Margrave (2009).
    """
    return (width + growth * frequencies / 100) / frequencies**exponent
