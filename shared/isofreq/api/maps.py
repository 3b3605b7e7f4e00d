"""Attributes at a time or along horizons: as labelled maps, and as tables and pictures."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from isofreq.api import jobs
from isofreq.api.slicing import Sliced, spectra_settings, surfaces_from, tell_of_anchor
from isofreq.api.sources import PathLike, opened
from isofreq.api.wording import public
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Units
from isofreq.catalog.job import layer_name
from isofreq.engine.components import Components, components_of
from isofreq.io.maps import ROWS_AT_ONCE, write_loadings, write_map
from isofreq.io.outputs import check_free
from isofreq.io.volumes import labels
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.held import as_typed, attribute_named, attributes_of

_OF_COMPONENTS = ("components.png", "loadings.txt")


@public
def slices(
    source: Any,
    method: str = "stft",
    *,
    time: float | None = None,
    horizon: Any = None,
    base: Any = None,
    count: int = 1,
    offset: float = 0.0,
    above: float = 0.0,
    below: float = 0.0,
    statistic: str = "mean",
    snap: bool = False,
    attributes: str | Iterable[str] = "amplitude",
    **settings: Any,
) -> xr.Dataset:
    """Compute attributes at a time, along a horizon, or between two horizons.

    Only the samples that are needed are computed, and a file of any size is streamed.

    Parameters
    ----------
    source, method
        Traces and a method, as for :func:`decompose`.
    time
        A flat slice, in seconds.
    horizon
        A file's path; a :class:`HorizonFile`, which says what the file holds; the name of one in
        the source's survey; or an array in seconds. A DataArray is placed by its line numbers, or
        by x and y, and may state other ``units``. A bare array lies as the source's traces do.
    base, count
        A second horizon, and how many proportional slices there are, counting top and base. With
        a count of 1, the window runs from the horizon down to the base.
    offset
        Moves the slices down, in seconds.
    above, below, statistic
        A window about each slice in seconds, and whether its "mean", "rms" or "max" is taken.
    snap
        Take the nearest sample, and not a value between two. Bed attributes always do.
    attributes
        As for :func:`compute`. ``"input"`` slices the source as it is.
    **settings
        The other keywords of :func:`compute`, and ``progress`` for a bar on a terminal. Without
        ``frequencies`` or a ``frequency_count``, amplitudes are read at 15, 30 and 45 Hz.

    Returns
    -------
    xarray.Dataset
        A map for each attribute, (slice, frequency, inline, crossline), less the axes that it does
        not need. It has the coordinates ``x``, ``y`` and ``z``, and for bed thickness
        ``confidence``. Durations are in seconds, but ``input`` keeps the unit of its source.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> maps = isofreq.slices(model.traces, dt=model.dt, time=0.1)
    >>> maps.amplitude.dims
    ('frequency', 'inline', 'crossline')
    """
    seismic, how = opened(source, settings), Sliced.options(settings)
    where = {"time": time, "horizon": horizon, "base": base, "count": count, "offset": offset}
    window = {"above": above, "below": below, "statistic": statistic, "snap": snap}
    surfaces = surfaces_from(seismic, where | window)
    settings = jobs.with_three_frequencies(settings | {"attributes": attributes})
    recipe = jobs.recipe_for(seismic, method, **settings)
    tell_of_anchor(surfaces, recipe.job, settings)
    grid = MapGrid.of(seismic.geometry, seismic.placed)
    return Sliced.of(surfaces, recipe, grid.shown, **how).dataset(grid)


@public
def save_slices(
    source: Any,
    folder: PathLike,
    method: str = "stft",
    *,
    components: bool = False,
    overwrite: bool = False,
    **settings: Any,
) -> list[Path]:
    """Write a table and pictures of each slice, as ``isofreq slice`` does.

    Parameters
    ----------
    source, method, **settings
        As for :func:`slices`, with times in seconds and frequencies in Hz.
    folder
        Where the files go. They are named for the slice and the attribute.
    components
        Add the first three principal components of the spectra to the table, and draw those.
    overwrite
        Replace files that exist.

    Returns
    -------
    list of pathlib.Path
        For each slice its table, which is like that of :func:`write_table`, and then its pictures.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> written = isofreq.save_slices(model.traces, "maps", dt=model.dt, time=0.1, frequencies=30)
    >>> [path.name for path in written]
    ['at-100ms.dat', 'at-100ms-amplitude-30hz.png']
    """
    from isofreq.plotting import figure_of, save, titles, views

    seismic, how = opened(source, settings), Sliced.options(settings)
    surfaces = surfaces_from(seismic, settings)
    if components:
        settings = spectra_settings(surfaces, settings, "--components")
    recipe = jobs.recipe_for(seismic, method, **jobs.with_three_frequencies(settings))
    job = recipe.job
    tell_of_anchor(surfaces, job, settings)
    # Components stand in for the maps of their many frequencies.
    ends = _OF_COMPONENTS if components else [f"{layer.name}.png" for layer in job.layers]
    stems = [_stem(surfaces.title(which)) for which in range(surfaces.count)]
    files = [[Path(folder, f"{s}.dat"), *(Path(folder, f"{s}-{e}") for e in ends)] for s in stems]
    written = [path for each in files for path in each]
    check_free(written, [*surfaces.files(), *jobs.files_in(settings)], overwrite)

    grid = MapGrid.of(seismic.geometry, surfaces.picked, views.MAP_CELLS)
    views.warn_if_thinned("each picture", grid.every)
    sliced = Sliced.of(surfaces, recipe, surfaces.picked, **how)
    for which, (table, *others) in enumerate(files):
        title = titles.titled(f"{seismic.name}, {surfaces.title(which)}", recipe, surfaces.window)
        maps = sliced.dataset(grid, which)
        columns = {
            (layer.name, attributes_of(seismic, layer)["units"]): values
            for layer, values in zip(job.layers, sliced.values[which], strict=True)
        }
        if components:
            found = components_of(sliced.values[which])
            for n, (share, scores) in enumerate(zip(found.shares, found.scores, strict=True), 1):
                columns[f"pc{n}", f"{100 * share:.1f} %"] = scores
            on_map = found._replace(scores=sliced.on(grid, found.scores))
            panels = views.component_panels(_labelled(on_map, maps.amplitude))
            save(figure_of(panels, title), others[0])
            write_loadings(others[1], job.frequencies, job.units.frequency, *found[1:])
        else:
            panels = [panel for name in maps for panel in views.panels_of(maps[name])]
            for path, panel in zip(others, panels, strict=True):
                save(figure_of([panel], title), path)
        _write_columns(table, sliced.places(which), job.units.library_z, columns)
    return written


@public
def write_table(
    maps: xr.Dataset | xr.DataArray, path: PathLike, *, overwrite: bool = False
) -> None:
    """Write maps as a table that OpendTect imports as a horizon with attributes.

    The columns are X, Y, inline, crossline, Z and the values, as from ``isofreq slice``. Times are
    written in ms, depths in m or ft, and what is undefined as 1e30.

    Parameters
    ----------
    maps
        One slice from :func:`slices`, or one of its variables; or a slice of a labelled volume.
        A position whose ``z`` is undefined is left out.
    path
        The text file to write.
    overwrite
        Replace it if it exists.

    Returns
    -------
    None

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> isofreq.write_table(isofreq.slices(model.traces, dt=model.dt, time=0.1), "maps.dat")
    """
    if not labels.is_labelled(maps):
        raise InputError("a table needs labelled maps, such as slices() gives")
    check_free([Path(path)], [], overwrite)
    if isinstance(maps, xr.DataArray):
        maps = maps.to_dataset(name=maps.name or "value")
    maps = maps.squeeze([dim for dim in maps.dims if maps.sizes[dim] == 1 and dim == "slice"])
    lines = [maps[name] for name in maps.coords if labels.role_of(name) in ("inline", "crossline")]
    dims = [*dict.fromkeys(d for line in sorted(lines, key=_is_crossline) for d in line.dims)]
    found = labels.positions_of(maps, dims)
    vertical = next((name for name in maps.coords if labels.is_vertical(name)), None)
    if "crossline" not in found or vertical is None:
        raise InputError("a table needs the coordinates inline, crossline and z, as slices() gives")
    for dim in {*maps.dims} - {*dims, "frequency", "component"}:
        raise InputError(f"a table holds one slice: pick one, as in maps.isel({dim}=0)")

    def flat(values: Any) -> Array:
        return labels.flattened(values, {dim: maps.sizes[dim] for dim in dims})

    z, scale, units = labels.z_of(maps[vertical], f"the coordinate {vertical!r}")
    scale = scale or labels.segysak_scale(next(iter(maps.data_vars.values()), maps), vertical)
    if scale is None:
        raise InputError(
            f"the coordinate {vertical!r} may be in s or ms: give it a 'units' attribute"
        )
    units, columns = units or labels.domain_of(vertical) or TIME, {}
    for name, values in maps.data_vars.items():
        for label, one in _each_map(str(name), values, units):
            columns[label, str(values.attrs.get("units", ""))] = flat(one)
    z = flat(maps[vertical].copy(data=z * scale))
    places = [found.get(name, np.zeros(len(z))) for name in ("x", "y", "inline", "crossline")]
    starts = range(0, len(z), ROWS_AT_ONCE)
    parts = ([each[at : at + ROWS_AT_ONCE] for each in (*places, z)] for at in starts)
    _write_columns(Path(path), parts, units.library_z, columns)


@public
def principal_components(spectra: xr.DataArray | ArrayLike, count: int = 3) -> Components:
    """Find the principal components of a map's amplitude spectra (Guo, Marfurt and Liu 2009).

    Parameters
    ----------
    spectra
        A DataArray with an axis named ``frequency``, in Hz; or an array with frequency first.
    count
        How many components to find.

    Returns
    -------
    Components
        The ``scores``, (component, ...); the ``loadings``, (component, frequency); and each one's
        share of the variance, in ``shares``. Undefined spectra have undefined scores.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=12)
    >>> maps = isofreq.slices(model.traces, dt=model.dt, time=0.1, frequencies="10:60:5")
    >>> isofreq.principal_components(maps.amplitude).scores.dims
    ('component', 'inline', 'crossline')
    """
    spectra = labels.values_in(spectra)
    if not isinstance(spectra, xr.DataArray):
        return components_of(np.ma.filled(np.ma.asarray(spectra, float), np.nan), count)
    if "frequency" not in spectra.dims:
        raise InputError("principal components need amplitudes over an axis named frequency")
    ordered = spectra.sortby("frequency").transpose("frequency", ...)
    return _labelled(components_of(ordered.values, count), ordered)


def _labelled(found: Components, spectra: xr.DataArray) -> Components:
    numbers = {"component": np.arange(1, len(found.shares) + 1)}
    one, axis = spectra.isel(frequency=0, drop=True), {"frequency": spectra.frequency.variable}
    return Components(
        xr.DataArray(
            found.scores, {**one.coords, **numbers}, ("component", *one.dims), "components"
        ),
        xr.DataArray(found.loadings, numbers | axis, ("component", "frequency")),
        found.shares,
    )


def _is_crossline(coordinate: xr.DataArray) -> bool:
    return labels.role_of(coordinate.name) == "crossline"


def _each_map(name: str, values: Any, units: Units) -> Iterator[tuple[str, Any]]:
    """With the name of its column."""
    if "frequency" in values.dims:
        for n, frequency in enumerate(values.frequency.values):
            yield layer_name(name, frequency, units), values.isel(frequency=n)
    elif "component" in values.dims:
        for n, number in enumerate(values.component.values):
            yield f"pc{number}", values.isel(component=n)
    elif (
        "frequency" in values.coords and (known := attribute_named(name)) and known.source.is_chosen
    ):
        yield layer_name(name, float(values.frequency), units), values
    else:
        yield name, values


def _write_columns(
    path: Path, places: Iterable[list[Array]], z_unit: str, columns: dict[tuple[str, str], Array]
) -> None:
    """``places`` gives x, y, inline, crossline and z for one run of rows after another.
    ``columns`` has the values by name and unit. All are in library units."""
    typed = [(name, *as_typed(unit)) for name, unit in (("Z", z_unit), *columns)]

    def parts() -> Iterator[list[Array]]:
        at = 0
        for *position, z in places:
            values = z, *(each[at : at + len(z)] for each in columns.values())
            yield [*position, *(v * scale for v, (*_, scale) in zip(values, typed, strict=True))]
            at += len(z)

    write_map(path, [f"{name} ({unit})" if unit else name for name, unit, _ in typed], parts())


def _stem(title: str) -> str:
    joined = re.sub(r"(?<=\d) (?=(ms|m|ft)\b)| (?=[-+]\d)", "", title)
    return re.sub(r'[ /\\:*?"<>|]', "-", joined)
