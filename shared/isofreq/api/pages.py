"""The page on which to step through a map's frequencies and choose a blend."""

from collections.abc import Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.api import jobs
from isofreq.api.drawing import slice_index
from isofreq.api.instructions import instructions
from isofreq.api.progress import progress_bar
from isofreq.api.slicing import Sliced, spectra_settings, surfaces_from
from isofreq.api.sources import PathLike, opened
from isofreq.api.wording import public
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import Job
from isofreq.engine.spectrum import propose_frequencies
from isofreq.io.outputs import check_free
from isofreq.plotting.blends import Style
from isofreq.plotting.figures import KINDS
from isofreq.plotting.page import write_page
from isofreq.plotting.page.contents import Contents
from isofreq.plotting.page.sections import Line

_MOST_SECTIONS = 6


@public
def save_page(
    source: Any,
    path: PathLike,
    method: str | Sequence[str] = "stft",
    *,
    time: float | None = None,
    horizon: Any = None,
    base: Any = None,
    count: int = 1,
    offset: float = 0.0,
    inline: int | Sequence[int] | None = None,
    crossline: int | Sequence[int] | None = None,
    slice: int | None = None,
    credit: str = "",
    overwrite: bool = True,
    **settings: Any,
) -> None:
    """Write a web page on which to explore a map's frequencies, as ``isofreq plot`` does.

    The page is one file, and needs no server and no network.

    Parameters
    ----------
    source, time, horizon, base, count, offset
        As for :func:`slices`, with times in seconds.
    path
        The .html file to write.
    method
        One method, or two to compare.
    inline, crossline
        The sections beside the map: one or several of each, up to six in all. By default they are
        the map's middle inline and crossline.
    slice
        The one of ``count`` slices on which it opens, counted from 1.
    credit
        A line under the map.
    overwrite
        Whether a page that exists is replaced.
    **settings
        The other keywords of :func:`slices`, and the colours that it opens with, as for
        :func:`plot_blend` and :func:`plot_map`. By default the frequencies cover the data's band.

    Returns
    -------
    None

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=12)
    >>> isofreq.save_page(model.traces, "channel.html", dt=model.dt, time=0.1)
    """
    if Path(path).suffix.lower().lstrip(".") in KINDS:
        warn(f"{path} has a picture's name but will hold a page: end its name in .html")
    style = Style.checked(**{name: settings.pop(name, None) for name in Style._fields})
    lines = _lines(inline=inline, crossline=crossline)
    seismic, how = opened(source, settings), Sliced.options(settings)
    settings |= {"time": time, "horizon": horizon, "base": base, "count": count, "offset": offset}
    surfaces = surfaces_from(seismic, settings)
    check_free([Path(path)], [*surfaces.files(), *jobs.files_in(settings)], overwrite)
    asked = settings.get("frequencies")
    needs_band = jobs.is_auto(settings.get("exponent"))
    band, settings = jobs.without_band(seismic, settings)
    settings = spectra_settings(surfaces, settings | {"band": band}, "a page") | {"band": None}
    recipes = jobs.recipes_for(seismic, method, settings)
    frequencies = recipes[0].job.frequencies
    if len(recipes) > 2 or len(frequencies) < 3:
        raise InputError("a page takes one or two methods, and three or more frequencies")
    if asked is not None and len(frequencies) == 3:  # They are the blend, in the order given.
        if band is not None and not needs_band:
            warn("the three frequencies are the page's blend, so --band has no part")
        three = tuple(dict.fromkeys(Job.build(dt=seismic.dt, frequencies=asked).frequencies))
    else:
        three = propose_frequencies(surfaces.nearby(), seismic.dt, band=band)

    contents = Contents(
        surfaces,
        recipes,
        jobs.recipe_for(seismic, "stft", attributes="input"),
        lines,
        _opening_blend(frequencies, three),
        slice_index(surfaces, slice) or 0,
        style,
        instructions(surfaces, recipes, settings.get("balance"), credit),
        credit,
    )
    with progress_bar(seismic.shape[0] * len(recipes), how["progress"]) as advance:
        data = contents.as_json(how["workers"], advance)
    write_page(Path(path), seismic.name, data)


def _lines(**given: Any) -> list[Line]:
    lines = []
    for kind, numbers in given.items():
        for number in () if numbers is None else np.ravel(numbers):
            if not isinstance(number, Integral):
                raise InputError(f"--{kind} takes whole line numbers, not {number}")
            lines.append(Line(kind, int(number)))
    if len({*lines}) > _MOST_SECTIONS:
        raise InputError(f"a page shows up to {_MOST_SECTIONS} sections: name fewer lines")
    return [*dict.fromkeys(lines)]


def _opening_blend(frequencies: Sequence[float], proposed: Sequence[float]) -> list[int]:
    """The places of the nearest frequencies; or if those are not three, of the thirds' middles."""
    nearest = [int(np.abs(np.subtract(frequencies, each)).argmin()) for each in proposed]
    return nearest if len({*nearest}) == 3 else [len(frequencies) * n // 6 for n in (1, 3, 5)]
