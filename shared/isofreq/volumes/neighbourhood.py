"""Which traces a job must read for some results. Neighbours go by line numbers, not by order."""

from typing import NamedTuple

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.catalog.stepout import offsets
from isofreq.engine import Engine
from isofreq.engine.inputs import absolute_index
from isofreq.engine.program import Keep
from isofreq.files.positions import Positions
from isofreq.files.volume import Geometry, Traces


class Block(NamedTuple):
    numbers: Array
    """The traces to read."""
    around: Array
    """(result, spread): places among those, as the engine takes them."""

    @classmethod
    def alone(cls, numbers: Array) -> "Block":
        return cls(numbers, np.arange(len(numbers))[:, None])

    @property
    def own(self) -> Array:
        """Each result's own trace, among those read."""
        return self.around[:, self.around.shape[1] // 2]

    def layers(self, engine: Engine, traces: Traces, keep: Keep = slice(None)) -> Array:
        """(layer, result, sample), in the units that people read."""
        first = absolute_index(traces.start, engine.job.dt)
        return engine.run_typed(traces.samples, first, keep, self.around)


class Neighbourhood:
    """The geometry must have one trace to a position."""

    def __init__(self, geometry: Geometry) -> None:
        self._geometry, self._steps = geometry, geometry.line_steps()
        self._positions = Positions(geometry)

    def block(self, numbers: Array, stepout: tuple[int, int]) -> Block:
        here = self._geometry.part(numbers)
        moves = np.array(offsets(stepout), np.int64) * self._steps
        inline, crossline = (
            here.inline[:, None] + moves[:, 0],
            here.crossline[:, None] + moves[:, 1],
        )
        # Traces that only pad a cube all lie at 0, 0, and are nobody's neighbours.
        numbered = ((inline != 0) | (crossline != 0)) & here.numbered[:, None]
        traces = np.where(numbered, self._positions.traces_at(inline, crossline), -1)
        traces[:, len(moves) // 2] = numbers
        needed = np.unique(traces[traces >= 0])
        return Block(
            needed, np.where(traces >= 0, np.searchsorted(needed, traces), -1).astype(np.int32)
        )

    def line_length(self, stepout: tuple[int, int]) -> int:
        """How many traces a typical one lies from its farthest neighbour."""
        some = np.unique(np.linspace(0, len(self._geometry.inline) - 1, 99).astype(int))
        block = self.block(some, stepout)
        distances = np.abs(block.numbers[block.around] - some[:, None]) * (block.around >= 0)
        return int(np.median(distances.max(axis=1)))
