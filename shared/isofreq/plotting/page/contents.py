"""What a page holds: every frequency on each slice and section, within a size that can be sent."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog.quantities import AMPLITUDE
from isofreq.engine import Recipe
from isofreq.io.volumes.along import Progress, values_along
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.held import map_coordinates
from isofreq.io.volumes.surfaces import Surfaces, Window
from isofreq.io.volumes.workers import Workers
from isofreq.plotting import titles, views
from isofreq.plotting.blends import Style, tops_of
from isofreq.plotting.cells import Cells
from isofreq.plotting.frames import ground_of
from isofreq.plotting.page.packing import likely_size, packed_spectra, packed_values
from isofreq.plotting.page.sections import Line, PageSection, packed_seismic, sections_beside

MOST_BYTES = 59_900_000
"""Of the data. With its scripts the page stays within 60 MB."""
MOST_CELLS = 1_000_000
"""Most map cells that a browser redraws smoothly."""
_MOST_VALUES = 150_000_000
"""More amplitudes than this would not fit at any of the steps."""
_STEPS = (0.01, 0.014, 0.02, 0.028, 0.04, 0.056, 0.08)
"""Rounding steps for the spectra. The finest that fits in the page is taken."""
_ERROR_OF_A_STEP = 0.3
"""The usual RMS error of amplitudes, as a share of the brightest, for a step of 1."""
_CLIPS = (60, 70, 80, 85, 90, 93, 95, 96, 97, 98, 98.5, 99, 99.5, 99.8, 99.9, 100)
"""The stops of the Clip slider. The page is told each one's amplitude, from the exact values."""
_Z_STEP = 0.05
"""In ms, m or ft."""


