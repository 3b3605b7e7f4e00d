"""The two calls that Python users need: :func:`decompose` and :func:`compute`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq.analysis.spectrum import resolved_band
from isofreq.api.decomposition import Decomposition
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import TIME, Job, Source, Units
from isofreq.catalog.job import checked_dt
from isofreq.engine import Balance, Engine, Recipe
from isofreq.engine.balance import Gain
from isofreq.engine.inputs import checked_traces, first_indices, single_trace
from isofreq.engine.whole import whole_picture
from isofreq.files.balance import load_balance
from isofreq.files.wavelets import read_wavelet
from isofreq.synthetics.wavelets import ricker

Band = tuple[float | None, float | None] | str | None
BalanceLike = Balance | str | os.PathLike[str] | None

MAX_PICTURE_BYTES = 8 * 2**30


def decompose(
    traces: ArrayLike,
    dt: float,
    method: str = "stft",
    *,
    frequencies: ArrayLike | None = None,
    band: Band = None,
    frequency_count: int | None = None,
    t0: ArrayLike = 0.0,
    balance: BalanceLike = None,
    whitening: float | None = None,
    **parameters: Any,
) -> Decomposition:
    """Split traces by frequency, and return the whole picture.

    Parameters
    ----------
    traces
        Any shape, time last. NaN, infinities and 1e30 are undefined, and make undefined what lies
        within the method's reach of them.
    dt
        The sample interval in seconds. On depth data use km or kft; Hz then reads cycles/km or
        cycles/kft.
    method
        A name from ``isofreq list``.
    frequencies
        In Hz, each computed exactly. Without them, ``frequency_count`` (64) lie across ``band``.
    band
        Low and high, in Hz: by default 5 to 100, less if Nyquist demands. ``"auto"`` takes the
        traces' own, and ``"full"`` covers 0 to Nyquist, for an inverse.
    t0
        The time of the first sample in seconds, for all traces or for each. It places a
        time-varying balance, and the tiles of matching pursuit.
    balance, whitening
        A spectral balance or the path of one, and its pre-whitening in per cent (1).
    **parameters
        The method's own, with durations in seconds.
    """
    if frequencies is not None and (band is not None or frequency_count is not None):
        raise InputError("give either frequencies, or a band and its frequency_count, not both")
    balance = _loaded(balance)
    job = Job.build(
        dt=dt,
        method=method,
        frequencies=frequencies,
        band=resolved_band(band, traces, dt),
        frequency_count=frequency_count,
        parameters=parameters,
        units=_units_of(balance),
    )
    array = checked_traces(traces)
    size = array.size * len(job.frequencies) * (8 if job.method.has_phase else 4)
    if size > MAX_PICTURE_BYTES:
        raise InputError(
            f"the picture would take {size / 2**30:,.0f} GB, "
            f"and {MAX_PICTURE_BYTES // 2**30} GB is "
            "the most: use compute(), which never holds it, or fewer traces or frequencies"
        )
    first = first_indices(t0, job.dt, array)
    gain = Gain.of(job, balance, whitening)
    values = whole_picture(job, array.reshape(-1, array.shape[-1]), first, gain)
    start = np.asarray(t0, float)[()]
    return Decomposition(job, start, values.reshape(*array.shape[:-1], *values.shape[1:]))


def compute(
    traces: ArrayLike,
    dt: float,
    method: str = "stft",
    *,
    attributes: str | Iterable[str],
    frequencies: ArrayLike | None = None,
    band: Band = None,
    frequency_count: int | None = None,
    t0: ArrayLike = 0.0,
    balance: BalanceLike = None,
    whitening: float | None = None,
    source_wavelet: ArrayLike | os.PathLike[str] | None = None,
    **parameters: Any,
) -> dict[str, Array]:
    """Compute attributes from one transform, without ever holding its whole picture.

    Returns float32 arrays by attribute name, each with the shape of ``traces``. Amplitude, phase
    and voice are read at ``frequencies`` and have the shape (..., frequency, time); the others are
    read over ``band``. ``parameters`` are the method's and the attributes'. The other arguments
    are those of :func:`decompose`. A Dask array gives Dask arrays, and nothing is computed yet.

    ``source_wavelet`` is for the bed attributes: amplitudes at ``dt`` with time zero in the middle,
    as from :func:`estimate_wavelet`; or a Ricker's frequency; or the path of a text file.
    """
    lazy = hasattr(traces, "__dask_graph__") and hasattr(traces, "map_blocks")
    if lazy and isinstance(band, str) and band == "auto":
        raise InputError("band='auto' would read the Dask array: use estimate_band on a part of it")
    balance = _loaded(balance)
    job = Job.build(
        dt=dt,
        method=method,
        attributes=attributes,
        frequencies=frequencies,
        band=resolved_band(band, traces, dt),
        frequency_count=frequency_count,
        parameters=parameters,
        units=_units_of(balance),
        source_wavelet=_wavelet(source_wavelet, dt),
    )
    recipe = Recipe(job, balance, whitening)
    engine = recipe.engine()
    if lazy:
        return _by_attribute(job, _lazily(recipe, traces, t0))
    array = checked_traces(traces)
    return _by_attribute(job, _layers(engine, array, first_indices(t0, job.dt, array)))


def _layers(engine: Engine, traces: Array, first: Array) -> Array:
    layers = engine.run(traces.reshape(-1, traces.shape[-1]), first)
    return layers.reshape(len(layers), *traces.shape)


def _lazily(recipe: Recipe, traces: Any, t0: ArrayLike) -> Any:
    """The layers of a Dask array, as one. Each block gets whole traces."""
    import dask.array as da

    checked_traces(np.zeros(traces.shape[-1:], traces.dtype))
    if traces.numblocks[-1] > 1:
        traces = traces.rechunk(
            {**dict.fromkeys(range(traces.ndim - 1), "auto"), traces.ndim - 1: -1}
        )
    if np.ndim(t0):
        first = first_indices(t0, recipe.job.dt, traces).reshape(*traces.shape[:-1], 1)
        first = da.from_array(first, chunks=(*traces.chunks[:-1], 1))
    else:
        first = first_indices(t0, recipe.job.dt, np.zeros(1))[0]
    chunks = ((len(recipe.job.layers),), *traces.chunks)
    meta = np.empty((0,) * len(chunks), np.float32)
    return da.map_blocks(_block, traces, first, recipe, new_axis=0, chunks=chunks, meta=meta)


def _block(traces: Array, first: Array, recipe: Recipe) -> Array:
    return _layers(recipe.engine(), checked_traces(traces), np.ravel(first))


def _by_attribute(job: Job, layers: Array) -> dict[str, Array]:
    """Share out (layer, ..., time) among the attributes."""
    results, at = {}, 0
    for attribute in job.attributes:
        if attribute.source is Source.FREQUENCIES:
            count = len(job.frequencies)
            results[attribute.name] = np.moveaxis(layers[at : at + count], 0, -2)
        else:
            count = 1
            results[attribute.name] = layers[at]
        at += count
    return results


def _wavelet(given: Any, dt: float) -> list[float]:
    if given is None:
        return []
    if isinstance(given, str | os.PathLike):
        given = read_wavelet(Path(given), checked_dt(dt)).amplitudes
    samples = single_trace(ricker(given, dt) if np.ndim(given) == 0 else given, "a source wavelet")
    if not samples.any():
        raise InputError("the source wavelet is all zeros")
    return list(samples.tolist())


def _loaded(balance: BalanceLike) -> Balance | None:
    return balance if balance is None or isinstance(balance, Balance) else load_balance(balance)


def _units_of(balance: Balance | None) -> Units:
    """An array does not say whether it is in time or depth; its balance does."""
    return balance.units if balance else TIME
