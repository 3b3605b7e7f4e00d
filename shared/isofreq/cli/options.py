"""Flags for a job, made from the catalog. Durations are typed in ms."""

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from isofreq.base.errors import InputError
from isofreq.base.frontend import flag
from isofreq.catalog import ATTRIBUTES, METHODS, Parameter
from isofreq.catalog.frequencies import FREQUENCY_COUNT, parse_frequencies
from isofreq.catalog.job import WAVELET_DT, WHITENING
from isofreq.catalog.parameters import without_unit
from isofreq.catalog.stepout import STEEPEST

Adder = Callable[[str, str], argparse.ArgumentParser]
"""Makes a subcommand's parser from its name and summary."""

_OWNERS = [*METHODS.values(), *ATTRIBUTES.values()]
PARAMETERS = {own.name: own for owner in _OWNERS for own in owner.parameters}  # type: ignore[attr-defined]


def number(text: str) -> float:
    value = float(text)
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def numbers(text: str) -> list[float]:
    return [number(part) for part in text.split(",")]


def duration(text: str) -> float:
    """In library units."""
    return number(without_unit(text, "ms")) / 1000


def frequency(text: str) -> float:
    return number(without_unit(text, "Hz"))


def frequencies(text: str) -> list[float]:
    try:
        return parse_frequencies(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def band(text: str) -> list[float] | str:
    return (
        "auto" if text.lower() == "auto" else [*map(frequency, text.replace(":", ",").split(","))]
    )


def durations(text: str) -> list[float]:
    return [*map(duration, text.replace(":", ",").split(","))]


def lines(text: str) -> list[int]:
    return [*map(int, text.replace(":", ",").split(","))]


def wavelet(text: str) -> str | float:
    """A number is a Ricker's frequency, unless a file has that name."""
    is_number = re.fullmatch(r"(?i)-?\d+\.?\d* *(hz)?", text) and not Path(text).exists()
    return frequency(text) if is_number else text


def stepout(text: str) -> int | list[int]:
    return [int(part) for part in text.split(",")] if "," in text else int(text)


def names(text: str) -> list[str]:
    return [part.strip().lower() for part in text.split(",")]


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not allowed: use 1 or more")
    return int(text)


def add_method_options(parser: argparse.ArgumentParser, *, attributes: bool = True) -> None:
    about = (
        "'isofreq list' names the methods and attributes, and 'isofreq list NAME' their own flags"
    )
    group = parser.add_argument_group("what to compute", about)
    group.add_argument("--method", default="stft", type=str.lower, help="the transform (stft)")
    group.add_argument("--band", type=band, metavar="LOW,HIGH", help="in Hz (5,100), or auto")
    if attributes:
        listed: dict[str, Any] = {"action": "extend", "metavar": "A,B,..."}
        group.add_argument("--attribute", type=names, help="one or more (amplitude)", **listed)
        about = "in Hz (15,30,45), or a range such as 10:60:5"
        group.add_argument("--frequency", type=frequencies, help=about, **listed)
        about = "inlines and crosslines to either side that help with each trace (none)"
        group.add_argument("--stepout", type=stepout, metavar="I,C", help=about)
        add_parameter(group, STEEPEST)
        group.add_argument("--balance", type=Path, metavar="FILE", help="from 'isofreq balance'")
        add_parameter(group, WHITENING)
        add_parameter(group, FREQUENCY_COUNT)
        about = "for the bed attributes: a file, a Ricker's frequency, or 'estimate'"
        group.add_argument("--source-wavelet", type=wavelet, metavar="FILE", help=about)
    add_parameter(group, WAVELET_DT)

    of_methods = {own.name for method in METHODS.values() for own in method.parameters}
    for name in PARAMETERS:
        if attributes or name in of_methods:
            group.add_argument(flag(name), help=argparse.SUPPRESS)


def add_parameter(group: argparse._ActionsContainer, parameter: Parameter) -> None:
    unit, options = getattr(parameter, "unit", ""), getattr(parameter, "options", ())
    metavar = "|".join(options) or {"ms": "MS", "Hz": "HZ", "%": "PERCENT"}.get(unit, "N")
    group.add_argument(
        flag(parameter.name), metavar=metavar, help=parameter.help.replace("%", "%%")
    )


def add_workers(group: argparse._ActionsContainer) -> None:
    group.add_argument("--workers", type=count, metavar="N", help="threads (one to a core)")


def typed(arguments: argparse.Namespace, *parameters: Parameter) -> dict[str, Any]:
    """Those of these flags that were given, in library units."""
    texts = given(arguments, *(each.name for each in parameters))
    return {each.name: each.parse(texts[each.name]) for each in parameters if each.name in texts}


def given(arguments: argparse.Namespace, *names: str, **renamed: str) -> dict[str, Any]:
    """Those of these flags that were given, by keyword. ``renamed`` maps keywords to flags."""
    flags = dict(zip(names, names, strict=True)) | renamed
    values = {keyword: getattr(arguments, name, None) for keyword, name in flags.items()}
    return {keyword: value for keyword, value in values.items() if value is not None}


def job_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags of :func:`add_method_options`, as the keywords of :func:`isofreq.compute`."""
    settings = given(
        arguments, "band", "stepout", "balance", "source_wavelet", attributes="attribute"
    )
    if listed := getattr(arguments, "frequency", None):
        settings["frequencies"] = list(dict.fromkeys(listed))
    numbers = {**PARAMETERS}
    if str(arguments.exponent).lower() == "auto":
        settings[numbers.pop("exponent").name] = "auto"
    shared = STEEPEST, WHITENING, FREQUENCY_COUNT, WAVELET_DT
    return settings | typed(arguments, *numbers.values(), *shared)