@dataclass(frozen=True)
class Contents:
    surfaces: Surfaces
    recipes: Sequence[Recipe]
    """One or two methods, each at the same ascending frequencies."""
    unchanged: Recipe
    """For the seismic itself."""
    lines: Sequence[Line]
    """Those of the sections. If there are none, the middle ones are taken."""
    blend: Sequence[int]
    """Which three frequencies it opens with."""
    slice: int
    """The slice that it opens on."""
    style: Style
    instructions: Mapping[str, Any]
    """How to make its picture with the command, and in OpendTect."""
    credit: str = ""

    def as_json(self, workers: Workers, progress: Progress) -> str:
        """Amplitudes lose a little precision before the map loses any line."""
        surfaces, frequencies = self.surfaces, self.recipes[0].job.frequencies
        planes = surfaces.count * (len(frequencies) * len(self.recipes) + 1)
        grid = self._grid(min(MOST_CELLS, _MOST_VALUES // planes))
        sections = sections_beside(surfaces, self.lines, self.recipes, workers)
        while True:
            maps = [
                _mapped(grid, values_along(surfaces, recipe, grid.shown, workers, progress))
                for recipe in self.recipes
            ]
            data = self._all_but_spectra(grid, maps, workers)
            data["sections"] = [each.facts for each in sections]
            spectra = [
                *(own for slices in maps for own in slices),
                *(own for section in sections for own in section.amplitudes),
            ]
            room = MOST_BYTES - len(json.dumps(data))
            for step in _STEPS:
                if sum(likely_size(each, step) for each in spectra) > room:
                    continue
                text = json.dumps(data | _spectra(maps, sections, step), allow_nan=False)
                if len(text) <= MOST_BYTES:
                    views.warn_if_thinned("the page", grid.every)
                    return text
            if np.prod(grid.shape) <= 4:
                raise InputError("the page would be too large: give it fewer frequencies")
            grid = self._grid(int(np.prod(grid.shape)) - 1)

    def _grid(self, most: int) -> MapGrid:
        grid = MapGrid.of(self.surfaces.seismic.geometry, self.surfaces.picked, max(most, 4))
        if 1 in grid.shape:
            raise InputError("a slice through one line is no map to explore: draw a picture of it")
        return grid

    def _all_but_spectra(
        self, grid: MapGrid, maps: Sequence[Array], workers: Workers
    ) -> dict[str, Any]:
        surfaces, job, style = self.surfaces, self.recipes[0].job, self.style
        clips = sorted({*_CLIPS, style.percentile})
        bare = replace(surfaces, window=Window(snap=surfaces.window.snap))
        bare = replace(bare, base=None) if surfaces.is_interval else bare
        samples = _mapped(grid, values_along(bare, self.unchanged, grid.shown, workers))
        palette = colormaps[style.colour_map or AMPLITUDE.colours.palette]
        return {
            "title": surfaces.seismic.name,
            "credit": self.credit,
            "units": job.units._asdict(),
            "frequencies": job.frequencies,
            "clips": clips,
            "limits": style.limits,
            "colourMap": style.colour_map,
            "palette": palette((np.arange(256) + 0.5) / 256, bytes=True)[:, :3].tolist(),
            "opening": {
                "blend": list(self.blend),
                "frequency": self.blend[1],
                "slice": self.slice,
                "clip": clips.index(style.percentile),
                "gamma": style.gamma,
                "scaling": "limits" if style.limits else style.scaling,
                "colours": style.colours,
            },
            "map": self._map(grid),
            "slices": [
                {"title": surfaces.title(which), "seismic": packed_seismic(own[0])}
                for which, own in enumerate(samples)
            ],
            "methods": [
                {
                    "title": recipe.job.method.title,
                    "settings": titles.settings_of(recipe, surfaces.window),
                    "tops": [[tops_of(each, clips) for each in own] for own in slices],
                    "means": [[_mean(each) for each in own] for own in slices],
                }
                for recipe, slices in zip(self.recipes, maps, strict=True)
            ],
            "instructions": self.instructions,
        }

    def _map(self, grid: MapGrid) -> dict[str, Any]:
        surfaces, traces = self.surfaces, np.flatnonzero(grid.shown)
        places = map_coordinates(surfaces.seismic, grid)
        ground = ground_of(xr.Dataset(coords=places), "crossline", "inline")
        rows, columns = Cells.of(grid.inlines), Cells.of(grid.crosslines)
        down, across = (float(np.diff(each.places[:2])[0]) for each in (rows, columns))
        facts = {
            "inlines": {"values": rows.places.tolist(), "lines": rows.lines.tolist()},
            "crosslines": {"values": columns.places.tolist(), "lines": columns.lines.tolist()},
            "every": grid.every,
            "aspect": ground.aspect * down / across if ground else 1.0,
            "top": packed_values(_mapped(grid, 1000 * surfaces.z(0, traces)), _Z_STEP),
            "thickness": packed_values(_mapped(grid, 1000 * surfaces.thickness(traces)), _Z_STEP),
        }
        if ground:
            facts["isMirrored"] = ground.is_mirrored
            facts["grid"] = [[each.real, each.imag] for each in ground.grid]
        if ground and not ground.is_skewed:
            north = [ground.north.real, ground.north.imag]
            facts["ground"] = {
                "cell": abs(ground.right) * across,
                "unit": ground.unit,
                "north": north,
            }
        return facts


def _mapped(grid: MapGrid, values: Array) -> Array:
    """(..., shown trace) as (..., row, column), in the same cells as a picture has."""
    on_lines = grid.filled(values)
    return Cells.of(grid.crosslines).spread(Cells.of(grid.inlines).spread(on_lines, -2))


def _spectra(maps: Sequence[Array], sections: Sequence[PageSection], step: float) -> dict[str, Any]:
    return {
        "error": _ERROR_OF_A_STEP * step,
        "mapSpectra": [[packed_spectra(own, step) for own in slices] for slices in maps],
        "sectionSpectra": [[packed_spectra(own, step) for own in s.amplitudes] for s in sections],
    }


def _mean(values: Array) -> float:
    defined = values[np.isfinite(values)]
    return float(defined.mean(dtype=float)) if defined.size else 0.0
