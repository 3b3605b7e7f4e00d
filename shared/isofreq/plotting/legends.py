"""What a picture's colours mean: a colour bar for one value, and a key for a blend of three."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import ScalarFormatter

from isofreq.base.arrays import Array
from isofreq.catalog import ATTRIBUTES
from isofreq.catalog.quantities import RATIO, SEISMIC, SIGNED_RATIO
from isofreq.plotting.blends import Style, span_of, top_of

_UNDECLARED = {"seismic": SEISMIC, "signed": SIGNED_RATIO}
_GAP = 0.12
"""Between a picture and its legend. Lengths here are in inches."""
_BAR_WIDTH = 0.14
_LONGEST_BAR = 6.0
_DISCS = 0.62
_LETTER = 0.07


@dataclass(frozen=True, eq=False)
class ColourBar:
    palette: str
    low: float
    high: float
    unit: str
    width: ClassVar[float] = 1.0

    @classmethod
    def of(cls, values: Array, kind: str, unit: str, style: Style) -> "ColourBar":
        """``kind`` is an attribute's name, "seismic" or "signed". Any other is plain values."""
        quantity = ATTRIBUTES[kind].quantity if kind in ATTRIBUTES else _UNDECLARED.get(kind, RATIO)
        palette, low, high, centred = quantity.colours
        least, most = span_of(values, style.percentile)
        if low is not None and least < low and not quantity.is_angle:
            palette, low, high, centred = RATIO.colours  # A difference, or decibels.
        if low is None and high is None and least < 0 < most and not centred:
            palette, _, _, centred = SIGNED_RATIO.colours
        if style.limits:
            low, high = style.limits
        elif centred or (style.clip and quantity.is_angle):
            high = top_of(values, style.percentile)
            low = -high
        elif low is None:
            low, high = least, most if high is None else high
        elif high is None or style.clip:
            high = top_of(values, style.percentile)
        if quantity.is_angle and not np.isclose(high - low, 360):
            palette = SIGNED_RATIO.colours.palette  # A cyclic one would join ends that differ.
        return cls(style.colour_map or palette, low, high, unit)

    def draw(self, axes: Axes, size: tuple[float, float], room: float) -> None:
        """Beside axes of this size, from their top down through at most ``room``."""
        bar = _beside(axes, size, _BAR_WIDTH, min(room, _LONGEST_BAR))
        numbers = ScalarFormatter(useOffset=False)
        numbers.set_powerlimits((-3, 6))
        axes.figure.colorbar(axes.images[0], cax=bar, label=self.unit, format=numbers)
        bar.yaxis.set_offset_position("left")


@dataclass(frozen=True, eq=False)
class Key:
    labels: Sequence[str]
    style: Style
    ends: Array
    """(3, 2): the values at which each colour starts and saturates."""

    @property
    def width(self) -> float:
        return _GAP + 0.3 + _LETTER * max(map(len, self._entries))

    @property
    def _entries(self) -> list[str]:
        return [
            f"{name}: {label}" for name, label in zip(self.style.names, self.labels, strict=True)
        ]

    def draw(self, axes: Axes, size: tuple[float, float], room: float) -> None:
        """Three overlapping discs, which show what each mixture means, over their names."""
        key = _beside(axes, size, _DISCS, _DISCS)
        x, y = np.meshgrid(*[np.linspace(-1, 1, 200)] * 2)
        centres = [(0.0, 0.36), (-0.36, -0.26), (0.36, -0.26)]
        discs = np.stack([np.hypot(x - cx, y - cy) < 0.6 for cx, cy in centres], axis=-1)
        picture = np.dstack([self.style.mix(discs * 1.0), discs.any(axis=-1)])
        key.imshow(picture, origin="lower", extent=(-1, 1, -1, 1))
        patches = [
            Patch(color=tuple(colour), label=entry)
            for colour, entry in zip(self.style.mix(np.eye(3)), self._entries, strict=True)
        ]
        key.legend(
            handles=patches,
            loc="upper left",
            bbox_to_anchor=(0, 0),
            frameon=False,
            borderpad=0,
            borderaxespad=0.2,
            handlelength=0.9,
            handletextpad=0.4,
        )
        key.set_axis_off()


Legend = ColourBar | Key


def _beside(axes: Axes, size: tuple[float, float], width: float, height: float) -> Axes:
    across, down = width / size[0], height / size[1]
    return axes.inset_axes((1 + _GAP / size[0], 1 - down, across, down))
