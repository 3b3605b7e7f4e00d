"""Open seismic data, wherever they are. Every function that takes traces comes through here."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.api.other_unit import warn_of_time
from isofreq.api.wording import public
from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog.job import checked_dt
from isofreq.engine.inputs import single_trace
from isofreq.io.segy import Hints, Segy
from isofreq.io.volume import Volume, chunks
from isofreq.io.volumes.arrays import ArrayVolume
from isofreq.io.volumes.held import Arrangement, input_attributes
from isofreq.io.volumes.seismic import Seismic, ends_of

PathLike = str | os.PathLike[str]
Pair = tuple[float, float] | None


@public
def open_segy(
    path: PathLike,
    *,
    inlines: Pair = None,
    crosslines: Pair = None,
    range: Pair = None,
    **hints: Any,
) -> Seismic:
    """Open a SEG-Y file of any size, or a part of one. No trace is read yet.

    Parameters
    ----------
    path
        A SEG-Y or Seismic Unix file.
    inlines, crosslines
        The first and the last line of a part. Its results equal that part of the whole's.
    range
        The part's first and last time, in seconds. On depth data use km or kft.
    **hints
        They overrule the headers, as the command's flags do: ``dt`` and ``start`` (seconds),
        ``depth`` ("m" or "ft"), ``samples``, ``format``, ``endian``, ``unweighted``, ``xy_unit``,
        ``inline_byte``, ``crossline_byte``, ``x_byte`` and ``y_byte``.

    Returns
    -------
    Seismic
        To give to any function that takes traces. It has a ``name``, a ``dt`` and a ``shape``.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> isofreq.write_segy(model.traces, "opened.sgy", dt=model.dt)
    >>> isofreq.open_segy("opened.sgy", inlines=(2, 3), range=(0.1, 0.1)).shape
    (12, 1)
    """
    segy = Segy.open(Path(path), Hints.of(**hints))
    for note in segy.layout.notes:
        warn(f"{segy.name}: {note}")
    return _part_of(segy, inlines, crosslines, range)


@public
def open_survey(
    survey: PathLike,
    name: str,
    *,
    line: str | None = None,
    component: str | int | None = None,
    opendtect: PathLike | None = None,
    inlines: Pair = None,
    crosslines: Pair = None,
    range: Pair = None,
) -> Seismic | list[Seismic]:
    """Open a cube or 2-D data in an OpendTect survey.

    Parameters
    ----------
    survey
        The survey's folder, or its name in your data root.
    name
        The name of the cube or of the 2-D data.
    line
        One line of 2-D data.
    component
        One of several components, by name or counted from 1.
    opendtect
        The installation's folder, if it is not found.
    inlines, crosslines, range
        A part, as for :func:`open_segy`; ``range`` is in seconds.

    Returns
    -------
    Seismic or list of Seismic
        The cube or the line. 2-D data on several lines give a list, which
        :func:`save_volumes` takes as it is.

    Examples
    --------
    >>> import isofreq
    >>> try:
    ...     cube = isofreq.open_survey("/data/F3", "Full stack")
    ... except isofreq.InputError:
    ...     print("This machine has no such survey.")
    This machine has no such survey.
    """
    from isofreq.opendtect.serving.layout import recorded
    from isofreq.opendtect.surveys.locate import find_opendtect
    from isofreq.opendtect.surveys.survey import Survey

    host = find_opendtect(Path(opendtect) if opendtect else None, recorded("opendtect"))
    which = None if component is None else str(component)
    volumes = Survey(host, os.fspath(survey)).seismic(name, line, which)
    opened = [_part_of(each, inlines, crosslines, range) for each in volumes]
    return opened if len(opened) > 1 else opened[0]


@public
def read_segy(path: PathLike, **hints: Any) -> Any:
    """Read a SEG-Y file, or a part of one, into memory.

    Parameters
    ----------
    path
        A SEG-Y or Seismic Unix file.
    **hints
        The keywords of :func:`open_segy`, with times in seconds.

    Returns
    -------
    xarray.DataArray
        A cube is (inline, crossline, time), with NaN in its holes; anything else is (trace, time).
        It has line numbers, ``x`` and ``y``, and times in seconds. Depth is in km or kft.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> isofreq.write_segy(model.traces, "read.sgy", dt=model.dt)
    >>> isofreq.read_segy("read.sgy").dims
    ('inline', 'crossline', 'time')
    """
    seismic = open_segy(path, **hints)
    arrangement, samples = Arrangement(seismic), np.empty(seismic.shape, np.float32)
    for run in chunks(seismic.shape):
        found = seismic.read(seismic.numbers_in(run)).samples
        samples[run.start : run.stop] = np.where(is_defined(found), found, np.nan)
    return arrangement.result(samples, seismic.name, input_attributes(seismic))


def as_seismic(traces: Any, dt: float | None = None, t0: Any = None) -> Seismic:
    """``dt`` and ``t0`` are what the user states, and None otherwise."""
    if isinstance(traces, str | os.PathLike):
        if np.ndim(t0):
            raise InputError("a file's traces start where their headers say, or all at one t0")
        stated = {"dt": dt and checked_dt(dt), "start": t0}
        return open_segy(traces, **{k: v for k, v in stated.items() if v is not None})
    if isinstance(traces, Seismic):
        if t0 is not None or (dt is not None and checked_dt(dt) != traces.dt):
            raise InputError(f"{traces.name} is open already: give dt and start to open_segy")
        return traces
    if is_several(traces):
        lines = ", ".join(each.name for each in traces)
        raise InputError(f"the data are on several lines: give --line, one of {lines}")
    return Seismic.of(ArrayVolume(traces, dt, t0))


def opened(source: Any, settings: dict[str, Any]) -> Seismic:
    """:func:`as_seismic`, taking ``dt`` and ``t0`` out of a function's further keywords."""
    return as_seismic(source, settings.pop("dt", None), settings.pop("t0", None))


def is_several(traces: Any) -> bool:
    """Whether they are the lines of a survey's 2-D data."""
    return isinstance(traces, list) and bool(traces) and isinstance(traces[0], Seismic)


def as_trace(trace: Any, dt: float | None, t0: Any, what: str) -> tuple[Array, float, float]:
    """One trace with every sample defined, its interval, and its start."""
    seismic = as_seismic(trace, dt, t0)
    if seismic.shape[0] != 1:
        shape = (*(seismic.volume.grid or seismic.shape[:1]), seismic.shape[1])
        raise InputError(f"{what} takes one trace, not an array of shape {shape}")
    samples, start = seismic.read(seismic.numbers_in(range(1)))
    return single_trace(samples[0], what), seismic.dt, float(start[0])


def _part_of(volume: Volume, inlines: Pair, crosslines: Pair, span: Pair) -> Seismic:
    part = Seismic.of(volume).part(inlines, crosslines)
    if span is not None:
        warn_of_time("the end of the range", ends_of("--range", span)[1], part)
    return part.part(span=span)
