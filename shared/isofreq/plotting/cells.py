"""Line numbers, however they are spaced, as the equal cells that a picture or a page needs."""

from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.frontend import warn
from isofreq.io.volume import Lines
from isofreq.io.volumes.grid import regular

_CELLS_A_LINE = 4
_CELLS_ALWAYS_ALLOWED = 1000


class Cells(NamedTuple):
    places: Array
    """Evenly spaced: the middle of each cell."""
    lines: Array
    """The number of the line that each shows."""
    sources: Array
    """That line's index among those given; −1 in a gap."""

    @classmethod
    def of(cls, numbers: Array) -> "Cells":
        """From ascending whole numbers. Missing lines are gaps. Where the step varies, cells are
        as small as the steps' common divisor, and each shows the line that is nearest."""
        numbers = numbers.astype(np.int64)
        if not np.diff(numbers, 2).any():
            return cls(numbers, numbers, np.arange(len(numbers)))
        lines = regular("line", Lines(numbers, np.ones(len(numbers))))
        step, span = np.gcd.reduce(np.diff(lines)), lines[-1] - lines[0]
        most = max(_CELLS_A_LINE * len(lines), _CELLS_ALWAYS_ALLOWED)
        step *= -(-span // (step * most))
        places = lines[0] + step * np.arange(round(span / step) + 1)
        shown = lines[np.searchsorted((lines[1:] + lines[:-1]) / 2, places)]
        shown[np.rint((numbers - lines[0]) / step).astype(int)] = numbers
        if hidden := np.setdiff1d(numbers, shown).tolist():
            warn(
                f"line {hidden[0]}{' and others' if hidden[1:] else ''} cannot be drawn, being far "
                "closer to the next than the rest: crop the picture with --inlines or --crosslines"
            )
        return cls(
            places, shown, np.where(np.isin(shown, numbers), numbers.searchsorted(shown), -1)
        )

    def spread(self, values: Array, axis: int = -1) -> Array:
        """With this axis of lines turned into cells. Gaps are undefined."""
        if np.array_equal(self.sources, np.arange(values.shape[axis])):
            return values
        taken = np.moveaxis(values, axis, -1)[..., self.sources]
        return np.moveaxis(np.where(self.sources < 0, np.nan, taken), -1, axis)
