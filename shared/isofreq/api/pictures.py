"""The command's pictures, from a notebook's arrays. Each returns a Matplotlib figure."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from isofreq.basics.errors import InputError
from isofreq.catalog import ATTRIBUTES
from isofreq.plots import Axis, Blend, Image, Panel, figure_of, save
from isofreq.plots.blends import Style
from isofreq.plots.panels import Frame

_VERTICAL = ("time", "twt", "depth")


def plot_map(
    values: xr.DataArray,
    path: str | os.PathLike[str] | None = None,
    *,
    title: str = "",
    credit: str = "",
) -> Figure:
    """One attribute on a map or a section, in colours that suit it. ``path`` saves it."""
    flat, frame = _framed(values, None)
    name = str(values.name)
    known, unit = ATTRIBUTES.get(name), values.attrs.get("units", "")
    heading = known.title if known else "Seismic"
    panel = Image(heading, flat, *frame[:2], name if known else "seismic", unit, *frame[2:])
    return _finished(panel, title, credit, path)


def plot_blend(
    values: xr.DataArray,
    path: str | os.PathLike[str] | None = None,
    *,
    title: str = "",
    credit: str = "",
    clip: float | None = None,
    gamma: float | None = None,
    scaling: str | None = None,
    colours: str | None = None,
) -> Figure:
    """Three frequencies, or three principal components, of a map or a section as one picture.

    Colours saturate at the percentile ``clip`` (99.5), and a ``gamma`` above 1 brightens what is
    weak. ``scaling`` is "each" or "all", and ``colours`` "rgb" or "cmy".
    """
    style = Style.checked(clip=clip, gamma=gamma, scaling=scaling, colours=colours)
    axis = next(
        (dim for dim in ("frequency", "component") if dim in getattr(values, "dims", ())), None
    )
    if axis is None or values.sizes[axis] != 3:
        raise InputError(
            "a blend takes three frequencies: pick them, as in .sel(frequency=[15, 30, 45])"
        )
    flat, frame = _framed(values, axis)
    unit = values[axis].attrs.get("units", "Hz")
    labels = [
        f"{each:g} {unit}" if axis == "frequency" else f"PC {each}" for each in values[axis].values
    ]
    from_zero = axis == "frequency" and "coherence" not in str(values.name)
    panel = Blend(
        f"{style.colours.upper()} blend", flat, *frame[:2], labels, *frame[2:], style, from_zero
    )
    return _finished(panel, title, credit, path)


def _framed(values: Any, leading: str | None) -> tuple[Any, Frame]:
    dims = [dim for dim in getattr(values, "dims", ()) if dim != leading]
    if len(dims) != 2:
        raise InputError(
            f"a picture takes a DataArray of one map or one section, not of the axes {dims}"
        )
    downward = any(dim in _VERTICAL for dim in dims)
    across, along = sorted(dims, key=lambda dim: dim in _VERTICAL) if downward else dims[::-1]
    axes = []
    for dim in (across, along):
        places, unit = values[dim].values, values[dim].attrs.get("units")
        if not np.allclose(np.diff(places, 2), 0, atol=1e-6 * np.abs(places).max()):
            raise InputError(f"the coordinate {dim!r} is not evenly spaced: reindex it")
        axes.append(Axis(str(dim).capitalize() + (f" ({unit})" if unit else ""), places))
    aspect = None if downward else _aspect(values, across, along)
    ordered = values.transpose(*filter(None, [leading]), across, along)
    return ordered.values, Frame(axes[0], axes[1], downward, aspect)


def _aspect(values: Any, across: str, along: str) -> float | None:
    """From the coordinates x and y; without them, bins are taken to be square."""
    if min(values.sizes[across], values.sizes[along]) < 2:
        return None
    ratio = 1.0
    if all(name in values.coords and {across, along} <= {*values[name].dims} for name in "xy"):
        down, right = (
            float(np.hypot(values.x.diff(dim), values.y.diff(dim)).mean())
            for dim in (along, across)
        )
        ratio = down / right if down > 0 and right > 0 else 1.0
    return float(ratio * abs(values[across].diff(across)[0] / values[along].diff(along)[0]))


def _finished(panel: Panel, title: str, credit: str, path: Any) -> Figure:
    figure = figure_of([panel], title, size=(7.5, 6), footnote=credit)
    if path is not None:
        save(figure, Path(path))
    return figure
