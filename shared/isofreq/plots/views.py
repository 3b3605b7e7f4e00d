"""Turn a volume's traces and results into panels."""

from collections.abc import Sequence

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import TIME, Job, Units
from isofreq.files.volume import Geometry
from isofreq.plots.panels import Axis, Blend, Image, Panel

_MAX_CELLS = 50_000_000


def z_axis(start: float, dt: float, samples: int, units: Units = TIME) -> Axis:
    label = f"{'Time' if units == TIME else 'Depth'} ({units.z})"
    return Axis(label, 1000 * (start + dt * np.arange(samples)))


def regular(label: str, numbers: Array) -> tuple[Axis, Array]:
    """An axis with a place for every line number, gaps included, and each number's place on it."""
    offsets = numbers.astype(np.int64) - numbers.min()
    step = max(int(np.gcd.reduce(offsets)), 1)
    if offsets.max() // step > max(1000 * len(numbers), 100_000):
        raise InputError(
            f"the {label.lower()} numbers, {numbers.min()} to {numbers.max()}, lie on no grid: "
            "check --inline-byte and --crossline-byte"
        )
    return Axis(label, numbers.min() + step * np.arange(offsets.max() // step + 1)), offsets // step


def on_map(geometry: Geometry, picked: Array, values: Array) -> tuple[Array, Axis, Axis]:
    """(layer, trace) as (layer, crossline, inline), on the lines that have picked traces."""
    x, columns = regular(
        "Crossline" if geometry.inline.any() else "Trace", geometry.crossline[picked]
    )
    y, rows = regular("Inline", geometry.inline[picked])
    if len(x.values) * len(y.values) > _MAX_CELLS:
        raise InputError(
            f"a map of {len(y.values):,} by {len(x.values):,} lines is too large: check "
            "--inline-byte and --crossline-byte"
        )
    grid = np.full((len(values), len(x.values), len(y.values)), np.nan, np.float32)
    grid[:, columns, rows] = values[:, picked]
    return grid, x, y


def layer_panels(job: Job, layers: Array, x: Axis, y: Axis, *, downward: bool) -> list[Panel]:
    panels: list[Panel] = []
    for layer, values in zip(job.layers, layers, strict=True):
        title = layer.attribute.title
        if layer.frequency is not None:
            title += f" at {job.units.show_frequency(layer.frequency)}"
        panels.append(Image(title, values, x, y, layer.attribute.name, layer.unit, downward))
    return panels


def blend_panel(job: Job, layers: Array, x: Axis, y: Axis, *, downward: bool) -> Blend:
    labels: Sequence[str] = [job.units.show_frequency(each) for each in job.frequencies]
    return Blend("RGB blend", layers, x, y, labels, downward)
