"""How many neighbouring traces help with each one."""

from numbers import Integral
from typing import Any

from isofreq.base.errors import InputError
from isofreq.catalog.parameters import Number

ALONE = (0, 0)
STEEPEST = Number(
    "steepest",
    "Steepest dip a trace",
    "The steepest dip, from one trace to the next, that a step-out follows. Use about a fifth "
    "of the data's period.",
    0.006,
    1e-5,
    0.1,
    "ms",
)
_FARTHEST, _MOST = 10, 121


def offsets(stepout: tuple[int, int]) -> list[tuple[int, int]]:
    """The (inline, crossline) offset of each trace in a step-out, in the host's order."""
    inlines, crosslines = (range(-n, n + 1) for n in stepout)
    return [(inline, crossline) for inline in inlines for crossline in crosslines]


def checked_stepout(given: Any) -> tuple[int, int]:
    """Inlines and crosslines to either side. One number stands for both."""
    pair = ALONE if given is None else given.tolist() if hasattr(given, "tolist") else given
    pair = pair if isinstance(pair, tuple | list) else (pair, pair)
    whole = all(isinstance(n, Integral) and not isinstance(n, bool) for n in pair)
    if len(pair) != 2 or not whole or min(pair) < 0:
        raise InputError(f"stepout={given!r} is not allowed: use one or two whole numbers from 0")
    inlines, crosslines = map(int, pair)
    if max(pair) > _FARTHEST or (2 * inlines + 1) * (2 * crosslines + 1) > _MOST:
        raise InputError(
            f"a step-out of {inlines},{crosslines} is too wide: keep within {_FARTHEST} to either "
            f"side, and {_MOST} traces in all"
        )
    return inlines, crosslines
