"""The result of :func:`isofreq.decompose`."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Job
from isofreq.io.volumes.arrays import ArrayVolume


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Traces split by frequency, from :func:`decompose`.

    Its arrays are (..., frequency, time), and undefined is NaN. ``t0`` is the time of the first
    sample in seconds.
    """

    job: Job = field(repr=False)
    t0: float | Array
    _values: Array = field(repr=False)
    _labels: ArrayVolume | None = field(default=None, repr=False)

    @property
    def method(self) -> str:
        return self.job.method.name

    @property
    def parameters(self) -> dict[str, Any]:
        """The method's parameters, defaults included."""
        return self.job.values_of(self.job.method)

    @property
    def dt(self) -> float:
        return self.job.dt

    @property
    def frequencies(self) -> Array:
        """Hz."""
        return np.array(self.job.frequencies)

    @property
    def times(self) -> Array:
        """Seconds."""
        return np.add.outer(self.t0, self.dt * np.arange(self._values.shape[-1]))

    @cached_property
    def amplitude(self) -> Array:
        """Float32, in the units of the trace: a long unit cosine reads 1 at its frequency."""
        values = np.abs(self._values) if self.job.method.has_phase else np.maximum(self._values, 0)
        return self._as("amplitude", values)

    @property
    def distribution(self) -> Array:
        """Float64 amplitude squared, with the negative values that quadratic methods have."""
        power = np.square(np.abs(self._values), dtype=np.float64)
        signed = power if self.job.method.has_phase else np.copysign(power, self._values)
        return self._as("distribution", signed, "amplitude²")

    @property
    def coefficients(self) -> Array:
        """Complex64, with phase measured at the window's centre."""
        if not self.job.method.has_phase:
            raise InputError(
                f"{self.method} has no phase or coefficients: use a linear or a synchrosqueezed "
                "method"
            )
        return self._as("coefficients", self._values)

    @property
    def phase(self) -> Array:
        """Degrees; a zero-phase peak reads 0."""
        values = self.unlabelled().coefficients
        return self._as(
            "phase", np.where(np.abs(values) > 0, np.angle(values, deg=True), np.nan), "degrees"
        )

    @property
    def voice(self) -> Array:
        """The trace band-passed about each frequency."""
        return self._as("voice", self.unlabelled().coefficients.real)

    def unlabelled(self) -> "Decomposition":
        """The same with NumPy arrays, if it came from a DataArray."""
        return replace(self, _labels=None) if self._labels else self

    def _as(self, name: str, values: Array, unit: str = "amplitude") -> Any:
        return (
            self._labels.like(values, name, {"units": unit}, self.job) if self._labels else values
        )
