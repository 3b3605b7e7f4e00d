"""From a volume to the panels and the title of each kind of picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import xarray as xr

from isofreq.api import jobs, notes
from isofreq.api.maps import principal_components
from isofreq.api.slicing import Sliced, spectra_settings, tell_of_anchor, with_confidence
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import tell
from isofreq.catalog import ATTRIBUTES, Job
from isofreq.engine import Recipe
from isofreq.engine.spectrum import propose_frequencies
from isofreq.io.volumes import sections
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.plotting import Panel, titles, views
from isofreq.plotting.blends import Style
from isofreq.plotting.horizons import horizons_on, with_own_numbers

Drawing = tuple[list[Panel], str]

_TRACE_FREQUENCIES = 160


def slice_index(surfaces: Surfaces, number: Any) -> int | None:
    """From a slice's number, which counts from 1."""
    if number is None:
        return None
    if surfaces.count == 1:
        raise InputError("--slice picks one of several: say how many there are with --slices")
    if not isinstance(number, Integral) or not 1 <= int(number) <= surfaces.count:
        raise InputError(f"there is no slice {number}: use 1 to {surfaces.count}")
    return int(number) - 1


@dataclass(frozen=True)
class Request:
    seismic: Seismic
    surfaces: Surfaces | None
    which: int | None
    """The one slice that is drawn; None for all."""
    method: str | Sequence[str]
    settings: dict[str, Any]
    """The keywords of the job."""
    style: Style
    rgb: bool
    how: dict[str, Any]
    """The workers, and whether progress is shown."""

    def maps(self) -> Drawing:
        assert self.surfaces
        recipe = self._recipe(
            self.surfaces.nearby, self.surfaces.count if self.which is None else 1
        )
        tell_of_anchor(self.surfaces, recipe.job, self.settings)
        maps, title = self._sliced(recipe)
        return self._panels([maps[name] for name in maps]), title

    def components(self) -> Drawing:
        assert self.surfaces
        views.check_count(self.surfaces.count if self.which is None else 1)
        settings = spectra_settings(self.surfaces, self.settings, "--components")
        maps, title = self._sliced(jobs.recipe_for(self.seismic, self._method, **settings))
        panels: list[Panel] = [
            replace(panel, title=panel.title + number)
            for number, spectra in views.each_slice(maps.amplitude)
            for panel in views.component_panels(principal_components(spectra), self.style)
        ]
        return panels, title

    def section(self, inline: int | None, crossline: int | None, overlay: bool) -> Drawing:
        """The samples themselves, and beside or over them the job's results."""
        section = sections.line(self._source, inline, crossline)
        recipe = self._recipe(section.samples, 1)
        found = self._on_section(section, recipe)
        names = [each.name for each in recipe.job.attributes if each.name != "input"]
        if overlay and not names:
            raise InputError("--overlay lays an attribute over the seismic: name another one")
        style = Style(self.style.clip) if names else self.style
        seismic: Any = views.panels_of(found["input"], style)[0]
        panels: list[Any] = self._panels([found[name] for name in names])
        panels = [views.over_seismic(p, seismic) for p in panels] if overlay else [seismic, *panels]
        if self.surfaces:
            horizons = horizons_on(section, self.surfaces, self.which)
            panels = [replace(panel, horizons=horizons) for panel in panels]
        return panels, titles.titled(f"{self.seismic.name}, {section.name}", recipe)

    def trace(self, number: int | None, inline: int | None, crossline: int | None) -> Drawing:
        """The trace, and its amplitudes by each method over the band that all of them have."""
        if number is None:
            name = f"inline {inline}, crossline {crossline}"
            part = self._source.part(inlines=inline, crosslines=crossline)
            if part.shape[0] > 1:
                raise InputError(f"{part.shape[0]} traces lie at {name}: choose one with --trace")
            trace = sections.one_trace(part, 1)
        else:
            name, trace = f"trace {number}", sections.one_trace(self.seismic, number)
            if self.seismic.numbers is not None:
                name += " of the chosen lines"
        band, settings = jobs.without_band(self.seismic, self.settings)
        count = settings.pop("frequency_count", None)
        count = _TRACE_FREQUENCIES if count is None else count
        ladders = [
            Job.build(
                dt=self.seismic.dt, method=m.name, band=band, frequency_count=count
            ).frequencies
            for m in jobs.methods_in(self.method)
        ]
        settings["frequencies"] = max(ladders, key=min)  # The one that starts highest.
        panels: list[Any] = []
        for recipe in jobs.recipes_for(trace.seismic, self.method, settings):
            found = trace.dataset(recipe, self.how["workers"]).isel(trace=0)
            (picture,) = views.panels_of(found["amplitude"], self.style)
            panels = panels or [views.wiggle_panel(found["input"])]
            panels.append(replace(picture, title=", ".join(titles.method_words(recipe.job))))
        if self.surfaces:
            horizons = horizons_on(trace, self.surfaces, self.which)
            panels = [replace(panel, horizons=horizons) for panel in panels]
        return panels, f"{self.seismic.name}, {name}\n{', '.join(titles.other_words(recipe))}"

    @property
    def _method(self) -> str:
        return jobs.methods_in(self.method)[0].name

    @property
    def _source(self) -> Seismic:
        return with_own_numbers(self.seismic) if self.surfaces else self.seismic

    def _recipe(self, samples: Callable[[], Array], slices: int) -> Recipe:
        """``samples`` gives those from which a blend's frequencies are proposed."""
        seismic, settings = self.seismic, {**self.settings}
        if self.rgb:
            first, *others = jobs.attributes_in(settings.get("attributes", "amplitude"))
            first = ATTRIBUTES.get(first.at_frequencies, first)
            if others or not first.source.is_chosen or not views.can_blend(first.quantity):
                raise InputError("--rgb blends amplitudes, or coherence: leave out --attribute")
        if self.rgb and all(settings.get(n) is None for n in ("frequencies", "frequency_count")):
            band, settings = jobs.without_band(seismic, settings)
            settings["frequencies"] = three = propose_frequencies(samples(), seismic.dt, band=band)
            tell(f"proposed from the data: --frequency {','.join(f'{each:g}' for each in three)}")
        recipe = jobs.recipe_for(seismic, self._method, **jobs.with_three_frequencies(settings))
        job = recipe.job
        if self.rgb and not len(job.frequencies) == len({*job.frequencies}) == 3:
            raise InputError("--rgb blends three different frequencies: give three, or none")
        views.check_count(slices * (1 if self.rgb else len(job.layers)))
        return recipe

    def _panels(self, results: Sequence[xr.DataArray]) -> list[Panel]:
        if self.style.limits and len({values.attrs.get("units") for values in results}) > 1:
            raise InputError("--limits cannot suit attributes of different units: draw each alone")
        panels_of = views.blends_of if self.rgb else views.panels_of
        return [panel for values in results for panel in panels_of(values, self.style)]

    def _sliced(self, recipe: Recipe) -> tuple[xr.Dataset, str]:
        """The maps, and their title."""
        surfaces = self.surfaces
        assert surfaces
        subject = f"{self.seismic.name}, {surfaces.title(self.which)}"
        title = titles.titled(subject, recipe, surfaces.window)
        if self.which is not None:
            level = surfaces.top._replace(z=surfaces.z(self.which, slice(None)))
            surfaces = replace(surfaces, top=level, base=None, count=1, offset=0.0)
        grid = MapGrid.of(self.seismic.geometry, surfaces.picked, views.MAP_CELLS)
        views.warn_if_thinned("the map", grid.every)
        return Sliced.of(surfaces, recipe, grid.shown, **self.how).dataset(grid), title

    def _on_section(self, section: sections.Section, recipe: Recipe) -> xr.Dataset:
        job, (full, sure) = recipe.job, with_confidence(recipe)
        notes.warn_of_band(section.seismic, recipe)
        found: xr.Dataset = section.dataset(full, self.how["workers"])
        if sure is not None:
            found = found.assign_coords(confidence=found[full.job.layers[sure].name].variable)
            notes.tell_trusted_share(found.confidence.values)
        live = found["input"].notnull()
        shares = [float(found[n.attribute.name].isnull().where(live).mean()) for n in job.layers]
        notes.warn_if_undefined(job, shares, "beside undefined samples")
        return found
