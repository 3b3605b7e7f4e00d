"""The layers of a Dask array, as a Dask array. Each block is given whole traces."""

from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.engine import Recipe
from isofreq.engine.inputs import absolute_index, checked_traces
from isofreq.io.volume import chunks
from isofreq.io.volumes.arrays import ArrayVolume
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.workers import Workers


def lazy_layers(seismic: Seismic, volume: ArrayVolume, recipe: Recipe, workers: Workers) -> Any:
    """(layer, ..., time)."""
    import dask.array as da

    recipe.engine()  # Raise any error in the method's parameters now, not inside a task.
    traces, job = volume.data, recipe.job
    if traces.size and any(0 in sizes for sizes in traces.chunks):
        traces = traces.rechunk([tuple(filter(None, sizes)) for sizes in traces.chunks])
    if traces.numblocks[-1] > 1:
        traces = traces.rechunk(dict.fromkeys(range(traces.ndim - 1), "auto") | {-1: -1})
    first = absolute_index(volume.starts, job.dt).reshape(*volume.grid, 1)
    first = da.from_array(first, (*traces.chunks[:-1], 1))
    meta = np.empty((0,) * (traces.ndim + 1), np.float32)

    def mapped(traces: Any, first: Any, around: Array | None, sizes: Any) -> Any:
        how = {"new_axis": 0, "chunks": ((len(job.layers),), *sizes), "meta": meta}
        return da.map_blocks(_layers, traces, first, _Work(recipe, workers, around), **how)

    if job.spread == 1:
        return mapped(traces, first, None, traces.chunks)

    edges = [np.cumsum([0, *sizes]) for sizes in traces.chunks[:-1]]
    blocks = np.empty(traces.numblocks, object)
    for index in np.ndindex(*traces.numblocks[:-1]):
        own = [np.arange(*each[n : n + 2]) for each, n in zip(edges, index, strict=True)]
        numbers = np.ravel_multi_index(np.ix_(*own), volume.grid)
        block = seismic.neighbourhood.block(numbers.ravel(), job.stepout)
        # The rows and the columns that hold any neighbour, wherever in the array they lie.
        needed = [np.unique_inverse(each) for each in np.unravel_index(block.numbers, volume.grid)]
        places = np.ravel_multi_index(
            [each.inverse_indices for each in needed], [len(each.values) for each in needed]
        )
        around = np.where(block.around < 0, -1, places[block.around]).astype(np.int32)
        wider, firsts = (_taken(each, [each.values for each in needed]) for each in (traces, first))
        sizes = [(size,) for size in (*numbers.shape, volume.shape[1])]
        blocks[(*index, 0)] = mapped(wider, firsts, around.reshape(*numbers.shape, -1), sizes)
    return da.block(blocks.tolist())


class _Work:
    """What a task needs besides its traces. Dask does not look inside."""

    def __init__(self, recipe: Recipe, workers: Workers, around: Array | None) -> None:
        self.recipe, self.workers, self.around = recipe, workers, around

    def __dask_tokenize__(self) -> Any:
        return self.recipe.token, None if self.around is None else self.around.tobytes()


def _taken(array: Any, indices: list[Array]) -> Any:
    """These indices of the array, as a single Dask block."""
    for axis, each in enumerate(indices):
        is_run = each[-1] - each[0] == len(each) - 1
        array = array[(*[slice(None)] * axis, slice(each[0], each[-1] + 1) if is_run else each)]
    return array.rechunk(-1)


def _layers(block: Array, first: Array, work: _Work) -> Array:
    traces, recipe, around = checked_traces(block), work.recipe, work.around
    if around is None:
        around = np.arange(first.size).reshape(first.shape)
    shape = (len(recipe.job.layers), *around.shape[:-1], traces.shape[-1])
    traces = np.require(traces, np.float32, "C").reshape(-1, shape[-1])
    around = around.reshape(-1, around.shape[-1])
    layers = np.empty((shape[0], len(around), shape[-1]), np.float32)

    def fill(run: range) -> None:
        rows = slice(run.start, run.stop)
        layers[:, rows] = recipe.engine().run(traces, first.ravel(), around=around[rows])

    runs = chunks(layers.shape[1:])
    list(work.workers.map(fill, runs, len(runs)))
    return layers.reshape(shape)
