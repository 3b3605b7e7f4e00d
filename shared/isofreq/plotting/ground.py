"""How a map lies on the ground, and the scale bar and north arrow that show it."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import OffsetFrom
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from isofreq.base.arrays import Array

_PLACES_FITTED = 2000
_WORST_FIT = 0.02
"""Coordinates that stray further from a grid, as a share of its size, give it no one scale."""
_METRES_A_DEGREE = 111_200.0
_DEGREES = {"degrees": 1.0, "arcseconds": 1 / 3600}
_ARROW = 11.0
"""Half the north arrow's length, in points."""
_LETTER = 5.5
"""A letter's width, in points."""


class Ground(NamedTuple):
    """The ground that one unit of each axis covers, as east + i north."""

    right: complex
    up: complex
    unit: str = ""
    """Of length, if the data state it."""

    @classmethod
    def fitted(cls, across: Array, along: Array, places: Array, unit: str = "") -> "Ground | None":
        """From x + iy at (across, along), in which 0 is unknown. None if they form no grid."""
        known = np.flatnonzero(np.isfinite(places) & (places != 0))
        some = np.random.default_rng(0).permutation(known)[:_PLACES_FITTED]
        if len(some) < 3:
            return None
        columns, rows = np.divmod(some, len(along))
        found = places.ravel()[some]
        if unit in _DEGREES:
            found = found * _DEGREES[unit]
            shrink = math.cos(math.radians(found.imag.mean()))
            found, unit = _METRES_A_DEGREE * (shrink * found.real + 1j * found.imag), "m"
        terms = np.column_stack([across[columns], along[rows]]).astype(float)
        terms, found = terms - terms.mean(axis=0), found - found.mean()
        right, up = map(complex, np.linalg.lstsq(terms, found)[0])
        misfit = np.median(np.abs(terms @ [right, up] - found))
        area = abs((right.conjugate() * up).imag)
        if misfit > _WORST_FIT * np.abs(found).max() or area <= 1e-3 * abs(right) * abs(up):
            return None
        return cls(right, up, unit) if 1e-3 < abs(up / right) < 1e3 else None

    @property
    def aspect(self) -> float:
        return abs(self.up / self.right)

    @property
    def is_mirrored(self) -> bool:
        """Whether the map is seen from below, unless its horizontal axis runs leftward."""
        return (self.right.conjugate() * self.up).imag < 0

    @property
    def north(self) -> complex:
        """Its direction on the paper, as right + i up, once the map is no longer mirrored."""
        return -abs(self.up) / self.up

    def draw(self, axes: Axes, drop: float) -> None:
        """Both marks, so many inches under a map's left corner."""
        figure, (left, right) = axes.figure, axes.get_xlim()
        along_the_foot = blended_transform_factory(axes.transData, axes.transAxes)
        below = along_the_foot + ScaledTranslation(0, -drop, figure.dpi_scale_trans)
        length = _round_down(0.3 * abs(right - left) * abs(self.right))
        end = left + math.copysign(length / abs(self.right), right - left)
        ink: dict[str, Any] = {"transform": below, "clip_on": False, "gid": "scale bar"}
        axes.plot([left, end], [0, 0], "k|-", linewidth=1.5, scalex=False, scaley=False, **ink)

        words = self._spelled(length)
        points = OffsetFrom(below, (end, 0))
        middle, half = 6 + _LETTER * len(words) + 2.4 * _ARROW, _ARROW * self.north

        def write(text: str, at: complex, start: complex | None = None, **style: Any) -> None:
            tail = None if start is None else (start.real, start.imag)
            axes.annotate(text, (at.real, at.imag), tail, points, annotation_clip=False, **style)

        write(words, 6, va="center")
        write("N", middle + 1.45 * half, ha="center", va="center", weight="bold")
        arrow = {"arrowstyle": "-|>", "color": "black", "shrinkA": 0, "shrinkB": 0}
        write("", middle + half, middle - half, arrowprops=arrow, gid="north arrow")

    def _spelled(self, length: float) -> str:
        if self.unit == "m" and length >= 1000:
            return f"{length / 1000:g} km"
        return f"{length:,g} {self.unit or 'XY units'}"


def _round_down(length: float) -> float:
    decade = 10.0 ** math.floor(math.log10(length))
    return max(size * decade for size in (1, 2, 5) if size * decade <= length * (1 + 1e-9))
