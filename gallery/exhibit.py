"""What the exhibits share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import PIL.Image
from scipy.signal import find_peaks

from isofreq import Decomposition
from isofreq.base.arrays import Array
from isofreq.plotting import Axis, Image, Panel, Wiggle
from isofreq.plotting.frames import z_axis
from isofreq.synthetics import Model

IMAGES = Path(__file__).parents[1] / "docs" / "images"


@dataclass(frozen=True)
class Exhibit:
    title: str
    panels: Sequence[Panel]
    measured: dict[str, Any]
    columns: int = 5
    size: tuple[float, float] = (3.6, 3.8)
    credit: str = ""


def shrink(path: Path, *, palette: bool = True) -> None:
    """A palette of 256 colours takes a third of the bytes, but bands a large blend."""
    picture = PIL.Image.open(path).convert("RGB")
    (picture.quantize(256) if palette else picture).save(path, optimize=True)


def time_of(model: Model) -> Axis:
    return z_axis(0.0, model.dt, model.traces.shape[-1])


def wiggle(model: Model) -> Wiggle:
    return Wiggle("Trace", model.traces, time_of(model))


def section(
    title: str, values: Array, model: Model, kind: str = "amplitude", unit: str = "amplitude"
) -> Image:
    traces = Axis("Trace", np.arange(1, len(values) + 1))
    return Image(title, values, traces, time_of(model), kind, unit)


def picture(tf: Decomposition, model: Model) -> Image:
    return Image(
        tf.job.method.title, tf.amplitude, Axis("Frequency (Hz)", tf.frequencies), time_of(model)
    )


def events(amplitude: Array, model: Model, least: float = 0.7) -> list[int]:
    """The times, in ms, of the maxima that reach ``least`` of the largest and stand 10 % clear."""
    peaks = find_peaks(amplitude, least * amplitude.max(), prominence=0.1 * amplitude.max())[0]
    return [round(1000 * time) for time in model.times[peaks]]


def half_width(values: Array, axis: Array) -> float:
    """The full width at half height of the largest peak."""
    top, excess = int(values.argmax()), values - values.max() / 2
    left = np.flatnonzero(excess[:top] < 0)[-1]
    right = top + np.flatnonzero(excess[top:] < 0)[0]
    start = np.interp(0, excess[[left, left + 1]], axis[[left, left + 1]])
    stop = np.interp(0, excess[[right, right - 1]], axis[[right, right - 1]])
    return float(stop - start)
