"""Slices as lines on a section."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn
from isofreq.io.volume import Lines
from isofreq.io.volumes.grid import regular
from isofreq.io.volumes.sections import Section
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.plotting.cells import Cells
from isofreq.plotting.panels import HorizonLine


def with_own_numbers(seismic: Seismic) -> Seismic:
    """The volume as a part of itself, so that a section's traces keep their numbers in it."""
    return seismic if seismic.parent else seismic.only(np.arange(seismic.shape[0]))


def cells_of(section: Section) -> tuple[Array, Cells]:
    """The lines of its results, among which may be gaps, and their cells in a picture."""
    lines = regular(
        section.axis, Lines(section.places.astype(np.int64), np.ones(len(section.places)))
    )
    return lines, Cells.of(lines)


def horizons_on(section: Section, surfaces: Surfaces, which: int | None) -> list[HorizonLine]:
    """The horizons as they are; dashed, the slices that lie off them; and dotted, a window."""
    traces = section.seismic.numbers_in(range(len(section.places)))
    lines, cells = cells_of(section)
    drawn = []

    def draw(name: str, z: Array, dashes: str) -> None:
        on_lines = np.full(len(lines), np.nan)
        on_lines[lines.searchsorted(section.places)] = 1000 * z
        drawn.append(HorizonLine(name, cells.spread(on_lines), dashes))

    for level in filter(None, (surfaces.top, surfaces.base)):
        if np.isnan(level.z[traces]).all():
            warn(f"{level.name} has no pick on {section.name}")
        draw(level.name, level.z[traces], "-")
    offset = f"{1000 * surfaces.offset:+g} {surfaces.seismic.units.z}"
    for n in range(surfaces.count) if which is None else [which]:
        top = base = surfaces.z(n, traces)
        if surfaces.is_interval:
            base = top + surfaces.thickness(traces)
        if surfaces.offset or 0 < n < surfaces.count - 1:
            for z in (top, base) if surfaces.is_interval else (top,):
                draw(offset if surfaces.count == 1 else "", z, "--")
        if surfaces.window.above:
            draw("", top - surfaces.window.above, ":")
        if surfaces.window.below:
            draw("", base + surfaces.window.below, ":")
    return drawn
