"""Which frequencies may be asked for, and which are used when none are."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

from isofreq.base.errors import InputError
from isofreq.catalog.limits import MAX_FREQUENCIES
from isofreq.catalog.parameters import Number, without_unit
from isofreq.catalog.units import Units

Band = tuple[float | None, float | None] | str | None
"""As Python users give it: a low and a high frequency, "auto" or "full"."""

DEFAULT_FREQUENCIES = (15.0, 30.0, 45.0)
"""The red, green and blue of a blend."""
DEFAULT_BAND = (5.0, 100.0)
WHOLE_FROM = 5.0
"""Above this many Hz the full band is covered with no gap. Below it, wavelets are too narrow."""
FREQUENCY_COUNT = Number(
    "frequency_count",
    "Frequency count",
    "How many frequencies are computed across the band. By default a sharp method gets more.",
    64,
    3,
    MAX_FREQUENCIES,
    whole=True,
)
_USABLE = 0.8
"""The share of Nyquist at which a default band stops, like an anti-alias filter."""


class Estimated(NamedTuple):
    """A band taken from the data. Unlike a user's, it is cut off at a method's lowest frequency."""

    low: float
    high: float


class Limits(NamedTuple):
    """The frequencies that the data and the method can show."""

    nyquist: float
    lowest: float
    units: Units

    def frequencies(self, given: Any) -> tuple[float, ...]:
        """One frequency or several, each checked."""
        listed = parse_frequencies(given) if isinstance(given, str) else _listed(given)
        if not 0 < len(listed) <= MAX_FREQUENCIES:
            raise InputError(f"{len(listed)} frequencies were given: give 1 to {MAX_FREQUENCIES}")
        return tuple(self._checked(value) for value in listed)

    def band(self, given: Any, what: str = "the band") -> tuple[float, float]:
        """A low and a high frequency. An end that is None gets the default, below Nyquist."""
        if isinstance(given, Estimated):
            given = max(given.low, self.lowest), given.high
        ends = [None, None] if given is None else _listed(given)
        if len(ends) != 2:
            raise InputError(f"{what} must be a low and a high frequency, not {given!r}")
        top = min(DEFAULT_BAND[1], _USABLE * self.nyquist)
        bottom = max(min(DEFAULT_BAND[0], top / 4), self.lowest)
        low = bottom if ends[0] is None else self._checked(ends[0])
        high = top if ends[1] is None else self._checked(ends[1])
        if low >= high:
            raise InputError(
                f"{what}, {low:g} to {self.units.show_frequency(high)}, is empty: "
                "its low end must lie below its high end"
            )
        return low, high

    def full_band(self, count: int) -> tuple[float, float]:
        """The middles of the first and the last of ``count`` equal bins from 0 to Nyquist."""
        self.band(None)
        half_bin = self.nyquist / count / 2
        return half_bin, self.nyquist - half_bin

    def _checked(self, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(f"a frequency must be a number, not {value!r}")
        frequency, show = float(value), self.units.show_frequency
        if not 0 < frequency < self.nyquist * (1 - 1e-7):
            raise InputError(
                f"the frequency {show(frequency)} is not allowed: use one above 0 and below "
                f"Nyquist, {show(self.nyquist)} at {self.units.show_z(0.5 / self.nyquist)}"
            )
        if frequency < self.lowest:
            raise InputError(
                f"the frequency {show(frequency)} lies below the lowest one analysed, "
                f"{show(self.lowest)}: set the parameter 'lowest' to {frequency / 2:g}"
            )
        return frequency


def parse_frequencies(text: str) -> list[float]:
    """As typed: ``15,30Hz`` or ``10:60:5``. A range holds both its ends."""
    frequencies = []
    for part in text.split(","):
        try:
            numbers = [float(without_unit(word, "Hz")) for word in part.split(":")]
        except ValueError:
            raise InputError(
                f"{part!r} is no frequency: write 15,30,45 or a range, 10:60:5"
            ) from None
        if len(numbers) == 1:
            frequencies += numbers
            continue
        if len(numbers) != 3 or not (numbers[0] <= numbers[1] < math.inf and numbers[2] > 0):
            raise InputError(
                f"{part!r} is no range: write the low end, the high end and a step, 10:60:5"
            )
        low, high, step = numbers
        if not (high - low) / step < MAX_FREQUENCIES:
            raise InputError(
                f"the range {part} holds over {MAX_FREQUENCIES} frequencies: widen its step"
            )
        steps = math.ceil((high - low) / step - 1e-6)
        frequencies += [float(f"{low + n * step:.10g}") for n in range(steps)] + [high]
    return frequencies


def checked_count(given: Any) -> int:
    return int(FREQUENCY_COUNT.check(given) or 0)


def count_for(span: float, step: float) -> int:
    """How many frequencies cover a span with steps no larger than this."""
    count = max(math.ceil(span / step - 1e-9) + 1, 3)
    if count > MAX_FREQUENCIES:
        raise InputError(
            f"these parameters need {count:,} frequencies across the band, and {MAX_FREQUENCIES:,} "
            "is the most: narrow the band or raise its low end, "
            "or use a shorter window or a wider gather"
        )
    return count


def ladder(band: tuple[float, float], count: int) -> tuple[float, ...]:
    """Evenly spaced frequencies, both ends included."""
    low, high = band
    return tuple(low + (high - low) * step / (count - 1) for step in range(count))


def _listed(given: Any) -> list[Any]:
    if hasattr(given, "tolist"):
        given = given.tolist()
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
