"""From a command's flags to a job on its volume. What is taken from the data is printed."""

import argparse
import re
import sys
from collections.abc import Sequence
from copy import copy
from pathlib import Path
from typing import Any

from isofreq.analysis.doubts import band_doubts
from isofreq.analysis.spectrum import estimate_wavelet, propose_ladder, resolved_band
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.catalog import ATTRIBUTES, METHODS, Attribute, Job
from isofreq.catalog.frequencies import DEFAULT_FREQUENCIES, FREQUENCY_COUNT
from isofreq.catalog.job import WAVELET_DT, WHITENING, parameters_of
from isofreq.catalog.parameters import look_up
from isofreq.catalog.stepout import STEEPEST, checked_stepout
from isofreq.cli.options import PARAMETERS, flag, frequency, names, typed
from isofreq.engine import Recipe
from isofreq.engine.inputs import live_traces
from isofreq.files.balance import load_balance
from isofreq.files.volume import read_some, spread_numbers, spread_sample
from isofreq.files.wavelets import read_wavelet
from isofreq.synthetics.wavelets import ricker
from isofreq.volumes.seismic import Seismic
from isofreq.volumes.surfaces import Surfaces

_EXPONENT_TRACES, _CHECKED = 12, 16


def recipe_from(arguments: argparse.Namespace, seismic: Seismic) -> Recipe:
    wanted = [
        look_up("attribute", name, ATTRIBUTES) for name in arguments.attribute or ["amplitude"]
    ]
    parameters = parameters_from(arguments, seismic, wanted)
    frequencies = arguments.frequency and list(dict.fromkeys(arguments.frequency))
    if not frequencies and any(each.source.is_chosen for each in wanted):
        frequencies = DEFAULT_FREQUENCIES
    unread = not any(each.source.is_banded for each in wanted) and arguments.exponent != "auto"
    if unread and (arguments.band or arguments.frequency_count):
        raise InputError(
            f"{', '.join(each.name for each in wanted)} is not read over a band: leave out --band "
            "and --frequency-count, and choose with --frequency"
        )
    job = Job.build(
        dt=seismic.dt,
        units=seismic.units,
        method=arguments.method,
        attributes=[each.name for each in wanted],
        frequencies=frequencies,
        band=band_from(arguments, seismic),
        frequency_count=typed(arguments, FREQUENCY_COUNT),
        parameters=parameters | {STEEPEST.name: typed(arguments, STEEPEST)},
        source_wavelet=_source_wavelet(arguments, seismic, wanted),
        stepout=seismic.fitted(checked_stepout(arguments.stepout)),
    )
    balance = arguments.balance and load_balance(arguments.balance)
    recipe = Recipe(job, balance, typed(arguments, WHITENING))
    recipe.engine()  # What only the method itself can check shows now, before any work.
    _note_doubts(recipe, seismic)
    return recipe


def recipes_from(
    arguments: argparse.Namespace, seismic: Seismic, frequencies: Sequence[float]
) -> list[Recipe]:
    """Amplitudes by each of --method A,B,... A parameter goes to the methods that have it."""
    methods = [look_up("method", name, METHODS) for name in names(arguments.method)]
    taken, recipes = {own.name for method in methods for own in method.parameters}, []
    for method in methods:
        settings = copy(arguments)
        settings.method, settings.frequency = method.name, frequencies
        settings.band = settings.frequency_count = None
        vars(settings).update(dict.fromkeys(taken - {own.name for own in method.parameters}))
        recipes.append(recipe_from(settings, seismic))
    return recipes


def spectra_recipe(arguments: argparse.Namespace, surfaces: Surfaces) -> Recipe:
    """For principal components: amplitudes at the given frequencies, or across the data's band."""
    if arguments.attribute not in (None, ["amplitude"]) or "," in arguments.method:
        raise InputError("--components are of one method's amplitudes: leave out --attribute")
    seismic, band = surfaces.seismic, band_from(arguments, surfaces.seismic)
    frequencies = arguments.frequency or propose_ladder(surfaces.nearby(), seismic.dt, band=band)
    return recipes_from(arguments, seismic, sorted(frequencies))[0]


