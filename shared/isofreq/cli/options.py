"""Flags for a job, made from the catalog. Durations are typed in ms."""

import argparse
import math
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from isofreq.basics.errors import InputError
from isofreq.catalog import ATTRIBUTES, METHODS, Job, Parameter, Source
from isofreq.catalog.frequencies import DEFAULT_FREQUENCIES, FREQUENCY_COUNT
from isofreq.catalog.job import WAVELET_DT, WHITENING, parameters_of
from isofreq.catalog.parameters import look_up

if TYPE_CHECKING:
    from isofreq.basics.arrays import Array
    from isofreq.engine import Recipe
    from isofreq.files.volume import Traces, Volume

Adder = Callable[[str, str], argparse.ArgumentParser]
"""Makes a subcommand's parser from its name and summary."""

_EXPONENT_TRACES, _SAMPLE, _CHECKED = 12, 300, 16
_OWNERS = [*METHODS.values(), *ATTRIBUTES.values()]
_PARAMETERS = {own.name: own for owner in _OWNERS for own in owner.parameters}  # type: ignore[attr-defined]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def number(text: str) -> float:
    value = float(text)
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def numbers(text: str) -> list[float]:
    return [number(part) for part in text.split(",")]


def band(text: str) -> list[float] | str:
    return "auto" if text.lower() == "auto" else numbers(text)


def names(text: str) -> list[str]:
    return [part.strip().lower() for part in text.split(",")]


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not allowed: use 1 or more")
    return int(text)


def add_method_options(parser: argparse.ArgumentParser, *, attributes: bool = True) -> None:
    group = parser.add_argument_group("what to compute ('isofreq list' tells more)")
    group.add_argument("--method", default="stft", type=str.lower, help="the transform (stft)")
    group.add_argument("--band", type=band, metavar="LOW,HIGH", help="in Hz (5,100), or auto")
    if attributes:
        listed: dict[str, Any] = {"action": "extend", "metavar": "A,B,..."}
        group.add_argument("--attribute", type=names, help="one or more (amplitude)", **listed)
        about = "in Hz, for amplitude, phase and voice (15,30,45)"
        group.add_argument("--frequency", type=numbers, help=about, **listed)
        group.add_argument("--balance", type=Path, metavar="FILE", help="from 'isofreq balance'")
        about = "for the bed attributes: a file, a Ricker's frequency, or 'estimate'"
        group.add_argument("--source-wavelet", metavar="FILE", help=about)
        add_parameter(group, WHITENING)
        add_parameter(group, FREQUENCY_COUNT)
    add_parameter(group, WAVELET_DT)

    group = parser.add_argument_group("parameters of methods and attributes")
    of_methods = {own.name for method in METHODS.values() for own in method.parameters}
    for name, parameter in _PARAMETERS.items():
        if attributes or name in of_methods:
            add_parameter(group, parameter)


def add_parameter(group: argparse._ActionsContainer, parameter: Parameter) -> None:
    about = parameter.help + (
        " 'auto' picks it from the data." if parameter.name == "exponent" else ""
    )
    if options := getattr(parameter, "options", None):
        about += f" One of {', '.join(options)}."
    unit = getattr(parameter, "unit", "NAME")
    metavar = {"ms": "MS", "Hz": "HZ", "%": "PERCENT", "NAME": "NAME"}.get(unit, "N")
    group.add_argument(flag(parameter.name), metavar=metavar, help=about.replace("%", "%%"))


def typed(arguments: argparse.Namespace, parameter: Parameter) -> Any:
    """A flag's value in library units, or None if it was not given."""
    text = getattr(arguments, parameter.name, None)
    return None if text is None else parameter.parse(text)


def parameters_from(
    arguments: argparse.Namespace, volume: "Volume", method: str, attributes: list[str]
) -> dict[str, Any]:
    """The parameters that were given, each of which the method or an attribute must take."""
    wanted = [look_up("attribute", name, ATTRIBUTES) for name in attributes]
    known = parameters_of(look_up("method", method, METHODS), wanted)
    given = [name for name in _PARAMETERS if getattr(arguments, name, None) is not None]
    for name in set(given) - known.keys():
        raise InputError(
            f"{flag(name)} does not apply to {', '.join([method, *attributes])}: "
            f"use {', '.join(map(flag, known))}"
        )
    automatic = arguments.exponent == "auto"
    values = {n: typed(arguments, known[n]) for n in given if not (automatic and n == "exponent")}
    if automatic:
        values["exponent"] = _best_exponent(volume, band_from(arguments, volume), values)
    return values


