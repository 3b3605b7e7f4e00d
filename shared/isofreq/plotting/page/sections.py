"""The sections beside a page's map."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn
from isofreq.engine import Recipe
from isofreq.io.volumes import sections
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.io.volumes.workers import Workers
from isofreq.plotting.blends import DEFAULT_CLIP, top_of
from isofreq.plotting.frames import framed
from isofreq.plotting.horizons import cells_of, horizons_on, with_own_numbers
from isofreq.plotting.page.packing import Packed, packed_values

MOST_VALUES = 40_000_000
"""Amplitudes on all sections together. Beyond that they are thinned to every nth trace."""
_REACH = 0.15
"""Seconds that a section shows above and below the slices."""
_LEAST_REACH = 40
"""The fewest samples that it shows above and below them."""
_TRIES = 20
"""Lines near the middle that are searched for a live one."""
_SEISMIC_STEPS = 64
"""Levels of grey between zero and the amplitude at which the seismic saturates."""


class Line(NamedTuple):
    kind: str
    """Either "inline" or "crossline"."""
    number: int


class PageSection(NamedTuple):
    facts: dict[str, Any]
    """Its axes, its seismic and its horizons."""
    amplitudes: list[Array]
    """For each method, (frequency, trace, sample)."""


def sections_beside(
    surfaces: Surfaces, lines: Sequence[Line], recipes: Sequence[Recipe], workers: Workers
) -> list[PageSection]:
    """With no lines named, those through the middle of the map."""
    if not lines:
        picked = surfaces.seismic.geometry.lines(surfaces.picked)
        kinds = zip(("inline", "crossline"), picked, strict=True)
        lines = [_middle(surfaces, kind, own.numbers) for kind, own in kinds]
    cuts = [_near_the_slices(surfaces, line) for line in lines]
    planes = len(recipes) * len(recipes[0].job.frequencies)
    every = -(-planes * sum(int(np.prod(cut.seismic.shape)) for cut in cuts) // MOST_VALUES)
    if every > 1:
        warn(
            f"the page's sections are thinned to one trace in {every}: to keep every trace, name "
            "fewer, or crop them with --inlines, --crosslines and --range"
        )
    return [
        _computed(_thinned(cut, every), line, surfaces, recipes, workers)
        for cut, line in zip(cuts, lines, strict=True)
    ]


def packed_seismic(samples: Array) -> Packed:
    """As shares of the value at which its grey saturates."""
    levels = (samples / top_of(samples, DEFAULT_CLIP)).clip(-1, 1)
    return packed_values(levels, 1 / _SEISMIC_STEPS)


def _middle(surfaces: Surfaces, kind: str, numbers: Array) -> Line:
    """The live line that is nearest to the middle of these."""
    distances = np.abs(np.arange(len(numbers)) - len(numbers) // 2)
    nearest = [Line(kind, int(n)) for n in numbers[np.argsort(distances, kind="stable")[:_TRIES]]]
    live = (line for line in nearest if np.isfinite(_whole(surfaces, line).samples()).any())
    return next(live, nearest[0])


def _whole(surfaces: Surfaces, line: Line) -> sections.Section:
    return sections.line(with_own_numbers(surfaces.seismic), **{line.kind: line.number})


def _near_the_slices(surfaces: Surfaces, line: Line) -> sections.Section:
    section = _whole(surfaces, line)
    traces = section.seismic.numbers_in(range(len(section.places)))
    traces = traces if surfaces.picked[traces].any() else np.flatnonzero(surfaces.picked)
    top = surfaces.z(0, traces)
    base = top + surfaces.thickness(traces)
    reach = max(_REACH, _LEAST_REACH * section.seismic.dt)
    # The horizon itself is shown too, however far the slice is from it.
    first = np.nanmin(top) - max(surfaces.offset, 0) - surfaces.window.above
    last = np.nanmax(base) - min(surfaces.offset, 0) + surfaces.window.below
    first, last = np.clip([first, last], *section.seismic.span)
    return section._replace(seismic=section.seismic.part(span=(first - reach, last + reach)))


def _thinned(section: sections.Section, every: int) -> sections.Section:
    traces = section.seismic.numbers_in(range(len(section.places)))[::every]
    return section._replace(seismic=section.seismic.only(traces), places=section.places[::every])


def _computed(
    section: sections.Section,
    line: Line,
    surfaces: Surfaces,
    recipes: Sequence[Recipe],
    workers: Workers,
) -> PageSection:
    results = [section.dataset(recipe, workers) for recipe in recipes]
    samples, (x, y, *_) = framed(results[0]["input"], None)
    facts = {
        "kind": line.kind,
        "number": line.number,
        "x": {
            "label": x.label,
            "values": x.values.tolist(),
            "lines": cells_of(section)[1].lines.tolist(),
        },
        "y": {"label": y.label, "values": y.values.round(4).tolist()},
        "seismic": packed_seismic(samples.values),
        "horizons": [
            [
                {"dashes": dashes, "z": [None if np.isnan(n) else n for n in z.round(2).tolist()]}
                for _, z, dashes in horizons_on(section, surfaces, which)
            ]
            for which in range(surfaces.count)
        ],
    }
    return PageSection(
        facts, [framed(each["amplitude"], "frequency")[0].values for each in results]
    )
