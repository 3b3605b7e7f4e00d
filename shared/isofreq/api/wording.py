"""Messages in Python's words: keywords for flags, and seconds for milliseconds."""

import re
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from isofreq.base.errors import InputError
from isofreq.base.frontend import PLAIN, FrontEnd, front_end, speaking_to

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_KEYWORDS = {"frequency": "frequencies", "attribute": "attributes", "slices": "count"}
_KEYWORDS |= {"horizon-name": "name", "base-name": "name"}
"""Where a flag's keyword is not the flag's own name."""
_SWITCHES = ("overwrite", "resume", "negate", "unweighted", "rgb", "components", "snap")
_OF_HORIZONS = ("columns", "grid", "null", "z_unit", "negate", "name")
_OF_SEGY = ("samples", "format", "endian", "unweighted", "start", "xy_unit")
_OF_ANY_VOLUME = ("inlines", "crosslines", "range", "depth")
_FLAG = re.compile(r"(?<![\w/\\'.-])--([a-z][a-z-]*)(?: ([\w.+-]+(?:,[\w.+-]+)*(?<!\.)))?")
_SECOND_CALL = re.compile(r"\)(?: and)? open_segy\(path, ")
_TAKE_WORDS = {"z-unit", "xy-unit", "format", "band", "columns", "depth", "endian", "attribute"}
_TAKE_WORDS |= {"anchor", "source-wavelet"}
"""Flags whose value may be a word."""
_PROSE = ("a", "and", "are", "as", "has", "if", "in", "is", "must", "or", "to", "with")
"""Words after such a flag that are not its value."""


class Python(FrontEnd):
    counts_in_seconds = True

    def reworded(self, message: str) -> str:
        message = _FLAG.sub(_keyword, message.replace("'isofreq balance'", "estimate_balance"))
        return _SECOND_CALL.sub(", ", message)


def public(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a function of the Python interface. It speaks Python, unless the command calls it."""

    @wraps(function)
    def speaking(*values: Arguments.args, **named: Arguments.kwargs) -> Result:
        if front_end() is not PLAIN:
            return function(*values, **named)
        python = Python()
        with speaking_to(python):
            try:
                return function(*values, **named)
            except InputError as error:
                error.args = (python.reworded(str(error)),)
                raise

    return speaking


def instead_of_keyword(name: str) -> str | None:
    """What to do in Python, if ``name`` is one of the command's flags but no keyword of a job."""
    if name == "average":
        return "give half of it as above=, and half as below="
    keyword = _KEYWORDS.get(name.replace("_", "-"), name)
    owner = "open_segy" if name in _OF_ANY_VOLUME else _owner(keyword)
    if owner and name != "name":
        return f"give it to {owner}(path, {keyword}=...)"
    return f"use {keyword}=" if keyword != name else None


def _keyword(match: re.Match[str]) -> str:
    flag, word = match[1], match[2] or ""
    name = _KEYWORDS.get(flag, flag.replace("-", "_"))
    is_value = re.match(r"-?\d", word) or (flag in _TAKE_WORDS and word and word not in _PROSE)
    value = "True" if flag in _SWITCHES else _literal(word) if is_value else ""
    rest = f" {word}" if word and (flag in _SWITCHES or not is_value) else ""
    if owner := _owner(name):
        return f"{owner}(path, {name}={value or '...'}){rest}"
    return f"{name}={value}{rest}"


def _owner(keyword: str) -> str | None:
    """What takes a keyword that describes a file."""
    if keyword in _OF_HORIZONS:
        return "HorizonFile"
    return "open_segy" if keyword in _OF_SEGY or keyword.endswith("_byte") else None


def _literal(word: str) -> str:
    parts = [part if re.match(r"-?\d", part) else repr(part) for part in word.split(",")]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
