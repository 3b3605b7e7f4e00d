"""The continuous wavelet transform, with each scale named by the frequency it answers best to.

Scales are normalised by 1/a. Under the usual 1/√a a tone's peak is pulled to low frequency.
"""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog.limits import samples_within
from isofreq.catalog.methods import MORLET_C, MORLET_M
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.filters import from_response, gain_at, gaussians, with_roll_off

_ADMISSIBLE = 3.5
"""Below this m/c a Morlet answers to 0 Hz, and integrals over scale diverge."""
_STILL_A_WAVELET = 2.0
"""Below this it hears a tone's mirror image nearly as well as the tone."""
_HAT_PERIODS = 4.0
"""The analytic Mexican hat dies away as 1/t³; this many periods out it is at 2e-4 of its peak."""


def cwt(frequencies: Array, dt: float, *, wavelet: str, m: float, c: float) -> FilterBank:
    """The CWT with the modified Morlet ``exp(imt − (ct)²/2)``, or the analytic Mexican hat."""
    if wavelet == "morlet":
        check_morlet(m, c, _STILL_A_WAVELET)
        return FilterBank(gaussians(frequencies, morlet_sigma(frequencies, m, c), dt))
    if (m, c) != (MORLET_M.default, MORLET_C.default):
        raise InputError(
            f"m={m:g} and c={c:g} shape the Morlet only: leave them (and Resolution) at their "
            "defaults for the Mexican hat"
        )
    return FilterBank([_mexican_hat(frequency, dt) for frequency in frequencies])


def morlet_sigma(frequencies: Array, m: float, c: float) -> Array:
    """The standard deviation in time of the Morlet whose scale is ``m / 2πf``."""
    return m / (2 * np.pi * c * frequencies)


def check_morlet(m: float, c: float, least: float = _ADMISSIBLE) -> None:
    """Refuse a Morlet whose m/c is too small."""
    if m / c < least - 1e-9:
        raise InputError(
            f"m={m:g} and c={c:g} make too short a wavelet for this method: "
            f"keep c at or below m/{least:g}, which is {m / least:.3g}"
        )


def _mexican_hat(frequency: float, dt: float) -> Array:
    def response(tones: Array) -> Array:
        squared = (np.maximum(tones, 0) / frequency) ** 2
        return squared * np.exp(1 - squared)

    half = with_roll_off(samples_within(_HAT_PERIODS / frequency, dt))
    taps = from_response(response, half, dt)
    # An abrupt end would ripple the response, and this one's top is too flat to bear that.
    taps *= np.sin(np.pi / 2 * np.minimum(2 - 2 * np.arange(half + 1) / (half + 1), 1)) ** 2
    return taps / gain_at(taps, np.array([frequency]), dt)
