"""Where a volume is sliced: at a time, along a horizon, or in proportion between two."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.io.volume import read_some
from isofreq.io.volumes.levels import Level
from isofreq.io.volumes.sampling import sampled_numbers
from isofreq.io.volumes.seismic import Seismic

STATISTICS = ("mean", "rms", "max")
MAX_SLICES = 200
_NEARBY_TRACES = 200
_NEARBY = 0.16
"""Seconds above and below the slices in which their spectrum is taken."""


class Window(NamedTuple):
    """What is taken at a surface. Lengths are in library units."""

    above: float = 0.0
    below: float = 0.0
    statistic: str = "mean"
    snap: bool = False
    """Whether the nearest sample is taken, rather than a value between two."""


@dataclass(frozen=True)
class Surfaces:
    """``count`` slices, of which the first is ``top`` and the last ``base``. With a base and a
    count of 1, the window runs from the top down to the base."""

    seismic: Seismic
    top: Level
    base: Level | None = None
    count: int = 1
    offset: float = 0.0
    window: Window = Window()  # noqa: RUF009 (a tuple)

    def __post_init__(self) -> None:
        self.seismic.neighbourhood.check_stacked("a map")
        if self.count not in range(1, MAX_SLICES + 1):
            raise InputError(f"--slices {self.count} is not allowed: use 1 to {MAX_SLICES}")
        if self.count > 1 and self.base is None:
            raise InputError("--base and --slices go together: give the base too")
        if self.window.statistic not in STATISTICS:
            raise InputError(
                f"there is no statistic {self.window.statistic!r}: use mean, rms or max"
            )
        show, length = (
            self.seismic.units.show_z,
            self.seismic.dt * (self.seismic.volume.shape[1] - 1),
        )
        for side in (side for side in self.window[:2] if not 0 <= side <= length):
            raise InputError(
                f"a window of {show(side)} to one side is not allowed: use 0 to {show(length)}"
            )
        if self.base and not (self.base.z >= self.top.z).any():
            raise InputError(
                f"the base, {self.base.name}, is nowhere below the top, {self.top.name}: swap them"
            )
        first, last = self.seismic.span
        if not np.isfinite(self.offset):
            raise InputError(f"--offset {self.offset} is not allowed: give a number")
        for role, level in (("horizon", self.top), ("base", self.base)):
            if level is None:
                continue
            z = level.z[self.seismic.placed] + self.offset
            if np.isnan(z).all():
                raise InputError(f"{level.name} has no pick on the traces that were chosen")
            if not ((z >= first - 1e-9) & (z <= last + 1e-9)).any():
                ends = dict.fromkeys(show(f(z).round(8)) for f in (np.nanmin, np.nanmax))
                cure = (
                    f"check --offset, and {level.cure(role)}" if self.offset else level.cure(role)
                )
                top, bottom = self.seismic.whole.span
                if self.seismic.cut.top is not None and ((z >= top) & (z <= bottom)).any():
                    cure = "widen --range"
                raise InputError(
                    f"the slice, {' to '.join(ends)}, misses the traces, {show(first)} to "
                    f"{show(last)}: {cure}"
                )

    @property
    def is_interval(self) -> bool:
        return self.base is not None and self.count == 1

    def z(self, which: int, traces: slice | Array) -> Array:
        """Undefined where either horizon is, and where they cross."""
        z = self.top.z[traces]
        if self.base:
            z = z + self.thickness(traces) * (which / max(self.count - 1, 1))
        return np.where(self.seismic.placed[traces], z + self.offset, np.nan)

    def thickness(self, traces: slice | Array) -> Array:
        """From the top down to the base."""
        thickness = (self.base or self.top).z[traces] - self.top.z[traces]
        return np.where(thickness >= 0, thickness, np.nan)

    @cached_property
    def picked(self) -> Array:
        """Which of the volume's traces have a z."""
        parts = self.seismic.geometry.parts()
        return np.concatenate([~np.isnan(self.z(0, part)) for part in parts])

    def nearby(self) -> Array:
        """Some of the traces that the slices meet, tapered to a third of a second about them."""
        met = sampled_numbers(self.seismic, _NEARBY_TRACES, self.picked)
        traces, dt, top = read_some(self.seismic.volume, met), self.seismic.dt, self.z(0, met)
        times = traces.start[:, None] + dt * np.arange(traces.samples.shape[1])
        beyond = times - times.clip(top[:, None], (top + self.thickness(met))[:, None])
        taper = np.cos(np.pi / 2 * np.clip(beyond / max(_NEARBY, 40 * dt), -1, 1)) ** 2
        order = np.argsort(self.seismic.geometry.part(met).keys())
        return (np.where(is_defined(traces.samples), traces.samples, 0) * taper)[order]

    def files(self) -> list[Path]:
        """The horizon files that were read, which must never be overwritten."""
        horizons = [*self.top.files(), *(self.base.files() if self.base else [])]
        return [*self.seismic.volume.files(), *horizons]

    def flags(self) -> list[str]:
        """The command's flags for these slices."""
        words = self.top.flags("horizon") + (self.base.flags("base") if self.base else [])
        words += ["--slices", str(self.count)] * (self.count > 1)
        lengths = {
            "--offset": self.offset,
            "--above": self.window.above,
            "--below": self.window.below,
        }
        words += [w for flag, z in lengths.items() if z for w in (flag, f"{1000 * z:.10g}")]
        words += ["--statistic", self.window.statistic] * (self.window.statistic != "mean")
        return words + ["--snap"] * self.window.snap

    def title(self, which: int | None = None) -> str:
        """The title of one slice, or of them all."""
        unit, (above, below, statistic, _) = self.seismic.units.z, self.window
        if self.base and self.is_interval:
            title = f"{statistic} from {self.top.name} to {self.base.name}"
        elif self.base:
            number = f"{self.count} slices"
            if which is not None:
                number = f"slice {which + 1:0{len(str(self.count))}} of {self.count}"
            title = f"{number} from {self.top.name} to {self.base.name}"
        else:
            title = f"{'at' if self.top.is_flat else 'along'} {self.top.name}"
        if self.offset:
            title += f" {1000 * self.offset:+g} {unit}"
        if above != below or (above and self.is_interval):
            title += " with" if self.is_interval else f" {statistic} of"
            title += f" {1000 * above:g} {unit} above and {1000 * below:g} {unit} below"
        elif above:
            title += f" {statistic} of {2000 * above:g} {unit}"
        return title
