"""Panels on a figure with its title and credit, and saving it. Lengths are in inches."""

import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.plotting.layout import Place, Size, laid_out
from isofreq.plotting.panels import Panel, Raster

KINDS = ("png", "jpg", "pdf", "svg")
MAX_PIXELS = 6000
"""On a picture's longer side. Up to that, every trace and sample has a pixel of its own."""
_LEAST_DPI = 130
_LEAST_WIDTH = 4.5
_EDGE = 0.08
_GROUND_ROW = 0.5
"""For the scale bar and the north arrow."""
_POINTS = 9.0
_SIZES = ("font.size", "axes.labelsize", "legend.fontsize", "xtick.labelsize", "ytick.labelsize")


class NotebookFigure(Figure):
    """A figure that a notebook shows, whether or not Matplotlib has been set up there."""

    def _repr_png_(self) -> bytes:
        file = io.BytesIO()
        self.savefig(file, format="png", dpi="figure")
        return file.getvalue()


def figure_of(
    panels: Sequence[Panel],
    title: str,
    *,
    columns: int | None = None,
    size: Size | None = None,
    footnote: str = "",
    dpi: float | None = None,
) -> Figure:
    """The title's later lines are set smaller. ``size`` is the room for one panel. Unless they are
    given, the size, the columns and the dots an inch follow from the data."""
    rasters = {n: panel for n, panel in enumerate(panels) if isinstance(panel, Raster)}
    legends = [rasters[n].legend() if n in rasters else None for n in range(len(panels))]
    places, (inner, body) = laid_out(panels, legends, columns, size)
    width = max(inner, _LEAST_WIDTH)

    heading, _, details = title.partition("\n")
    remarks = dict.fromkeys([details, *(panel.remark for panel in rasters.values())])
    details = "; ".join(filter(None, remarks))
    details = details[:1].upper() + details[1:]
    heading, details = _wrapped(heading, width, 12), _wrapped(details, width, _POINTS)
    footnote = _wrapped(footnote, width, 8)
    grounded = [n for n, panel in rasters.items() if panel.ground and not panel.ground.is_skewed]
    head = _EDGE + _height(heading, 12) + _height(details, _POINTS)
    height = head + body + _GROUND_ROW * bool(grounded) + _height(footnote, 8) + _EDGE

    dpi = dpi or _dpi([(rasters[n], places[n]) for n in rasters], max(width, height))
    figure = NotebookFigure((width, height), dpi)
    figure.set_layout_engine("none")
    words: dict[str, Any] = {"parse_math": False, "va": "top"}
    figure.suptitle(heading, y=1 - _EDGE / height, size=12, **words)
    under = 1 - (_EDGE + _height(heading, 12)) / height
    figure.text(0.5, under, details, size=_POINTS, color="0.25", ha="center", **words)
    figure.text(1 - _EDGE / width, _EDGE / height, footnote, size=8, ha="right", parse_math=False)

    with rc_context(dict.fromkeys(_SIZES, _POINTS)):  # type: ignore[arg-type]
        for panel, legend, place in zip(panels, legends, places, strict=True):
            left, bottom = (
                place.left + (width - inner) / 2,
                height - head - place.top - place.size[1],
            )
            box = left / width, bottom / height, place.size[0] / width, place.size[1] / height
            _draw(figure.add_axes(box), panel, legend, place)
        if grounded:  # All maps have one scale, so the lowest on the left shows it.
            n = max(grounded, key=lambda n: (places[n].top, -places[n].left))
            drop = body - places[n].top - places[n].size[1] + 0.55 * _GROUND_ROW
            rasters[n].ground.draw(figure.axes[n], drop)  # type: ignore[union-attr]
    return figure


def kind_of(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in KINDS:
        raise InputError(f"{path} is no picture's name: end it in .{', .'.join(KINDS)}")
    return kind


def save(figure: Figure, path: Path) -> None:
    with when_complete(path) as partial, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # From a file's name, in the title.
        figure.savefig(partial, format=kind_of(path), dpi="figure")


def _draw(axes: Axes, panel: Panel, legend: Any, place: Place) -> None:
    axes.tick_params(labelsize=_POINTS, labelbottom=place.names_x, labelleft=place.names_y)
    if isinstance(panel, Raster):
        panel.draw(axes, legend)
        if place.legend_room:
            legend.draw(axes, place.size, place.legend_room)
    else:
        panel.draw(axes)
    axes.xaxis.label.set_visible(place.names_x)
    axes.yaxis.label.set_visible(place.names_y)
    title, points, room = panel.title, _POINTS + 1, place.title_width + 0.1
    if len(title) > _letters(room, points):
        points = _POINTS - 1.5
    if len(title) > _letters(room, points):
        title = _wrapped(title.replace(", ", ",\n", 1), room, points)
    axes.set_title(title, size=points, pad=4, y=1, parse_math=False)


def _dpi(rasters: Sequence[tuple[Raster, Place]], side: float) -> float:
    """Enough for every cell; and where cells are small, a whole number of pixels across each."""
    across = max((len(each.x.values) / place.size[0] for each, place in rasters), default=1)
    down = max((len(each.y.values) / place.size[1] for each, place in rasters), default=1)
    dpi = max(_LEAST_DPI, down)
    pixels = math.ceil(dpi / across - 0.01)
    return min(max(pixels * across, down) if pixels < 5 else dpi, MAX_PIXELS / side)


def _letters(width: float, points: float) -> int:
    return max(int(72 * width / (0.56 * points)), 8)


def _wrapped(text: str, width: float, points: float) -> str:
    return "\n".join(textwrap.fill(line, _letters(width, points)) for line in text.splitlines())


def _height(text: str, points: float) -> float:
    return len(text.splitlines()) * 1.35 * points / 72
