"""From keywords to slices of a volume, for maps, tables, pictures and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from isofreq.api import jobs, notes
from isofreq.api.other_unit import warn_of_length, warn_of_time
from isofreq.api.progress import progress_bar
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import ATTRIBUTES, Job
from isofreq.engine import Recipe
from isofreq.engine.spectrum import propose_ladder
from isofreq.io.maps import ROWS_AT_ONCE
from isofreq.io.volumes.along import values_along
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.held import by_attribute, map_coordinates
from isofreq.io.volumes.levels import Level
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.surfaces import MAX_SLICES, Surfaces, Window
from isofreq.io.volumes.workers import Workers

WHERE = ("time", "horizon", "base", "count", "offset", *Window._fields)
"""The keywords that say where a volume is sliced."""


def surfaces_from(seismic: Seismic, settings: dict[str, Any]) -> Surfaces:
    """Takes its keywords out of ``settings``."""
    given = {name: value for name in WHERE if (value := settings.pop(name, None)) is not None}
    if ("time" in given) == ("horizon" in given):
        raise InputError("a slice needs either --time or --horizon")
    window = Window(**{name: given[name] for name in Window._fields if name in given})
    levels = {role: Level.of(seismic, given[role], role) for role in WHERE[:3] if role in given}
    for role, level in levels.items():
        if level.is_flat:
            warn_of_time(f"the {role}", float(level.z[0]), seismic)
    warn_of_length("the offset", given.get("offset", 0.0), seismic)
    warn_of_length("the window to one side", max(window.above, window.below), seismic, 0.1)
    top, base = levels.get("time") or levels["horizon"], levels.get("base")
    count = int(count) if (count := given.get("count", 1)) in range(MAX_SLICES + 1) else count
    surfaces = Surfaces(seismic, top, base, count, given.get("offset", 0.0), window)
    if 0 < max(window.above, window.below) < (1 - 1e-6) * seismic.dt and not surfaces.is_interval:
        step = seismic.units.show_z(seismic.dt)
        warn(f"the window holds one value only: make it reach at least a sample, {step}, to a side")
    if "statistic" in given and not (window.above or window.below or surfaces.is_interval):
        message = "--statistic is of a window: give --above and --below, or --base"
        if given.keys().isdisjoint(("above", "below")):
            raise InputError(message)
        if window.statistic != "mean":  # A released slices() takes that of a single value.
            warn(message)
    return surfaces


def tell_of_anchor(surfaces: Surfaces, job: Job, settings: dict[str, Any]) -> None:
    """Nobody can pick the middle of a bed, and yet that is where the default looks for it."""
    is_on_horizon = not (surfaces.top.is_flat or surfaces.base or surfaces.offset)
    if is_on_horizon and "anchor" in job.values and settings.get("anchor") is None:
        warn(
            "the horizon is taken for the middle of the bed. If it was picked on a reflection, "
            "give --anchor top or --anchor base"
        )


def spectra_settings(surfaces: Surfaces, settings: dict[str, Any], user: str) -> dict[str, Any]:
    """For amplitudes at ascending frequencies: those given, or by default across the data's band.

    ``user`` is what needs them, for a message.
    """
    wanted = jobs.attributes_in(settings.get("attributes", "amplitude"))
    if [each.name for each in wanted] != ["amplitude"]:
        raise InputError(f"{user} takes amplitudes alone: leave out --attribute")
    seismic, settings = surfaces.seismic, {**settings}
    frequencies = settings.get("frequencies")
    if frequencies is None:
        count = settings.pop("frequency_count", None)
        band, settings = jobs.without_band(seismic, settings)
        frequencies = propose_ladder(surfaces.nearby(), seismic.dt, band=band)
        if count is not None:
            band = band or (frequencies[0], frequencies[-1])
            frequencies = Job.build(dt=seismic.dt, band=band, frequency_count=count).frequencies
    frequencies = Job.build(dt=seismic.dt, units=seismic.units, frequencies=frequencies).frequencies
    return settings | {"frequencies": sorted({*frequencies})}


@dataclass(frozen=True)
class Sliced:
    """A job's values on some traces of some slices."""

    surfaces: Surfaces
    job: Job
    wanted: Array
    """Which of the volume's traces."""
    values: Array
    """(slice, layer, wanted trace), in library units."""
    confidence: Array | None
    """(slice, wanted trace), if an attribute has one."""

    @staticmethod
    def options(settings: dict[str, Any]) -> dict[str, Any]:
        """Takes the keywords of :meth:`of` out of ``settings``."""
        workers = Workers(settings.pop("workers", None))
        return {"workers": workers, "progress": settings.pop("progress", False)}

    @classmethod
    def of(
        cls, surfaces: Surfaces, recipe: Recipe, wanted: Array, workers: Workers, progress: bool
    ) -> "Sliced":
        seismic, job = surfaces.seismic, recipe.job
        notes.warn_of_band(seismic, recipe)
        full, sure = with_confidence(recipe)
        with progress_bar(seismic.shape[0], progress) as advance:
            values = values_along(surfaces, full, wanted, workers, advance)
        confidence = None if sure is None else values[:, sure]
        values = values[:, : len(job.layers)]
        picked = surfaces.picked[wanted]
        shares = [np.isnan(values[:, n][:, picked]).mean() for n in range(len(job.layers))]
        otherwise = "on dead traces; where a slice lies off the traces; beside undefined samples"
        notes.warn_if_undefined(job, shares, otherwise)
        if confidence is not None:
            notes.tell_trusted_share(confidence)
            window = surfaces.window
            is_mixed = window.above or window.below or surfaces.is_interval
            if is_mixed and not job.values["least_confidence"]:
                warn(
                    "a window mixes sure fits with doubtful ones, so its confidence is not that "
                    f"of its thickness: give --least-confidence {notes.TRUSTED:g}, or no window"
                )
        return cls(surfaces, job, wanted, values, confidence)

    def on(self, grid: MapGrid, values: Array) -> Array:
        """(..., wanted trace) as (..., inline, crossline)."""
        shown = grid.shown[self.wanted]
        return grid.filled(values if shown.all() else values[..., shown])

    def dataset(self, grid: MapGrid, which: int | None = None) -> xr.Dataset:
        """Of one slice, or of all."""
        surfaces, seismic = self.surfaces, self.surfaces.seismic
        chosen = range(surfaces.count) if which is None else [which]
        dims, traces = ("slice", "inline", "crossline"), np.flatnonzero(grid.shown)
        z = grid.filled(np.array([surfaces.z(n, traces) for n in chosen]))
        coords = map_coordinates(seismic, grid) | {
            "z": (dims, z, {"units": self.job.units.library_z})
        }
        part = slice(chosen[0], chosen[-1] + 1)
        if self.confidence is not None:
            coords["confidence"] = dims, self.on(grid, self.confidence[part])
        layers = self.on(grid, self.values[part]).swapaxes(0, 1)
        title = self.job.titled(f"{seismic.name}, {surfaces.title(which)}")
        found = xr.Dataset(by_attribute(seismic, self.job, layers, dims), coords, {"title": title})
        return found.transpose("slice", ...) if len(chosen) > 1 else found.squeeze("slice")

    def places(self, which: int) -> Iterator[list[Array]]:
        """X, y, inline, crossline and z of the wanted traces, a part at a time."""
        for at in range(0, len(self.wanted), ROWS_AT_ONCE):
            traces = at + np.flatnonzero(self.wanted[at : at + ROWS_AT_ONCE])
            here = self.surfaces.seismic.geometry.part(traces)
            yield [here.x, here.y, here.inline, here.crossline, self.surfaces.z(which, traces)]


def with_confidence(recipe: Recipe) -> tuple[Recipe, int | None]:
    """The recipe with the confidence that one of its attributes has, and that layer's place."""
    job = recipe.job
    name = next((each.confidence for each in job.attributes if each.confidence), None)
    if name is None:
        return recipe, None
    if ATTRIBUTES[name] not in job.attributes:
        job = job._replace(attributes=(*job.attributes, ATTRIBUTES[name]))
        recipe = Recipe(job, recipe.balance, recipe.whitening)
    return recipe, [layer.name for layer in job.layers].index(name)
