"""Synthetic data together with what is true of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from isofreq.base.arrays import Array


@dataclass(frozen=True, eq=False)
class Model:
    traces: Array
    """Time last, starting at 0."""
    dt: float
    truth: Mapping[str, Any] = field(default_factory=dict)
    """What a method ought to find. Each model's docstring names the keys."""

    @property
    def times(self) -> Array:
        return self.dt * np.arange(self.traces.shape[-1])

    def sample(self, time: Any) -> Any:
        """The sample nearest to a time."""
        return np.rint(np.divide(time, self.dt)).astype(int)
