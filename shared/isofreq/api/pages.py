"""The page on which to step through a map's frequencies and choose a blend."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from isofreq.api import jobs
from isofreq.api.progress import progress_bar
from isofreq.api.slicing import Sliced, spectra_settings, surfaces_from
from isofreq.api.sources import PathLike, opened
from isofreq.api.wording import public
from isofreq.base.frontend import warn
from isofreq.engine.spectrum import propose_frequencies
from isofreq.io.outputs import check_free
from isofreq.opendtect.serving.plugins import dialog_values
from isofreq.plotting.blends import Style
from isofreq.plotting.page import Page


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
    credit
        A line under the map.
    overwrite
        Whether a page that exists is replaced.
    **settings
        The other keywords of :func:`slices`, and those of :func:`plot_blend`. By default the
        frequencies cover the data's own band.

    Returns
    -------
    None

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=12)
    >>> isofreq.save_page(model.traces, "channel.html", dt=model.dt, time=0.1)
    """
    style = Style.checked(**{name: settings.pop(name, None) for name in Style._fields})
    seismic, how = opened(source, settings), Sliced.options(settings)
    settings |= {"time": time, "horizon": horizon, "base": base, "count": count, "offset": offset}
    surfaces = surfaces_from(seismic, settings)
    check_free([Path(path)], [*surfaces.files(), *jobs.files_in(settings)], overwrite)
    settings["band"] = band = jobs.band_for(seismic.whole, settings.get("band"))
    settings = spectra_settings(surfaces, settings, "a page") | {"band": None}
    recipes = jobs.recipes_for(seismic, method, settings)

    words = [*seismic.volume.flags(), *seismic.part_flags]
    if (balance := settings.get("balance")) is not None:
        words += [
            "--balance",
            str(balance) if isinstance(balance, str | os.PathLike) else "BALANCE",
        ]
    if (whitening := settings.get("whitening")) is not None:
        words += ["--whitening", f"{whitening:.10g}"]
    page = Page(
        surfaces,
        recipes,
        jobs.recipe_for(seismic, "stft", attributes="input"),
        propose_frequencies(surfaces.nearby(), seismic.dt, band=band),
        style,
        words,
        [dialog_values(recipe.job) for recipe in recipes],
        credit,
    )
    with progress_bar(seismic.shape[0] * len(recipes), how["progress"]) as advance:
        every = page.save(Path(path), how["workers"], advance).every
    if every > 1:
        warn(
            f"the page is thinned to one line in {every} each way: crop it with "
            "--inlines and --crosslines"
        )
