"""One picture on one pair of axes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.ticker import MaxNLocator

from isofreq.base.arrays import Array
from isofreq.plotting.blends import UNDEFINED_COLOUR, Style, blended, ends_of, top_of
from isofreq.plotting.ground import Ground
from isofreq.plotting.legends import ColourBar, Key

_SEISMIC_OPACITY = 0.6
"""Of the strongest peaks and troughs, where they shade an attribute."""
_HORIZON_COLOUR = "#00e5ff"


@dataclass(frozen=True)
class Axis:
    label: str
    values: Array
    """Evenly spaced: the middle of each row or column."""

    @property
    def edges(self) -> tuple[float, float]:
        first, last = float(self.values[0]), float(self.values[-1])
        half = (last - first) / (len(self.values) - 1) / 2 if len(self.values) > 1 else 0.5
        return first - half, last + half

    @property
    def length(self) -> float:
        return abs(self.edges[1] - self.edges[0])

    @property
    def digits(self) -> int:
        """About how many characters its numbers have."""
        decimals = max(math.ceil(1 - math.log10(self.length or 1)), 0) * (not self.is_whole)
        return max(len(f"{edge:.{decimals}f}") for edge in self.edges)

    @property
    def is_whole(self) -> bool:
        return not (np.asarray(self.values) % 1).any()


class HorizonLine(NamedTuple):
    """A line on a section."""

    name: str
    z: Array
    """On each trace, in the unit of the vertical axis; or one value for all."""
    dashes: str = "-"


@dataclass(frozen=True, kw_only=True)
class _Raster:
    """What any map or section may have besides its values."""

    ground: Ground | None = None
    horizons: Sequence[HorizonLine] = ()
    seismic: Array | None = field(default=None, repr=False)
    """(x, y): samples that show through the colours."""


@dataclass(frozen=True)
class Image(_Raster):
    """``values`` is (x, y). ``kind`` is an attribute's name, "seismic", "signed" or "values"."""

    title: str
    values: Array
    x: Axis
    y: Axis
    kind: str = "amplitude"
    unit: str = "amplitude"
    downward: bool = True
    aspect: float | None = None
    """A unit of y over one of x, for a map in true proportions."""
    confidence: Array | None = None
    """From 0 to 1, like ``values``. The picture fades with it."""
    style: Style = Style()  # noqa: RUF009 (a tuple)
    shared: ColourBar | None = None
    """A scale that it has in common with its neighbours."""

    @property
    def remark(self) -> str:
        """What a reader must know, and the legend does not tell."""
        return "" if self.confidence is None else "faded to beige where confidence is low"

    def legend(self) -> ColourBar:
        return self.shared or ColourBar.of(self.values, self.kind, self.unit, self.style)

    def draw(self, axes: Axes, legend: ColourBar) -> None:
        palette = colormaps[legend.palette].with_extremes(bad=UNDEFINED_COLOUR)
        _show(axes, self, self.values.T, cmap=palette, vmin=legend.low, vmax=legend.high)
        if self.confidence is not None:
            veil = np.zeros((*self.values.T.shape, 4)) + to_rgba(UNDEFINED_COLOUR)
            veil[..., 3] = 1 - np.nan_to_num(self.confidence.T).clip(0, 1)
            _show(axes, self, veil)
        _finish(axes, self)


@dataclass(frozen=True)
class Blend(_Raster):
    """Three values, (3, x, y), as one colour. Its other fields are like an image's."""

    title: str
    values: Array
    x: Axis
    y: Axis
    labels: Sequence[str]
    downward: bool = True
    aspect: float | None = None
    style: Style = Style()  # noqa: RUF009 (a tuple)
    from_zero: bool = True
    shared: Key | None = None

    @property
    def remark(self) -> str:
        clip, gamma, scaling, _, limits, _ = self.style
        words = [
            clip and f"clip {clip:g} %",
            limits and f"colours from {limits[0]:g} to {limits[1]:g}",
            gamma != 1 and f"gamma {gamma:g}",
            scaling == "all" and "all colours scaled alike",
        ]
        return ", ".join(each for each in words if isinstance(each, str))

    def legend(self) -> Key:
        return self.shared or Key(
            self.labels, self.style, ends_of(self.values, self.style, from_zero=self.from_zero)
        )

    def draw(self, axes: Axes, legend: Key) -> None:
        colours = blended(self.values, self.style, legend.ends).T
        axes.set_facecolor(UNDEFINED_COLOUR)
        _show(axes, self, np.dstack([np.nan_to_num(colours), np.isfinite(colours).all(axis=-1)]))
        _finish(axes, self)


