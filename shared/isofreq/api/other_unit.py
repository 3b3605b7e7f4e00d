"""Notes on a value that looks as if it were in the other unit.

The command takes ms and Python takes seconds, so each one's users sometimes type the other's.
"""

from isofreq.base.frontend import front_end, warn
from isofreq.catalog.units import TYPED_PER_LIBRARY_UNIT
from isofreq.io.volumes.seismic import Seismic


def warn_of_time(what: str, time: float, seismic: Seismic) -> None:
    """Warn if a time is off the traces or at their very top, but on them in the other unit."""
    first, last = seismic.span
    meant = _in_other_unit(time)
    if time and first <= meant <= last and (meant > time or not first <= time <= last):
        _warn(what, time, seismic)


def warn_of_length(what: str, length: float, seismic: Seismic, usual: float = 0.05) -> None:
    """Warn if a length is a small part of a sample, or many times its ``usual`` size."""
    if front_end().counts_in_seconds:
        is_odd = abs(length) >= 20 * usual
    else:
        is_odd = 0 < abs(length) < min(seismic.dt / 2, usual / 100)
    if is_odd:
        _warn(what, length, seismic)


def _in_other_unit(value: float) -> float:
    return value * TYPED_PER_LIBRARY_UNIT ** (-1 if front_end().counts_in_seconds else 1)


def _warn(what: str, value: float, seismic: Seismic) -> None:
    units = seismic.units
    typed, meant = (units.show_z(each).split()[0] for each in (value, _in_other_unit(value)))
    other = units.z if front_end().counts_in_seconds else units.library_z
    warn(f"{what} is taken as {units.show_z(value)}. If you meant {typed} {other}, give {meant}")
