"""A cube in an OpendTect survey, read and written through odbind."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import FEET, METRES, TIME
from isofreq.catalog.job import checked_dt
from isofreq.engine import Recipe
from isofreq.files.volume import Geometry, Traces, read_some
from isofreq.opendtect.surveys.bindings import SEISMIC_3D, odbind, open_survey
from isofreq.opendtect.surveys.locate import OpendTect
from isofreq.volumes.neighbourhood import Block
from isofreq.volumes.seismic import Seismic
from isofreq.volumes.workers import Workers


class Cube:
    """Its traces are the bins of its bounding box, inline by inline; empty ones are undefined."""

    travels = False

    def __init__(self, host: OpendTect | None, survey: str, name: str) -> None:
        self.name = name
        self._survey, self.folder = open_survey(host, survey)
        self._seismic = odbind(host, "seismic3d").Seismic3D
        if not self._holds(name):
            stored = ", ".join(self._survey.get_object_names(SEISMIC_3D)) or "none"
            raise InputError(f"the survey {self.folder.name} has no cube {name!r}: it has {stored}")
        try:
            self._cube = self._seismic(self._survey, name)
        except TypeError as error:
            raise InputError(f"OpendTect cannot read the cube {name!r}: {error}") from None
        if len(self._cube.comp_names) > 1:
            raise InputError(
                f"{name!r} has {len(self._cube.comp_names)} components: copy the one that you "
                "want to a cube of its own"
            )
        self._inlines, self._crosslines, self._z = map(list, self._cube.ranges)
        self._width = _count(self._crosslines)
        self.dt = checked_dt(float(f"{self._z[2]:.6g}") / 1000)
        self.shape = _count(self._inlines) * self._width, _count(self._z)
        in_feet = "f" in str(self._cube.info()["zunit"]).lower()
        self.units = TIME if self._cube.zistime else FEET if in_feet else METRES

    def read(self, start: int, stop: int) -> Traces:
        pieces = []
        for inline, crosslines, count in self._runs(start, stop):
            try:
                (data,), _ = self._cube.getdata(inline, crosslines, self._z)
            except ValueError:
                if self._has_traces(inline[0], crosslines):
                    raise InputError(
                        f"inline {inline[0]} of {self.name!r} cannot be read"
                    ) from None
                data = np.full((count, self.shape[1]), np.nan, np.float32)
            pieces.append(data.reshape(count, self.shape[1]))
        return Traces(np.concatenate(pieces), np.full(stop - start, self._z[0] / 1000))

    def geometry(self) -> Geometry:
        rows, columns = np.divmod(np.arange(self.shape[0]), self._width)
        inline = self._inlines[0] + self._inlines[2] * rows
        crossline = self._crosslines[0] + self._crosslines[2] * columns
        origin, down, across = (
            np.array(self._survey.coords(*at)) for at in ((0, 0), (1, 0), (0, 1))
        )
        x, y = (
            origin[:, None] + np.outer(down - origin, inline) + np.outer(across - origin, crossline)
        )
        return Geometry(inline, crossline, x, y, np.full(len(x), self._z[0] / 1000))

    def looks_unstacked(self) -> bool:
        return False

    def facts(self) -> dict[str, str]:
        return {"Stored as": f"a cube in the OpendTect survey {self.folder}"}

    def compute_to(
        self,
        name: str,
        recipe: Recipe,
        *,
        workers: Workers,
        overwrite: bool,
        progress: Callable[[int], object],
    ) -> str:
        """Store a job's layers as the components of a new cube, and return the name that it got."""
        recipe.engine()
        name = name.strip()  # odbind crashes on a name that OpendTect would trim.
        if not name:
            raise InputError("the new cube has no name: give one")
        if name.casefold() == self.name.casefold():
            raise InputError(f"{name!r} is the input, and is never replaced: choose another name")
        if self._holds(name) and not overwrite:
            raise InputError(f"the cube {name!r} exists: choose another name, or give --overwrite")
        seismic = Seismic(self)
        runs = seismic.runs(recipe)
        # odbind deletes an old cube as it opens the new one. So all is computed first, to a file
        # that vanishes by itself, and a job that fails has replaced nothing.
        with tempfile.TemporaryFile(dir=self.folder) as spool:
            pieces = (
                (b, read_some(self, b.numbers)) for b in seismic.blocks(runs, recipe.job.stepout)
            )
            for layers in workers.map(_Compute(recipe), pieces, len(runs)):
                spool.write(layers.data)
                progress(len(layers))
            spool.seek(0)
            others = {*self._survey.get_object_names(SEISMIC_3D)}
            self._store(name, [layer.name for layer in recipe.job.layers], spool)
        # OpendTect numbers a name whose file name is taken.
        return str(min({*self._survey.get_object_names(SEISMIC_3D)} - others, default=name))

    def _store(self, name: str, components: list[str], spool: BinaryIO) -> None:
        ranges = self._inlines, self._crosslines, self._z
        try:
            cube = self._seismic.create(
                self._survey, name, *ranges, components, zistime=self.units == TIME, overwrite=True
            )
        except TypeError as error:
            raise InputError(f"OpendTect cannot make the cube {name!r}: {error}") from None
        try:
            with cube:
                for inline, crosslines, count in self._runs(0, self.shape[0]):
                    raw = spool.read(4 * count * len(components) * self.shape[1])
                    data = np.frombuffer(raw, np.float32).reshape(count, len(components), -1)
                    # odbind keeps no reference to a copy that it makes, so make them here.
                    layers = [
                        np.ascontiguousarray(layer).squeeze() for layer in data.swapaxes(0, 1)
                    ]
                    cube.putdata_byrange(layers, inline, crosslines, self._z)
        except BaseException:
            with suppress(Exception):
                self._survey.remove_object(name, SEISMIC_3D)
            raise

    def _runs(self, start: int, stop: int) -> list[tuple[list[int], list[int], int]]:
        """The parts of inlines that these traces lie on, as odbind's ranges, with their lengths."""
        runs = []
        for row in range(start // self._width, (stop - 1) // self._width + 1):
            left, right = (
                max(start - row * self._width, 0),
                min(stop - row * self._width, self._width),
            )
            inline = self._inlines[0] + row * self._inlines[2]
            first, _, step = self._crosslines
            crosslines = [first + left * step, first + (right - 1) * step, step]
            runs.append(([inline, inline, self._inlines[2]], crosslines, right - left))
        return runs

    def _has_traces(self, inline: int, crosslines: list[int]) -> bool:
        for crossline in range(crosslines[0], crosslines[1] + 1, crosslines[2]):
            with suppress(IndexError):
                return bool(self._cube.trace_index(inline, crossline) >= 0)
        return False

    def _holds(self, name: str) -> bool:
        return bool(self._survey.has_object(name, SEISMIC_3D))


@dataclass(frozen=True)
class _Compute:
    recipe: Recipe

    def __call__(self, task: tuple[Block, Traces]) -> Array:
        """(trace, layer, sample)."""
        layers = task[0].layers(self.recipe.engine(), task[1])
        return np.ascontiguousarray(layers.swapaxes(0, 1))


def _count(span: list[Any]) -> int:
    first, last, step = span
    return round(float((last - first) / step)) + 1
