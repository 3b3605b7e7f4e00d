"""The one model of a volume. Whatever holds the traces, the rest of the package sees this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Units
from isofreq.engine import Recipe
from isofreq.engine.inputs import absolute_index
from isofreq.engine.program import Keep, Windows
from isofreq.io.volume import Geometry, Traces, Volume, chunks, read_some
from isofreq.io.volumes.neighbourhood import Block, Neighbourhood

_RIM = 10
"""Extra inlines kept on each side of a part, enough for the widest step-out."""
_LINES_AT_ONCE = 4
"""Lines in a run, for jobs that must recompute the neighbours at each run's edges."""
_MOST_VALUES = 24_000_000
"""The most values in such a run."""


class Cut(NamedTuple):
    """The samples kept of each trace: ``length`` of them, from the first at or below ``top``."""

    length: int
    top: float | None = None
    """None keeps whole traces."""

    def skipped(self, start: Array, dt: float) -> Array:
        """Samples above the first one kept, in traces that start at these times."""
        if self.top is None:
            return np.zeros(len(start), np.int64)
        return np.ceil((self.top - start) / dt - 1e-4).astype(np.int64)

    def columns(self, start: Array, dt: float) -> Array:
        """(trace, kept sample): its place in its trace, which may lie outside that."""
        return self.skipped(start, dt)[:, None] + np.arange(self.length)

    def of(self, traces: Traces, dt: float) -> Traces:
        """Outside a trace, samples are undefined."""
        if self.top is None:
            return traces
        columns, last = self.columns(traces.start, dt), traces.samples.shape[1] - 1
        samples = np.take_along_axis(traces.samples, columns.clip(0, last), axis=1)
        inside = (columns >= 0) & (columns <= last)
        return Traces(np.where(inside, samples, np.nan), traces.start + dt * columns[:, 0])


class Piece(NamedTuple):
    """A run of traces to compute, in a form that another thread or machine can take."""

    run: range
    """Their places among the traces that were chosen."""
    block: Block
    source: Volume | Traces
    """A volume that can be read where the work is done, or else the block's traces."""
    cut: Cut

    def read(self) -> Traces:
        if isinstance(self.source, Traces):
            return self.source
        return read_some(self.source, self.block.numbers)

    def layers(
        self, recipe: Recipe, traces: Traces, keep: Keep | None = None, *, typed: bool = False
    ) -> Array:
        """(layer, result, sample), in library units or in those that people read."""
        engine, dt = recipe.engine(), recipe.job.dt
        run = engine.run_typed if typed else engine.run
        first = absolute_index(traces.start, dt)
        if keep is not None:
            return run(traces.samples, first, keep, self.block.around)
        keep = Windows(self.cut.skipped(traces.start[self.block.own], dt), self.cut.length)
        layers = run(traces.samples, first, keep, self.block.around)
        self.blank_outside(layers, traces, dt)
        return layers

    def blank_outside(self, values: Array, traces: Traces, dt: float) -> None:
        """Make (..., result, kept sample) undefined before a trace starts and after it ends."""
        if self.cut.top is not None:
            columns = self.cut.columns(traces.start[self.block.own], dt)
            values[..., (columns < 0) | (columns >= traces.samples.shape[1])] = np.nan


