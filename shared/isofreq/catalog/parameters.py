"""The two kinds of parameter. Each checks its own values, from Python or as typed."""

import math
import re
from collections.abc import Collection, Mapping
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from isofreq.base.errors import InputError
from isofreq.catalog.units import TYPED_PER_LIBRARY_UNIT

Value = float | int | str | None
T = TypeVar("T")


class Number(NamedTuple):
    """A number between two limits.

    ``default``, ``low`` and ``high`` are in the library's units, so a duration (``unit="ms"``) is
    declared in seconds and typed in ms. A default of None makes the number optional.
    """

    name: str
    label: str
    help: str
    default: float | None
    low: float
    high: float
    unit: str = ""
    whole: bool = False

    def check(self, value: Any) -> Value:
        """Accept a value from Python."""
        if value is None:
            return self.default
        return self._within_limits(value, 1.0, "s" if self.unit == "ms" else self.unit)

    def parse(self, typed: str | float) -> Value:
        """Accept a value as typed in a dialog or a shell, and return it in library units."""
        try:
            value = float(without_unit(str(typed), self.unit))
        except ValueError:
            raise InputError(f"{self.name} must be a number, not {typed!r}") from None
        return self._within_limits(value, self._scale, self.unit)

    def typed(self, value: Any) -> float | None:
        """A value in library units, as people type it."""
        return None if value is None else float(f"{value * self._scale:.12g}")

    @property
    def _scale(self) -> float:
        return TYPED_PER_LIBRARY_UNIT if self.unit == "ms" else 1.0

    def _within_limits(self, value: Any, scale: float, unit: str) -> float:
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(f"{self.name} must be a number, not {value!r}")
        number = float(value) / scale
        if not self.low <= number <= self.high or (self.whole and number != math.floor(number)):
            allowed = f"{self.low * scale:g} to {self.high * scale:g} {unit}".rstrip()
            kind = "a whole number from " if self.whole else ""
            raise InputError(f"{self.name}={float(value):g} is not allowed: use {kind}{allowed}")
        return int(number) if self.whole else number


class Choice(NamedTuple):
    """One of a few names. ``options`` maps each to the text that dialogs show."""

    name: str
    label: str
    help: str
    default: str
    options: Mapping[str, str]

    def check(self, value: Any) -> str:
        """Accept a name from Python."""
        if value is None:
            return self.default
        return proper_name(self.name, value, self.options)

    def parse(self, typed: str | float) -> str:
        """Accept a name or a dialog's text, in any case."""
        names = {text.lower(): name for name, text in self.options.items()}
        text = str(typed).strip().lower()
        return self.check(names.get(text, text))

    def typed(self, value: Any) -> str:
        return self.options[value]


Parameter = Number | Choice


def look_up(kind: str, name: Any, known: Mapping[str, T]) -> T:
    """``known[name]``, in any case and with _ or a space for -; or an error with advice."""
    return known[proper_name(kind, name, known)]


def proper_name(kind: str, name: Any, known: Collection[str]) -> str:
    spellings = {_plain(each): each for each in known}
    if not isinstance(name, str) or _plain(name) not in spellings:
        raise InputError(f"there is no {kind} {name!r}: {advice(str(name), known)}")
    return spellings[_plain(name)]


def advice(name: str, known: Collection[str]) -> str:
    return did_you_mean(name, known) or f"use one of {', '.join(known)}"


def did_you_mean(name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    near = get_close_matches(name.lower().replace("_", "-"), known, 2, 0.75)
    return f"did you mean {' or '.join(near)}?" if near else ""


def without_unit(text: str, unit: str) -> str:
    """A number as typed, less its own unit: 30Hz, 128 ms."""
    units = {"ms": "ms|m|ft", "Hz": "hz|cycles/k(?:m|ft)", "%": "%"}.get(unit)
    return re.sub(rf"(?i)\s*({units})\s*$", "", text) if units else text


def _plain(name: str) -> str:
    return re.sub(r"[-_ ]+", "-", name.strip().lower())