def parameters_from(
    arguments: argparse.Namespace, seismic: Seismic, wanted: Sequence[Attribute] = ()
) -> dict[str, Any]:
    """The parameters that were given, each of which the method or an attribute must take."""
    method = look_up("method", arguments.method, METHODS)
    known = parameters_of(method, wanted)
    given = [name for name in PARAMETERS if getattr(arguments, name, None) is not None]
    if wanted and not any(each.source.uses_method for each in wanted):
        own = [parameter.name for each in wanted for parameter in each.parameters]
        # Only the two names that are easily confused: scripts may pass others that do no harm.
        for name in (name for name in own if name.endswith("_window") and "window" in given):
            raise InputError(f"--window is the method's, which has no part here: use {flag(name)}")
    for name in set(given) - known.keys():
        raise InputError(
            f"{flag(name)} does not apply to {', '.join(each.name for each in (method, *wanted))}: "  # type: ignore[attr-defined]
            f"use {', '.join(map(flag, known))}"
        )
    automatic = arguments.exponent == "auto"
    values = {n: typed(arguments, known[n]) for n in given if not (automatic and n == "exponent")}
    if automatic:
        values["exponent"] = _best_exponent(seismic, band_from(arguments, seismic), values)
    return values


def band_from(arguments: argparse.Namespace, seismic: Seismic) -> Any:
    if arguments.band == "auto":
        arguments.band = low, high = resolved_band("auto", seismic.sample.samples, seismic.dt)
        print(f"The data's own band is --band {low:g},{high:g}")
    return arguments.band


def wavelet_from(path: Path, arguments: argparse.Namespace, seismic: Seismic) -> Array:
    wavelet = read_wavelet(path, seismic.dt, typed(arguments, WAVELET_DT))
    print(wavelet.told(path, seismic.units))
    return wavelet.amplitudes


def note(words: str) -> None:
    print(f"Note: {words}", file=sys.stderr)


def _source_wavelet(
    arguments: argparse.Namespace, seismic: Seismic, wanted: Sequence[Attribute]
) -> list[float]:
    given = arguments.source_wavelet
    if given is None:
        if any(each.takes_wavelet for each in wanted):
            note("with no --source-wavelet each trace gives its own; 'estimate' errs less")
        return []
    if given.lower() == "estimate":
        wavelet = estimate_wavelet(seismic.sample.samples, seismic.dt)
    elif re.fullmatch(r"(?i)-?\d+\.?\d* *(hz)?", given) and not Path(given).exists():
        wavelet = ricker(frequency(given), seismic.dt)
    else:
        wavelet = wavelet_from(Path(given), arguments, seismic)
    return list(wavelet.tolist())


def _note_doubts(recipe: Recipe, seismic: Seismic) -> None:
    if not recipe.job.is_banded:
        return
    block = seismic.block(spread_numbers(seismic.volume, _CHECKED), recipe.job.stepout)
    traces = read_some(seismic.volume, block.numbers)
    peaked = any(layer.name == "peak-frequency" for layer in recipe.job.layers)
    layers = block.layers(recipe.engine(), traces) if peaked else None
    for _, words in band_doubts(recipe.job, traces.samples, layers):
        note(f"{words}: try --band auto")


def _best_exponent(seismic: Seismic, band: Any, values: dict[str, Any]) -> float:
    from isofreq.analysis.measures import best_exponent

    live = live_traces(spread_sample(seismic.volume, 10 * _EXPONENT_TRACES).samples)
    shape = {name: values[name] for name in ("width", "growth") if name in values}
    exponent = best_exponent(
        live[:: -(-len(live) // _EXPONENT_TRACES)], seismic.dt, band=band, **shape
    )
    print(f"The most concentrated picture has --exponent {exponent:g}")
    return exponent
