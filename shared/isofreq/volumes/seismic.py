"""A volume, with what is worked out about it once."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog.stepout import ALONE
from isofreq.engine import Recipe
from isofreq.files.volume import Geometry, Traces, Volume, chunks, spread_sample
from isofreq.volumes.neighbourhood import Block, Neighbourhood

_SAMPLE = 300
_LINES_AT_ONCE, _MOST_VALUES = 4, 24_000_000


class Seismic:
    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.name, self.dt, self.units, self.shape = (
            volume.name,
            volume.dt,
            volume.units,
            volume.shape,
        )

    def __repr__(self) -> str:
        traces, samples = self.shape
        interval = self.units.show_z(self.dt)
        return f"<{self.name}: {traces:,} traces of {samples:,} samples at {interval}>"

    @cached_property
    def sample(self) -> Traces:
        """The traces that stand for it."""
        return spread_sample(self.volume, _SAMPLE)

    @cached_property
    def geometry(self) -> Geometry:
        """The traces of a line that does not number them are counted from 1, as crosslines."""
        geometry = self.volume.geometry()
        self._is_counted = not (geometry.crossline.any() or np.ptp(geometry.inline))
        counted = np.arange(1, self.shape[0] + 1, dtype=np.int32) if self._is_counted else None
        return geometry if counted is None else geometry._replace(crossline=counted)

    @cached_property
    def is_stacked(self) -> bool:
        if self.geometry.position_count() < np.count_nonzero(self.geometry.numbered):
            return False
        return not (self._is_counted and self.volume.looks_unstacked())

    def check_stacked(self, need: str) -> None:
        if not self.is_stacked:
            raise InputError(
                f"{self.name} has several traces to a position, and {need} needs one: stack it, or "
                "check --inline-byte and --crossline-byte"
            )

    def fitted(self, stepout: tuple[int, int]) -> tuple[int, int]:
        """On a single line, of either kind, a step-out runs along it."""
        if stepout == ALONE:
            return stepout
        self.check_stacked("a step-out")
        inlines, crosslines = (first < last for first, last in self.geometry.extent())
        if inlines and crosslines:
            return stepout
        return (stepout[0] or stepout[1], 0) if inlines else (0, stepout[1] or stepout[0])

    @cached_property
    def _neighbourhood(self) -> Neighbourhood:
        return Neighbourhood(self.geometry)

    def block(self, numbers: Array, stepout: tuple[int, int]) -> Block:
        return (
            Block.alone(numbers)
            if stepout == ALONE
            else self._neighbourhood.block(numbers, stepout)
        )

    def runs(self, recipe: Recipe) -> list[range]:
        """Runs of traces to work on. They depend on the job alone, not on the number of cores."""
        job, least = recipe.job, 1
        if recipe.engine().repeats_work:  # The rim of each run is worked on twice.
            lines = _LINES_AT_ONCE * self._neighbourhood.line_length(job.stepout)
            least = min(lines, _MOST_VALUES // (self.shape[1] * (len(job.layers) + 3)))
        return chunks(self.volume, len(job.layers), least)

    def blocks(self, runs: list[range], stepout: tuple[int, int]) -> Iterator[Block]:
        return (self.block(np.arange(run.start, run.stop), stepout) for run in runs)
