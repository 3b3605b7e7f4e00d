"""The analytic signal from a filter of finite length, so that its reach is finite too."""

import numpy as np

from isofreq.base.arrays import Array

_KAISER = 6.0


def hilbert_taps(half: int) -> Array:
    """The taps at the odd lags from −half to half, to correlate with; the even ones are zero.

    The gain is within 0.2 % of 1 from one cycle in ``half`` samples up to as near Nyquist.
    """
    lags = np.arange(-half, half + 1)
    odd = lags % 2 == 1
    return -2 / np.pi / lags[odd] * np.kaiser(2 * half + 1, _KAISER)[odd]


def band_taps(half: int, top: float) -> Array:
    """The same for what lies below ``top`` cycles a sample alone: complex taps, for n ≥ 0.

    The gain falls from 1 to 0.1 % within one cycle in ``half`` samples to either side of ``top``.
    """
    lags = np.arange(half + 1)
    ideal = 2 * top * np.sinc(top * lags) * np.exp(-1j * np.pi * top * lags)
    return ideal * np.kaiser(2 * half + 1, _KAISER)[half:]
