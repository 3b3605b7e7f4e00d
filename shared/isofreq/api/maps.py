"""What the commands do with files, for a notebook: read, slice, draw and explore."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from isofreq.analysis.components import Components, components_of
from isofreq.analysis.spectrum import propose_frequencies, propose_ladder
from isofreq.api.calls import MAX_PICTURE_BYTES, recipe_of
from isofreq.api.labelled import Labelled, frequency_coordinate, is_labelled
from isofreq.basics.arrays import is_defined
from isofreq.basics.errors import InputError
from isofreq.catalog import TIME
from isofreq.catalog.frequencies import DEFAULT_FREQUENCIES
from isofreq.catalog.stepout import checked_stepout
from isofreq.engine import Recipe
from isofreq.files.horizons import HorizonFile
from isofreq.files.segy import Hints, Segy
from isofreq.volumes.along import values_along
from isofreq.volumes.grid import MapGrid
from isofreq.volumes.seismic import Seismic
from isofreq.volumes.surfaces import Level, Surfaces, Window

PathLike = str | os.PathLike[str]
_KEYWORDS = ("frequencies", "band", "frequency_count", "balance", "whitening", "source_wavelet")


def open_segy(path: PathLike, **hints: Any) -> Seismic:
    """A SEG-Y file of any size, for :func:`slices` and :func:`save_page`. No trace is read yet.

    ``hints`` overrule the headers, as the command's flags do: ``dt`` (s), ``depth`` ("m" or "ft"),
    ``samples``, ``format``, ``endian``, and ``inline_byte`` and its like.
    """
    return Seismic(Segy.open(Path(path), Hints.of(**hints)))


def read_segy(path: PathLike, **hints: Any) -> xr.DataArray:
    """A whole SEG-Y file, with its line numbers, coordinates and times in seconds.

    A cube is (inline, crossline, time), with NaN in its holes; anything else is (trace, time).
    Depth is in km or kft. ``hints`` are those of :func:`open_segy`.
    """
    seismic = open_segy(path, **hints)
    geometry, (count, length), units = seismic.geometry, seismic.shape, seismic.units
    is_cube = seismic.is_stacked and all(first < last for first, last in geometry.extent())
    grid = MapGrid.of(geometry, geometry.numbered) if is_cube else None
    if 4 * length * (np.prod(grid.shape) if grid else count) > MAX_PICTURE_BYTES:
        raise InputError(f"{seismic.name} is too large to hold: use open_segy, or the command")
    if np.ptp(geometry.start) > 1e-3 * seismic.dt:
        raise InputError(f"the traces of {seismic.name} start at different times: use open_segy")
    samples = seismic.volume.read(0, count).samples
    samples[~is_defined(samples)] = np.nan
    vertical, unit = ("time", "s") if units == TIME else ("depth", f"k{units.z}")
    coords: dict[str, Any] = {
        vertical: (vertical, geometry.start[0] + seismic.dt * np.arange(length), {"units": unit})
    }
    if not grid:
        coords |= {name: ("trace", getattr(geometry, name)) for name in geometry._fields[:4]}
        return xr.DataArray(samples, coords, ("trace", vertical), seismic.name)
    cube = np.full((np.prod(grid.shape), length), np.nan, np.float32)
    cube[grid.cells] = samples[grid.shown]
    coords |= _map_coordinates(seismic, grid)
    return xr.DataArray(
        cube.reshape(*grid.shape, -1), coords, ("inline", "crossline", vertical), seismic.name
    )


def slices(
    source: Seismic | xr.DataArray | PathLike,
    method: str = "stft",
    *,
    time: float | None = None,
    horizon: PathLike | HorizonFile | ArrayLike | None = None,
    base: PathLike | HorizonFile | ArrayLike | None = None,
    count: int = 1,
    offset: float = 0.0,
    above: float = 0.0,
    below: float = 0.0,
    statistic: str = "mean",
    snap: bool = False,
    attributes: str | Iterable[str] = "amplitude",
    **settings: Any,
) -> xr.Dataset:
    """Attributes at a time, along a horizon, or on ``count`` proportional slices down to a base.

    Returns a map for each attribute, (slice, frequency, inline, crossline), less the axes that it
    does not need, with the coordinates ``x``, ``y`` and ``z``. Times are in seconds.

    Parameters
    ----------
    horizon, base
        A file; a :class:`HorizonFile`, for one that needs telling; or z for every trace or cell.
    offset, above, below, statistic, snap
        The slice is moved down by ``offset``, and the "mean", "rms" or "max" of a window about it
        is taken. ``snap`` takes the nearest sample, and not a value between two.
    **settings
        Those of :func:`compute`.
    """
    seismic = _opened(source)
    surfaces = _surfaces(
        seismic, time, horizon, base, count, offset, Window(above, below, statistic, snap)
    )
    recipe = _recipe(seismic, method, attributes, settings)
    if settings.get("frequencies") is None and any(
        a.source.is_chosen for a in recipe.job.attributes
    ):
        recipe = _recipe(
            seismic, method, attributes, settings | {"frequencies": DEFAULT_FREQUENCIES}
        )
    job, grid = recipe.job, MapGrid.of(seismic.geometry, seismic.geometry.numbered)
    maps = grid.filled(values_along(surfaces, recipe, only=grid.shown))
    z = grid.filled(np.array([surfaces.z(n, np.flatnonzero(grid.shown)) for n in range(count)]))
    dims = "slice", "inline", "crossline"
    variables: dict[str, Any] = {}
    for attribute in job.attributes:
        own = [n for n, layer in enumerate(job.layers) if layer.attribute is attribute]
        layer = job.layers[own[0]]
        values, attrs = maps[:, own] / layer.scale, {"units": layer.library_unit}
        if attribute.source.is_chosen:
            variables[attribute.name] = ("slice", "frequency", *dims[1:]), values, attrs
        else:
            variables[attribute.name] = dims, values[:, 0], attrs
    coords = _map_coordinates(seismic, grid) | {"z": (dims, z)}
    if any(attribute.source.is_chosen for attribute in job.attributes):
        coords["frequency"] = frequency_coordinate(job.frequencies, job.units)
    found = xr.Dataset(
        variables, coords, {"title": job.titled(f"{seismic.name}, {surfaces.title()}")}
    )
    return found if count > 1 else found.squeeze("slice")


def principal_components(spectra: xr.DataArray | ArrayLike, count: int = 3) -> Components:
    """Of a map's amplitudes, with an axis named ``frequency``, or else with frequency first."""
    if not isinstance(spectra, xr.DataArray):
        return components_of(np.asarray(spectra, float), count)
    if "frequency" not in spectra.dims:
        raise InputError("principal components need amplitudes over an axis named frequency")
    ordered = spectra.sortby("frequency").transpose("frequency", ...)
    scores, loadings, shares = components_of(ordered.values, count)
    numbers, one = {"component": np.arange(1, count + 1)}, ordered.isel(frequency=0, drop=True)
    return Components(
        xr.DataArray(scores, {**one.coords, **numbers}, ("component", *one.dims), "components"),
        xr.DataArray(
            loadings, numbers | {"frequency": ordered.frequency}, ("component", "frequency")
        ),
        shares,
    )


