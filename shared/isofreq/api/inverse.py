"""From a decomposition back to the trace, or to one band or one mode of it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq import transforms
from isofreq.api.decomposition import Decomposition
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Family
from isofreq.catalog.frequencies import WHOLE_FROM
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.local_frequency import gather_area

_WEAKEST = 0.25
"""Where the filters together pass less than this, the decomposition does not hold the trace."""


def invert(
    tf: Decomposition,
    *,
    band: tuple[float, float] | None = None,
    ridge: ArrayLike | None = None,
    width: float = 16.0,
) -> Array:
    """Rebuild traces from a linear or a synchrosqueezed decomposition.

    What lies between the decomposition's lowest and highest frequency comes back; decompose with
    ``band="full"`` to have it all. The frequencies must ascend, closely enough to leave no holes.

    Parameters
    ----------
    tf
        From :func:`decompose`.
    band
        Rebuild only this band, in Hz.
    ridge, width
        Rebuild only one mode: a band ``width`` Hz wide that follows ``ridge``, a frequency for
        each sample, as from :func:`isofreq.track_ridges`.

    Returns
    -------
    numpy.ndarray
        The traces as float32, with time last.

    Examples
    --------
    >>> import isofreq
    >>> trace = isofreq.synthetics.ricker(30, 0.004)
    >>> tf = isofreq.decompose(trace, 0.004, band="full")
    >>> bool(abs(isofreq.invert(tf) - trace).max() < 0.01)
    True
    """
    voices, frequencies = tf.unlabelled().voice, tf.frequencies
    if len(frequencies) < 3 or (np.diff(frequencies) <= 0).any():
        raise InputError(
            "an inverse needs ascending frequencies across a band: decompose with band="
        )
    steps = np.gradient(frequencies)
    share = np.ones((len(frequencies), 1))
    if band is not None:
        share = share * _inside(frequencies, steps, *_checked_band(band))
    if ridge is not None:
        centre = _checked_ridge(ridge, voices)[..., None, :]
        low, high = _checked_band((-width / 2, width / 2))
        share = share * _inside(frequencies, steps, centre + low, centre + high)

    if tf.job.method.family is Family.SQUEEZED:
        gather = tf.parameters["gather"]
        if steps.max() > gather / 2:
            raise InputError(
                f"frequencies {steps.max():.3g} Hz apart miss what a gather of {gather:g} Hz "
                "holds: "
                f"decompose with steps of at most {gather / 2:g} Hz"
            )
        weights = steps / gather_area(gather)
        return (voices * (share * weights[:, None])).sum(axis=-2).astype(np.float32)

    bank = transforms.create(tf.job.method, tf.job.frequencies, tf.dt, tf.parameters)
    assert isinstance(bank, FilterBank)
    # A filter's centre tap is the area under its response.
    weights = 2 * tf.dt * steps / np.array([taps[0].real for taps in bank.filters])
    summed = (voices * (share * weights[:, None])).sum(axis=-2)
    return _flattened(summed, bank, weights, tf).astype(np.float32)


def _flattened(summed: Array, bank: FilterBank, weights: Array, tf: Decomposition) -> Array:
    """The voices add up to the trace through one known, nearly flat filter: divide it out."""
    if np.isnan(summed).any():
        raise InputError(
            "the decomposition has undefined values: fill or cut off the undefined samples"
        )
    samples = summed.shape[-1]
    size = 2 * (samples + bank.reach)
    total = np.zeros(size)
    for weight, taps in zip(weights, bank.filters, strict=True):
        total[: len(taps)] += weight * taps.real
    gain = 2 * np.fft.rfft(total).real - total[0]

    axis = np.fft.rfftfreq(size, tf.dt)
    inner = (axis >= max(tf.frequencies[0], WHOLE_FROM)) & (axis <= tf.frequencies[-1])
    for hole in axis[inner & (gain < _WEAKEST)][:1]:
        raise InputError(
            f"the decomposition's frequencies leave a hole at {hole:.3g} Hz: decompose with "
            'band="full", or with more of them'
        )
    return np.fft.irfft(np.fft.rfft(summed, size) / np.maximum(gain, _WEAKEST))[..., :samples]


def _inside(frequencies: Array, steps: Array, low: Array | float, high: Array | float) -> Array:
    """The share of each frequency's cell that lies between two limits."""
    centre, step = frequencies[:, None], steps[:, None]
    return np.clip((high - centre) / step + 0.5, 0, 1) - np.clip((low - centre) / step + 0.5, 0, 1)


def _checked_band(band: Any) -> tuple[float, float]:
    """An end that is None is open."""
    try:
        low, high = (
            float(open_end if end is None else end)
            for end, open_end in zip(band, (0, np.inf), strict=True)
        )
    except (TypeError, ValueError):
        raise InputError(f"band must be a low and a high frequency, not {band!r}") from None
    if not low < high:
        raise InputError(f"the band to rebuild, {low:g} to {high:g} Hz, is empty")
    return low, high


def _checked_ridge(ridge: ArrayLike, voices: Array) -> Array:
    centre, shape = np.asarray(ridge, float), (*voices.shape[:-2], voices.shape[-1])
    if centre.shape not in (shape, shape[-1:]) or not np.isfinite(centre).all():
        raise InputError(
            f"the ridge has shape {centre.shape}: give one finite frequency for each sample, "
            f"{shape}"
        )
    return centre
