"""A request, checked: the one form in which Python, the command line and plugins ask for work."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from isofreq.base.errors import InputError
from isofreq.catalog import frequencies as axis
from isofreq.catalog.attributes import ATTRIBUTES, Attribute, Source
from isofreq.catalog.methods import METHODS, Family, Method
from isofreq.catalog.parameters import Number, Parameter, did_you_mean, look_up
from isofreq.catalog.stepout import ALONE, STEEPEST, checked_stepout
from isofreq.catalog.units import TIME, TYPED_PER_LIBRARY_UNIT, UNITS, Units

DT = Number("dt", "Sample interval", "The step between samples.", None, 1e-5, 0.1, "ms")
WAVELET_DT = DT._replace(
    name="wavelet_dt",
    label="Wavelet's interval",
    help="The sample interval of a wavelet's file, if the file does not give it.",
)
WHITENING = Number(
    "whitening",
    "Pre-whitening",
    "Limits how far a balance lifts weak frequencies: more lifts less. A share of the peak power.",
    1.0,
    1e-4,
    100.0,
    "%",
)
AVERAGING = Number(
    "averaging",
    "Averaging",
    "The length of time over which a balance averages the spectrum.",
    1.0,
    1e-3,
    100.0,
    "ms",
)


class Layer(NamedTuple):
    """One output volume: an attribute, at one frequency if it has several."""

    attribute: Attribute
    frequency: float | None
    name: str
    """Fit for a file: ``amplitude-15hz``, ``peak-frequency``."""
    unit: str
    """As people read it."""
    scale: float
    """From the library's unit to ``unit``."""

    @property
    def library_unit(self) -> str:
        """Seconds, km or kft where people read their thousandths."""
        return self.unit if self.scale == 1 else UNITS[self.unit].library_z