def save_page(
    source: Seismic | xr.DataArray | PathLike,
    path: PathLike,
    method: str | Sequence[str] = "stft",
    *,
    time: float | None = None,
    horizon: PathLike | HorizonFile | ArrayLike | None = None,
    base: PathLike | HorizonFile | ArrayLike | None = None,
    count: int = 1,
    offset: float = 0.0,
    credit: str = "",
    **settings: Any,
) -> None:
    """The page of ``isofreq plot in.sgy map.html``, for one method or two. The arguments are those
    of :func:`slices`; by default the frequencies cover the data's own band."""
    from isofreq.opendtect.serving.plugins import dialog_values
    from isofreq.page import Page
    from isofreq.plots.blends import Style

    seismic = _opened(source)
    surfaces = _surfaces(seismic, time, horizon, base, count, offset, Window())
    nearby = surfaces.nearby()
    if settings.get("frequencies") is None:
        settings["frequencies"] = propose_ladder(
            nearby, seismic.dt, band=settings.pop("band", None)
        )
    methods = [method] if isinstance(method, str) else method
    recipes = [_recipe(seismic, each, "amplitude", settings) for each in methods]

    def named(given: Any) -> Any:
        return given if isinstance(given, str | os.PathLike) else getattr(given, "path", "HORIZON")

    where = {
        "--time": time and 1000 * time,
        "--offset": 1000 * offset,
        "--slices": count > 1 and count,
    }
    where |= {
        flag: named(each)
        for flag, each in (("--horizon", horizon), ("--base", base))
        if each is not None
    }
    words = [
        f"{word:g}" if isinstance(word, float) else str(word)
        for pair in where.items()
        if pair[1]
        for word in pair
    ]
    name = [seismic.name, *getattr(seismic.volume, "hints", Hints()).flags()]
    name += ["--balance", str(named(settings["balance"]))] if settings.get("balance") else []
    dialogs = [dialog_values(recipe.job) for recipe in recipes]
    blend = propose_frequencies(nearby, seismic.dt)
    Page(surfaces, recipes, blend, Style(), name, words, dialogs, credit).save(Path(path))


