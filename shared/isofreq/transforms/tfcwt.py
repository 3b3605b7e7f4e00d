"""The time-frequency CWT of Sinha, Routh, Anno and Castagna (2005).

Taking the Fourier transform of the inverse CWT, and keeping the translation, turns scale into true
frequency. The integral over scale folds into one filter for each frequency f, whose response at ν
is ``∫ ψ̂(2πνa) ψ̂(2πfa) da/a``.
"""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.catalog.limits import samples_within
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.cwt import check_morlet, morlet_sigma
from isofreq.transforms.filters import GAUSSIAN_REACH, from_response, gain_at, with_roll_off


def tfcwt(frequencies: Array, dt: float, *, m: float, c: float) -> FilterBank:
    """The TFCWT with the modified Morlet."""
    check_morlet(m, c)
    # The response depends on ν/f alone: it is ψ̂'s autocorrelation along the logarithm of scale.
    step = c / m / 32
    logs = np.arange(-np.log(64) // step, np.log(64) // step) * step
    spectrum = np.exp(-0.5 * (m / c * np.expm1(logs)) ** 2)
    overlap = np.correlate(spectrum, spectrum, "full") / (spectrum @ spectrum)
    ratios = np.exp(step * np.arange(1 - len(logs), len(logs)))

    def design(frequency: float, sigma: float) -> Array:
        half = with_roll_off(samples_within(GAUSSIAN_REACH * sigma, dt))
        taps = from_response(lambda nu: np.interp(nu / frequency, ratios, overlap, 0, 0), half, dt)
        return taps / gain_at(taps, np.array([frequency]), dt)

    return FilterBank(list(map(design, frequencies, morlet_sigma(frequencies, m, c))))