def recipe_from(arguments: argparse.Namespace, volume: "Volume") -> "Recipe":
    from isofreq.engine import Recipe
    from isofreq.files.balance import load_balance

    attributes = arguments.attribute or ["amplitude"]
    parameters = parameters_from(arguments, volume, arguments.method, attributes)
    sources = {ATTRIBUTES[name].source for name in attributes}
    frequencies = arguments.frequency and list(dict.fromkeys(arguments.frequency))
    if Source.FREQUENCIES in sources and not frequencies:
        frequencies = DEFAULT_FREQUENCIES
    unread = not any(source.is_banded for source in sources) and arguments.exponent != "auto"
    if unread and (arguments.band or arguments.frequency_count):
        raise InputError(
            f"{', '.join(attributes)} is not read over a band: leave out --band and "
            "--frequency-count, and choose with --frequency"
        )
    job = Job.build(
        dt=volume.dt,
        units=volume.units,
        method=arguments.method,
        attributes=attributes,
        frequencies=frequencies,
        band=band_from(arguments, volume),
        source_wavelet=_source_wavelet(arguments, volume, attributes),
        frequency_count=typed(arguments, FREQUENCY_COUNT),
        parameters=parameters,
    )
    balance = arguments.balance and load_balance(arguments.balance)
    recipe = Recipe(job, balance, typed(arguments, WHITENING))
    recipe.engine()  # What only the method itself can check shows now, before any work.
    _note_doubts(recipe, volume)
    return recipe


def sample_of(volume: "Volume") -> "Traces":
    """The traces that stand for a volume."""
    from isofreq.files.volume import spread_sample

    return spread_sample(volume, _SAMPLE)


def band_from(arguments: argparse.Namespace, volume: "Volume") -> Any:
    if arguments.band == "auto":
        from isofreq.analysis.spectrum import resolved_band

        arguments.band = low, high = resolved_band("auto", sample_of(volume).samples, volume.dt)
        print(f"The data's own band is --band {low:g},{high:g}")
    return arguments.band


def wavelet_from(path: Path, arguments: argparse.Namespace, volume: "Volume") -> "Array":
    from isofreq.files.wavelets import read_wavelet

    wavelet = read_wavelet(path, volume.dt, typed(arguments, WAVELET_DT))
    print(wavelet.told(path, volume.units))
    return wavelet.amplitudes


def _source_wavelet(
    arguments: argparse.Namespace, volume: "Volume", attributes: list[str]
) -> list[float]:
    from isofreq.analysis.spectrum import estimate_wavelet
    from isofreq.synthetics.wavelets import ricker

    given = arguments.source_wavelet
    if given is None:
        if any(ATTRIBUTES[name].takes_wavelet for name in attributes):
            note("with no --source-wavelet each trace gives its own; 'estimate' errs less")
        return []
    if given.lower() == "estimate":
        wavelet = estimate_wavelet(sample_of(volume).samples, volume.dt)
    elif re.fullmatch(r"(?i)-?\d+\.?\d* *(hz)?", given) and not Path(given).exists():
        wavelet = ricker(number(given.lower().removesuffix("hz")), volume.dt)
    else:
        wavelet = wavelet_from(Path(given), arguments, volume)
    return list(wavelet.tolist())


def _note_doubts(recipe: "Recipe", volume: "Volume") -> None:
    from isofreq.analysis.doubts import band_doubts
    from isofreq.engine.inputs import absolute_index
    from isofreq.files.volume import spread_sample

    if recipe.job.is_banded:
        samples, start = spread_sample(volume, _CHECKED)
        peaked = any(layer.name == "peak-frequency" for layer in recipe.job.layers)
        layers = recipe.engine().run(samples, absolute_index(start, volume.dt)) if peaked else None
        for _, words in band_doubts(recipe.job, samples, layers):
            note(f"{words}: try --band auto")


def note(words: str) -> None:
    print(f"Note: {words}", file=sys.stderr)


def _best_exponent(volume: "Volume", band: Any, values: dict[str, Any]) -> float:
    from isofreq.analysis.measures import best_exponent
    from isofreq.engine.inputs import live_traces
    from isofreq.files.volume import spread_sample

    live = live_traces(spread_sample(volume, 10 * _EXPONENT_TRACES).samples)
    shape = {name: values[name] for name in ("width", "growth") if name in values}
    exponent = best_exponent(
        live[:: -(-len(live) // _EXPONENT_TRACES)], volume.dt, band=band, **shape
    )
    print(f"The most concentrated picture has --exponent {exponent:g}")
    return exponent
