"""What the commands need of seismic data, wherever it is stored."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from isofreq.basics.arrays import Array, is_defined
from isofreq.basics.errors import InputError
from isofreq.catalog import Units

CHUNK_SAMPLES = 400_000
"""Volumes are read about so many samples at a time, which keeps memory flat."""
_PART, _GAP = 100_000, 12
_MAX_VALUES = 16_000_000
"""Output samples to one trace."""


class Traces(NamedTuple):
    samples: Array
    """Float32 (trace, sample)."""
    start: Array
    """The time of each trace's first sample, in library units."""

    @property
    def live(self) -> Array:
        """Which traces have a sample that is defined and not zero."""
        return ((self.samples != 0) & is_defined(self.samples)).any(axis=1)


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
        """Which traces have line numbers. Those that pad a cube may not."""
        return (self.inline != 0) | (self.crossline != 0)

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

    def lines(self, picked: Array | None = None) -> tuple[Array, Array]:
        """The inlines and the crosslines that have a numbered trace, or a picked one."""
        inlines = crosslines = np.empty(0, np.int64)
        for part in self.parts():
            chosen = self.part(part).numbered if picked is None else picked[part]
            inlines = np.union1d(inlines, self.inline[part][chosen])
            crosslines = np.union1d(crosslines, self.crossline[part][chosen])
        return inlines, crosslines

    def extent(self) -> list[tuple[int, int]]:
        return [(int(each[0]), int(each[-1])) if each.size else (0, 0) for each in self.lines()]

    def line_steps(self) -> list[int]:
        return [max(int(np.gcd.reduce(np.diff(each))), 1) for each in self.lines()]

    def position_count(self) -> int:
        """How many different positions the numbered traces have."""
        keys = self.keys()
        keys.sort()
        return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(len(keys)) - (not keys.all())


class Volume(Protocol):
    """Equally long traces, numbered from 0."""

    @property
    def name(self) -> str: ...
    @property
    def dt(self) -> float: ...
    @property
    def units(self) -> Units: ...
    @property
    def shape(self) -> tuple[int, int]:
        """Traces, and samples to a trace."""

    @property
    def travels(self) -> bool:
        """Whether it can be sent to another process, and read there."""

    def read(self, start: int, stop: int) -> Traces: ...
    def geometry(self) -> Geometry: ...
    def looks_unstacked(self) -> bool:
        """Whether its headers speak of gathers, for data with no line numbers to tell by."""

    def facts(self) -> dict[str, str]:
        """How it is stored, for ``isofreq info``."""


def chunks(volume: Volume, layers: int = 1, least: int = 1) -> list[range]:
    """Runs of traces that are small enough to hold, but no shorter than ``least``."""
    count, samples = volume.shape
    if samples * layers > _MAX_VALUES:
        raise InputError(
            f"{layers:,} outputs of {samples:,} samples are too many for one run: ask for at most "
            f"{_MAX_VALUES // samples:,} at a time"
        )
    size = max(CHUNK_SAMPLES // samples // max(layers // 16, 1), least, 1)
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def runs_in(numbers: Array, gap: int = 1) -> list[Array]:
    """Cut where the numbers do not rise, or rise by more than ``gap``."""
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


def spread_sample(volume: Volume, count: int) -> Traces:
    return read_some(volume, spread_numbers(volume, count))


def spread_numbers(volume: Volume, count: int) -> Array:
    """Up to so many traces from all over the volume, the same ones every time."""
    total = volume.shape[0]
    count = min(count, total, max(50 * CHUNK_SAMPLES // volume.shape[1], 1))
    # One at random from each stretch: a fixed stride could fall on one crossline throughout.
    edges = np.arange(count + 1) * total // count
    return np.random.default_rng(0).integers(edges[:-1], edges[1:])
