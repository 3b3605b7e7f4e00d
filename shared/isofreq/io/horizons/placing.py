"""Put picks on the traces that they belong to, a part at a time."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.io.positions import Positions
from isofreq.io.volume import Geometry

_NUDGE = np.array([0.013, 0.007])
"""A small shift, as a share of a bin. It breaks ties for picks that lie midway between traces."""
_FITTED = 20_000
_NO_LINE = (0, -1, -999, -999.25, -9999, -99999, 2**31 - 1, 1e30)
"""What a package writes for every pick's inline when it knows none."""


class Points(NamedTuple):
    z: Array
    inline: Array | None = None
    crossline: Array | None = None
    x: Array | None = None
    y: Array | None = None


class Placed(NamedTuple):
    landed: Array
    """Which points lie on a trace."""
    clashing: Array
    """The points that give a trace a second, different z."""


class Placer:
    """Matches picks to traces by line numbers if both have them. Otherwise each trace takes the
    nearest pick in its bin."""

    def __init__(self, geometry: Geometry) -> None:
        self._geometry = geometry
        self.z: Array | None = None
        """The z on each trace; None until a pick has landed."""

    def add(self, points: Points) -> Placed:
        usable = np.flatnonzero(~np.isnan(points.z))
        if self._goes_by_lines(points):
            lines = np.column_stack([points.inline, points.crossline])[usable]  # type: ignore[list-item]
            whole = np.rint(lines.astype(float).clip(-(2**31), 2**31))
            rows, traces = self._at(whole, np.abs(lines - whole).max(axis=1, initial=0) < 0.01)
            distances = None
        else:
            places = np.column_stack([points.x, points.y])[usable]  # type: ignore[list-item]
            rows, traces, distances = self._near(places)
        rows = landed = usable[rows]
        if not rows.size:
            return Placed(rows, rows)
        if self.z is None:
            self.z = np.full(len(self._geometry.x), np.nan)
        if distances is not None:
            self.z[traces[distances < self._nearest[traces]]] = np.nan
            np.minimum.at(self._nearest, traces, distances)
            best = distances == self._nearest[traces]
            rows, traces = rows[best], traces[best]
        first = np.flatnonzero(np.isnan(self.z[traces]))[::-1]
        self.z[traces[first]] = points.z[rows[first]]
        return Placed(np.unique(landed), rows[self.z[traces] != points.z[rows]])

    def _goes_by_lines(self, points: Points) -> bool:
        if points.inline is None or points.x is None:
            return points.x is None
        inline, crossline = (each[~np.isnan(points.z)] for each in points[1:3])  # type: ignore[index]
        if not self._has_inlines or np.isnan(inline).any():
            return False
        if not inline.size or inline[0] not in _NO_LINE or (inline != inline[0]).any():
            return True
        return bool((crossline != crossline[0]).any() and inline[0] in self._geometry.inline)

    @cached_property
    def _has_inlines(self) -> bool:
        return self._geometry.has_inlines

    @cached_property
    def _nearest(self) -> Array:
        return np.full(len(self._geometry.x), np.inf)

    @cached_property
    def _positions(self) -> Positions:
        return Positions(self._geometry)

    def _at(self, lines: Array, valid: Array) -> tuple[Array, Array]:
        """The rows of these whole (inline, crossline) that have a trace, and those traces."""
        rows = np.flatnonzero(valid & (np.abs(lines) < 2**31).all(axis=1))
        traces = self._positions.traces_at(*lines[rows].astype(np.int64).T)
        return rows[traces >= 0], traces[traces >= 0]

    def _near(self, places: Array) -> tuple[Array, Array, Array]:
        rows = np.flatnonzero((np.abs(places) < 1e12).all(axis=1))
        if self._grid:
            origin, to_bins, first, steps = self._grid
            bins = (places[rows] - origin) @ to_bins + _NUDGE
            found, traces = self._at(first + steps * np.rint(bins), np.ones(len(bins), bool))
            return rows[found], traces, np.hypot(*(bins - np.rint(bins))[found].T)
        tree, radius = self._tree
        distances, traces = tree.query(
            places[rows] + radius * _NUDGE, 2, distance_upper_bound=radius
        )
        found = np.isfinite(distances)
        return rows[np.nonzero(found)[0]], traces[found], distances[found]

    @cached_property
    def _grid(self) -> tuple[Array, Array, Array, Array] | None:
        """None unless the traces lie on a regular grid. Otherwise: a reference trace's x and y, the
        matrix that turns an offset from it into bins, its line numbers, and the lines' steps."""
        count = len(self._geometry.x)
        some = self._geometry.part(np.random.default_rng(0).integers(count, size=_FITTED))
        some = some.part(some.numbered)
        if not some.x.size:
            return None
        lines, places = np.column_stack(some[:2]).astype(np.int64), np.column_stack(some[2:4])
        steps = np.array([each.step for each in self._geometry.lines()])
        bins, origin = (lines - lines[0]) / steps, places.mean(axis=0)
        matrix = np.linalg.lstsq(places - origin, bins - bins.mean(axis=0))[0]
        if not np.linalg.cond(matrix) < 100:
            return None
        origin -= np.linalg.solve(matrix.T, bins.mean(axis=0))
        fits = np.abs((places - origin) @ matrix - bins).max() < 0.25
        return (origin, matrix, lines[0], steps) if fits else None

    @cached_property
    def _tree(self) -> tuple[Any, float]:
        from scipy.spatial import KDTree

        places = np.column_stack([self._geometry.x, self._geometry.y])
        distinct = np.unique(places, axis=0)
        gaps = KDTree(distinct).query(distinct[:_FITTED], k=2)[0][:, 1]
        # Up to a square bin's corner, and so short of the next trace.
        return KDTree(places), 0.71 * float(np.median(gaps)) if len(distinct) > 1 else 0.0
