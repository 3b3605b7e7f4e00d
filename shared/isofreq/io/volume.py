"""What is needed of seismic data, wherever they are stored."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.catalog import Units

CHUNK_SAMPLES = 400_000
"""Samples read at a time. This keeps memory use independent of the volume's size."""
NOWHERE = -(2**31)
"""The inline of a trace that only pads a cube."""
_PART = 100_000
"""Traces whose positions are worked on at once."""
_GAP = 12
"""A gap of up to this many unwanted traces is read through, which is quicker than seeking."""
_STEPS_TRIED = 20
_LAYERS_AT_ONCE = 4
"""A job with more outputs gets shorter runs of traces."""
_MAX_VALUES = 16_000_000
"""The most output values, over all layers, for one trace."""


class Traces(NamedTuple):
    samples: Array
    """Floats, (trace, sample)."""
    start: Array
    """The time of each trace's first sample, in library units."""

    @property
    def live(self) -> Array:
        """Which traces have a sample that is defined and not zero."""
        middle = self.samples[:, self.samples.shape[1] // 2]
        live = (middle != 0) & is_defined(middle)  # That settles it for most.
        rest = self.samples[~live]
        live[~live] = ((rest != 0) & is_defined(rest)).any(axis=1)
        return live


class Geometry(NamedTuple):
    """Where each trace lies. What the data do not give is 0.

    There may be many millions, so what takes memory for each is done a part at a time.
    """

    inline: Array
    crossline: Array
    x: Array
    y: Array
    start: Array
    """The time of its first sample, in library units."""

    @property
    def numbered(self) -> Array:
        """Which traces have line numbers, and so are not padding."""
        return self.inline != NOWHERE

    @property
    def has_inlines(self) -> bool:
        """A 2-D line has only trace numbers, which stand as the crosslines of inline 0."""
        return bool(self.inline.any(where=self.numbered))

    def part(self, traces: slice | Array) -> "Geometry":
        return Geometry(*(column[traces] for column in self))

    def parts(self) -> Iterator[slice]:
        return (slice(at, at + _PART) for at in range(0, len(self.inline), _PART))

    def keys(self) -> Array:
        """One number for each position, which sorts by inline and then by crossline."""
        keys = self.inline.astype(np.int64)
        keys <<= 32
        keys += self.crossline
        return keys

    def lines(self, picked: Array | None = None) -> "tuple[Lines, Lines]":
        """The inlines and the crosslines that have a numbered trace, or a picked one."""

        def among(numbers: Array) -> Lines:
            found = [
                np.unique_counts(
                    numbers[part][self.part(part).numbered if picked is None else picked[part]]
                )
                for part in self.parts()
            ]
            lines, places = np.unique_inverse(np.concatenate([each.values for each in found]))
            counts = np.bincount(places, np.concatenate([each.counts for each in found]))
            return Lines(lines.astype(np.int64), counts.astype(np.int64))

        return among(self.inline), among(self.crossline)

    def position_count(self) -> int:
        """How many different positions the numbered traces have."""
        keys = self.keys()
        keys.sort()
        return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(self.numbered.all())


class Lines(NamedTuple):
    """The inlines of a volume, or its crosslines."""

    numbers: Array
    """Ascending."""
    counts: Array
    """The traces on each."""

    @property
    def step(self) -> int:
        """The step between line numbers that gives the most traces a neighbour. A stray line cannot
        change it."""
        gaps = np.concatenate([self.numbers[n:] - self.numbers[:-n] for n in (1, 2)])
        steps, times = np.unique_counts(gaps)
        common = np.sort(steps[np.argsort(-times, kind="stable")[:_STEPS_TRIED]])
        return max(common.tolist(), key=self._neighbours_at, default=1)

    @property
    def on_step(self) -> Array:
        """Which lines lie on the grid that most traces lie on."""
        places = np.unique_inverse(self.numbers % self.step).inverse_indices
        return places == np.bincount(places, self.counts).argmax()

    def _neighbours_at(self, step: int) -> int:
        _, here, there = np.intersect1d(self.numbers + step, self.numbers, True, True)
        return int(np.minimum(self.counts[here], self.counts[there]).sum())


class Volume:
    """Equally long traces, numbered from 0: a file, an array, or a survey's data."""

    name: str
    dt: float
    units: Units
    shape: tuple[int, int]
    """Traces, and samples to a trace."""
    grid: tuple[int, ...] | None = None
    """If it is an array, the sizes of its axes but the vertical one."""
    states_units = True
    """A bare array does not say whether it is in time or in depth."""
    travels = False
    """Whether it can be read from any thread, and be sent to another machine."""

    def read(self, start: int, stop: int) -> Traces:
        raise NotImplementedError

    def geometry(self) -> Geometry:
        raise NotImplementedError

    def facts(self) -> dict[str, str]:
        """How it is stored, for ``isofreq info``."""
        raise NotImplementedError

    def flags(self) -> list[str]:
        """The command-line arguments that open it."""
        return [self.name]

    def files(self) -> list[Path]:
        """The files that hold it, which must never be overwritten."""
        return []

    def holds(self) -> tuple[str, str]:
        """The attribute that its samples are and their unit, if it says so."""
        return "", ""

    def header(self, name: str) -> Array | None:
        """Each trace's "cdp" or "offset", if it has those."""
        return None

    def xy_unit(self) -> str:
        """One of "m", "ft", "degrees" and "arcseconds"; empty if it does not say."""
        return ""

    def looks_unstacked(self) -> bool:
        """Whether its headers suggest gathers. This is asked of data with no line numbers."""
        return False

    def near_inlines(self, first: float, last: float, rim: int) -> "Volume":
        """A smaller volume with these inlines and ``rim`` more on each side, if that is quick to
        find."""
        return self

    def stored_horizon(self, name: str, geometry: Geometry) -> Array | None:
        """On each trace, the z of a horizon that is stored with it. Only surveys have any."""
        return None


def chunks(shape: tuple[int, int], layers: int = 1, least: int = 1) -> list[range]:
    """Runs of traces that are small enough to hold, but no shorter than ``least``."""
    count, samples = shape
    if samples * layers > _MAX_VALUES:
        raise InputError(
            f"{layers:,} outputs of {samples:,} samples are too many for one run: ask for at most "
            f"{_MAX_VALUES // samples:,} at a time"
        )
    size = max(CHUNK_SAMPLES // samples // -(-layers // _LAYERS_AT_ONCE), least, 1)
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def runs_in(numbers: Array, gap: int = 1) -> list[Array]:
    """Split trace numbers into runs, wherever they fall, repeat, or rise by more than ``gap``."""
    steps = np.diff(numbers)
    return np.split(numbers, np.flatnonzero((steps < 1) | (steps > gap)) + 1)


def read_some(volume: Volume, numbers: Array) -> Traces:
    """Traces by number, in the order given. To read through a short gap is quicker than to stop."""
    pieces = []
    for run in runs_in(numbers, _GAP):
        span = volume.read(int(run[0]), int(run[-1]) + 1)
        is_whole = len(span.start) == len(run)
        pieces.append(span if is_whole else Traces(*(each[run - run[0]] for each in span)))
    return (
        pieces[0] if len(pieces) == 1 else Traces(*map(np.concatenate, zip(*pieces, strict=True)))
    )
