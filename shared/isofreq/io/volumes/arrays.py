"""An array as a volume: NumPy's, Dask's or xarray's."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Job
from isofreq.catalog.job import checked_dt
from isofreq.engine.inputs import checked_starts, checked_traces
from isofreq.io.volume import Geometry, Traces, Volume
from isofreq.io.volumes import labels

_LINES = ("inline", "crossline")
_SLAB_BYTES = 512 * 2**20
"""The most that is loaded at once of an array that is not in memory."""


class ArrayVolume(Volume):
    """Its traces are counted through all axes but the vertical one, in their own order.

    ``dt`` and ``t0`` are what the user states, and None otherwise.
    """

    def __init__(self, traces: Any, dt: float | None = None, t0: Any = None) -> None:
        self.labels: Any = None
        if labels.is_labelled(traces):
            self.labels = labels.without_fill_value(labels.values_in(traces, traces=True))
            dim = labels.vertical_dim(self.labels)
            vertical = labels.vertical_of(self.labels, dim, dt)
            self._array: Any = self.labels.variable
            self.name, self.axis = str(self.labels.name or "the array"), self.labels.dims.index(dim)
            self.dims: Sequence[Hashable] = self.labels.dims
        else:
            self._array = traces if is_lazy(traces) else checked_traces(traces)
            vertical, self.name = labels.Vertical(checked_dt(dt), 0.0, None), "the array"
            self.dims, self.axis = range(self._array.ndim), self._array.ndim - 1
        if np.isnan(self._array.shape).any():
            raise InputError("the Dask array's shape is unknown: call its compute_chunk_sizes()")
        sizes = list(self._array.shape)
        length = sizes.pop(self.axis) if sizes else 0
        checked_traces(np.empty((0, length), self._array.dtype))
        self.grid: tuple[int, ...] = tuple(sizes)
        self.across = [dim for dim in self.dims if dim != self.dims[self.axis]]
        """The names of the grid's axes."""
        self.vertical = vertical
        self.shape, self.dt = (math.prod(sizes), length), vertical.dt
        self.units, self.states_units = vertical.units or TIME, vertical.units is not None
        if labels.is_labelled(t0):
            z, scale, _ = labels.z_of(t0, "t0")
            t0 = self.aligned(t0.copy(data=z * (scale or 1)), "t0") if t0.ndim else z * (scale or 1)
        self.t0 = vertical.start if t0 is None else t0
        self.starts = checked_starts(self.t0, self.grid)
        self._slabs: dict[int, Array] = {}

    @property
    def data(self) -> Any:
        """With the vertical axis last: a Dask array if it is one, and else in memory."""
        data = self._array if self.labels is None else self._array.data
        return np.moveaxis(data if is_lazy(data) else checked_traces(data), self.axis, -1)

    @property
    def is_lazy(self) -> bool:
        return getattr(self._array, "chunks", None) is not None

    def read(self, start: int, stop: int) -> Traces:
        if not self.grid:
            return Traces(_floats(np.asarray(self.data))[None], self.starts)
        width, rows = math.prod(self.grid[1:]), self._slab_rows()
        pieces = []
        for slab in range(start // (rows * width), (stop - 1) // (rows * width) + 1):
            first, last = max(start - slab * rows * width, 0), stop - slab * rows * width
            lines = self._slab(slab, rows)[first // width : -(-last // width)]
            pieces.append(lines.reshape(-1, self.shape[1])[first % width :][: last - first])
        samples = pieces[0] if len(pieces) == 1 else np.concatenate(pieces)
        return Traces(_floats(samples), self.starts[start:stop])

    def geometry(self) -> Geometry:
        """Where the array has no line numbers, its axes are counted from 1: inlines, then
        crosslines."""
        found, numbering = {}, set()
        if self.labels is not None:
            found = labels.positions_of(self.labels, self.across)
            names = labels.position_names(self.labels, self.across)
            numbering = {
                d for role in _LINES if role in names for d in self.labels[names[role]].dims
            }
        left = [dim for dim in self.across if dim not in numbering and dim != "frequency"]
        axes = {role: dim for dim in left if (role := labels.role_of(dim) or "") in _LINES}
        unnamed = [dim for dim in left if dim not in axes.values()]
        free = [role for role in _LINES if role not in (*found, *axes)]
        if len(unnamed) > len(free):
            unnamed = [dim for dim in unnamed if self.grid[self.across.index(dim)] > 1]
        axes |= dict(zip(free[::-1], unnamed[::-1], strict=False))
        counts = np.indices(self.grid, np.int32, sparse=True)
        for role, dim in axes.items():
            found.setdefault(role, np.broadcast_to(counts[self.across.index(dim)] + 1, self.grid))
        nothing = np.broadcast_to(np.int32(0), self.shape[:1])
        columns = (np.ravel(found.get(name, nothing)) for name in Geometry._fields[:4])
        return Geometry._make([*columns, self.starts])

    def header(self, name: str) -> Array | None:
        sizes = dict(zip(self.across, self.grid, strict=True))
        for key, each in getattr(self.labels, "coords", {}).items():
            if str(key).lower() == name and each.dtype.kind in "fiu" and {*each.dims} <= {*sizes}:
                return np.rint(np.nan_to_num(labels.flattened(each, sizes))).astype(np.int32)
        return None

    def xy_unit(self) -> str:
        names = {} if self.labels is None else labels.position_names(self.labels, self.across)
        return str(self.labels[names["x"]].attrs.get("units", "")) if "x" in names else ""

    def looks_unstacked(self) -> bool:
        return self.shape[0] > 1

    def facts(self) -> dict[str, str]:
        return {"Stored as": f"an array of {self._array.dtype}, {self._array.shape}"}

    def holds(self) -> tuple[str, str]:
        attrs = getattr(self.labels, "attrs", {})
        return str(attrs.get("attribute") or self.name), str(attrs.get("units", ""))

    def aligned(self, values: Any, what: str) -> Array:
        """A DataArray over some of its axes as a value for each trace, matched by labels."""
        if self.labels is None or not {*values.dims} <= {*self.across}:
            raise InputError(
                f"{what} has the axes {', '.join(map(str, values.dims))}, which are not those of "
                "the traces: name them alike"
            )
        indexes = {dim: self.labels[dim] for dim in values.dims if dim in self.labels.coords}
        try:
            values = values.reindex({d: each for d, each in indexes.items() if d in values.coords})
            sizes = dict(zip(self.across, self.grid, strict=True))
            return labels.flattened(values, sizes).reshape(self.grid)
        except ValueError as error:
            raise InputError(f"{what} does not fit the traces: {error}") from None

    def like(self, values: Any, name: str, attrs: dict[str, str], job: Job | None = None) -> Any:
        """A result, (..., time), labelled and ordered as the traces. With a job it is
        (..., frequency, time), at that job's frequencies."""
        if self.labels is None:
            return values
        vertical, coords = [self.dims[self.axis]], dict(self.labels.coords)
        if (own := self.vertical.coordinate) is not None:
            start = self.vertical.start if np.ndim(self.t0) else float(self.t0)
            coords[own] = labels.with_meaning(coords[own], self.vertical, start)
        if job:
            if "frequency" in self.dims:
                raise InputError("the traces have an axis named frequency already: rename it")
            vertical.insert(0, "frequency")
            coords["frequency"] = labels.frequency_coordinate(job.frequencies, job.units)
        attrs = attrs | labels.inherited(self.labels)
        result = type(self.labels)(values, coords, [*self.across, *vertical], name, attrs)
        return result.transpose(*self.across[: self.axis], *vertical, *self.across[self.axis :])

    def template(self) -> "ArrayVolume | None":
        """Its labels without its samples, to label results later; None if it has none."""
        if self.labels is None:
            return None
        blank = np.broadcast_to(np.float32(0), self.labels.shape)
        return ArrayVolume(self.labels.copy(deep=False, data=blank), self.dt, self.t0)

    def _slab_rows(self) -> int:
        """How many rows of the first axis to load at once. Whole chunks are loaded, or each would
        be decoded many times."""
        row_bytes = self._array.dtype.itemsize * math.prod(self.grid[1:]) * self.shape[1]
        most = max(_SLAB_BYTES // row_bytes, 1)
        if self.is_lazy:
            return int(min(max(self._array.chunks[1 if self.axis == 0 else 0]), most))
        stored = getattr(self._array, "encoding", {}).get("preferred_chunks", {})
        return int(most - most % stored.get(self.across[0], 1) or most)

    def _slab(self, number: int, rows: int) -> Array:
        """One loaded slab. The last two are cached, since a trace's neighbours may lie in the
        next."""
        if number not in self._slabs:
            cut = (*[slice(None)] * (self.axis == 0), slice(number * rows, (number + 1) * rows))
            self._slabs = dict([*self._slabs.items()][-1:])
            wanted = self._array[cut]
            shape, part = wanted.shape, wanted if self.labels is None else wanted.data
            loaded = checked_traces(part.compute() if is_lazy(part) else part)
            if loaded.shape != shape:
                raise InputError(
                    f"the package that opened {self.name} gave the shape {loaded.shape} for "
                    f"{shape}: load the array first"
                )
            self._slabs[number] = np.moveaxis(loaded, self.axis, -1)
        return self._slabs[number]


def is_lazy(traces: Any) -> bool:
    return hasattr(traces, "__dask_graph__") and hasattr(traces, "map_blocks")


def _floats(samples: Array) -> Array:
    return samples if samples.dtype in (np.float32, np.float64) else samples.astype(np.float32)
