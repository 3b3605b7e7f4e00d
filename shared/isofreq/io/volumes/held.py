"""A volume's samples and results, held in memory and labelled."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import ATTRIBUTES, TIME, Attribute, Job, Layer
from isofreq.catalog.units import TYPED_PER_LIBRARY_UNIT, UNITS
from isofreq.engine import Recipe
from isofreq.io.volumes.arrays import ArrayVolume, is_lazy
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.labels import frequency_coordinate
from isofreq.io.volumes.seismic import Piece, Seismic
from isofreq.io.volumes.workers import Workers

MAX_BYTES = 8 * 2**30
"""The most bytes of a file, or of a time-frequency result, that are held in memory."""


def layers_of(seismic: Seismic, recipe: Recipe, workers: Workers) -> Array:
    """(layer, trace, sample), in library units."""
    runs = seismic.runs(recipe)
    pieces = seismic.pieces(runs, recipe.job.stepout)
    if len(runs) == 1:
        return next(piece.layers(recipe, piece.read()) for piece in pieces)
    layers = np.empty((len(recipe.job.layers), *seismic.shape), np.float32)

    def fill(piece: Piece) -> None:
        layers[:, piece.run.start : piece.run.stop] = piece.layers(recipe, piece.read())

    list(workers.map(fill, pieces, len(runs)))
    return layers


def shared_out(job: Job, layers: Any) -> Iterator[tuple[Layer, Sequence[float] | None, Any]]:
    """For each attribute: its first layer, its frequencies if it has any, and its part of
    (layer, ...), with the frequencies leading."""
    at, meanings = 0, job.layers
    for attribute in job.attributes:
        chosen = job.frequencies if attribute.source.is_chosen else None
        yield meanings[at], chosen, layers[at : at + len(chosen)] if chosen else layers[at]
        at += len(chosen) if chosen else 1


def by_attribute(seismic: Seismic, job: Job, layers: Array, dims: Sequence[str]) -> dict[str, Any]:
    """(layer, *dims) as DataArrays. One with frequencies has them first."""
    import xarray as xr

    found = {}
    for layer, chosen, values in shared_out(job, layers):
        name, attrs = layer.attribute.name, attributes_of(seismic, layer)
        coords = {"frequency": frequency_coordinate(chosen, job.units)} if chosen else {}
        found[name] = xr.DataArray(values, coords, (*coords, *dims), name, attrs)
    return found


def attributes_of(seismic: Seismic, layer: Layer) -> dict[str, str]:
    """The xarray attributes of a result: its ``units``, and for ``input`` what it holds."""
    return input_attributes(seismic) if layer.name == "input" else {"units": layer.library_unit}


def input_attributes(seismic: Seismic) -> dict[str, str]:
    """The xarray attributes of the input's samples. They are amplitudes unless the volume says
    otherwise."""
    attribute, unit = seismic.volume.holds()
    return {"units": unit or "amplitude", "attribute": attribute}


def as_typed(unit: str) -> tuple[str, float]:
    """The unit in which files and pictures show values, and the factor that takes them there."""
    typed = {units.library_z: units.z for units in UNITS.values()}
    return (typed[unit], TYPED_PER_LIBRARY_UNIT) if unit in typed else (unit, 1.0)


def attribute_named(name: str) -> Attribute | None:
    """The attribute with this name, or the one behind a layer's name such as ``phase-30hz``."""
    return ATTRIBUTES.get(re.sub(r"-[\d.e+]+(hz|cpk\w*)$", "", name))


def vertical_coordinate(seismic: Seismic) -> tuple[str, Any]:
    """Its name, and the times or depths of the samples."""
    name, first = "time" if seismic.units == TIME else "depth", seismic.starts[0]
    z = first + seismic.dt * np.arange(seismic.shape[1])
    return name, (name, z, {"units": seismic.units.library_z})


