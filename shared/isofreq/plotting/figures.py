"""Panels side by side, and saving them."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.plotting.panels import Panel

KINDS = ("png", "jpg", "pdf", "svg")


def figure_of(
    panels: Sequence[Panel],
    title: str,
    *,
    columns: int = 4,
    size: tuple[float, float] = (4.8, 4.2),
    footnote: str = "",
) -> Figure:
    """``size`` is one panel's, in inches."""
    rows = -(-len(panels) // columns)
    columns = -(-len(panels) // rows)
    figure = Figure((size[0] * columns, size[1] * rows + 0.4), layout="constrained")
    figure.suptitle(title, parse_math=False)
    for place, panel in enumerate(panels, 1):
        panel.draw(figure.add_subplot(rows, columns, place))
    if footnote:
        figure.supxlabel(footnote, fontsize="small", parse_math=False, x=0.995, ha="right")
    return figure


def kind_of(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in KINDS:
        raise InputError(f"{path} is no picture's name: end it in .{', .'.join(KINDS)}")
    return kind


def save(figure: Figure, path: Path, dpi: int = 110) -> None:
    with when_complete(path) as partial, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # From a file's name, in the title.
        figure.savefig(partial, format=kind_of(path), dpi=dpi)
