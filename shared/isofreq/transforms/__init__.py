"""Traces in, a decomposition out. One module to a method."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

import numpy as np

from isofreq.catalog import Method
from isofreq.transforms.base import Transform

__all__ = ["Transform", "create"]

_FINE = 0.003
"""Seconds. At a longer interval, a filter that is factored by itself saves next to nothing."""


def create(
    method: Method, frequencies: Sequence[float], dt: float, values: Mapping[str, Any]
) -> Transform:
    """Import a method's code, only now, and set it up for these frequencies."""
    module, name = method.code.split(":")
    factory = getattr(import_module(f"{__name__}.{module}"), name)
    transform: Transform = factory(np.array(frequencies, float), dt, **values)
    transform.exact |= dt > _FINE
    return transform