class Job(NamedTuple):
    """What to compute. Make one with :meth:`build`; everything is in library units."""

    dt: float
    units: Units
    method: Method
    attributes: tuple[Attribute, ...]
    frequencies: tuple[float, ...]
    """Where amplitude, phase and voice are read."""
    band: tuple[float, float]
    frequency_count: int | None
    """None if the user gave none."""
    values: Mapping[str, Any]
    """Every parameter of the method and the attributes, with defaults filled in."""
    source_wavelet: tuple[float, ...] = ()
    """Amplitudes at ``dt``, with time zero in the middle."""
    stepout: tuple[int, int] = ALONE
    """Neighbouring inlines and crosslines to either side."""
    steepest: float = 0.0

    @classmethod
    def build(
        cls,
        *,
        dt: float,
        method: str = "stft",
        attributes: str | Iterable[str] = ("amplitude",),
        frequencies: Any = None,
        band: Any = None,
        frequency_count: int | None = None,
        parameters: Mapping[str, Any] | None = None,
        units: Units = TIME,
        source_wavelet: Sequence[float] = (),
        stepout: Any = None,
    ) -> "Job":
        """Check a request and fill in its defaults, or raise an error that names the value.

        With no ``frequencies``, amplitude, phase and voice are read all across the band.
        """
        dt = checked_dt(dt)
        chosen = look_up("method", method, METHODS)
        wanted = _checked_attributes(attributes, chosen)
        parameters, stepout = {**(parameters or {})}, checked_stepout(stepout)
        steepest = _checked_steepest(parameters.pop(STEEPEST.name, None), stepout, wanted)
        values = _checked_values(parameters, chosen, wanted)
        if frequencies is not None and not any(each.source.is_chosen for each in wanted):
            wanted = tuple(map(_at_frequencies, wanted))
        sources = {attribute.source for attribute in wanted}
        limits = axis.Limits(0.5 / dt, values.get("lowest", 0.0), units)
        count = axis.checked_count(frequency_count)
        if isinstance(band, str) and band == "full":
            step = chosen.coarsest_step(values, (axis.WHOLE_FROM, limits.nyquist))
            count = max(count, axis.count_for(limits.nyquist, step))
            band = limits.full_band(count)
        else:
            band = limits.band(band)
        if frequencies is None:
            frequencies = axis.ladder(band, count)
        elif any(source.is_chosen for source in sources):
            frequencies = limits.frequencies(frequencies)
        else:
            raise InputError(
                f"{wanted[0].name} is not read at chosen frequencies: leave them out, or ask "
                "for amplitude too"
            )
        if Source.PAIR in sources:
            limits.band((values["shadow_low"], values["shadow_high"]), "the shadow's pair")
        if units != TIME and values.get("velocity"):
            raise InputError("thickness on depth data is a distance already: give no velocity")
        if len(source_wavelet) and not any(attribute.takes_wavelet for attribute in wanted):
            raise InputError(
                f"{wanted[0].name} takes no source wavelet: leave it out, or ask for bed-thickness"
            )
        given, wavelet = None if frequency_count is None else count, tuple(source_wavelet)
        return cls(
            dt, units, chosen, wanted, frequencies, band, given, values, wavelet, stepout, steepest
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the method by its name, since it holds functions."""
        return _revived, (self._asdict() | {"method": self.method.name},)

    def frequencies_of(self, source: Source) -> tuple[float, ...]:
        """The rows of the decomposition that attributes with this source read."""
        if source is Source.FREQUENCIES:
            return self.frequencies
        if source is Source.PAIR:
            return self.values["shadow_low"], self.values["shadow_high"]
        low, high = self.band
        if source is Source.SCALES:
            # Two scales to each standard deviation of the wavelet's spectrum.
            step = 0.5 * min(self.values["c"] / self.values["m"], 0.2)
            count = axis.count_for(math.log(high / low), step)
            return tuple(map(math.exp, axis.ladder((math.log(low), math.log(high)), count)))
        step = self.method.coarsest_step(self.values, self.band)
        if self.frequency_count and self.method.family is Family.LINEAR:
            # A user who gives a count may halve the density: only very narrow peaks suffer.
            step *= 2
        needed = axis.count_for(high - low, step)
        return axis.ladder(self.band, max(axis.checked_count(self.frequency_count), needed))

    def values_of(self, owner: Method | Attribute) -> dict[str, Any]:
        """The keyword arguments of a method's or an attribute's code."""
        return {parameter.name: self.values[parameter.name] for parameter in owner.parameters}

    @property
    def spread(self) -> int:
        """How many traces each result is made from, its own among them."""
        return (2 * self.stepout[0] + 1) * (2 * self.stepout[1] + 1)

    @property
    def is_banded(self) -> bool:
        return any(attribute.source.is_banded for attribute in self.attributes)

    @property
    def uses_method(self) -> bool:
        return any(attribute.source.uses_method for attribute in self.attributes)

    def titled(self, subject: str) -> str:
        """With the method's title, unless the method has no part in the result."""
        return f"{subject}, {self.method.title}" if self.uses_method else subject

    @property
    def layers(self) -> tuple[Layer, ...]:
        """The output volumes, in the order in which the engine returns them."""
        layers = []
        for attribute in self.attributes:
            unit, scale = self.units.spell(attribute.quantity.unit), 1.0
            if attribute.quantity.unit == "ms" and self.values_of(attribute).get("velocity"):
                unit = "m or ft"
            elif attribute.quantity.unit == "ms":
                scale = TYPED_PER_LIBRARY_UNIT
            if not attribute.source.is_chosen:
                layers.append(Layer(attribute, None, attribute.name, unit, scale))
                continue
            for frequency in self.frequencies:
                name = layer_name(attribute.name, frequency, self.units)
                layers.append(Layer(attribute, frequency, name, unit, scale))
        return tuple(layers)


def layer_name(attribute: str, frequency: float, units: Units) -> str:
    return f"{attribute}-{frequency:.9g}{units.tag}"


def parameters_of(method: Method, attributes: Iterable[Attribute]) -> dict[str, Parameter]:
    """The parameters that a job with this method and these attributes takes, by name."""
    owners: list[Method | Attribute] = [method, *attributes]
    return {parameter.name: parameter for owner in owners for parameter in owner.parameters}


def checked_dt(dt: Any) -> float:
    """The sample interval in library units, rid of any float32 rounding."""
    try:
        checked = DT.check(dt)
    except InputError as error:
        raise InputError(f"{error} (4 ms is 0.004; so is 4 m or 4 ft, on depth data)") from None
    if checked is None:
        raise InputError("dt is missing: give the sample interval in seconds (4 ms is 0.004)")
    return float(f"{checked:.7g}")


def _revived(fields: dict[str, Any]) -> Job:
    fields["method"] = METHODS[fields["method"]]
    return Job(**fields)


def _checked_attributes(names: str | Iterable[str], method: Method) -> tuple[Attribute, ...]:
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not listed:
        raise InputError(f"no attribute was asked for: use any of {', '.join(ATTRIBUTES)}")
    wanted = {(each := look_up("attribute", name, ATTRIBUTES)).name: each for name in listed}
    for attribute in wanted.values():
        if method.family not in attribute.families:
            able = [name for name, other in METHODS.items() if other.family in attribute.families]
            raise InputError(
                f"{method.name} gives no {attribute.name}: use one of {', '.join(able)}"
            )
    return tuple(wanted.values())


def _at_frequencies(attribute: Attribute) -> Attribute:
    return ATTRIBUTES.get(attribute.at_frequencies, attribute)._replace(name=attribute.name)


def _checked_steepest(given: Any, stepout: tuple[int, int], wanted: Iterable[Attribute]) -> float:
    if stepout != ALONE:
        return float(STEEPEST.check(given) or 0)
    needing = [each.name for each in wanted if each.needs_neighbours]
    for name in needing + [STEEPEST.name] * (given is not None):
        raise InputError(f"{name} needs neighbouring traces: give a step-out, as in --stepout 1,1")
    return 0.0


def _checked_values(
    given: Mapping[str, Any], method: Method, attributes: Iterable[Attribute]
) -> dict[str, Any]:
    known = parameters_of(method, attributes)
    for name in given.keys() - known.keys():
        raise InputError(
            f"{method.name} with these attributes has no parameter {name!r}: "
            f"it takes {', '.join(known)}. {did_you_mean(name, known).capitalize()}".rstrip(". ")
        )
    return {name: parameter.check(given.get(name)) for name, parameter in known.items()}
