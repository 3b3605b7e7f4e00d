"""A survey's cubes and 2-D lines as volumes, read and written through odbind."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import copy
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, Protocol, cast

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import FEET, METRES, TIME
from isofreq.catalog.job import checked_dt
from isofreq.io.volume import Geometry, Traces, Volume
from isofreq.opendtect.surveys.bindings import SEISMIC_2D, SEISMIC_3D


class Home(Protocol):
    """What stored data need of their survey."""

    bound: Any
    folder: Path

    def names(self, group: str) -> list[str]: ...

    def horizon(self, name: str, volume: "Cube | Line", geometry: Geometry) -> Array: ...


Layers = Callable[[int], list[Array]]
"""A function that returns each layer of the next n traces."""
Reader = Callable[[str], tuple[list[Array], dict[str, Any]]]
"""Gives a line's components and its places, by its name."""


class Stored(Volume):
    """One component of stored seismic data."""

    group: str

    def __init__(self, survey: Home, data: Any, component: int, z: list[float]) -> None:
        self.survey, self.data, self.component, self._z = survey, data, component, list(z)
        self.title: str = data.info()["name"]
        self.dt = checked_dt(float(f"{z[2]:.6g}") / 1000)
        in_feet = "f" in str(data.info()["zunit"]).lower()
        self.units = TIME if data.zistime else FEET if in_feet else METRES

    def facts(self) -> dict[str, str]:
        return {"Stored as": f"{self.title!r} in the OpendTect survey {self.survey.folder}"}

    def xy_unit(self) -> str:
        return "ft" if "f" in str(self.survey.bound.info()["xyunit"]).lower() else "m"

    def flags(self) -> list[str]:
        words = [self.title, "--survey", str(self.survey.folder)]
        words += ["--line", self.name] * isinstance(self, Line)
        return words + ["--component", str(self.component + 1)] * (len(self.data.comp_names) > 1)

    def stored_horizon(self, name: str, geometry: Geometry) -> Array:
        return self.survey.horizon(name, cast("Cube | Line", self), geometry)

    def cut_to(self, numbers: Array | None, start: float, samples: int) -> "Stored":
        """The shape of a result on these traces, for :meth:`create` and :meth:`put`."""
        part, step = copy(self), self._z[2]
        if samples != self.shape[1]:
            part._z = [1000 * start, 1000 * start + (samples - 1) * step, step]
        part.shape = self.shape[0] if numbers is None else len(numbers), samples
        if numbers is not None:
            part._keep(numbers)
        return part

    def _keep(self, numbers: Array) -> None:
        raise NotImplementedError

    def create(self, name: str, components: list[str]) -> Any:
        """Empty data of the same kind, in place of any of that name."""
        raise NotImplementedError

    def put(self, made: Any, layers: Layers) -> None:
        raise NotImplementedError

    def _starts(self, count: int) -> Array:
        return np.broadcast_to(self._z[0] / 1000, count)


