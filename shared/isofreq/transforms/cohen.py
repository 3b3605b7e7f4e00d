"""Cohen's class: smooth ``K(t, τ) = z(t + τ/2) z*(t − τ/2)`` along t, then transform along τ.

The lag moves two samples at a time, one each way. ``K(t, −τ) = K(t, τ)*``, so the transform is one
real product over the lags from 0 up.
"""

import numpy as np

from isofreq.basics.arrays import Array, Scratch, panels, shifts, trim
from isofreq.catalog.limits import check_table
from isofreq.transforms.analytic import hilbert_taps
from isofreq.transforms.base import Analysis, Transform
from isofreq.transforms.correlator import Correlator

_HILBERT_LAGS = 3
"""The Hilbert filter reaches so many times as far as the lags. It is then good from well below
the lowest frequency that they can tell from zero."""
_HILBERT_LEAST = 48


class Cohen(Transform):
    """A kernel in the time-lag domain, ``G(t, τ) = weights(τ) · smoothing(τ, t)``.

    ``weights`` is for τ = 0, 2·dt, 4·dt, ...; ``smoothing`` is (lag, t), or (t,) if it is the same
    at every lag, with t centred. Both are scaled here so that a unit cosine reads 1.
    """

    def __init__(
        self, frequencies: Array, dt: float, weights: Array, smoothing: Array | None = None
    ) -> None:
        check_table(8 * len(frequencies) * len(weights))  # While it is made, in float64.
        lags = np.arange(len(weights))
        self._last_lag = len(weights) - 1
        self._hilbert = Correlator(
            hilbert_taps(max(_HILBERT_LAGS * self._last_lag, _HILBERT_LEAST))
        )
        self._smooth = None
        if smoothing is not None:
            self._smooth = Correlator(smoothing / smoothing.sum(axis=-1, keepdims=True))

        both_sides = np.where(lags > 0, 2, 1) * weights
        angles = 4 * np.pi * dt * np.outer(frequencies, lags)
        fourier = np.stack([np.cos(angles), np.sin(angles)], axis=1) * both_sides / both_sides.sum()
        self._fourier = fourier.reshape(len(frequencies), -1).astype(np.float32)

        self._products, self._term, self._power = Scratch(), Scratch(), Scratch()
        smooth = self._smooth.reach if self._smooth else 0
        self.reach = self._hilbert.reach + self._last_lag + smooth
        self.rows = len(frequencies) + len(lags) * (3 + (smooth and 4 + smooth // 8))
        self.least_samples = min(4 * smooth, 256)
        check_table(self.rows * self.least_samples + 4 * len(lags) * smooth)

    def analyse(self, block: Array, first: Array) -> Analysis:
        last = self._last_lag
        real = shifts(trim(block, self._hilbert.reach), last)
        imaginary = shifts(self._hilbert(block), last)
        a, b, c, d = real[last:], imaginary[last:], real[last::-1], imaginary[last::-1]

        products, term = self._products(2, *a.shape), self._term(*a.shape)
        np.add(np.multiply(a, c, out=products[0]), np.multiply(b, d, out=term), out=products[0])
        np.subtract(
            np.multiply(b, c, out=products[1]), np.multiply(a, d, out=term), out=products[1]
        )
        if self._smooth:
            products = self._smooth(products)

        columns = products.reshape(self._fourier.shape[1], -1)
        power = self._power(len(self._fourier), columns.shape[1])
        np.matmul(self._fourier, panels(columns), out=panels(power))
        return Analysis(power, signed=True)
