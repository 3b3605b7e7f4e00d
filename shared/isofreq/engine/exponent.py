"""How concentrated a decomposition is, and the generalised S-transform that makes it most so."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Job
from isofreq.engine import Engine
from isofreq.engine.inputs import live_traces

_EXPONENTS = np.arange(10, 101, 5) / 100


def density_of(amplitude: Array, frequencies: Array, dt: float) -> tuple[Array, Array]:
    """(..., frequency, time) squared, with a unit integral; and the area of each row's cells."""
    if len(frequencies) < 2:
        raise InputError("a decomposition of one frequency has no area: decompose across a band")
    order = np.argsort(frequencies)
    cell = dt * np.gradient(frequencies[order])[:, None]
    power = np.square(amplitude[..., order, :], dtype=float)
    with np.errstate(invalid="ignore"):
        return power / (power * cell).sum(axis=(-2, -1), keepdims=True), cell


def concentration_of(amplitude: Array, frequencies: Array, dt: float) -> Any:
    density, cell = density_of(amplitude, frequencies, dt)
    return 1 / (np.sqrt(density) * cell).sum(axis=(-2, -1))


def most_concentrated(traces: Array, dt: float, band: Any, shape: Mapping[str, Any]) -> float:
    """The exponent of ``gst`` that gives (trace, time) the highest mean concentration."""
    sample = live_traces(traces)

    def score(exponent: float) -> float:
        job = Job.build(dt=dt, method="gst", band=band, parameters={"exponent": exponent, **shape})
        engine, frequencies = Engine(job), np.array(job.frequencies)
        # What a long window smears past the ends of the trace must count against it.
        decompositions = (engine.run(np.pad(trace, engine.reach)[None])[:, 0] for trace in sample)
        return float(np.mean([concentration_of(each, frequencies, dt) for each in decompositions]))

    return float(max(_EXPONENTS, key=score))
