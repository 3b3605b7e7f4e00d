"""Numbers by which to compare decompositions. Compare only those on the same frequencies."""

from typing import Any

import numpy as np

from isofreq.api.decomposition import Decomposition
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.engine.exponent import concentration_of, density_of


def renyi_entropy(tf: Decomposition, order: float = 3.0) -> Any:
    """Measure the Rényi entropy of each trace's decomposition: lower is sharper.

    Parameters
    ----------
    tf
        From :func:`decompose`, at two frequencies or more.
    order
        Positive, and other than 1.

    Returns
    -------
    float or numpy.ndarray
        In bits: the log₂ of the area, in Hz·s, that amplitude squared covers. One bit less is half
        the area. A dead trace gives NaN.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.four_atoms()
    >>> plain, sharp = (isofreq.decompose(model.traces, model.dt, m) for m in ("st", "ssst"))
    >>> bool((isofreq.renyi_entropy(sharp) < isofreq.renyi_entropy(plain)).all())
    True
    """
    if not order > 0 or order == 1:
        raise InputError(f"order={order:g} is not allowed: use a positive order other than 1")
    density, cell = density_of(tf.unlabelled().amplitude, tf.frequencies, tf.dt)
    return np.log2((density**order * cell).sum(axis=(-2, -1))) / (1 - order)


def concentration(tf: Decomposition) -> Any:
    """Measure the concentration of each trace's decomposition (Stanković 2001): higher is sharper.

    Parameters
    ----------
    tf
        From :func:`decompose`, at two frequencies or more.

    Returns
    -------
    float or numpy.ndarray
        ``1 / ∬A`` once ``∬A² = 1``, with the integrals over Hz and seconds.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.four_atoms()
    >>> plain, sharp = (isofreq.decompose(model.traces, model.dt, m) for m in ("st", "ssst"))
    >>> bool((isofreq.concentration(sharp) > isofreq.concentration(plain)).all())
    True
    """
    return concentration_of(tf.unlabelled().amplitude, tf.frequencies, tf.dt)


def steadiness(tf: Decomposition) -> Array:
    """Measure how alike the amplitudes of neighbouring traces are, along a line.

    It is their correlation coefficient over all samples, after each sample is divided by the
    line's mean amplitude at that time and frequency, so that the decay with depth does not count.

    Parameters
    ----------
    tf
        From :func:`decompose`, of a line with three traces or more in their order along it.

    Returns
    -------
    numpy.ndarray
        A ratio for each of its frequencies (Hz): 1 is steady, and 0 is flicker.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.wedge()
    >>> tf = isofreq.decompose(model.traces, model.dt, frequencies=[30])
    >>> bool(isofreq.steadiness(tf)[0] > 0.9)
    True
    """
    amplitude = tf.unlabelled().amplitude.astype(float)
    if amplitude.ndim != 3 or len(amplitude) < 3:
        raise InputError("steadiness is measured on a line of 3 or more traces, (trace, time)")
    level = amplitude.mean(axis=0)
    live = level > 1e-3 * np.nanmax(level, axis=-1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        change = np.where(live, amplitude / level - 1, 0)
        left, right = change[:-1], change[1:]
        sums = [(a * b).sum(axis=(0, 2)) for a, b in ((left, right), (left, left), (right, right))]
        return sums[0] / np.sqrt(sums[1] * sums[2])
