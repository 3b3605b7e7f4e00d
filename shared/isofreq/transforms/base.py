"""What the engine asks of a transform."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from isofreq.basics.arrays import Array


class Analysis(NamedTuple):
    """One tile of a picture, in float32. Its columns are the kept samples, trace after trace.

    The arrays belong to the transform and last until its next call; the caller may overwrite them.
    """

    values: Array
    """With phase: real and imaginary parts, (2, frequency, column), a unit cosine giving modulus
    1. Without: power, (frequency, column), a unit cosine giving 1."""
    signed: bool = False
    """Whether the power can be negative."""
    model: Array | None = None
    """The trace as the method's own model of it has it, (column,)."""


class Transform(ABC):
    """A method, set up for a sample interval and for some frequencies in any order.

    An instance keeps working memory, so it serves one thread.
    """

    reach: int
    """A value depends on so many samples to either side, and on nothing else."""
    rows: int
    """Floats of working memory for each column. The engine sizes tiles by it."""
    least_samples: int = 1
    """Tiles shorter than this would spend most of their work on their margins."""

    @abstractmethod
    def analyse(self, block: Array, first: Array) -> Analysis:
        """Transform ``block``: finite float32 (traces, reach + kept + reach).

        ``first`` is, for each trace, the absolute index (time / dt) of its first kept sample.
        """

    def rebuild(self, analysis: Analysis, rows: slice) -> Array:
        """The trace that these rows of the picture hold, for methods that can tell."""
        raise NotImplementedError
