"""Turn labelled values into panels. All that the command and Python draw comes through here."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Units
from isofreq.catalog.quantities import Quantity
from isofreq.engine.components import Components
from isofreq.io.volume import Lines
from isofreq.io.volumes import labels
from isofreq.io.volumes.held import as_typed, attribute_named
from isofreq.plotting.blends import Style
from isofreq.plotting.panels import Axis, Blend, Curves, Frame, Image, Panel, Wiggle

MAP_CELLS = 600_000
"""A larger map is thinned to every nth line: no picture has the pixels for it."""
MAX_PANELS = 20
_CHANNELS = ("frequency", "component")


def z_axis(start: float, dt: float, samples: int, units: Units = TIME) -> Axis:
    label = f"{'Time' if units == TIME else 'Depth'} ({units.z})"
    return Axis(label, 1000 * (start + dt * np.arange(samples)))


def check_count(panels: int) -> None:
    if panels > MAX_PANELS:
        raise InputError(f"{panels} panels are too many: ask for up to {MAX_PANELS}, or for a page")


def can_blend(quantity: Quantity) -> bool:
    return not (quantity.is_angle or quantity.colours.centred)


def each_slice(values: Any) -> Iterator[tuple[str, Any]]:
    """With the words that tell it from the others."""
    if "slice" not in values.dims:
        yield "", values
        return
    for n in range(values.sizes["slice"]):
        yield f", slice {n + 1}", values.isel(slice=n)


def panels_of(values: Any, style: Style | None = None) -> list[Panel]:
    """A panel for each slice and frequency of a DataArray. With a style, three are blended."""
    if not labels.is_labelled(values):
        raise InputError("a picture takes a DataArray, such as slices() gives")
    axis = next((dim for dim in _CHANNELS if dim in values.dims), None)
    if style and (axis is None or values.sizes[axis] != 3):
        raise InputError(
            "a blend takes three frequencies: pick them, as in .sel(frequency=[15, 30, 45])"
        )
    panels: list[Panel] = []
    for suffix, one in each_slice(values):
        if style:
            own: list[Panel] = [_blend(one, axis, style)]
        elif axis and one.ndim > 2:
            own = [_image(one.isel({axis: n})) for n in range(one.sizes[axis])]
        else:
            own = [_image(one)]
        panels += [replace(panel, title=panel.title + suffix) for panel in own]
    return panels


def component_panels(found: Components, style: Style | None = None) -> list[Panel]:
    """Their blend, and their loadings."""
    style = style or Style()
    names = [f"PC {n}, {100 * share:.0f} %" for n, share in enumerate(found.shares, 1)]
    frequencies = found.loadings.frequency
    axis = Axis(f"Frequency ({frequencies.attrs.get('units', 'Hz')})", frequencies.values)
    curves = dict(zip(names, found.loadings.values, strict=True))
    inks = [name.lower().replace("yellow", "gold") for name in style.names]
    blend = _blend(found.scores, "component", style)
    return [
        replace(blend, title="Principal components", labels=names),
        Curves("Their loadings", curves, axis, "weight", inks),
    ]


def wiggle_panel(trace: Any) -> Panel:
    return Wiggle("Trace", trace.values, _vertical_axis(trace, trace.dims[0]))


def spectra_panel(frequencies: Array, before: Array, after: Array, units: Units) -> Panel:
    """Power as it is, and balanced."""
    spectra = {"before": before, "after": after}
    curves = {name: 10 * np.log10(np.maximum(power, 1e-5)) for name, power in spectra.items()}
    return Curves(
        "Average spectrum", curves, Axis(f"Frequency ({units.frequency})", frequencies), "dB"
    )


def _image(values: Any) -> Panel:
    values, frame = _framed(values, None)
    name = str(values.attrs.get("attribute") or values.name)
    known = None if name == "input" else attribute_named(name)
    unit, scale = as_typed(str(values.attrs.get("units", "")))
    title, kind = (known.title, known.name) if known else ("Seismic", "seismic")
    if values.coords.get("component", np.empty(0)).size == 1:
        title = f"PC {int(values.component)}"
    elif known and known.name != name:  # A layer that was stored, such as amplitude-30hz.
        title += f" ({name.removeprefix(known.name + '-')})"
    elif (
        known
        and (known.source.is_chosen or known.at_frequencies)
        and "frequency" in values.coords
        and "frequency" not in values.dims
    ):
        title += f" at {_frequencies(values.frequency)[0]}"
    elif not known and not (values < 0).any():
        title, kind = "Values" if name in ("input", "None") else name, "values"
    is_faded = known and known.confidence and "confidence" in values.coords
    confidence = values.confidence.transpose(*values.dims).values if is_faded else None
    return Image(title, scale * values.values, *frame[:2], kind, unit, *frame[2:], confidence)


def _blend(values: Any, axis: Any, style: Style) -> Blend:
    values, frame = _framed(values, axis)
    if 1 in values.shape and not frame.downward:
        raise InputError("a slice through one line is no map to blend: leave out --rgb")
    known, title = attribute_named(str(values.name)), f"{style.colours.upper()} blend"
    if axis == "component":
        names, from_zero = [f"PC {n}" for n in values.component.values], False
    else:
        names = _frequencies(values.frequency)
        from_zero = known is None or known.quantity.colours.low == 0
        title += "" if from_zero or known is None else f" of {known.title.lower()}"
    return Blend(title, values.values, *frame[:2], names, *frame[2:], style, from_zero)


def _frequencies(coordinate: Any) -> list[str]:
    unit = coordinate.attrs.get("units", "Hz")
    return [f"{each:g} {unit}" for each in np.atleast_1d(coordinate.values)]


def _framed(values: Any, leading: Hashable | None) -> tuple[Any, Frame]:
    """As (..., x, y) on even axes. Time runs down a section, and inlines up a map."""
    dims = [dim for dim in values.dims if dim != leading]
    if len(dims) != 2:
        raise InputError(
            f"a picture takes a DataArray of one map or one section, not of the axes {dims}"
        )
    downward = any(map(labels.is_vertical, dims))
    if downward:
        across, along = sorted(dims, key=labels.is_vertical)
    else:
        along, across = dims
        if labels.role_of(along) in ("crossline", "x") or labels.role_of(across) in ("inline", "y"):
            across, along = dims
    for dim in (across,) if downward else dims:
        values = _evened(values, dim)
    values = values.transpose(*[dim for dim in values.dims if dim == leading], across, along)
    x = _axis(values, across)
    if downward:
        return values, Frame(x, _vertical_axis(values, along))
    if labels.role_of(along) == "inline" and not values[along].values.any():
        x = Axis("Trace", x.values)
    return values, Frame(x, _axis(values, along), False, _aspect(values, across, along))


def _evened(values: Any, dim: Hashable) -> Any:
    """Ascending and even. A line that lies off the others' step takes the nearest place."""
    if dim not in values.coords:
        return values
    values = values if values.indexes[dim].is_monotonic_increasing else values.sortby(dim)
    places = values[dim].values.astype(float)
    if np.allclose(np.diff(places, 2), 0, atol=1e-6 * np.abs(places).max()):
        return values
    if (places % 1).any() or not values.indexes[dim].is_unique:
        raise InputError(f"the coordinate {dim!r} is not evenly spaced: reindex it")
    lines = Lines(places.astype(np.int64), np.ones(len(places)))
    step, origin = lines.step, lines.numbers[lines.on_step][0]
    first, last = (
        origin + step * n for n in ((places[0] - origin) // step, -((origin - places[-1]) // step))
    )
    even = np.arange(first, last + 1, step).astype(np.int64)
    return values.assign_coords({dim: lines.numbers}).reindex(
        {dim: even}, method="nearest", tolerance=step // 2
    )


def _axis(values: Any, dim: Hashable) -> Axis:
    role, unit = labels.role_of(dim), values[dim].attrs.get("units")
    name = role if role in ("inline", "crossline") and str(dim).lower() != "cdp" else str(dim)
    return Axis(str(name).capitalize() + (f" ({unit})" if unit else ""), values[dim].values)


def _vertical_axis(values: Any, dim: Hashable) -> Axis:
    z, scale, units = labels.z_of(values[dim], f"the coordinate {dim!r}")
    if len(z) > 2 and not np.allclose(
        np.diff(z.astype(float)), (z[-1] - z[0]) / (len(z) - 1), 0.01
    ):
        raise InputError(f"the coordinate {dim!r} is not evenly spaced: resample it")
    if scale is None or units is None:
        return Axis(str(dim).capitalize(), z)
    return Axis(z_axis(0, 0, 0, units).label, 1000 * scale * z)


def _aspect(values: Any, across: Hashable, along: Hashable) -> float | None:
    """From the coordinates x and y; without them, bins are taken to be square."""
    if min(values.sizes[across], values.sizes[along]) < 2:
        return None
    shape, ratio = (values.sizes[across], values.sizes[along]), 1.0
    found = labels.positions_of(values, [across, along])
    if found.keys() >= {"x", "y"}:
        places = (found["x"] + 1j * found["y"]).reshape(shape)
        places[places == 0] = np.nan
        right, down = (np.abs(np.diff(places, axis=axis)) for axis in (0, 1))
        if (right > 0).any() and (down > 0).any():
            ratio = down[down > 0].mean() / right[right > 0].mean()
    steps = [float(np.diff(values[dim].values[:2].astype(float))[0]) for dim in (across, along)]
    return float((ratio if 1e-3 < ratio < 1e3 else 1) * steps[0] / steps[1])
