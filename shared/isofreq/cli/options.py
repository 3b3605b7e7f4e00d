"""Flags for a job, made from the catalog. Durations are typed in ms."""

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from isofreq.base.errors import InputError
from isofreq.base.frontend import flag
from isofreq.catalog import ATTRIBUTES, METHODS, Attribute, Choice, Method, Parameter
from isofreq.catalog.frequencies import FREQUENCY_COUNT, parse_frequencies
from isofreq.catalog.job import WAVELET_DT, WHITENING
from isofreq.catalog.parameters import without_unit
from isofreq.catalog.stepout import STEEPEST

Adder = Callable[..., argparse.ArgumentParser]
"""Makes a command's parser from its name, its summary, and its ``everyday`` and ``examples``."""

_OWNERS: list[Method | Attribute] = [*METHODS.values(), *ATTRIBUTES.values()]
PARAMETERS = {own.name: own for owner in _OWNERS for own in owner.parameters}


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
    group = parser.add_argument_group("what to compute")
    about = "one from 'isofreq list' (default: stft)"
    group.add_argument("--method", default="stft", type=str.lower, metavar="NAME", help=about)
    about = "the STFT's window; shorter is sharper (default: 128)"
    group.add_argument("--window", metavar="MS", help=about)
    about = "the range of Hz to analyse, or auto (default: 5,100)"
    group.add_argument("--band", type=band, metavar="LOW,HIGH", help=about)
    if attributes:
        listed: dict[str, Any] = {"action": "extend", "metavar": "A,B,..."}
        about = "from 'isofreq list' (default: amplitude)"
        group.add_argument("--attribute", type=names, help=about, **listed)
        about = "in Hz, or FROM:TO:STEP (default: 15,30,45)"
        group.add_argument("--frequency", type=frequencies, help=about, **listed)
        add_parameter(group, FREQUENCY_COUNT)
        about = "mix in I inlines and C crosslines to either side"
        group.add_argument("--stepout", type=stepout, metavar="I,C", help=about)
        add_parameter(group, STEEPEST)
        about = "flatten the spectrum with a file that 'isofreq balance' made"
        group.add_argument("--balance", type=Path, metavar="FILE", help=about)
        add_parameter(group, WHITENING)
        about = (
            "for the bed attributes, the data's wavelet: a file, a Ricker's frequency in Hz, or "
            "'estimate' to take it from the volume"
        )
        group.add_argument("--source-wavelet", type=wavelet, metavar="FILE", help=about)
    add_parameter(group, WAVELET_DT)

    about = "'isofreq list NAME' gives the meaning, default and limits of each for one of them"
    group = parser.add_argument_group("for single methods and attributes", about)
    for name, parameter in PARAMETERS.items():
        owners = [each for each in _OWNERS if name in (own.name for own in each.parameters)]
        if name != "window" and (attributes or any(each.name in METHODS for each in owners)):
            about = f"{parameter.label.partition(' (')[0]}: {', '.join(o.name for o in owners)}"
            group.add_argument(flag(name), metavar=_metavar(parameter), help=about)


def add_parameter(group: argparse._ActionsContainer, parameter: Parameter) -> None:
    default = values_of(parameter)[0]
    about = parameter.help.rstrip(".") + f" (default: {default})" * (default != "none")
    about = (about[0].lower() + about[1:]).replace("%", "%%")
    group.add_argument(flag(parameter.name), metavar=_metavar(parameter), help=about)


def add_workers(group: argparse._ActionsContainer) -> None:
    about = "how many threads to use (default: one for each core)"
    group.add_argument("--workers", type=count, metavar="N", help=about)


def values_of(parameter: Parameter) -> tuple[str, str]:
    """The default and what is allowed, as typed."""
    if isinstance(parameter, Choice):
        return parameter.default, ", ".join(parameter.options)
    default, low, high = map(parameter.typed, (parameter.default, parameter.low, parameter.high))
    return (
        "none" if default is None else f"{default:g}",
        f"{low:g} to {high:g} {parameter.unit}".rstrip(),
    )


def _metavar(parameter: Parameter) -> str:
    if isinstance(parameter, Choice):
        return "|".join(parameter.options)
    return {"ms": "MS", "Hz": "HZ", "%": "PERCENT"}.get(parameter.unit, "N")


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
    if Path(arguments.wavelet or "").suffix:
        raise InputError("--wavelet is the CWT's own wavelet: give a file as --source-wavelet")
    numbers = {**PARAMETERS}
    if str(arguments.exponent).lower() == "auto":
        settings[numbers.pop("exponent").name] = "auto"
    shared = STEEPEST, WHITENING, FREQUENCY_COUNT, WAVELET_DT
    return settings | typed(arguments, *numbers.values(), *shared)
