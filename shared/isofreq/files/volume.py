"""What the commands need of seismic data, wherever it is stored."""

from typing import NamedTuple, Protocol

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import Units

CHUNK_SAMPLES = 400_000
"""Volumes are read about so many samples at a time, which keeps memory flat."""
_MAX_VALUES = 16_000_000
"""Output samples to one trace."""


class Traces(NamedTuple):
    samples: Array
    """Float32 (trace, sample)."""
    start: Array
    """The time of each trace's first sample, in library units."""


class Geometry(NamedTuple):
    """Where each trace lies. What the data do not give is 0."""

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

    def position_count(self) -> int:
        """How many different positions the numbered traces have."""
        keys = (self.inline.astype(np.int64) << 32) + self.crossline
        keys = np.sort(keys[self.numbered])
        return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(len(keys))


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

    def read(self, start: int, stop: int) -> Traces: ...
    def geometry(self) -> Geometry: ...
    def facts(self) -> dict[str, str]:
        """How it is stored, for ``isofreq info``."""


def chunks(volume: Volume, layers: int = 1) -> list[range]:
    """Runs of traces to work on. They depend on the job alone, not on the number of cores."""
    count, samples = volume.shape
    if samples * layers > _MAX_VALUES:
        raise InputError(
            f"{layers:,} outputs of {samples:,} samples are too many for one run: ask for at most "
            f"{_MAX_VALUES // samples:,} at a time"
        )
    size = max(CHUNK_SAMPLES // samples // max(layers // 16, 1), 1)
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def read_some(volume: Volume, numbers: Array) -> Traces:
    """Traces by number, in the order given, read in as few runs as they allow."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1)
    pieces = [volume.read(int(run[0]), int(run[-1]) + 1) for run in runs]
    return Traces(*(np.concatenate(part) for part in zip(*pieces, strict=True)))


def spread_sample(volume: Volume, count: int) -> Traces:
    """Up to so many traces from all over the volume, the same ones every time."""
    total = volume.shape[0]
    count = min(count, total, max(50 * CHUNK_SAMPLES // volume.shape[1], 1))
    # One at random from each stretch: a fixed stride could fall on one crossline throughout.
    edges = np.arange(count + 1) * total // count
    return read_some(volume, np.random.default_rng(0).integers(edges[:-1], edges[1:]))
