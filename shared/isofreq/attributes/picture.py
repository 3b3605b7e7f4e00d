"""What attributes read."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar

import numpy as np

from isofreq.basics.arrays import Array

T = TypeVar("T")


class Picture:
    """Spectra side by side: float32 (frequency, column), one column to a sample.

    Attributes run with floating-point warnings off, and let 0/0 stand as NaN for undefined.
    """

    parts: Array
    """Real and imaginary parts, (2, frequency, column), for attributes that need phase."""
    trace: Array
    """The input at each column, for attributes that rebuild it."""
    rebuilt: Array
    """What the picture holds of the input, likewise."""

    def __init__(self, frequencies: Array, power: Array) -> None:
        self.frequencies = frequencies
        self.power = power
        self.findings: dict[Any, Any] = {}

    @property
    def amplitude(self) -> Array:
        return _amplitude(self)

    @property
    def step(self) -> float:
        """Between neighbouring frequencies of a band."""
        return float(self.frequencies[-1] - self.frequencies[0]) / (len(self.frequencies) - 1)

    def frequency_at(self, row: Array) -> Array:
        """The frequency at a fractional row of a band."""
        return float(self.frequencies[0]) + self.step * row

    def around(self, row: Array) -> Array:
        """Each column's power in the row before, at and after its own: (3, column)."""
        columns = len(row)
        return self.power.take(
            np.multiply(row, columns, dtype=np.intp) + _three_rows(columns), mode="clip"
        )


@lru_cache(maxsize=4)
def _three_rows(columns: int) -> Array:
    return np.arange(-columns, 2 * columns).reshape(3, columns)


def shared(find: Callable[[Picture], T]) -> Callable[[Picture], T]:
    """Do a step once for a picture, however many attributes need it."""

    @wraps(find)
    def once(picture: Picture) -> T:
        if find not in picture.findings:
            picture.findings[find] = find(picture)
        finding: T = picture.findings[find]
        return finding

    return once


@shared
def _amplitude(picture: Picture) -> Array:
    return np.sqrt(picture.power)
