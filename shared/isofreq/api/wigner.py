"""The Wigner-Ville distribution and the ambiguity function of a whole trace, over every lag."""

from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft
from scipy.signal import hilbert

from isofreq.api.sources import as_trace
from isofreq.api.wording import public
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError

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


@public
def wigner_ville(trace: ArrayLike, dt: float | None = None) -> WignerVille:
    """Compute ``W(t, f) = ∫ z(t + τ/2) z*(t − τ/2) exp(−2πifτ) dτ`` of a whole trace.

    Its integral over frequency is ``|z(t)|²``, and over time ``|Z(f)|²``. Memory grows as the
    square of the length: for long traces use the method ``wvd``, which has a longest lag.

    Parameters
    ----------
    trace, dt
        One trace, as for :func:`decompose`, with ``dt`` in seconds. A real trace is made analytic
        first; a complex one is taken as z.

    Returns
    -------
    WignerVille
        The ``values``, their ``frequencies`` from 0 Hz to Nyquist, and their ``times`` in seconds.

    Examples
    --------
    >>> import numpy as np
    >>> import isofreq
    >>> tone = np.cos(2 * np.pi * 30 * 0.004 * np.arange(250))
    >>> values, frequencies, times = isofreq.wigner_ville(tone, 0.004)
    >>> round(float(frequencies[values[:, 125].argmax()]))
    30
    """
    products, dt, t0 = _lag_products(trace, dt)
    samples = products.shape[1]
    count = 2 * len(products)
    values = 2 * dt * fft.hfft(products, count, axis=0)
    return WignerVille(values, np.arange(count) / (2 * dt * count), t0 + dt * np.arange(samples))


@public
def ambiguity(trace: ArrayLike, dt: float | None = None) -> Ambiguity:
    """Compute the ambiguity function, ``∫ z(t + τ/2) z*(t − τ/2) exp(−2πiνt) dt``, of a trace.

    Cross-terms lie far from its origin. Time is counted from the first sample.

    Parameters
    ----------
    trace, dt
        As for :func:`wigner_ville`, with ``dt`` in seconds.

    Returns
    -------
    Ambiguity
        The complex ``values``, their ``dopplers`` in Hz, and their ``lags`` in seconds.

    Examples
    --------
    >>> import isofreq
    >>> values, dopplers, lags = isofreq.ambiguity(isofreq.synthetics.ricker(30, 0.004), 0.004)
    >>> values.shape == (len(dopplers), len(lags))
    True
    """
    products, dt, _ = _lag_products(trace, dt)
    last, samples = len(products) - 1, products.shape[1]
    both_sides = np.concatenate([products[:0:-1].conj(), products])
    values = dt * fft.fftshift(fft.fft(both_sides, overwrite_x=True), axes=1).T
    dopplers = fft.fftshift(fft.fftfreq(samples, dt))
    return Ambiguity(values, dopplers, 2 * dt * np.arange(-last, last + 1))


def _lag_products(trace: Any, dt: float | None) -> tuple[Array, float, float]:
    """(lag, time) for τ = 0, 2·dt, 4·dt, ...; the trace's interval; and its start."""
    is_analytic = np.iscomplexobj(trace) if not hasattr(trace, "data_vars") else False
    part = np.real(trace) if is_analytic else trace
    real, dt, t0 = as_trace(part, dt, None, "a whole-trace distribution")
    samples = len(real)
    if (size := _BYTES_PER_CELL * samples**2) > MAX_BYTES:
        raise InputError(
            f"the whole-trace distribution of {samples:,} samples would take "
            f"{size / 2**30:,.1f} GB, "
            f"and {MAX_BYTES // 2**30} GB is the most: cut the trace, or use the method 'wvd'"
        )
    z = np.ravel(trace).astype(complex) if is_analytic else hilbert(real, 4 * samples)[:samples]
    last = (samples - 1) // 2
    shifted = sliding_window_view(np.pad(z, last), samples)
    return shifted[last:] * shifted[last::-1].conj(), dt, t0