@dataclass(frozen=True, eq=False, repr=False)
class Seismic:
    """Seismic data of any size, opened but not read, or a part of them.

    A part keeps the traces and samples around it within reach, so its results are those of the
    whole.
    """

    volume: Volume
    neighbourhood: Neighbourhood
    cut: Cut
    numbers: Array | None = None
    """The volume's traces that were chosen; None for all."""
    parent: "Seismic | None" = None
    part_flags: Sequence[str] = ()

    @classmethod
    def of(cls, volume: Volume) -> "Seismic":
        return cls(volume, Neighbourhood(volume), Cut(volume.shape[1]))

    def __repr__(self) -> str:
        traces, samples = self.shape
        interval = self.units.label_z(self.dt)
        return f"<{self.name}: {traces:,} traces of {samples:,} samples at {interval}>"

    @property
    def name(self) -> str:
        return self.volume.name

    @property
    def dt(self) -> float:
        return self.volume.dt

    @property
    def units(self) -> Units:
        return self.volume.units

    @property
    def shape(self) -> tuple[int, int]:
        return self.volume.shape[0] if self.numbers is None else len(self.numbers), self.cut.length

    @property
    def whole(self) -> "Seismic":
        return self.parent or self

    @property
    def geometry(self) -> Geometry:
        """Of all the volume's traces, chosen or not."""
        return self.neighbourhood.geometry

    @cached_property
    def placed(self) -> Array:
        """Which of the volume's traces were chosen and have line numbers."""
        if self.numbers is None:
            return self.geometry.numbered
        chosen = np.zeros(self.volume.shape[0], bool)
        chosen[self.numbers] = True
        return chosen & self.geometry.numbered

    @cached_property
    def starts(self) -> tuple[float, float]:
        """The earliest and the latest time at which a chosen trace's kept samples start."""
        start = self.geometry.start if self.numbers is None else self.geometry.start[self.numbers]
        if self.cut.top is not None:
            start = np.unique(start)
            start = start + self.dt * self.cut.skipped(start, self.dt)
        return float(start.min()), float(start.max())

    @property
    def span(self) -> tuple[float, float]:
        """The times of the first and the last sample."""
        return self.starts[0], self.starts[1] + self.dt * (self.cut.length - 1)

    def part(self, inlines: Any = None, crosslines: Any = None, span: Any = None) -> "Seismic":
        """A part of the data. Each argument is (first, last), inclusive, or None for all."""
        given = {"--inlines": inlines, "--crosslines": crosslines, "--range": span}
        ends = {flag: ends_of(flag, pair) for flag, pair in given.items() if pair is not None}
        if not ends:
            return self
        part = self
        if "--inlines" in ends and self.parent is None:
            narrow = self.volume.near_inlines(*ends["--inlines"], _RIM)
            part = self if narrow is self.volume else Seismic.of(narrow)
        for name in ("inline", "crossline"):
            if f"--{name}s" in ends:
                part = part._on_lines(name, *ends[f"--{name}s"])
        if "--range" in ends:
            part = part._between(*ends["--range"])
            ends["--range"] = 1000 * ends["--range"][0], 1000 * ends["--range"][1]
        words = [w for flag, (low, high) in ends.items() for w in (flag, f"{low:.10g},{high:.10g}")]
        return replace(part, parent=self.whole, part_flags=(*self.part_flags, *words))

    def only(self, numbers: Array) -> "Seismic":
        """These traces of the volume, in this order."""
        return replace(self, numbers=numbers, parent=self.whole)

    def numbers_in(self, run: range) -> Array:
        if self.numbers is None:
            return np.arange(run.start, run.stop)
        return self.numbers[run.start : run.stop]

    def read(self, numbers: Array) -> Traces:
        return self.cut.of(read_some(self.volume, numbers), self.dt)

    def runs(self, recipe: Recipe) -> list[range]:
        """Runs of traces to work on. They depend on the job alone, not on the number of cores."""
        job, least, samples = recipe.job, 1, self.volume.shape[1]
        if recipe.engine().repeats_work:
            lines = _LINES_AT_ONCE * self.neighbourhood.line_length(job.stepout)
            least = min(lines, _MOST_VALUES // (samples * (len(job.layers) + 3)))
        return chunks((self.shape[0], samples), len(job.layers), least)

    def pieces(
        self, runs: Sequence[range], stepout: tuple[int, int], wanted: Array | None = None
    ) -> Iterator[Piece]:
        """``wanted`` tells which of the volume's traces are not to be skipped."""
        for run in runs:
            numbers = self.numbers_in(run)
            numbers = numbers if wanted is None else numbers[wanted[numbers]]
            block = self.neighbourhood.block(numbers, stepout)
            source = self.volume if self.volume.travels else read_some(self.volume, block.numbers)
            yield Piece(run, block, source, self.cut)

    def _on_lines(self, name: str, low: float, high: float) -> "Seismic":
        lines = getattr(self.geometry, name)
        numbers = np.flatnonzero(self.placed & (lines >= low) & (lines <= high))
        if not numbers.size:
            held = np.unique(lines[self.placed])
            owner = self.name if self.numbers is None else f"the chosen part of {self.name}"
            message = (
                f"there is no {name} {low:g}{f' to {high:g}' * (high > low)}: {owner} has "
                f"{held[0]} to {held[-1]}"
            )
            if 0 < (after := int(np.searchsorted(held, low))) < len(held):
                message += f", and the nearest are {held[after - 1]} and {held[after]}"
            raise InputError(message)
        return self.only(numbers)

    def _between(self, low: float, high: float) -> "Seismic":
        first, last = self.span
        top = first + self.dt * max(np.ceil((low - first) / self.dt - 1e-4), 0)
        length = int(np.floor((min(high, last) - top) / self.dt + 1e-4)) + 1
        if length < 1:
            show = self.units.show_z
            raise InputError(
                f"--range is {show(low)} to {show(high)}, and holds no sample of the traces, "
                f"{show(first)} to {show(last)}"
            )
        return replace(self, cut=Cut(length, float(top)))


def ends_of(flag: str, pair: Any) -> tuple[float, float]:
    """A range's first and last value. A single number is both."""
    try:
        low, high = map(float, np.broadcast_to(pair, 2))
    except (TypeError, ValueError):
        low = high = np.nan
    if not -np.inf < low <= high < np.inf:
        raise InputError(f"{flag} must be two numbers, the lower one first")
    return low, high
