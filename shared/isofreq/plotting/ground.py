"""How a map lies on the ground, and the scale bar and north arrow that show it."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import OffsetFrom
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn

_PLACES_FITTED = 2000
_TRIMMINGS = 6
_LEAST_ON_GRID = 0.75
"""The share of traces that must lie on the fitted grid."""
_WORST_FIT = 0.01
"""A trace lies on the grid within one bin, or within this share of the survey's size."""
_MOST_SKEW = 3.0
"""Most degrees off a right angle at which a map drawn square still gets its bar and arrow."""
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
    unit: str
    """Of length, if the data state it."""
    grid: tuple[complex, complex, complex]
    """In the data's own x + iy: the place where both axes are 0, and the step along each."""

    @classmethod
    def fitted(cls, across: Array, along: Array, places: Array, unit: str = "") -> "Ground | None":
        """From x + iy at (across, along), in which 0 is unknown. None if they form no grid."""
        across, along = across.astype(float), along.astype(float)
        known = np.flatnonzero(np.isfinite(places) & (places != 0))
        some = np.random.default_rng(0).permutation(known)[:_PLACES_FITTED]
        if len(some) < 3:
            return None
        columns, rows = np.divmod(some, len(along))
        found = places.ravel()[some]
        bins = np.array([np.median(np.diff(np.sort(axis))) for axis in (across, along)])
        grid = _grid_through(np.column_stack([across[columns], along[rows]]), found, bins)
        if grid is None:
            warn("the coordinates lie on no grid, so the map has no scale bar and no north arrow")
            return None
        steps = np.array(grid[1:])
        if unit in _DEGREES:
            shrink = math.cos(math.radians(_DEGREES[unit] * np.median(found.imag)))
            steps = _METRES_A_DEGREE * _DEGREES[unit] * (shrink * steps.real + 1j * steps.imag)
            unit = "m"
        ground = cls(complex(steps[0]), complex(steps[1]), unit, grid)
        if ground.is_skewed:
            warn("the lines do not cross at right angles, so the map has no scale bar and no arrow")
        return ground

    @property
    def is_skewed(self) -> bool:
        return bool(abs(abs(np.angle(self.up / self.right, deg=True)) - 90) > _MOST_SKEW)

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
        turn = 1j * abs(self.up) / self.up  # It takes the vertical axis to the top of the paper.
        return 1j * turn

    def draw(self, axes: Axes, drop: float) -> None:
        """Draw the scale bar and the north arrow, ``drop`` inches under a map's left corner."""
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


def _grid_through(
    numbers: Array, places: Array, bins: Array
) -> tuple[complex, complex, complex] | None:
    """Fit places to (trace, 2) line numbers, again and again to the better half of the traces, so
    that wrong headers cannot turn the grid. ``bins`` has the steps between lines."""
    middle = numbers.mean(axis=0)
    terms = np.column_stack([np.ones(len(places)), numbers - middle])
    kept = np.ones(len(places), bool)
    for _ in range(_TRIMMINGS):
        fit = np.linalg.lstsq(terms[kept], places[kept])[0]
        misses, sides = np.abs(terms @ fit - places), np.abs(fit[1:]) * bins
        kept = misses <= max(np.median(misses), sides.min() / 2)
    centre, right, up = map(complex, fit)
    size = np.abs(fit[1:]) @ np.ptp(numbers, axis=0)
    is_close = np.mean(misses <= max(sides.max(), _WORST_FIT * size)) >= _LEAST_ON_GRID
    area = abs((right.conjugate() * up).imag) * bins.prod()
    is_flat = area <= 1e-3 * sides.max() ** 2 or sides.min() < 1e-10 * abs(centre)
    return (centre - middle @ fit[1:], right, up) if is_close and not is_flat else None


def _round_down(length: float) -> float:
    decade = 10.0 ** math.floor(math.log10(length))
    return max(size * decade for size in (1, 2, 5) if size * decade <= length * (1 + 1e-9))