def map_coordinates(seismic: Seismic, grid: MapGrid) -> dict[str, Any]:
    dims, geometry = ("inline", "crossline"), seismic.geometry
    attrs = {"units": unit} if (unit := seismic.volume.xy_unit()) else {}
    x, y = ((dims, grid.filled(each[grid.shown].astype(float)), attrs) for each in geometry[2:4])
    return {"inline": grid.inlines, "crossline": grid.crosslines, "x": x, "y": y}


class Arrangement:
    """How a volume's traces are handed back: as they came if they were an array; else a cube as
    (inline, crossline, time), with NaN in its holes, and anything else as (trace, time)."""

    def __init__(self, seismic: Seismic, layers: int = 1) -> None:
        self._grid = None
        if isinstance(seismic.volume, ArrayVolume):
            self.model = seismic.volume
            return
        import xarray as xr

        geometry, (count, length) = seismic.geometry, seismic.shape
        _check_one_axis(seismic)
        vertical, times = vertical_coordinate(seismic)
        lines = geometry.lines(seismic.placed)
        if seismic.neighbourhood.is_stacked and all(len(each.numbers) > 1 for each in lines):
            self._grid = grid = MapGrid.of(geometry, seismic.placed)
            self._shown = grid.shown[seismic.numbers_in(range(count))]
            coords, dims, shape = (
                map_coordinates(seismic, grid),
                ["inline", "crossline"],
                [*grid.shape],
            )
        else:
            here = geometry.part(seismic.numbers_in(range(count)))
            here = here._replace(inline=np.where(here.numbered, here.inline, 0))
            coords = {name: ("trace", getattr(here, name)) for name in here._fields[:4]}
            for name in ("cdp", "offset"):
                if (values := seismic.volume.header(name)) is not None:
                    coords[name] = "trace", values[seismic.numbers_in(range(count))]
            dims, shape = ["trace"], [count]
        if 4 * layers * length * np.prod(shape, dtype=float) > MAX_BYTES:
            raise InputError(
                f"{seismic.name} is too large to hold: take a part of it with --inlines, or stream "
                "it with open_segy and save_volumes"
            )
        blank = np.broadcast_to(np.float32(0), (*shape, length))
        self.model = ArrayVolume(
            xr.DataArray(blank, coords | {vertical: times}, (*dims, vertical)), seismic.dt
        )

    def spread(self, values: Array, axis: int) -> Array:
        """``values`` with its trace axis reshaped into the volume's axes. A Dask array has them
        already."""
        if is_lazy(values):
            return values
        before, after = values.shape[:axis], values.shape[axis + 1 :]
        if self._grid:
            everywhere: tuple[Any, ...] = (slice(None),) * axis
            cells = np.full((*before, self.model.shape[0], *after), np.nan, values.dtype)
            shown = values if self._shown.all() else values[(*everywhere, self._shown)]
            cells[(*everywhere, self._grid.cells)] = shown
            values = cells
        return values.reshape(*before, *self.model.grid, *after)

    def result(self, values: Any, name: str, attrs: dict[str, str], job: Job | None = None) -> Any:
        """From (trace, time); or from (frequency, trace, time), at a job's frequencies."""
        if job is None:
            return self.model.like(self.spread(values, 0), name, attrs)
        values = np.moveaxis(self.spread(values, 1), 0, -2)
        return self.model.like(values, name, attrs, job)


def _check_one_axis(seismic: Seismic) -> None:
    starts = np.unique(seismic.geometry.start[seismic.numbers_in(range(seismic.shape[0]))])
    places = (starts - starts[0]) / seismic.dt
    if np.abs(places - places.round()).max() > 1e-3:
        cure = "and their samples lie between one another's: use open_segy and save_volumes"
    elif places[-1] > 1e-3 and seismic.cut.top is None:
        cure = "so give --range to put them on one axis, or use open_segy"
    else:
        return
    raise InputError(f"the traces of {seismic.name} start at different times, {cure}")
