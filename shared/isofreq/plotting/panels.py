"""One picture on one pair of axes, with its colour bar or key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.image import AxesImage
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from isofreq.base.arrays import Array
from isofreq.catalog import ATTRIBUTES
from isofreq.catalog.quantities import RATIO, SEISMIC
from isofreq.plotting.blends import Style, blended, span_of, top_of

_UNDECLARED = {"seismic": SEISMIC.colours, "values": RATIO.colours}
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


class Frame(NamedTuple):
    x: Axis
    y: Axis
    downward: bool = True
    aspect: float | None = None
    """A unit of y over one of x, for a map in true proportions."""


@dataclass(frozen=True)
class Image:
    """``values`` is (x, y). ``kind`` is an attribute's name, ``seismic`` or ``values``."""

    title: str
    values: Array
    x: Axis
    y: Axis
    kind: str = "amplitude"
    unit: str = "amplitude"
    downward: bool = True
    aspect: float | None = None
    confidence: Array | None = None
    """From 0 to 1, like ``values``. The picture fades with it."""

    def draw(self, axes: Axes) -> None:
        if 1 in self.values.shape and not self.downward:  # A map of one line is a graph.
            along = self.x if len(self.x.values) > 1 else self.y
            axes.plot(along.values, self.values.ravel(), ".-", linewidth=0.8, markersize=2)
            axes.set(title=self.title, xlabel=along.label, ylabel=self.unit)
            return
        colours, low, high = self._scale()
        palette = colormaps[colours].with_extremes(bad=_UNDEFINED)
        # Blurring phase would average 179° and −179° to 0°.
        is_angle = self.kind in ATTRIBUTES and ATTRIBUTES[self.kind].quantity.is_angle
        style = {"interpolation": "nearest" if is_angle else "antialiased"}
        image = _show(axes, self, self.values.T, cmap=palette, vmin=low, vmax=high, **style)
        axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.035, 1)), label=self.unit)
        if self.confidence is not None:
            veil = np.zeros((*self.values.T.shape, 4)) + to_rgba(_UNDEFINED)
            veil[..., 3] = 1 - np.nan_to_num(self.confidence.T).clip(0, 1)
            _show(axes, self, veil)
            axes.set_title(f"{self.title}, faded where confidence is low")

    def _scale(self) -> tuple[str, float, float]:
        known = ATTRIBUTES.get(self.kind)
        palette, low, high, centred = known.quantity.colours if known else _UNDECLARED[self.kind]
        if centred:
            return palette, -top_of(self.values, _CLIP), top_of(self.values, _CLIP)
        if low is not None:
            return palette, low, top_of(self.values, _CLIP) if high is None else high
        own = span_of(self.values, 99)
        return palette, own[0], own[1] if high is None else high


@dataclass(frozen=True)
class Blend:
    """Three values, (3, x, y), as one colour."""

    title: str
    values: Array
    x: Axis
    y: Axis
    labels: Sequence[str]
    downward: bool = True
    aspect: float | None = None
    style: Style = Style()  # noqa: RUF009 (a tuple)
    from_zero: bool = True

    def draw(self, axes: Axes) -> None:
        colours = blended(self.values, self.style, from_zero=self.from_zero).T
        axes.set_facecolor(_UNDEFINED)
        defined = np.isfinite(colours).all(axis=-1, keepdims=True)
        _show(axes, self, np.concatenate([np.nan_to_num(colours), defined], axis=-1))
        _draw_key(axes.inset_axes((1.03, 0.5, 0.26, 0.4)), self.labels, self.style)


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
    inks: Sequence[str] = ()

    def draw(self, axes: Axes) -> None:
        if self.inks:
            axes.set_prop_cycle(color=self.inks)
        for name, values in self.curves.items():
            axes.plot(self.x.values, values, label=name)
        axes.set(title=self.title, xlabel=self.x.label, ylabel=self.unit)
        axes.legend()


Panel = Image | Blend | Wiggle | Curves


def _show(axes: Axes, panel: Image | Blend, rows: Array, **style: Any) -> AxesImage:
    extent = (*panel.x.edges, *panel.y.edges)
    image = axes.imshow(rows, origin="lower", extent=extent, aspect=panel.aspect or "auto", **style)
    axes.set(title=panel.title, xlabel=panel.x.label, ylabel=panel.y.label)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if panel.downward:
        axes.set_ylim(panel.y.edges[::-1])
    else:
        axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return image


def _draw_key(axes: Axes, labels: Sequence[str], style: Style) -> None:
    """Three overlapping discs, which show what each mixture means, over a legend."""
    x, y = np.meshgrid(*[np.linspace(-1, 1, 200)] * 2)
    centres = [(0.0, 0.36), (-0.36, -0.26), (0.36, -0.26)]
    discs = np.stack([np.hypot(x - cx, y - cy) < 0.6 for cx, cy in centres], axis=-1)
    picture = np.concatenate([style.mix(discs * 1.0), discs.any(axis=-1, keepdims=True)], axis=-1)
    axes.imshow(picture, origin="lower", extent=(-1, 1, -1, 1))
    patches = [
        Patch(color=tuple(colour), label=f"{name}: {label}")
        for colour, name, label in zip(style.mix(np.eye(3)), style.names, labels, strict=True)
    ]
    axes.legend(
        handles=patches,
        loc="upper left",
        bbox_to_anchor=(0, 0),
        frameon=False,
        borderaxespad=0,
        handlelength=1,
    )
    axes.set_axis_off()