def _opened(source: Any) -> Seismic:
    if is_labelled(source):
        return Seismic(Labelled.of(source))
    if not isinstance(source, Seismic | str | os.PathLike):
        raise InputError("slices need a SEG-Y file's path, or a DataArray with a time coordinate")
    return source if isinstance(source, Seismic) else open_segy(source)


def _recipe(seismic: Seismic, method: str, attributes: Any, settings: dict[str, Any]) -> Recipe:
    parameters = {**settings}
    stepout = seismic.fitted(checked_stepout(parameters.pop("stepout", None)))
    known = {name: parameters.pop(name) for name in _KEYWORDS if name in parameters}
    known |= {"attributes": attributes, "stepout": stepout, "parameters": parameters}
    return recipe_of(
        lambda: seismic.sample.samples, seismic.dt, method, units=seismic.units, **known
    )


def _surfaces(
    seismic: Seismic, time: Any, horizon: Any, base: Any, count: int, offset: float, window: Window
) -> Surfaces:
    if (time is None) == (horizon is None):
        raise InputError("a slice needs either a time or a horizon")
    top = Level.flat(seismic, time) if horizon is None else _level(seismic, horizon, "horizon")
    return Surfaces(
        seismic, top, None if base is None else _level(seismic, base, "base"), count, offset, window
    )


def _level(seismic: Seismic, given: Any, name: str) -> Level:
    if isinstance(given, str | os.PathLike | HorizonFile):
        return Level.read(
            seismic, given if isinstance(given, HorizonFile) else HorizonFile(Path(given))
        )
    grid = MapGrid.of(seismic.geometry, seismic.geometry.numbered)
    if is_labelled(given) and {*given.dims} == {"inline", "crossline"}:
        given = given.reindex(inline=grid.inlines, crossline=grid.crosslines).transpose(
            "inline", "crossline"
        )
    z = np.asarray(given, float)
    if z.ndim == 0:
        return Level.flat(seismic, float(z))
    if z.shape == grid.shape:
        cells, z = z.ravel()[grid.cells], np.full(seismic.shape[0], np.nan)
        z[grid.shown] = cells
    if z.shape != seismic.shape[:1]:
        raise InputError(f"the {name} has the shape {z.shape}: give one z to a trace, {grid.shape}")
    return Level(name, np.where(is_defined(z), z, np.nan))


def _map_coordinates(seismic: Seismic, grid: MapGrid) -> dict[str, Any]:
    dims, geometry = ("inline", "crossline"), seismic.geometry
    x, y = ((dims, grid.filled(each[grid.shown])) for each in (geometry.x, geometry.y))
    return {"inline": grid.inlines, "crossline": grid.crosslines, "x": x, "y": y}
