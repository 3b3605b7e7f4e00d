"""Slices as lines on a section."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn
from isofreq.io.volumes.sections import Section
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.plotting.panels import Horizon


def with_own_numbers(seismic: Seismic) -> Seismic:
    """The same, with sections whose traces keep the numbers by which its surfaces know them."""
    return seismic if seismic.parent else seismic.only(np.arange(seismic.shape[0]))


def along(section: Section, z: Array, places: Array) -> Array:
    """From seconds on each of its traces to ms at these places, among which may be gaps."""
    nearest = np.rint(np.interp(places, section.places, np.arange(len(z)))).astype(int)
    is_near = 2 * np.abs(places - section.places[nearest]) <= np.ptp(places) / max(
        len(places) - 1, 1
    )
    return np.where(is_near, 1000 * z[nearest], np.nan)


def horizons_on(
    section: Section, surfaces: Surfaces, which: int | None, places: Array
) -> list[Horizon]:
    """The horizons as they are; dashed, the slices that lie off them; and dotted, a window."""
    traces = section.seismic.numbers_in(range(len(section.places)))
    lines = [(level.name, level.z[traces], "-") for level in (surfaces.top, surfaces.base) if level]
    for name, z, _ in lines:
        if np.isnan(z).all():
            warn(f"{name} has no pick on {section.name}")
    chosen = range(surfaces.count) if which is None else [which]
    above, below = surfaces.window[:2]
    for n in chosen:
        top = surfaces.z(n, traces)
        base = top + surfaces.thickness(traces) if surfaces.is_interval else top
        if surfaces.offset or 0 < n < surfaces.count - 1:
            name = f"{1000 * surfaces.offset:+g} {surfaces.seismic.units.z}" * (surfaces.count == 1)
            lines += [(name, z, "--") for z in ([top, base] if surfaces.is_interval else [top])]
        lines += [("", top - above, ":")] * bool(above) + [("", base + below, ":")] * bool(below)
    return [Horizon(name, along(section, z, places), dashes) for name, z, dashes in lines]
