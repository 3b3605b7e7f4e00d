"""The layers of a Dask array."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq.basics.arrays import Array
from isofreq.engine import Recipe
from isofreq.engine.grids import around_in
from isofreq.engine.inputs import checked_traces, first_indices


def lazy_layers(recipe: Recipe, traces: Any, t0: ArrayLike) -> Any:
    """As one array, (layer, ...). Each block gets whole traces, and a rim of their neighbours."""
    import dask.array as da

    job = recipe.job
    checked_traces(np.zeros(traces.shape[-1:], traces.dtype))
    if traces.numblocks[-1] > 1:
        traces = traces.rechunk(
            {**dict.fromkeys(range(traces.ndim - 1), "auto"), traces.ndim - 1: -1}
        )
    if np.ndim(t0):
        first = first_indices(t0, job.dt, traces).reshape(*traces.shape[:-1], 1)
        first = da.from_array(first, chunks=(*traces.chunks[:-1], 1))
    else:
        first = first_indices(t0, job.dt, np.zeros(1))[0]
    chunks = traces.chunks
    if job.spread > 1:
        rims = (*job.stepout[3 - traces.ndim :], 0)
        traces, first = (
            _with_rims(each, rims) if np.ndim(each) else each for each in (traces, first)
        )
        chunks = [
            tuple(n - 2 * rim for n in sizes)
            for sizes, rim in zip(traces.chunks, rims, strict=True)
        ]
    chunks = ((len(job.layers),), *chunks)
    meta = np.empty((0,) * len(chunks), np.float32)
    return da.map_blocks(_block, traces, first, recipe, new_axis=0, chunks=chunks, meta=meta)


def _with_rims(array: Any, rims: tuple[int, ...]) -> Any:
    """Beyond the ends lie dead traces, which are left out as missing ones are."""
    import dask.array as da

    return da.overlap.overlap(array, dict(enumerate(rims)), boundary=0)


def _block(block: Array, first: Array, recipe: Recipe) -> Array:
    job, traces = recipe.job, checked_traces(block)
    shape, around = traces.shape, None
    if job.spread > 1:
        around = around_in(shape[:-1], job.stepout, inner=True)
        rims = (*job.stepout[3 - len(shape) :], 0)
        shape = tuple(size - 2 * rim for size, rim in zip(shape, rims, strict=True))
    layers = recipe.engine().run(traces.reshape(-1, shape[-1]), np.ravel(first), around=around)
    return layers.reshape(len(layers), *shape)
