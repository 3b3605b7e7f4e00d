"""Where a volume is sliced: at a time, along a horizon, or in proportion between two."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from isofreq.basics.arrays import Array, is_defined
from isofreq.basics.errors import InputError
from isofreq.files.horizons import HorizonFile
from isofreq.files.volume import read_some
from isofreq.volumes.seismic import Seismic

STATISTICS = ("mean", "rms", "max")
MAX_SLICES = 200


class Level(NamedTuple):
    name: str
    z: Array
    """For each trace in library units; NaN where it is absent."""
    is_flat: bool = False

    @classmethod
    def flat(cls, seismic: Seismic, z: float) -> "Level":
        return cls(seismic.units.show_z(z), np.broadcast_to(float(z), seismic.shape[:1]), True)

    @classmethod
    def read(cls, seismic: Seismic, file: HorizonFile) -> "Level":
        seismic.check_stacked("a map")
        return cls(file.title, file.z_on(seismic.volume, seismic.geometry))


class Window(NamedTuple):
    """What is taken at a surface. Lengths are in library units."""

    above: float = 0.0
    below: float = 0.0
    statistic: str = "mean"
    snap: bool = False
    """Whether the nearest sample is taken, rather than a value between two."""


@dataclass(frozen=True)
class Surfaces:
    """``count`` slices, of which the first is ``top`` and the last ``base``."""

    seismic: Seismic
    top: Level
    base: Level | None = None
    count: int = 1
    offset: float = 0.0
    window: Window = Window()  # noqa: RUF009 (a tuple)

    def __post_init__(self) -> None:
        self.seismic.check_stacked("a map")
        if (self.base is None) != (self.count == 1) or not 1 <= self.count <= MAX_SLICES:
            raise InputError(f"proportional slices need a base, and a count from 2 to {MAX_SLICES}")
        if self.window.statistic not in STATISTICS:
            raise InputError(
                f"there is no statistic {self.window.statistic!r}: use mean, rms or max"
            )
        show, length = self.seismic.units.show_z, self.seismic.dt * (self.seismic.shape[1] - 1)
        for side in (side for side in self.window[:2] if not 0 <= side <= length):
            raise InputError(
                f"a window of {show(side)} to one side is not allowed: use 0 to {show(length)}"
            )
        if self.base and not (self.base.z >= self.top.z).any():
            raise InputError(
                f"the base, {self.base.name}, is nowhere below the top, {self.top.name}: swap them"
            )
        start = self.seismic.geometry.start
        for level in filter(None, (self.top, self.base)):
            z = level.z + (self.offset + 1e-9)
            if not ((z >= start) & (z - (length + 2e-9) <= start)).any():
                cure = "--time" if level.is_flat else "--z-unit and --negate"
                raise InputError(
                    f"the slice, {show(np.nanmin(z).round(8))} to {show(np.nanmax(z).round(8))}, "
                    f"misses the traces, {show(start.min())} to {show(start.max() + length)}: "
                    f"check {cure}"
                )

    def z(self, which: int, traces: slice | Array) -> Array:
        """Undefined where either horizon is, and where they cross."""
        z = self.top.z[traces]
        if self.base:
            thickness = self.base.z[traces] - z
            z = np.where(thickness >= 0, z + thickness * (which / (self.count - 1)), np.nan)
        return np.where(self.seismic.geometry.part(traces).numbered, z + self.offset, np.nan)

    def picked(self) -> Array:
        """Which traces have a z."""
        return np.concatenate(
            [~np.isnan(self.z(0, part)) for part in self.seismic.geometry.parts()]
        )

    def nearby(self) -> Array:
        """Some of the traces that the slices meet, tapered to a third of a second about them."""
        met = np.flatnonzero(self.picked())
        met = met[:: -(-len(met) // 200)]
        traces, dt = read_some(self.seismic.volume, met), self.seismic.dt
        times = traces.start[:, None] + dt * np.arange(self.seismic.shape[1])
        beyond = times - times.clip(self.z(0, met)[:, None], self.z(self.count - 1, met)[:, None])
        taper = np.cos(np.pi / 2 * np.clip(beyond / max(0.16, 40 * dt), -1, 1)) ** 2
        return np.where(is_defined(traces.samples), traces.samples, 0) * taper

    def title(self, which: int | None = None) -> str:
        """Of one slice, or of all."""
        unit, (above, below, statistic, _) = self.seismic.units.z, self.window
        if self.base:
            number = f"{self.count} slices"
            if which is not None:
                number = f"slice {which + 1:0{len(str(self.count))}} of {self.count}"
            title = f"{number} from {self.top.name} to {self.base.name}"
        else:
            title = f"{'at' if self.top.is_flat else 'along'} {self.top.name}"
        if self.offset:
            title += f" {1000 * self.offset:+g} {unit}"
        if above != below:
            title += (
                f" {statistic} of {1000 * above:g} {unit} above and {1000 * below:g} {unit} below"
            )
        elif above:
            title += f" {statistic} of {2000 * above:g} {unit}"
        return title
