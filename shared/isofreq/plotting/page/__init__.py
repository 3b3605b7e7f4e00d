"""One self-contained web page on which to step through a map's frequencies and choose a blend."""

import base64
import json
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.engine import Recipe
from isofreq.io.volumes.along import Progress, values_along
from isofreq.io.volumes.grid import MapGrid
from isofreq.io.volumes.provenance import flags
from isofreq.io.volumes.surfaces import Surfaces, Window
from isofreq.io.volumes.workers import Workers
from isofreq.plotting.blends import Style, top_of

_FOLDER = Path(__file__).parent
_MOST_CELLS, _MOST_BYTES = 400_000, 24_000_000
"""A browser redraws so many cells between two frames, and a mail server takes so much."""
_HEADROOM = 2.0
"""Values are kept up to so many times their 99.5th percentile, in 255 steps of their root."""


@dataclass(frozen=True)
class Page:
    surfaces: Surfaces
    recipes: Sequence[Recipe]
    """One or two methods, each at the same ascending frequencies."""
    unchanged: Recipe
    """For the seismic itself."""
    blend: Sequence[float]
    """The three that it opens with."""
    style: Style
    source: Sequence[str]
    """The input's name and flags, and those of its balance, for the commands that it shows."""
    dialogs: Sequence[Mapping[str, Any]]
    """For each method: its ``script``, the labels of its ``frequencies``, and other ``values``."""
    credit: str = ""

    def save(self, path: Path, workers: Workers, progress: Progress) -> MapGrid:
        data, grid = self._data(workers, progress)
        parts = {
            name: (_FOLDER / f"page.{name}").read_text(encoding="utf-8") for name in ("css", "js")
        }
        # With no < in them, no name can end the script that holds them.
        parts["data"] = json.dumps(data, allow_nan=False).replace("<", "\\u003c")
        parts["title"] = escape(data["title"])
        text = (_FOLDER / "page.html").read_text(encoding="utf-8").format_map(parts)
        with when_complete(path) as draft:
            draft.write_text(text, encoding="utf-8", errors="replace")
        return grid

    def _data(self, workers: Workers, progress: Progress) -> tuple[dict[str, Any], MapGrid]:
        surfaces, seismic, job = self.surfaces, self.surfaces.seismic, self.recipes[0].job
        if len(self.recipes) > 2 or len(job.frequencies) < 3 or np.diff(job.frequencies).min() <= 0:
            raise InputError(
                "a page takes one or two methods, and three or more ascending frequencies"
            )
        planes = surfaces.count * (len(job.frequencies) * len(self.recipes) + 3)
        grid = MapGrid.of(
            seismic.geometry, surfaces.picked, max(min(_MOST_CELLS, _MOST_BYTES // planes), 4)
        )
        if 1 in grid.shape:
            raise InputError("a slice through one line is no map to explore: draw a picture of it")
        methods = []
        for recipe, dialog in zip(self.recipes, self.dialogs, strict=True):
            values = values_along(surfaces, recipe, grid.shown, workers, progress)
            methods.append(
                {
                    "title": recipe.job.method.title,
                    "flags": shlex.join(flags(recipe.job)),
                    "dialog": dialog,
                    "slices": [[_amplitudes(grid, row) for row in each] for each in values],
                }
            )
        bare = replace(surfaces, window=Window(snap=surfaces.window.snap))
        bare = replace(bare, base=None) if surfaces.is_interval else bare
        samples = values_along(bare, self.unchanged, grid.shown, workers)
        frequencies = np.array(job.frequencies)
        data = {
            "title": seismic.name,
            "credit": self.credit,
            "units": job.units._asdict(),
            "frequencies": job.frequencies,
            "blend": [int(np.abs(frequencies - each).argmin()) for each in self.blend],
            "style": dict(
                zip(Style._fields[:4], (self.style.percentile, *self.style[1:4]), strict=True)
            ),
            "inlines": grid.inlines.tolist(),
            "crosslines": grid.crosslines.tolist(),
            "every": grid.every,
            "aspect": grid.aspect,
            "corner": grid.corner.tolist(),
            "source": shlex.join(self.source),
            "surface": shlex.join(surfaces.flags()),
            "methods": methods,
            "slices": [
                {
                    "title": surfaces.title(which),
                    "seismic": _signed(grid, each[0]),
                    "z": _depths(grid, 1000 * surfaces.z(which, np.flatnonzero(grid.shown))),
                }
                for which, each in enumerate(samples)
            ],
        }
        return data, grid


def _amplitudes(grid: MapGrid, values: Array) -> dict[str, Any]:
    defined = values[np.isfinite(values)]
    top = min(_HEADROOM * top_of(values, 99.5), float(defined.max(initial=0))) or 1.0
    mean = float(defined.mean(dtype=float)) if defined.size else 0.0
    return {"top": top, "mean": mean, "codes": _coded(grid, np.sqrt(values / top), np.uint8)}


def _signed(grid: MapGrid, values: Array) -> dict[str, Any]:
    top = top_of(values, 99.5)
    return {"top": top, "codes": _coded(grid, (values / top + 1) / 2, np.uint8)}


def _depths(grid: MapGrid, z: Array) -> dict[str, Any]:
    low, span = float(z.min()), float(np.ptp(z))
    return {"low": low, "span": span, "codes": span and _coded(grid, (z - low) / span, np.uint16)}


def _coded(grid: MapGrid, levels: Array, kind: Any) -> str:
    """Levels from 0 to 1 as whole numbers from 1 up; 0 is undefined."""
    codes = 1 + np.rint(grid.filled(levels).clip(0, 1) * (np.iinfo(kind).max - 1))
    return base64.b64encode(np.nan_to_num(codes).astype(np.dtype(kind).newbyteorder("<"))).decode()
