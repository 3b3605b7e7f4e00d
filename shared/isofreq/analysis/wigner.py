"""The Wigner-Ville distribution and the ambiguity function of a whole trace, over every lag."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft
from scipy.signal import hilbert

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog.job import checked_dt
from isofreq.engine.inputs import single_trace

MAX_BYTES = 2 * 2**30
_BYTES_PER_CELL = 32


class WignerVille(NamedTuple):
    values: Array
    """Signed, (frequency, time), in amplitude² per Hz."""
    frequencies: Array
    times: Array


class Ambiguity(NamedTuple):
    values: Array
    """Complex, (Doppler, lag)."""
    dopplers: Array
    """Hz."""
    lags: Array
    """Seconds."""


def wigner_ville(trace: ArrayLike, dt: float) -> WignerVille:
    """``W(t, f) = ∫ z(t + τ/2) z*(t − τ/2) exp(−2πifτ) dτ``, from 0 Hz to Nyquist.

    Its integral over frequency is ``|z(t)|²``, and over time ``|Z(f)|²``. A real trace is made
    analytic first; a complex one is taken as z. Memory grows as the square of the length: for
    long traces use the method ``wvd``, which has a longest lag.
    """
    dt = checked_dt(dt)
    products = _lag_products(trace)
    samples = products.shape[1]
    count = 2 * len(products)
    values = 2 * dt * fft.hfft(products, count, axis=0)
    return WignerVille(values, np.arange(count) / (2 * dt * count), dt * np.arange(samples))


def ambiguity(trace: ArrayLike, dt: float) -> Ambiguity:
    """``∫ z(t + τ/2) z*(t − τ/2) exp(−2πiνt) dt``. Cross-terms lie far from its origin."""
    dt = checked_dt(dt)
    products = _lag_products(trace)
    last, samples = len(products) - 1, products.shape[1]
    both_sides = np.concatenate([products[:0:-1].conj(), products])
    values = dt * fft.fftshift(fft.fft(both_sides, overwrite_x=True), axes=1).T
    dopplers = fft.fftshift(fft.fftfreq(samples, dt))
    return Ambiguity(values, dopplers, 2 * dt * np.arange(-last, last + 1))


def _lag_products(trace: ArrayLike) -> Array:
    """(lag, time) for τ = 0, 2·dt, 4·dt, ..."""
    is_analytic = np.iscomplexobj(trace)
    real = single_trace(np.real(trace) if is_analytic else trace, "a whole-trace distribution")
    samples = len(real)
    if (size := _BYTES_PER_CELL * samples**2) > MAX_BYTES:
        raise InputError(
            f"the whole-trace distribution of {samples:,} samples would take "
            f"{size / 2**30:,.1f} GB, "
            f"and {MAX_BYTES // 2**30} GB is the most: cut the trace, or use the method 'wvd'"
        )
    z = np.asarray(trace, complex) if is_analytic else hilbert(real, 4 * samples)[:samples]
    last = (samples - 1) // 2
    shifted = sliding_window_view(np.pad(z, last), samples)
    return shifted[last:] * shifted[last::-1].conj()
