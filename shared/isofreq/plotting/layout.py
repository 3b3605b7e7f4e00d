"""Where panels and legends lie on a figure, so that it takes the data's shape. All is in inches."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from isofreq.plotting.legends import Legend
from isofreq.plotting.panels import Curves, Panel, Raster

Size = tuple[float, float]

_ROOM_FOR_ONE = (9.0, 7.2)
_ROOM_FOR_MANY = (12.5, 10.0)
_MANY = 6
"""More panels than this, each with its own legend, get a larger page."""
_LEAST_CELL = (1.7, 1.3)
"""The least width that a title needs, and the least height that a legend needs."""
_ABOVE = 0.3
_BELOW = 0.5
_GAP = 0.15
_DIGIT = 0.08
_SECTION_SHAPES = (0.7, 2.4)
"""The least and the most that a section's width may be, over its height."""
_SPECTRUM_SHAPE = 0.4
_GRAPH_SHAPE = 1.7
_GRAPH_BESIDE_MAP = (2.8, 2.4)
_LANDSCAPE = 1.15
"""A wide figure is preferred, unless a tall one has panels larger by this factor."""


class Place(NamedTuple):
    """Of a panel's axes, from the top left corner of all the panels."""

    left: float
    top: float
    size: Size
    title_width: float
    legend_room: float
    """The height that its legend may take; 0 if a neighbour draws the one that they share."""
    names_x: bool
    names_y: bool
    """Where all panels have the same axes, only the outer ones name them."""


class Layout(NamedTuple):
    places: list[Place]
    size: Size


def laid_out(
    panels: Sequence[Panel],
    legends: Sequence[Legend | None],
    columns: int | None = None,
    cell: Size | None = None,
) -> Layout:
    """``cell`` is the room for one panel with its labels. By default the panels share a page, in
    as many columns as make them largest."""
    count = len(panels)
    choices = [columns] if columns else range(1, count + 1) if count > 3 else [1, count]
    grids = [_Grid(panels, legends, n) for n in choices]
    growth = max(len({*map(id, legends)}) / _MANY, 1) ** 0.25
    width, height = _ROOM_FOR_MANY if count > 1 else _ROOM_FOR_ONE
    page = growth * width, growth * height
    rooms = [(cell[0] * each.columns, cell[1] * len(each.rows)) if cell else page for each in grids]
    boxes = [grid.box(room, stretch=bool(cell)) for grid, room in zip(grids, rooms, strict=True)]
    grid, box = max(
        zip(grids, boxes, strict=True),
        key=lambda way: way[1][0] * (_LANDSCAPE if way[0].columns >= len(way[0].rows) else 1),
    )
    return grid.layout(box)


class _Grid:
    """Panels in rows. A run of them that shares a legend has rows of its own."""

    def __init__(
        self, panels: Sequence[Panel], legends: Sequence[Legend | None], columns: int
    ) -> None:
        self.panels, self.legends = panels, legends
        self.shares = any(map(self._continues, range(len(panels))))
        columns = math.ceil(len(panels) / math.ceil(len(panels) / columns))
        self.rows: list[list[int]] = [[]]
        for n in range(len(panels)):
            if len(self.rows[-1]) == columns or (n and self.shares and not self._continues(n)):
                self.rows.append([])
            self.rows[-1].append(n)
        self.columns = max(map(len, self.rows))

        left = 0.42 + _DIGIT * max(map(_digits, panels))
        beside = [legend.width if legend else _GAP for legend in legends]
        self.alike = all(_have_one_frame(panels[0], panel) for panel in panels)
        self.before = [left] + [_GAP if self.alike else left] * (self.columns - 1)
        self.below = [0.05 if self.alike else _BELOW] * (len(self.rows) - 1) + [_BELOW]
        if self.shares:
            self.after = [0.0] * (self.columns - 1) + [max(beside)]
        else:
            self.after = [max(beside[n :: self.columns]) for n in range(self.columns)]
        # Columns of graphs beside maps keep a size of their own, and leave the rest to the maps.
        self.graphs = [
            any(map(_is_map, panels))
            and all(isinstance(panel, Curves) for panel in panels[n :: self.columns])
            for n in range(self.columns)
        ]
        self.fixed = sum(self.before) + sum(self.after) + sum(self.graphs) * _GRAPH_BESIDE_MAP[0]

    def box(self, room: Size, stretch: bool) -> Size:
        """The largest that each panel can be. Only maps cannot be stretched."""
        width = (room[0] - self.fixed) / self.graphs.count(False)
        height = (room[1] - sum(self.below)) / len(self.rows) - _ABOVE
        width, height = max(width, 0.5), max(height, 0.5)
        if stretch and not any(map(_is_map, self.panels)):
            return width, height
        shape = _shape(next((p for p in self.panels if isinstance(p, Raster)), self.panels[0]))
        return min(width, height * shape), min(height, width / shape)

    def layout(self, box: Size) -> Layout:
        width = max(box[0], 0.8 if self.shares else _LEAST_CELL[0])
        height = box[1] if self.shares else max(box[1], _LEAST_CELL[1])
        places, top = [], 0.0
        for r, row in enumerate(self.rows):
            top, left = top + _ABOVE, 0.0
            for c, n in enumerate(row):
                left += self.before[c]
                across = _GRAPH_BESIDE_MAP[0] if self.graphs[c] else width
                panel, size = self.panels[n], (across, height)
                if _is_map(panel):
                    shape = _shape(panel)
                    size = min(width, height * shape), min(height, width / shape)
                elif self.graphs[c]:
                    size = across, min(height, _GRAPH_BESIDE_MAP[1])
                room = height
                if self.shares:
                    sharing = sum(self.legends[each[0]] is self.legends[n] for each in self.rows)
                    draws = n == row[-1] and not self._continues(row[0])
                    room = max(sharing * (height + _ABOVE) - _ABOVE, 0.8) if draws else 0
                is_lowest = r + 1 == len(self.rows) or c >= len(self.rows[r + 1])
                names_x, names_y = is_lowest or not self.alike, c == 0 or not self.alike
                places.append(Place(left, top, size, across, room, names_x, names_y))
                left += across + self.after[c]
            top += height + self.below[r]
        return Layout(places, (self.fixed + self.graphs.count(False) * width, top))

    def _continues(self, n: int) -> bool:
        return n > 0 and self.legends[n] is not None and self.legends[n] is self.legends[n - 1]


def _have_one_frame(one: Panel, other: Panel) -> bool:
    if not (isinstance(one, Raster) and isinstance(other, Raster)):
        return False
    pairs = (one.x, other.x), (one.y, other.y)
    return all((a.label, a.edges) == (b.label, b.edges) for a, b in pairs)


def _is_map(panel: Panel) -> bool:
    return isinstance(panel, Raster) and panel.aspect is not None


def _shape(panel: Panel) -> float:
    """Its width over its height."""
    if not isinstance(panel, Raster):
        return _GRAPH_SHAPE if isinstance(panel, Curves) else _SPECTRUM_SHAPE
    if panel.aspect:
        return panel.x.length / (panel.y.length * panel.aspect)
    if panel.x.label.startswith("Frequency"):
        return _SPECTRUM_SHAPE
    narrowest, widest = _SECTION_SHAPES
    return min(max(len(panel.x.values) / len(panel.y.values), narrowest), widest)


def _digits(panel: Panel) -> int:
    """In the longest number on its vertical axis."""
    return 5 if isinstance(panel, Curves) else panel.y.digits
