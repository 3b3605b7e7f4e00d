"""Where panels and legends lie on a figure, so that it takes the data's shape. All is in inches."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from isofreq.plotting.legends import Legend
from isofreq.plotting.panels import Curves, Panel, Raster

Size = tuple[float, float]

_ROOM_FOR_ONE = (9.0, 7.2)
_ROOM_FOR_MANY = (11.5, 9.0)
_LEAST_CELL = (1.7, 1.3)
"""A title needs so much width, and a legend so much height."""
_ABOVE = 0.3
_BELOW = 0.5
_GAP = 0.15
_DIGIT = 0.08
_SECTION_SHAPES = (0.7, 2.4)
"""A section's width over its height follows its traces and samples between these."""
_SPECTRUM_SHAPE = 0.4
_GRAPH_SHAPE = 1.7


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
    """Panels that share a legend have the same axes, so only the outer ones name them."""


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
    grids = [
        _Grid(panels, legends, n) for n in ([columns] if columns else range(1, len(panels) + 1))
    ]
    page = _ROOM_FOR_MANY if len(panels) > 1 else _ROOM_FOR_ONE
    rooms = [(cell[0] * each.columns, cell[1] * len(each.rows)) if cell else page for each in grids]
    boxes = [grid.box(room, stretch=bool(cell)) for grid, room in zip(grids, rooms, strict=True)]
    best = max(range(len(grids)), key=lambda n: round(boxes[n][0], 2))
    return grids[best].layout(boxes[best])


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
        if self.shares:
            self.before = [left] + [_GAP] * (self.columns - 1)
            self.after = [0.0] * (self.columns - 1) + [max(beside)]
            self.below = [0.05] * (len(self.rows) - 1) + [_BELOW]
        else:
            self.before = [left] * self.columns
            self.after = [max(beside[n :: self.columns]) for n in range(self.columns)]
            self.below = [_BELOW] * len(self.rows)

    def box(self, room: Size, stretch: bool) -> Size:
        """The largest that each panel can be. Only maps cannot be stretched."""
        width = (room[0] - sum(self.before) - sum(self.after)) / self.columns
        height = (room[1] - sum(self.below)) / len(self.rows) - _ABOVE
        width, height = max(width, 0.5), max(height, 0.5)
        if stretch and not all(map(_is_map, self.panels)):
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
                panel, size = self.panels[n], (width, height)
                if _is_map(panel):
                    shape = _shape(panel)
                    size = min(width, height * shape), min(height, width / shape)
                room, names_x = height, True
                if self.shares:
                    sharing = sum(self.legends[each[0]] is self.legends[n] for each in self.rows)
                    draws = n == row[-1] and not self._continues(row[0])
                    room = draws * max(sharing * (height + _ABOVE) - _ABOVE, 0.8)
                    names_x = r + 1 == len(self.rows)
                names_y = not (self.shares and c)
                places.append(Place(left, top, size, width, room, names_x, names_y))
                left += width + self.after[c]
            top += height + self.below[r]
        return Layout(places, (sum(self.before) + sum(self.after) + self.columns * width, top))

    def _continues(self, n: int) -> bool:
        return n > 0 and self.legends[n] is not None and self.legends[n] is self.legends[n - 1]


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
    return 5 if isinstance(panel, Curves) else max(len(f"{z:.0f}") for z in panel.y.edges)
