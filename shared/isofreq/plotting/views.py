"""Turn labelled values into panels. All that the command and Python draw comes through here."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import Units
from isofreq.catalog.quantities import RATIO, SIGNED_RATIO, Quantity
from isofreq.engine.components import Components
from isofreq.io.volumes import labels
from isofreq.io.volumes.held import as_typed, attribute_named
from isofreq.plotting.blends import Style
from isofreq.plotting.frames import framed, vertical_axis
from isofreq.plotting.legends import ColourBar
from isofreq.plotting.panels import Axis, Blend, Curves, Image, Panel, Raster, Wiggle

MAP_CELLS = 4_000_000
"""A larger map is thinned to every nth line."""
MAX_PANELS = 20
_CHANNELS = ("frequency", "component")
_PLAIN = Style()


def check_count(panels: int) -> None:
    if panels > MAX_PANELS:
        raise InputError(f"{panels} panels are too many: ask for up to {MAX_PANELS}, or for a page")


def warn_if_thinned(what: str, every: int) -> None:
    if every > 1:
        warn(
            f"{what} is thinned to one line in {every} each way: to keep every line, crop it with "
            "--inlines and --crosslines"
        )


def can_blend(quantity: Quantity) -> bool:
    return not (quantity.is_angle or quantity.colours.centred)


def each_slice(values: Any) -> Iterator[tuple[str, Any]]:
    """Each slice, with the words to add to its title."""
    if "slice" not in values.dims:
        yield "", values
        return
    for n in range(values.sizes["slice"]):
        yield f", slice {n + 1}", values.isel(slice=n)


def panels_of(values: Any, style: Style = _PLAIN) -> list[Panel]:
    """A panel for each frequency and slice of a DataArray. Slices share their colour scale."""
    axis = _channel_axis(values)
    layers = [values]
    if axis and values.ndim - ("slice" in values.dims) > 2:
        layers = [values.isel({axis: n}) for n in range(values.sizes[axis])]
    return [panel for layer in layers for panel in _sliced(layer, lambda one: _image(one, style))]


def blends_of(values: Any, style: Style) -> list[Panel]:
    """A blend of three frequencies or components, for each slice of a DataArray."""
    axis = _channel_axis(values)
    if axis is None or values.sizes[axis] != 3:
        raise InputError(
            "a blend takes three frequencies: pick them, as in .sel(frequency=[15, 30, 45])"
        )
    return _sliced(values, lambda one: _blend(one, axis, style))


def over_seismic(panel: Raster, seismic: Image) -> Raster:
    """Grey would not show on grey, so what is drawn like seismic gets colours."""
    if isinstance(panel, Image) and not panel.style.colour_map and panel.legend().palette == "gray":
        is_signed = panel.legend().low < 0
        palette = (SIGNED_RATIO if is_signed else RATIO).colours.palette
        panel = replace(panel, style=panel.style._replace(colour_map=palette))
    return replace(panel, title=f"{panel.title} over the seismic", seismic=seismic.values)


def component_panels(found: Components, style: Style = _PLAIN) -> list[Panel]:
    """The blend of three principal components, and the graph of their loadings."""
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
    return Wiggle("Trace", trace.values, vertical_axis(trace, trace.dims[0]))


def spectra_panel(frequencies: Array, before: Array, after: Array, units: Units) -> Panel:
    """Power as it is, and balanced."""
    spectra = {"before": before, "after": after}
    curves = {name: 10 * np.log10(np.maximum(power, 1e-5)) for name, power in spectra.items()}
    return Curves(
        "Average spectrum", curves, Axis(f"Frequency ({units.frequency})", frequencies), "dB"
    )


def _channel_axis(values: Any) -> str | None:
    if not labels.is_labelled(values):
        raise InputError("a picture takes a DataArray, such as slices() gives")
    return next((dim for dim in _CHANNELS if dim in values.dims), None)


def _sliced(values: Any, panel_of: Callable[[Any], Any]) -> list[Panel]:
    panels = [(panel_of(one), number) for number, one in each_slice(values)]
    first, shared = panels[0][0], {}
    if len(panels) > 1 and isinstance(first, Raster):
        pooled = np.stack([panel.values for panel, _ in panels], axis=-1)
        shared = {"shared": replace(first, values=pooled).legend()}
    return [replace(panel, title=panel.title + number, **shared) for panel, number in panels]


def _image(values: Any, style: Style) -> Panel:
    values, frame = framed(values, None)
    name = str(values.attrs.get("attribute") or values.name)
    known = None if name == "input" else attribute_named(name)
    unit, scale = as_typed(str(values.attrs.get("units", "")))
    title, kind = (known.title, known.name) if known else _unlisted(values, name, frame.downward)
    if values.coords.get("component", np.empty(0)).size == 1:
        title, kind = f"PC {int(values.component)}", "signed"
    elif known and known.name != name:  # A layer that was stored, such as amplitude-30hz.
        title += f" ({name.removeprefix(known.name + '-')})"
    elif (
        known
        and (known.source.is_chosen or known.at_frequencies)
        and "frequency" in values.coords
        and "frequency" not in values.dims
    ):
        title += f" at {_frequencies(values.frequency)[0]}"
    x, y, downward, aspect, ground = frame
    shown = scale * values.values
    if 1 in shown.shape and not downward:  # A map of one line is a graph.
        if style.colour_map:
            raise InputError("a slice through one line is a graph: leave out --colour-map")
        bar = ColourBar.of(shown, kind, unit, style)
        limits = (bar.low, bar.high) if style.limits or style.clip else None
        return Curves(title, {"": shown.ravel()}, x if len(x.values) > 1 else y, unit, (), limits)
    is_faded = known and known.confidence and "confidence" in values.coords
    confidence = values.confidence.transpose(*values.dims).values if is_faded else None
    return Image(title, shown, x, y, kind, unit, downward, aspect, confidence, style, ground=ground)


def _unlisted(values: Any, name: str, is_section: bool) -> tuple[str, str]:
    """The title and the kind of values that are none of our attributes. A map of seismic may have
    one sign alone, along a peak, but a section cannot."""
    is_as_read = values.attrs.get("attribute") == ""
    is_unnamed = name in ("None", "data") or values.name == "input" or is_as_read
    is_seismic = name.lower() == "seismic" or (is_unnamed and (is_section or name != "None"))
    if is_seismic and (not is_section or (values < 0).any()):
        return "Seismic", "seismic"
    return "Values" if is_unnamed else name, "values"


def _blend(values: Any, axis: Any, style: Style) -> Blend:
    values, frame = framed(values, axis)
    if 1 in values.shape and not frame.downward:
        raise InputError("a slice through one line is no map to blend: leave out --rgb")
    known, title = attribute_named(str(values.name)), f"{style.colours.upper()} blend"
    if axis == "component":
        names, from_zero = [f"PC {n}" for n in values.component.values], False
    else:
        names = _frequencies(values.frequency)
        from_zero = known is None or known.quantity.colours.low == 0
        title += "" if from_zero or known is None else f" of {known.title.lower()}"
    x, y, downward, aspect, ground = frame
    return Blend(
        title, values.values, x, y, names, downward, aspect, style, from_zero, ground=ground
    )


def _frequencies(coordinate: Any) -> list[str]:
    unit = coordinate.attrs.get("units", "Hz")
    return [f"{each:g} {unit}" for each in np.atleast_1d(coordinate.values)]
