"""The analytic signal from a filter of finite length, so that its reach is finite too."""

import numpy as np

from isofreq.base.arrays import Array


def hilbert_taps(half: int) -> Array:
    """The taps at the odd lags from −half to half, to correlate with; the even ones are zero.

    The gain is within 0.2 % of 1 from one cycle in ``half`` samples up to as near Nyquist.
    """
    lags = np.arange(-half, half + 1)
    odd = lags % 2 == 1
    return -2 / np.pi / lags[odd] * np.kaiser(2 * half + 1, 6.0)[odd]
