"""The members of Cohen's class, each as its kernel in the time-lag domain.

``window`` is the longest lag, which is the stretch of trace that one product spans. Except in the
plain Wigner-Ville distribution, a Hann taper brings the lags down to zero there.
"""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.catalog.limits import check_table, samples_within
from isofreq.transforms.cohen import Cohen
from isofreq.transforms.filters import half_window

B_UNIT = 0.004
"""The t of ``cosh(t)`` counts in this many seconds: a sample, in the papers' 4 ms data."""
_NEGLIGIBLE = 1e-3
"""Where a smoothing that never ends is cut."""


def wvd(frequencies: Array, dt: float, *, window: float) -> Cohen:
    return Cohen(frequencies, dt, _box(_lags(window, dt), window, 2 * dt))


def pwvd(frequencies: Array, dt: float, *, window: float) -> Cohen:
    return Cohen(frequencies, dt, _hann(_lags(window, dt), window))


def spwvd(frequencies: Array, dt: float, *, window: float, smoothing: float) -> Cohen:
    along_time = _hann(_times(smoothing / 2, dt), smoothing / 2)
    return Cohen(frequencies, dt, _hann(_lags(window, dt), window), along_time)


def born_jordan(frequencies: Array, dt: float, *, window: float) -> Cohen:
    """``sinc(ντ)``: the mean over ``|t| ≤ |τ|/2``."""
    lags, times = _plane(window, window / 2, dt)
    return Cohen(frequencies, dt, _hann(lags, window), _box(times, lags[:, None] / 2, dt))


def choi_williams(frequencies: Array, dt: float, *, window: float, sigma: float) -> Cohen:
    """``exp(−(2πντ)²/σ)``: a Gaussian in t, of variance ``2τ²/σ``."""
    lags, times = _plane(window, 2 * window * np.sqrt(-np.log(_NEGLIGIBLE) / sigma), dt)
    along_time = np.exp(-sigma * (times / np.maximum(2 * lags[:, None], 1e-6 * dt)) ** 2)
    return Cohen(frequencies, dt, _hann(lags, window), along_time)


def zam(frequencies: Array, dt: float, *, window: float, cone: float) -> Cohen:
    """Zhao, Atlas and Marks: the integral over ``|t| ≤ |τ|/cone``, so long lags weigh more."""
    lags, times = _plane(window, window / cone + dt / 2, dt)
    return Cohen(frequencies, dt, lags * _hann(lags, window), _box(times, lags[:, None] / cone, dt))


def b_distribution(frequencies: Array, dt: float, *, window: float, beta: float) -> Cohen:
    """``|τ|^β / cosh^{2β}(t)``."""
    lags = _lags(window, dt)
    weights = lags**beta
    # The mean over the first cell. The 0 at its middle would count for more the larger dt is.
    weights[0] = dt**beta / (1 + beta)
    return Cohen(frequencies, dt, weights * _hann(lags, window), _sech_power(beta, dt))


def modified_b(frequencies: Array, dt: float, *, window: float, beta: float) -> Cohen:
    """Hussain and Boashash (2002): ``1 / cosh^{2β}(t)``, the same at every lag."""
    return Cohen(frequencies, dt, _hann(_lags(window, dt), window), _sech_power(beta, dt))


def _lags(window: float, dt: float) -> Array:
    return 2 * dt * np.arange(half_window(window, dt) + 1)


def _times(farthest: float, dt: float) -> Array:
    half = samples_within(farthest, dt)
    return dt * np.arange(-half, half + 1)


def _plane(window: float, farthest: float, dt: float) -> tuple[Array, Array]:
    lags, times = _lags(window, dt), _times(farthest, dt)
    check_table(len(lags) * len(times))
    return lags, times


def _hann(x: Array, end: float) -> Array:
    return np.cos(np.pi / 2 * x / end) ** 2


def _box(x: Array, end: float | Array, step: float) -> Array:
    """1 where ``|x| ≤ end``; a cell on the edge counts by the share of it that is inside."""
    return np.clip((end - np.abs(x)) / step + 0.5, 0, 1)


def _sech_power(beta: float, dt: float) -> Array:
    farthest = B_UNIT * (np.log(2) - np.log(_NEGLIGIBLE) / (2 * beta))
    return np.cosh(_times(farthest, dt) / B_UNIT) ** (-2 * beta)
