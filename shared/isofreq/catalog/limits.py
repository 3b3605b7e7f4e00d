"""Sizes past which a job is refused at once, rather than left to exhaust the machine."""

import math

from isofreq.base.errors import InputError

MAX_FREQUENCIES = 2048
MAX_REACH = 32_768
"""Samples to either side that one value may depend on."""
MAX_TABLE_BYTES = 256 * 2**20
"""Memory for a method's filters."""


def samples_within(duration: float, dt: float) -> int:
    """A filter's half-length in samples, from its half-length in time."""
    samples = duration / dt
    if samples > MAX_REACH:
        raise InputError(
            f"a window would reach {samples:,.0f} samples to either side, and {MAX_REACH:,} is "
            "the most: raise the lowest frequency or shorten the window"
        )
    return math.floor(samples + 1e-6)


def check_table(floats: float) -> None:
    """Refuse filters that would take more memory than any sensible job needs."""
    if 4 * floats > MAX_TABLE_BYTES:
        raise InputError(
            f"the filters would take {4 * floats / 2**20:,.0f} MB, and {MAX_TABLE_BYTES // 2**20} "
            "MB is the most: shorten the window, or ask for fewer or higher frequencies"
        )
