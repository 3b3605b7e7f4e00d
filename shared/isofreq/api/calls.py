"""The two calls that Python users need: :func:`decompose` and :func:`compute`."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq.analysis.spectrum import resolved_band
from isofreq.api.decomposition import Decomposition
from isofreq.api.labelled import Labelled, is_labelled
from isofreq.api.lazy import lazy_layers
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import TIME, Job, Units
from isofreq.catalog.job import checked_dt
from isofreq.catalog.stepout import ALONE, checked_stepout
from isofreq.engine import Balance, Engine, Recipe
from isofreq.engine.balance import Gain
from isofreq.engine.grids import around_in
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
    dt: float | None = None,
    method: str = "stft",
    *,
    frequencies: ArrayLike | None = None,
    band: Band = None,
    frequency_count: int | None = None,
    t0: ArrayLike = 0.0,
    balance: BalanceLike = None,
    whitening: float | None = None,
    stepout: int | tuple[int, int] | None = None,
    **parameters: Any,
) -> Decomposition:
    """Split traces by frequency, and return the whole picture.

    Parameters
    ----------
    traces
        Any shape, time last. NaN, infinities and 1e30 are undefined, and make undefined what lies
        within the method's reach of them. An xarray DataArray gives DataArrays, and its time
        coordinate gives ``dt`` and ``t0``.
    dt
        The sample interval in seconds. On depth data use km or kft; Hz then reads cycles/km or
        cycles/kft.
    method
        A name from ``isofreq list``.
    frequencies
        In Hz, each computed exactly; or a range, ``"10:60:5"``.
        Without them, ``frequency_count`` (64) lie across ``band``.
    band
        Low and high, in Hz: by default 5 to 100, less if Nyquist demands. ``"auto"`` takes the
        traces' own, and ``"full"`` covers 0 to Nyquist, for an inverse.
    t0
        The time of the first sample in seconds, for all traces or for each. It places a
        time-varying balance, and the tiles of matching pursuit.
    balance, whitening
        A spectral balance or the path of one, and its pre-whitening in per cent (1).
    stepout
        Neighbours to either side that help with each trace: inlines and crosslines for a cube,
        (inline, crossline, time), or one number for a line.
    **parameters
        The method's own, with durations in seconds.
    """
    if frequencies is not None and (band is not None or frequency_count is not None):
        raise InputError("give either frequencies, or a band and its frequency_count, not both")
    traces, dt, t0, labels = _unlabelled(traces, dt, t0)
    recipe = recipe_of(
        lambda: traces,
        dt,
        method,
        units=labels.units if labels else None,
        frequencies=frequencies,
        band=band,
        frequency_count=frequency_count,
        balance=balance,
        stepout=_stepout(stepout, traces),
        parameters=parameters,
    )
    job, balance = recipe.job, recipe.balance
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
    values = whole_picture(
        job, array.reshape(-1, array.shape[-1]), first, gain, _around(job, array)
    )
    start = np.asarray(t0, float)[()]
    return Decomposition(job, start, values.reshape(*array.shape[:-1], *values.shape[1:]), labels)


def compute(
    traces: ArrayLike,
    dt: float | None = None,
    method: str = "stft",
    *,
    attributes: str | Iterable[str],
    frequencies: ArrayLike | None = None,
    band: Band = None,
    frequency_count: int | None = None,
    t0: ArrayLike = 0.0,
    balance: BalanceLike = None,
    whitening: float | None = None,
    stepout: int | tuple[int, int] | None = None,
    source_wavelet: ArrayLike | os.PathLike[str] | None = None,
    **parameters: Any,
) -> dict[str, Any]:
    """Compute attributes from one transform, without ever holding its whole picture.

    Returns float32 arrays by attribute name, each with the shape of ``traces``. Amplitude, phase
    and voice are read at ``frequencies`` and have the shape (..., frequency, time); the others are
    read over ``band``. ``parameters`` are the method's and the attributes'. The other arguments
    are those of :func:`decompose`. A Dask array gives Dask arrays, and nothing is computed yet.

    ``source_wavelet`` is for the bed attributes: amplitudes at ``dt`` with time zero in the middle,
    as from :func:`estimate_wavelet`; or a Ricker's frequency; or the path of a text file.
    """
    traces, dt, t0, labels = _unlabelled(traces, dt, t0)
    lazy = hasattr(traces, "__dask_graph__") and hasattr(traces, "map_blocks")
    if lazy and isinstance(band, str) and band == "auto":
        raise InputError("band='auto' would read the Dask array: use estimate_band on a part of it")
    recipe = recipe_of(
        lambda: traces,
        dt,
        method,
        units=labels.units if labels else None,
        attributes=attributes,
        frequencies=frequencies,
        band=band,
        frequency_count=frequency_count,
        balance=balance,
        whitening=whitening,
        stepout=_stepout(stepout, traces),
        source_wavelet=source_wavelet,
        parameters=parameters,
    )
    job, engine = recipe.job, recipe.engine()
    if lazy:
        return _by_attribute(job, lazy_layers(recipe, traces, t0), labels)
    array = checked_traces(traces)
    return _by_attribute(job, _layers(engine, array, first_indices(t0, job.dt, array)), labels)


def recipe_of(
    sample: Callable[[], ArrayLike],
    dt: Any,
    method: str,
    *,
    units: Units | None,
    attributes: str | Iterable[str] = "amplitude",
    frequencies: Any = None,
    band: Band = None,
    frequency_count: int | None = None,
    balance: BalanceLike = None,
    whitening: float | None = None,
    stepout: tuple[int, int],
    source_wavelet: Any = None,
    parameters: Mapping[str, Any],
) -> Recipe:
    """From the keywords of :func:`compute`. ``sample`` gives traces to take a band from."""
    if balance is not None and not isinstance(balance, Balance):
        balance = load_balance(balance)
    is_auto = isinstance(band, str) and band == "auto"
    job = Job.build(
        dt=dt,
        method=method,
        attributes=attributes,
        frequencies=frequencies,
        band=resolved_band(band, sample(), dt) if is_auto else band,
        frequency_count=frequency_count,
        parameters=parameters,
        # A bare array does not say whether it is in time or depth; its balance does.
        units=units or (balance.units if balance else TIME),
        stepout=stepout,
        source_wavelet=_wavelet(source_wavelet, dt),
    )
    return Recipe(job, balance, whitening)


def _unlabelled(traces: Any, dt: Any, t0: ArrayLike) -> tuple[Any, Any, ArrayLike, Labelled | None]:
    if not is_labelled(traces):
        return traces, dt, t0, None
    labels = Labelled.of(traces, dt)
    return labels.array.data, labels.dt, t0 if np.any(t0) else labels.t0, labels


def _layers(engine: Engine, traces: Array, first: Array) -> Array:
    layers = engine.run(
        traces.reshape(-1, traces.shape[-1]), first, around=_around(engine.job, traces)
    )
    return layers.reshape(len(layers), *traces.shape)


def _stepout(given: Any, traces: ArrayLike) -> tuple[int, int]:
    if given is None:
        return ALONE
    shape = getattr(traces, "shape", None) or checked_traces(traces).shape
    if len(shape) == 2 and np.ndim(given) == 0:
        given = 0, given
    inlines, crosslines = stepout = checked_stepout(given)
    if stepout != ALONE and len(shape) not in (2, 3):
        raise InputError(
            f"a step-out needs a line, (trace, time), or a cube, (inline, crossline, time), and "
            f"these traces have the shape {shape}"
        )
    return (0, crosslines or inlines) if len(shape) == 2 else stepout


def _around(job: Job, traces: Array) -> Array | None:
    return around_in(traces.shape[:-1], job.stepout) if job.spread > 1 and traces.size else None


def _by_attribute(job: Job, layers: Array, labels: Labelled | None) -> dict[str, Any]:
    """Share out (layer, ..., time) among the attributes."""
    results, at, meanings = {}, 0, job.layers
    for attribute in job.attributes:
        chosen = job.frequencies if attribute.source.is_chosen else None
        values = np.moveaxis(layers[at : at + len(chosen)], 0, -2) if chosen else layers[at]
        name, unit = attribute.name, meanings[at].library_unit
        results[name] = labels.like(values, name, unit, chosen) if labels else values
        at += len(chosen) if chosen else 1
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
