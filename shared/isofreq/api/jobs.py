"""From keywords to a job on a volume. Every front end but the dialogs builds its jobs here."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.api.sources import as_trace
from isofreq.api.wording import instead_of_keyword
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.frontend import flag, tell
from isofreq.catalog import ATTRIBUTES, METHODS, TIME, Attribute, Family, Job, Method, Source, Units
from isofreq.catalog.attributes import VELOCITY
from isofreq.catalog.frequencies import DEFAULT_FREQUENCIES, Band, Estimated
from isofreq.catalog.job import WAVELET_DT, parameters_of
from isofreq.catalog.parameters import look_up
from isofreq.catalog.quantities import DURATION
from isofreq.catalog.stepout import ALONE, STEEPEST, checked_stepout
from isofreq.engine import Balance, Recipe
from isofreq.engine.exponent import most_concentrated
from isofreq.engine.spectrum import estimate_band, estimate_wavelet
from isofreq.io.balance import load_balance
from isofreq.io.volumes.labels import is_labelled
from isofreq.io.volumes.sampling import sample_of
from isofreq.io.volumes.seismic import Seismic
from isofreq.io.wavelets import read_wavelet
from isofreq.synthetics.wavelets import ricker

BalanceLike = Balance | str | os.PathLike[str] | None

SPECTRUM_TRACES = 1000
"""Traces from which a band or a wavelet is estimated."""
EXPONENT_TRACES = 12
"""Traces from which an exponent is estimated."""
_EVERY_PARAMETER = {
    *(own.name for method in METHODS.values() for own in method.parameters),
    *(own.name for attribute in ATTRIBUTES.values() for own in attribute.parameters),
}


def _refuse(message: str) -> None:
    raise InputError(message)


def recipe_for(
    seismic: Seismic,
    method: str,
    if_unused: Callable[[str], None] = _refuse,
    /,
    *,
    attributes: str | Iterable[str] = "amplitude",
    frequencies: Any = None,
    band: Band = None,
    frequency_count: int | None = None,
    balance: BalanceLike = None,
    whitening: float | None = None,
    stepout: Any = None,
    source_wavelet: Any = None,
    wavelet_dt: float | None = None,
    **parameters: Any,
) -> Recipe:
    """From the keywords of :func:`isofreq.compute`. Each is used or refused.

    ``if_unused`` is called with a message if no attribute reads the band. ``compute`` only warns
    of that, because released programs pass it one band for every attribute in turn.

    Automatic values are estimated from the whole volume, so that a part gets the same results.
    """
    wanted, chosen = attributes_in(attributes), look_up("method", method, METHODS)
    is_exponent_auto = is_auto(parameters.get("exponent"))
    check_parameters(chosen, wanted, [k for k, v in parameters.items() if v is not None], if_unused)
    own_band = None if is_exponent_auto else band
    if unused := _unused_band(chosen, wanted, frequencies, own_band, frequency_count):
        if_unused(unused)
    if balance is not None and not isinstance(balance, Balance):
        balance = load_balance(balance)
    band = band_for(seismic.whole, band)
    job = Job.build(
        dt=seismic.dt,
        units=units_for(seismic, balance.units if balance else None),
        method=method,
        attributes=[each.name for each in wanted],
        frequencies=frequencies,
        band=band,
        frequency_count=frequency_count,
        parameters=with_exponent(seismic.whole, band, parameters),
        stepout=_stepout(seismic, stepout, wanted),
        source_wavelet=_source_wavelet(seismic, wanted, source_wavelet, wavelet_dt),
    )
    _tell_of_idle(job, parameters)
    return Recipe(job, balance, whitening)


def recipes_for(
    seismic: Seismic, methods: str | Iterable[str], settings: dict[str, Any]
) -> list[Recipe]:
    """One for each of several methods. A parameter goes to the methods that have it."""
    chosen = methods_in(methods)
    taken = {own.name for method in chosen for own in method.parameters}
    recipes = []
    for method in chosen:
        others = taken - {own.name for own in method.parameters}
        own = {name: value for name, value in settings.items() if name not in others}
        recipes.append(recipe_for(seismic, method.name, **own))
    return recipes


def with_three_frequencies(settings: dict[str, Any]) -> dict[str, Any]:
    """Maps and files are made at 15, 30 and 45 Hz, unless other frequencies are given, or a count
    of them across a band."""
    wanted = attributes_in(settings.get("attributes", "amplitude"))
    if settings.get("frequencies") is not None or not any(a.source.is_chosen for a in wanted):
        return settings
    is_ladder = settings.get("frequency_count") is not None
    if is_ladder and not any(each.source.is_banded for each in wanted):
        return settings
    return settings | {"frequencies": DEFAULT_FREQUENCIES}


def attributes_in(names: str | Iterable[str]) -> list[Attribute]:
    listed = names if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    return [look_up("attribute", name, ATTRIBUTES) for name in listed]


def methods_in(names: str | Iterable[str]) -> list[Method]:
    listed = names.split(",") if isinstance(names, str) else names
    return [look_up("method", name, METHODS) for name in listed]


def reads_band(method: Method, attribute: Attribute) -> bool:
    """A pursuit rebuilds the trace from all its atoms, whatever the band."""
    return attribute.source.is_banded and not (
        attribute.rebuilds and method.family is Family.ATOMIC
    )


def units_for(seismic: Seismic, otherwise: Units | None) -> Units:
    """A bare array does not say whether it is in time or in depth."""
    return stated_units(seismic) or otherwise or seismic.units


def band_for(seismic: Seismic, band: Any) -> Any:
    """``"auto"`` as the traces' own band; any other as it is."""
    if not is_auto(band):
        return band
    low, high = estimate_band(sample_of(seismic, SPECTRUM_TRACES).samples, seismic.dt)
    tell(f"the data's own band is --band {low:g},{high:g}")
    return Estimated(low, high)


