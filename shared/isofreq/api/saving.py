"""Volumes out: as SEG-Y files, or as new data in an OpendTect survey."""

import math
from pathlib import Path
from typing import Any

from isofreq.api import jobs, notes
from isofreq.api.progress import progress_bar
from isofreq.api.sources import PathLike, as_seismic, is_several, opened
from isofreq.api.wording import public
from isofreq.base.errors import InputError
from isofreq.base.undefined import UNDEFINED
from isofreq.io.outputs import check_free
from isofreq.io.volumes.labels import is_labelled
from isofreq.io.volumes.to_segy import compute_to_segy, copy_to_segy
from isofreq.io.volumes.workers import Workers


@public
def save_volumes(
    source: Any,
    output: PathLike,
    method: str = "stft",
    *,
    undefined: float | None = None,
    overwrite: bool = False,
    resume: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    **settings: Any,
) -> list[Any]:
    """Stream attributes of a volume of any size into files, as ``isofreq compute`` does.

    Durations are written in ms, or in m or ft. A result takes its name only when it is complete.

    Parameters
    ----------
    source, method, **settings
        As for :func:`compute`, with times in seconds and frequencies in Hz. By default the
        attribute is amplitude, at 15, 30 and 45 Hz.
    output
        A folder, which gets a SEG-Y file for each output. For data from :func:`open_survey`, the
        name of the new data in that survey.
    undefined
        What SEG-Y gets where there is no value: a number, or NaN. The default is OpendTect's 1e30.
    overwrite
        Replace results that exist.
    resume
        Finish a job that was interrupted.
    workers, scheduler
        How many threads to use; or the address of a Dask cluster that shares the disk.
    progress
        Show a bar on a terminal.

    Returns
    -------
    list
        The paths of the files, or a description of what was stored in the survey.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> isofreq.write_segy(model.traces, "channel.sgy", dt=model.dt)
    >>> [path.name for path in isofreq.save_volumes("channel.sgy", "out", attributes="c80")]
    ['c80.sgy']
    """
    from isofreq.opendtect.surveys.store import compute_in_survey
    from isofreq.opendtect.surveys.stored import Stored

    volumes = source if is_several(source) else [opened(source, settings)]
    is_stored = isinstance(volumes[0].volume, Stored)
    if is_stored and undefined is not None:
        raise InputError("--undefined is for SEG-Y: leave it out for a survey's data")
    if len(volumes) > 1 and not is_stored:
        raise InputError(
            "only the lines of a survey's 2-D data are saved together: give one source"
        )
    how = {"workers": Workers(workers, scheduler), "overwrite": overwrite, "resume": resume}
    undefined, settings = _checked_undefined(undefined), jobs.with_three_frequencies(settings)
    work = [(seismic, jobs.recipe_for(seismic, method, **settings)) for seismic in volumes]
    for seismic, recipe in work:
        notes.warn_of_band(seismic, recipe)
    seismic, recipe = work[0]
    written: list[Any]
    with progress_bar(sum(each.shape[0] for each in volumes), progress) as advance:
        if is_stored:
            written, shares = compute_in_survey(work, str(output), progress=advance, **how)  # type: ignore[arg-type]
        else:
            inputs = [*seismic.volume.files(), *jobs.files_in(settings)]
            written, shares = compute_to_segy(
                seismic,
                recipe,
                Path(output),
                inputs,
                undefined,
                progress=advance,
                **how,  # type: ignore[arg-type]
            )
    notes.warn_if_undefined(recipe.job, shares, "beside undefined samples")
    notes.tell_of_confidence(seismic, recipe)
    return written


@public
def write_segy(
    values: Any,
    path: PathLike,
    *,
    dt: float | None = None,
    t0: Any = None,
    undefined: float | None = None,
    overwrite: bool = False,
) -> None:
    """Write one volume as SEG-Y, with line numbers, x, y and start from its coordinates.

    Durations are written in ms, or in m or ft, as the command writes them. The holes that
    :func:`read_segy` fills are left out again.

    Parameters
    ----------
    values
        A line or a cube, such as a result of :func:`compute` at one frequency. A Dask array is
        computed a part at a time. The lines of a bare array are counted from 1.
    path
        The file to write.
    dt, t0
        The sample interval and the start in seconds, where the values do not tell them.
    undefined
        What is written where there is no value: a number, or NaN. The default is OpendTect's 1e30.
    overwrite
        Replace the file if it exists.

    Returns
    -------
    None

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> isofreq.write_segy(model.traces, "seismic.sgy", dt=model.dt)
    >>> out = isofreq.compute(isofreq.read_segy("seismic.sgy"), attributes="sweetness")
    >>> isofreq.write_segy(out["sweetness"], "sweetness.sgy")
    """
    if isinstance(values, dict):
        raise InputError(f"a file holds one volume: pick one of {', '.join(values)}")
    if getattr(values, "sizes", {}).get("frequency", 1) > 1:
        raise InputError("a file holds one frequency: pick one, as in .sel(frequency=30)")
    if not is_labelled(values) and getattr(values, "ndim", 0) > 2 and values.shape[-2] == 1:
        values = values[..., 0, :]  # The one frequency of a result.
    seismic = as_seismic(values, dt, t0)
    if sum(size > 1 for size in seismic.volume.grid or ()) > 2:
        raise InputError("a file holds a line or a cube, and these values have more axes: pick one")
    check_free([Path(path)], seismic.volume.files(), overwrite)
    copy_to_segy(seismic, Path(path), _checked_undefined(undefined))


def _checked_undefined(undefined: float | None) -> float:
    if undefined is not None and not (abs(undefined) < 3e38 or math.isnan(undefined)):
        raise InputError(
            f"--undefined {undefined:g} does not fit a 4-byte float: use 1e30, 0 or nan"
        )
    return UNDEFINED if undefined is None else undefined
