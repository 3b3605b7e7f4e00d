"""One picture on one pair of axes, with its colour bar or key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from isofreq.basics.arrays import Array

_SIGNED = {"seismic": "gray", "voice": "gray", "rebuilt": "gray", "residual": "gray"}
_SIGNED |= dict.fromkeys(("shadow", "relative-shadow", "bed-top", "bed-base"), "RdBu_r")
_STRENGTHS = ("amplitude", "peak-amplitude", "trough-amplitude", "sweetness")
_CLIP = 99.5
"""Colours saturate at this percentile."""
_UNDEFINED = "#d9d2c5"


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


@dataclass(frozen=True)
class Image:
    """``values`` is (x, y). ``kind`` is an attribute's name, or ``seismic``."""

    title: str
    values: Array
    x: Axis
    y: Axis
    kind: str = "amplitude"
    unit: str = "amplitude"
    downward: bool = True

    def draw(self, axes: Axes) -> None:
        if 1 in self.values.shape and not self.downward:  # A map of one line is a graph.
            along = self.x if len(self.x.values) > 1 else self.y
            axes.plot(along.values, self.values.ravel(), ".-", linewidth=0.8, markersize=2)
            axes.set(title=self.title, xlabel=along.label, ylabel=self.unit)
            return
        colours, low, high = self._scale()
        palette = colormaps[colours].with_extremes(bad=_UNDEFINED)
        # Blurring phase would average 179° and −179° to 0°.
        style = "nearest" if self.kind == "phase" else "antialiased"
        image = _show(
            axes, self, self.values.T, cmap=palette, vmin=low, vmax=high, interpolation=style
        )
        axes.figure.colorbar(image, ax=axes, label=self.unit, aspect=30)

    def _scale(self) -> tuple[str, float, float]:
        if self.kind == "phase":
            return "twilight", -180, 180
        if self.kind == "bed-confidence":
            return "cividis", 0, 1
        if self.kind in _SIGNED:
            return _SIGNED[self.kind], -_top(self.values), _top(self.values)
        if self.kind in _STRENGTHS:
            return "magma", 0, _top(self.values)
        defined = self.values[np.isfinite(self.values)]
        low, high = np.percentile(defined, (1, 99)) if defined.size else (0, 1)
        return "viridis", low, high


@dataclass(frozen=True)
class Blend:
    """Three amplitudes, (3, x, y), as red, green and blue. Each is scaled by itself."""

    title: str
    values: Array
    x: Axis
    y: Axis
    labels: Sequence[str]
    downward: bool = True

    def draw(self, axes: Axes) -> None:
        colours = np.array([np.clip(channel / _top(channel), 0, 1) for channel in self.values]).T
        axes.set_facecolor(_UNDEFINED)
        defined = np.isfinite(colours).all(axis=-1, keepdims=True)
        _show(axes, self, np.concatenate([np.nan_to_num(colours), defined], axis=-1))
        _draw_key(axes.inset_axes((1.03, 0.3, 0.24, 0.4)), self.labels)


@dataclass(frozen=True)
class Wiggle:
    """One trace, time downward."""

    title: str
    values: Array
    y: Axis

    def draw(self, axes: Axes) -> None:
        axes.plot(self.values, self.y.values, color="black", linewidth=0.7)
        axes.fill_betweenx(self.y.values, self.values.clip(0), color="black", linewidth=0)
        axes.set(title=self.title, xlabel="amplitude", ylabel=self.y.label, ylim=self.y.edges[::-1])


@dataclass(frozen=True)
class Curves:
    """Named curves over one axis."""

    title: str
    curves: Mapping[str, Array]
    x: Axis
    unit: str

    def draw(self, axes: Axes) -> None:
        for name, values in self.curves.items():
            axes.plot(self.x.values, values, label=name)
        axes.set(title=self.title, xlabel=self.x.label, ylabel=self.unit)
        axes.legend()


Panel = Image | Blend | Wiggle | Curves


def _show(axes: Axes, panel: Image | Blend, rows: Array, **style: Any) -> AxesImage:
    extent = (*panel.x.edges, *panel.y.edges)
    image = axes.imshow(rows, origin="lower", extent=extent, aspect="auto", **style)
    axes.set(title=panel.title, xlabel=panel.x.label, ylabel=panel.y.label)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if panel.downward:
        axes.invert_yaxis()
    else:
        axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return image


def _draw_key(axes: Axes, labels: Sequence[str]) -> None:
    """Three overlapping lights, which show what each mixture means."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, 200)] * 2)
    centres = [(0.0, 0.36), (-0.36, -0.26), (0.36, -0.26)]
    lights = np.stack([np.hypot(x - cx, y - cy) < 0.6 for cx, cy in centres], axis=-1)
    picture = np.concatenate([lights, lights.any(axis=-1, keepdims=True)], axis=-1)
    axes.imshow(picture.astype(float), origin="lower", extent=(-1, 1, -1, 1))
    for row, (label, colour) in enumerate(
        zip(labels, ("#c00000", "#007000", "#0000d0"), strict=True)
    ):
        axes.annotate(
            label,
            (0, -1),
            (0, -12 * row - 4),
            textcoords="offset points",
            ha="center",
            va="top",
            color=colour,
        )
    axes.set_axis_off()


def _top(values: Array) -> float:
    """Taken among the values that are not zero, or a sparse picture would saturate."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.percentile(sizes, _CLIP)) if sizes.size else 1.0