def with_exponent(seismic: Seismic, band: Any, parameters: dict[str, Any]) -> dict[str, Any]:
    """With an exponent of ``"auto"`` taken from the traces."""
    if not is_auto(parameters.get("exponent")):
        return parameters
    shape: dict[str, Any] = {
        name: parameters[name] for name in ("width", "growth") if name in parameters
    }
    sample = sample_of(seismic, EXPONENT_TRACES).samples
    exponent = most_concentrated(sample, seismic.dt, band, shape)
    tell(f"the decomposition is most concentrated with --exponent {exponent:g}")
    return parameters | {"exponent": exponent}


def without_band(seismic: Seismic, settings: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The band, for a caller that chooses frequencies in it; and the other keywords. An exponent of
    ``"auto"`` is found here, since it depends on the band."""
    others = {**settings}
    band = band_for(seismic.whole, others.pop("band", None))
    return band, with_exponent(seismic.whole, band, others)


def stated_units(seismic: Seismic) -> Units | None:
    return seismic.units if seismic.volume.states_units else None


def wavelet_at(given: Any, dt: float, units: Units | None, wavelet_dt: float | None) -> Array:
    """Amplitudes with time zero in the middle, from a file, a Ricker's frequency or an array.

    ``units`` are the data's, if they are known. A file in the other domain is then refused.
    """
    if isinstance(given, str | os.PathLike):
        wavelet = read_wavelet(Path(given), dt, WAVELET_DT.check(wavelet_dt), units)  # type: ignore[arg-type]
        tell(wavelet.told(Path(given), units or TIME))
        return wavelet.amplitudes
    refuse_wavelet_dt(wavelet_dt)
    if np.ndim(given):
        return centred(given, dt)
    try:
        return ricker(given, dt)
    except InputError as error:
        raise InputError(f"for a Ricker wavelet, {error}") from None


def centred(given: Any, dt: float) -> Array:
    """A wavelet's amplitudes, with time zero in the middle."""
    samples, _, start = as_trace(given, dt, None, "a wavelet")
    if not samples.any():
        raise InputError("the wavelet is all zeros")
    if is_labelled(given) and start < 0:  # Its own times say where zero is.
        excess = len(samples) - 1 + 2 * round(start / dt)
        samples = np.pad(samples, (max(excess, 0), max(-excess, 0)))
    return samples


def refuse_wavelet_dt(wavelet_dt: float | None) -> None:
    if wavelet_dt is not None:
        raise InputError(
            "--wavelet-dt is the interval of a wavelet's file: give one, or leave it out"
        )


def files_in(settings: dict[str, Any]) -> list[Path]:
    """The files that a job reads, which an output must never replace."""
    given = (settings.get(name) for name in ("balance", "source_wavelet"))
    return [Path(each) for each in given if isinstance(each, str | os.PathLike)]


def is_auto(value: Any) -> bool:
    return isinstance(value, str) and value.lower() == "auto"


def is_estimate(wavelet: Any) -> bool:
    return isinstance(wavelet, str) and wavelet.lower() == "estimate"


def check_parameters(
    method: Method,
    wanted: Sequence[Attribute],
    given: Collection[str],
    if_unused: Callable[[str], None] = _refuse,
) -> None:
    for name in sorted(given):
        if cure := instead_of_keyword(name):
            raise InputError(f"there is no keyword {name!r} here: {cure}")
    known = list(parameters_of(method, wanted))
    names, tolerated = [method.name, *(each.name for each in wanted)], []
    if wanted and not any(each.source.uses_method for each in wanted):
        tolerated = known if all(each.source is Source.SCALES for each in wanted) else []
        known, names = list({own.name: own for a in wanted for own in a.parameters}), names[1:]
        if method.name != "stft":
            tell(f"{method.name} has no part in {', '.join(names)}: leave out --method")
    for name in sorted(_EVERY_PARAMETER.intersection(given).difference(known)):
        cure = f"use {', '.join(map(flag, known))}" if known else "leave it out"
        complain = if_unused if name in tolerated else _refuse
        complain(f"{flag(name)} does not apply to {', '.join(names)}: {cure}")


def _tell_of_idle(job: Job, parameters: dict[str, Any]) -> None:
    """Name the parameters that these attributes accept, as their dialogs do, but do not use."""
    is_used = {
        STEEPEST.name: any(each.follows_dip for each in job.attributes),
        VELOCITY.name: any(
            each.quantity is DURATION and VELOCITY in each.parameters for each in job.attributes
        ),
    }
    names = ", ".join(each.name for each in job.attributes)
    for name, used in is_used.items():
        if not used and parameters.get(name) is not None:
            tell(f"{flag(name)} has no part in {names}: leave it out")


def _unused_band(
    method: Method, wanted: Sequence[Attribute], frequencies: Any, band: Any, count: Any
) -> str | None:
    """Why the band or the count of frequencies would not be used, if that is so."""
    is_chosen = any(each.source.is_chosen for each in wanted)
    if not wanted or (frequencies is None and is_chosen):
        return None  # The frequencies lie across the band.
    if frequencies is not None and not is_chosen:
        wanted = [ATTRIBUTES.get(each.at_frequencies, each) for each in wanted]
    names = ", ".join(each.name for each in wanted)
    is_banded = any(reads_band(method, each) for each in wanted)
    if not is_banded and (band is not None or count is not None):
        cure = "leave out --band and --frequency-count"
        if any(each.source.is_chosen for each in wanted):
            cure = "give either --frequency, or a --band and its --frequency-count"
        return f"{names} is not read over a band: {cure}"
    if count is not None and not any(each.source is Source.BAND for each in wanted):
        return f"{names} chooses its own frequencies: leave out --frequency-count"
    return None


def _stepout(seismic: Seismic, given: Any, wanted: Sequence[Attribute]) -> tuple[int, int]:
    grid = seismic.volume.grid
    is_line = grid is not None and len(grid) == 1
    if np.ndim(given) == 0 and given and (is_line or grid is None):
        # One number on a line may be wider than a cube allows.
        lines = seismic.neighbourhood.lines
        given = (0, given) if min(len(each.numbers) for each in lines) == 1 else given
    stepout = checked_stepout(given)
    if stepout == ALONE or not seismic.shape[0]:
        return stepout
    if [each.name for each in wanted] == ["input"]:
        raise InputError("input is the samples as they are: leave out --stepout")
    if grid is not None and (not grid or (len(grid) > 2 and not seismic.neighbourhood.is_stacked)):
        raise InputError(
            "a step-out needs a line, (trace, time), or a cube, (inline, crossline, time), and "
            f"these traces have the shape {(*grid, seismic.shape[1])}"
        )
    return seismic.neighbourhood.fitted(stepout)


def _source_wavelet(
    seismic: Seismic, wanted: Sequence[Attribute], given: Any, wavelet_dt: float | None
) -> list[float]:
    if given is None:
        refuse_wavelet_dt(wavelet_dt)
        if any(each.takes_wavelet for each in wanted):
            tell("each trace estimates its own wavelet; --source-wavelet estimate is more accurate")
        return []
    if is_estimate(given):
        given = estimate_wavelet(sample_of(seismic.whole, SPECTRUM_TRACES).samples, seismic.dt)
    return list(wavelet_at(given, seismic.dt, stated_units(seismic), wavelet_dt).tolist())
