"""Where a volume's traces lie, and which are each one's neighbours. That goes by line numbers
alone, so the order in which traces are stored changes nothing."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog.stepout import ALONE, offsets
from isofreq.io.positions import Positions
from isofreq.io.volume import NOWHERE, Geometry, Lines, Volume, chunks, read_some

_NAMED = 5
"""The most stray lines that a warning lists."""


class Block(NamedTuple):
    """The traces that a job must read for some results."""

    numbers: Array
    around: Array
    """For each result, the indices of its neighbours among the traces read, in the engine's
    order."""

    @property
    def own(self) -> Array:
        """Each result's own trace, among those read."""
        return self.around[:, self.around.shape[1] // 2]


class Neighbourhood:
    """Nothing is read until it is needed."""

    def __init__(self, volume: Volume) -> None:
        self._volume = volume

    @cached_property
    def is_counted(self) -> bool:
        """Whether it is a line that does not number its traces."""
        return not (self._stored.crossline.any() or np.ptp(self._stored.inline))

    @cached_property
    def geometry(self) -> Geometry:
        """Each trace's position. An unnumbered line's traces become crosslines from 1, and padding
        gets the inline ``NOWHERE``."""
        stored = self._stored
        if self.is_counted:
            return stored._replace(crossline=np.arange(1, len(stored.x) + 1, dtype=np.int32))
        at_zero = (stored.inline == 0) & (stored.crossline == 0)
        if at_zero.any():
            padding = self._padding(np.flatnonzero(at_zero), stored.lines(~at_zero))
            stored = stored._replace(inline=stored.inline.astype(np.int32))
            stored.inline[padding] = NOWHERE
        return stored

    @cached_property
    def lines(self) -> tuple[Lines, Lines]:
        return self.geometry.lines()

    @cached_property
    def is_stacked(self) -> bool:
        if self.geometry.position_count() < np.count_nonzero(self.geometry.numbered):
            return False
        return not (self.is_counted and self._volume.looks_unstacked())

    def check_stacked(self, need: str) -> None:
        if not self.is_stacked:
            labels = "--inline-byte and --crossline-byte" if self._volume.files() else "its labels"
            raise InputError(
                f"{self._volume.name} has several traces to a position, and {need} needs one: "
                f"stack it, or check {labels}"
            )

    def fitted(self, stepout: tuple[int, int]) -> tuple[int, int]:
        """The step-out to use. On a single inline or crossline, it runs along that line."""
        if stepout == ALONE:
            return stepout
        self.check_stacked("a step-out")
        for name, lines in zip(("inline", "crossline"), self.lines, strict=True):
            if len(stray := lines.numbers[~lines.on_step]):
                listed = ", ".join(map(str, stray[:_NAMED])) + ", ..." * (len(stray) > _NAMED)
                warn(
                    f"{name}s go in steps of {lines.step}, except for {listed}: traces there and "
                    f"beside it lack neighbours on other {name}s"
                )
        inlines, crosslines = (len(each.numbers) > 1 for each in self.lines)
        if inlines and crosslines:
            return stepout
        return (stepout[0] or stepout[1], 0) if inlines else (0, stepout[1] or stepout[0])

    def block(self, numbers: Array, stepout: tuple[int, int]) -> Block:
        if stepout == ALONE:
            return Block(numbers, np.arange(len(numbers))[:, None])
        here = self.geometry.part(numbers)
        down, across = (np.array(offsets(stepout), np.int64) * self.steps).T
        traces = self._positions.traces_at(
            here.inline[:, None] + down, here.crossline[:, None] + across
        )
        traces[~here.numbered] = -1
        traces[:, len(down) // 2] = numbers
        needed = np.unique(traces[traces >= 0])
        return Block(
            needed, np.where(traces >= 0, np.searchsorted(needed, traces), -1).astype(np.int32)
        )

    def line_length(self, stepout: tuple[int, int]) -> int:
        """The typical distance, in stored traces, from a trace to its farthest neighbour."""
        some = np.unique(np.linspace(0, self._volume.shape[0] - 1, 99).astype(int))
        block = self.block(some, stepout)
        distances = np.abs(block.numbers[block.around] - some[:, None]) * (block.around >= 0)
        return int(np.median(distances.max(axis=1)))

    @cached_property
    def steps(self) -> list[int]:
        return [each.step for each in self.lines]

    @cached_property
    def _stored(self) -> Geometry:
        return self._volume.geometry()

    @cached_property
    def _positions(self) -> Positions:
        return Positions(self.geometry)

    def _padding(self, at_zero: Array, others: tuple[Lines, Lines]) -> Array:
        """Which traces at (0, 0) are only padding. A real trace may lie there if the lines reach
        0."""
        is_reached = all(np.abs(each.numbers).min() <= each.step for each in others)
        if is_reached and len(at_zero) == 1:
            return at_zero[:0]
        live = np.concatenate(
            [
                read_some(self._volume, at_zero[run.start : run.stop]).live
                for run in chunks((len(at_zero), self._volume.shape[1]))
            ]
        )
        if is_reached and live.sum() <= 1:
            return np.delete(at_zero, live.argmax())
        if live.any():
            warn(
                f"{live.sum():,} live traces of {self._volume.name} have no line numbers: they "
                "have no neighbours, and are left out of maps"
            )
        return at_zero