class Cube(Stored):
    """Its traces are the bins of its bounding box, inline by inline; empty ones are undefined."""

    group = SEISMIC_3D

    def __init__(self, survey: Home, data: Any, component: int) -> None:
        self._inlines, self._crosslines, z = map(list, data.ranges)
        super().__init__(survey, data, component, z)
        self.name, self._width = self.title, _count(self._crosslines)
        self.shape = _count(self._inlines) * self._width, _count(z)

    def read(self, start: int, stop: int) -> Traces:
        pieces = []
        for inline, crosslines, count in self._runs(start, stop):
            try:
                data = self.data.getdata(inline, crosslines, self._z)[0][self.component]
            except ValueError:
                if self._has_traces(inline[0], crosslines):
                    raise InputError(
                        f"inline {inline[0]} of {self.name!r} cannot be read"
                    ) from None
                data = np.full((count, self.shape[1]), np.nan, np.float32)
            pieces.append(data.reshape(count, self.shape[1]))
        return Traces(np.concatenate(pieces), self._starts(stop - start))

    def geometry(self) -> Geometry:
        rows, columns = numbers_in(self._inlines), numbers_in(self._crosslines)
        origin, down, across = (
            np.array(self.survey.bound.coords(*at)) for at in ((0, 0), (1, 0), (0, 1))
        )
        x, y = (
            np.add.outer(at + (below - at) * rows, (beside - at) * columns).ravel()
            for at, below, beside in zip(origin, down, across, strict=True)
        )
        inline, crossline = np.repeat(rows, len(columns)), np.tile(columns, len(rows))
        return Geometry(inline, crossline, x, y, self._starts(len(x)))

    def create(self, name: str, components: list[str]) -> Any:
        ranges = self._inlines, self._crosslines, self._z
        return self.data.create(
            self.survey.bound, name, *ranges, components, zistime=self.units == TIME, overwrite=True
        )

    def put(self, made: Any, layers: Layers) -> None:
        for inline, crosslines, count in self._runs(0, self.shape[0]):
            made.putdata_byrange([e.squeeze() for e in layers(count)], inline, crosslines, self._z)

    def _keep(self, numbers: Array) -> None:
        rows, columns = np.divmod(numbers[[0, -1]], self._width)
        self._inlines, self._crosslines = (
            [*numbers_in(span)[ends].tolist(), span[2]]
            for span, ends in ((self._inlines, rows), (self._crosslines, columns))
        )
        self._width = _count(self._crosslines)

    def _runs(self, start: int, stop: int) -> Iterator[tuple[list[int], list[int], int]]:
        """The parts of inlines that these traces lie on, as odbind's ranges, with their lengths."""
        for row in range(start // self._width, (stop - 1) // self._width + 1):
            left = max(start - row * self._width, 0)
            right = min(stop - row * self._width, self._width)
            inline = self._inlines[0] + row * self._inlines[2]
            first, _, step = self._crosslines
            crosslines = [first + left * step, first + (right - 1) * step, step]
            yield [inline, inline, self._inlines[2]], crosslines, right - left

    def _has_traces(self, inline: int, crosslines: list[int]) -> bool:
        for crossline in range(crosslines[0], crosslines[1] + 1, crosslines[2]):
            with suppress(IndexError):
                return bool(self.data.trace_index(inline, crossline) >= 0)
        return False


class Line(Stored):
    """Its traces' numbers stand as crosslines."""

    group = SEISMIC_2D

    def __init__(self, survey: Home, data: Any, component: int, name: str, whole: Reader) -> None:
        self._whole = whole
        layers, self._places = whole(name)
        super().__init__(survey, data, component, self._places["twt" if data.zistime else "depth"])
        self.name, self.shape = name, layers[0].shape

    def read(self, start: int, stop: int) -> Traces:
        samples = self._whole(self.name)[0][self.component][start:stop]
        return Traces(samples.copy(), self._starts(stop - start))

    def geometry(self) -> Geometry:
        numbers, x, y = (self._places[key] for key in ("trc", "x", "y"))
        return Geometry(0 * numbers, numbers, x, y, self._starts(len(x)))

    def create(self, name: str, components: list[str]) -> Any:
        zistime = self.units == TIME
        return self.data.create(self.survey.bound, name, components, "CBVS", zistime, True)

    def put(self, made: Any, layers: Layers) -> None:
        first, _, step = self._z
        z = [first, first + (self.shape[1] - 0.75) * step, step]  # odbind rounds the count down.
        places = self._places | {"twt": z, "depth": z}
        made.putdata(self.name, (layers(self.shape[0]), places), False, True)

    def _keep(self, numbers: Array) -> None:
        along = [key for key in ("trc", "ref", "x", "y") if key in self._places]
        self._places = self._places | {key: self._places[key][numbers] for key in along}


def numbers_in(span: list[int]) -> Array:
    return np.arange(span[0], span[1] + 1, span[2], dtype=np.int32)


def lines_of(survey: Home, data: Any, component: int, names: list[str]) -> list[Line]:
    """The named lines. They share a cache of the last line read, which must not outlive odbind."""
    whole = lru_cache(maxsize=1)(partial(_whole_line, data))
    return [Line(survey, data, component, name, whole) for name in names]


def _whole_line(data: Any, name: str) -> tuple[list[Array], dict[str, Any]]:
    """Read a whole line, since odbind cannot read part of one."""
    try:
        return data.getdata(name)
    except ValueError as error:
        raise InputError(f"OpendTect cannot read the line {name!r}: {error}") from None


def _count(span: list[Any]) -> int:
    first, last, step = span
    return round(float((last - first) / step)) + 1