@dataclass(frozen=True)
class Wiggle:
    """One trace, time downward."""

    title: str
    values: Array
    y: Axis
    horizons: Sequence[HorizonLine] = ()

    def draw(self, axes: Axes) -> None:
        axes.plot(self.values, self.y.values, color="black", linewidth=0.7)
        axes.fill_betweenx(self.y.values, self.values.clip(0), color="black", linewidth=0)
        axes.set(xlabel="amplitude", ylabel=self.y.label, ylim=self.y.edges[::-1])
        axes.locator_params("x", nbins=3)
        _draw_horizons(axes, self.horizons, np.array(axes.get_xlim()))


@dataclass(frozen=True)
class Curves:
    """Named curves over one axis. A lone one needs no name."""

    title: str
    curves: Mapping[str, Array]
    x: Axis
    unit: str
    inks: Sequence[str] = ()
    limits: tuple[float, float] | None = None

    def draw(self, axes: Axes) -> None:
        if self.inks:
            axes.set_prop_cycle(color=self.inks)
        for name, values in self.curves.items():
            # Dots show the values that stand alone between gaps.
            axes.plot(self.x.values, values, "-" if name else ".-", label=name, markersize=2)
        axes.set(xlabel=self.x.label, ylabel=self.unit, ylim=self.limits)
        if any(self.curves):
            axes.legend()


Raster = Image | Blend
Panel = Image | Blend | Wiggle | Curves


def _show(axes: Axes, panel: Raster, rows: Array, **style: Any) -> None:
    """Cells keep their own colours, unless there are too few pixels for them. Then it is the
    colours that are averaged: the values of 179° and −179° would give 0°."""
    box = axes.get_window_extent()
    is_resolved = box.width > rows.shape[1] - 0.5 and box.height > rows.shape[0] - 0.5
    axes.imshow(
        rows,
        origin="lower",
        extent=(*panel.x.edges, *panel.y.edges),
        aspect=panel.aspect or "auto",
        interpolation="none" if is_resolved else "hanning",
        interpolation_stage="rgba",
        **style,
    )


def _finish(axes: Axes, panel: Raster) -> None:
    if panel.seismic is not None:
        level = np.nan_to_num(panel.seismic.T / top_of(panel.seismic, panel.style.percentile))
        opacity = _SEISMIC_OPACITY * np.abs(level).clip(max=1)
        _show(axes, panel, np.dstack([level > 0] * 3 + [opacity]))
    is_mirrored = panel.ground and panel.ground.is_mirrored
    axes.set_xlim(*panel.x.edges[:: -1 if is_mirrored else 1])
    axes.set_ylim(*panel.y.edges[:: -1 if panel.downward else 1])
    axes.set(xlabel=panel.x.label, ylabel=panel.y.label)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.xaxis.set_major_locator(
        _ticks(panel.x, 4 * axes.xaxis.get_tick_space() // max(panel.x.digits + 1, 4))
    )
    if not panel.downward:
        axes.yaxis.set_major_locator(_ticks(panel.y, axes.yaxis.get_tick_space()))
    for spine in axes.spines.values():  # Else they would hide the outermost traces.
        spine.set_position(("outward", spine.get_linewidth() / 2))
    _draw_horizons(axes, panel.horizons, panel.x.values)


def _ticks(axis: Axis, most: int) -> MaxNLocator:
    """Line numbers get whole ones."""
    count = min(max(most, 1), 9)
    return MaxNLocator(count, integer=axis.is_whole, steps=[1, 2, 5, 10], min_n_ticks=1)


def _draw_horizons(axes: Axes, horizons: Sequence[HorizonLine], x: Array) -> None:
    """Outlined, to show on any colour, and named at one end: dashed ones at the other."""
    outline = [patheffects.withStroke(linewidth=2.6, foreground="black")]
    ink: dict[str, Any] = {"color": _HORIZON_COLOUR, "linewidth": 1.7, "path_effects": outline}
    tag = {"facecolor": _HORIZON_COLOUR, "linewidth": 0, "pad": 1}
    top, bottom = sorted(axes.get_ylim())
    for name, z, dashes in horizons:
        z = np.broadcast_to(z, x.shape)
        axes.plot(x, z, dashes, scalex=False, scaley=False, label=name, **ink)
        seen = np.flatnonzero((z >= top) & (z <= bottom))
        if name and seen.size:
            seen = seen[::-1] if axes.xaxis_inverted() else seen
            at, side, gap = (seen[0], "left", 2) if dashes == "-" else (seen[-1], "right", -2)
            place: dict[str, Any] = {"xytext": (gap, 4), "textcoords": "offset points", "ha": side}
            axes.annotate(name, (x[at], z[at]), size=7, bbox=tag, parse_math=False, **place)
