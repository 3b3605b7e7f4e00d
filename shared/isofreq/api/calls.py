"""The two calls that Python users need most: :func:`decompose` and :func:`compute`."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq.api.decomposition import Decomposition
from isofreq.api.jobs import BalanceLike, recipe_for
from isofreq.api.notes import warn_of_band
from isofreq.api.sources import as_seismic
from isofreq.api.wording import public
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog.frequencies import Band
from isofreq.engine import Recipe
from isofreq.engine.balance import Gain
from isofreq.engine.inputs import absolute_index
from isofreq.engine.program import Windows
from isofreq.engine.whole import whole_decomposition
from isofreq.io.volume import CHUNK_SAMPLES, Traces
from isofreq.io.volumes.arrays import ArrayVolume
from isofreq.io.volumes.held import MAX_BYTES, Arrangement, attributes_of, layers_of, shared_out
from isofreq.io.volumes.lazy import lazy_layers
from isofreq.io.volumes.seismic import Piece, Seismic
from isofreq.io.volumes.workers import Workers


@public
def decompose(
    traces: Any,
    dt: float | None = None,
    method: str = "stft",
    *,
    frequencies: ArrayLike | None = None,
    band: Band = None,
    frequency_count: int | None = None,
    t0: ArrayLike | None = None,
    balance: BalanceLike = None,
    whitening: float | None = None,
    stepout: int | tuple[int, int] | None = None,
    workers: int | None = None,
    **parameters: Any,
) -> Decomposition:
    """Split traces by frequency, and return the whole decomposition.

    Parameters
    ----------
    traces
        An array of any shape with time last, a DataArray, a Dataset, the path of a SEG-Y file, or
        what :func:`open_segy` or :func:`open_survey` gave. NaN, infinities, 1e30 and masked
        samples are undefined, and make undefined what lies within the method's reach of them.
    dt
        The sample interval in seconds, where the traces do not tell it. On depth data use km or
        kft; Hz then reads cycles/km or cycles/kft.
    method
        A name from ``isofreq list``.
    frequencies
        In Hz, each computed exactly; or a range, ``"10:60:5"``.
    band, frequency_count
        Without ``frequencies``, 64 or ``frequency_count`` of them lie evenly across the band. By
        default that is 5 to 100 Hz, or less if Nyquist demands. ``"auto"`` takes the traces' own
        band, and ``"full"`` covers 0 to Nyquist, for an inverse.
    t0
        The time of the first sample in seconds, for all traces or for each. By default it is what
        the traces say, or 0. A balance and matching pursuit depend on it.
    balance, whitening
        A spectral balance or the path of one, and its pre-whitening in per cent (1).
    stepout
        How many inlines and crosslines to either side are mixed in; on a line, one number.
        Neighbours go by line numbers. A bare array is (inline, crossline, time) or (trace, time).
    workers
        Threads. By default a large job takes all cores, but one inside a Dask task, and no more
        than ``OMP_NUM_THREADS``.
    **parameters
        The method's own, with durations in seconds. ``exponent`` may be ``"auto"``.

    Returns
    -------
    Decomposition
        Its arrays are (..., frequency, time). They are DataArrays unless a bare array was given.

    Examples
    --------
    >>> import numpy as np
    >>> import isofreq
    >>> tone = np.cos(2 * np.pi * 30 * 0.004 * np.arange(200))
    >>> tf = isofreq.decompose(tone, 0.004, frequencies=[30, 60])
    >>> [round(float(each), 2) for each in tf.amplitude[:, 100]]
    [1.0, 0.0]
    """
    for name in {"attributes", "source_wavelet", "wavelet_dt"} & parameters.keys():
        raise InputError(f"decompose takes no {name}: use compute")
    seismic = as_seismic(traces, dt, t0)
    recipe = recipe_for(
        seismic,
        method,
        warn,
        frequencies=frequencies,
        band=band,
        frequency_count=frequency_count,
        balance=balance,
        whitening=whitening,
        stepout=stepout,
        **parameters,
    )
    job = recipe.job
    size = np.prod(seismic.shape, dtype=float) * len(job.frequencies) * 4
    if (size := size * (1 + job.method.has_phase)) > MAX_BYTES:
        raise InputError(
            f"the result would take {size / 2**30:,.0f} GB, and {MAX_BYTES // 2**30} GB is the "
            "most: use compute(), which never holds it, or fewer traces or frequencies"
        )
    arrangement = Arrangement(seismic)
    values = arrangement.spread(_decomposed(seismic, recipe, Workers(workers)), 0)
    model = arrangement.model
    return Decomposition(job, np.asarray(model.t0, float)[()], values, model.template())


@public
def compute(
    traces: Any,
    dt: float | None = None,
    method: str = "stft",
    *,
    attributes: str | Iterable[str],
    frequencies: ArrayLike | None = None,
    band: Band = None,
    frequency_count: int | None = None,
    t0: ArrayLike | None = None,
    balance: BalanceLike = None,
    whitening: float | None = None,
    stepout: int | tuple[int, int] | None = None,
    source_wavelet: Any = None,
    wavelet_dt: float | None = None,
    workers: int | None = None,
    **parameters: Any,
) -> dict[str, Any]:
    """Compute attributes from one transform, without ever holding its whole decomposition.

    Parameters
    ----------
    traces, dt, method, t0, balance, whitening, stepout, workers
        As for :func:`decompose`, with ``dt`` and ``t0`` in seconds. A Dask array gives Dask
        arrays, and nothing is computed yet.
    attributes
        One name from ``isofreq list``, or several.
    frequencies
        Where amplitude, phase and voice are read, in Hz. By default they lie across the band.
    band, frequency_count
        The low and high frequency in Hz over which the other attributes are read, or ``"auto"``;
        and how many frequencies lie across it.
    source_wavelet
        For the bed attributes: ``"estimate"``, a Ricker's frequency in Hz, the path of a text
        file, or amplitudes at ``dt`` with time zero in the middle.
    wavelet_dt
        The sample interval of that file in seconds, if it does not say.
    **parameters
        The method's and the attributes' own, with durations in seconds.

    Returns
    -------
    dict
        A float32 array for each attribute, shaped and labelled as the traces. One that is read at
        chosen frequencies has that axis before time. Durations are in seconds; undefined is NaN.

    Examples
    --------
    >>> import numpy as np
    >>> import isofreq
    >>> tone = np.cos(2 * np.pi * 30 * 0.004 * np.arange(200))
    >>> out = isofreq.compute(tone, 0.004, attributes=["peak-frequency", "sweetness"])
    >>> round(float(out["peak-frequency"][100]))
    30
    """
    seismic = as_seismic(traces, dt, t0)
    recipe = recipe_for(
        seismic,
        method,
        warn,
        attributes=attributes,
        frequencies=frequencies,
        band=band,
        frequency_count=frequency_count,
        balance=balance,
        whitening=whitening,
        stepout=stepout,
        source_wavelet=source_wavelet,
        wavelet_dt=wavelet_dt,
        **parameters,
    )
    job, volume = recipe.job, seismic.volume
    arrangement = Arrangement(seismic, len(job.layers))
    if isinstance(volume, ArrayVolume) and volume.is_lazy:
        layers = lazy_layers(seismic, volume, recipe, Workers(workers or 1))
    else:
        layers = layers_of(seismic, recipe, Workers(workers))
        warn_of_band(seismic, recipe, layers)
    return {
        layer.attribute.name: arrangement.result(
            values, layer.attribute.name, attributes_of(seismic, layer), job if chosen else None
        )
        for layer, chosen, values in shared_out(job, layers)
    }


def _decomposed(seismic: Seismic, recipe: Recipe, workers: Workers) -> Array:
    """(trace, frequency, sample). Setting up takes time, so each thread gets one run of traces."""
    job, (count, length) = recipe.job, seismic.shape
    gain = Gain.of(job, recipe.balance, recipe.whitening)
    threads = workers.threads if count * length > CHUNK_SAMPLES // 4 else 1
    runs = [range(count * n // threads, count * (n + 1) // threads) for n in range(threads)]
    runs = [run for run in runs if run]

    def paint(piece: Piece) -> Array:
        samples, start = piece.read()
        keep = Windows(piece.cut.skipped(start[piece.block.own], job.dt), length)
        first = absolute_index(start, job.dt)
        decomposition = whole_decomposition(job, samples, first, gain, piece.block.around, keep)
        piece.blank_outside(np.moveaxis(decomposition, 1, 0), Traces(samples, start), job.dt)
        return decomposition

    parts = list(workers.map(paint, seismic.pieces(runs, job.stepout), len(runs)))
    if not parts:
        kind = np.complex64 if job.method.has_phase else np.float32
        return np.empty((0, len(job.frequencies), length), kind)
    return parts[0] if len(parts) == 1 else np.concatenate(parts)
