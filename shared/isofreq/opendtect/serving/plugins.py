"""The kinds of dialog. A plugin script is one of these, and a docstring."""

import sys
from collections.abc import Mapping
from typing import Any

from isofreq.base.errors import InputError
from isofreq.catalog import ATTRIBUTES, METHODS, Family, Method
from isofreq.catalog.attributes import COHERENCE_WINDOW
from isofreq.catalog.frequencies import FREQUENCY_COUNT
from isofreq.catalog.job import WHITENING, parameters_of
from isofreq.catalog.stepout import STEEPEST
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.dialog import MAX_MARGIN, Dialog
from isofreq.opendtect.serving.encoding import encode
from isofreq.opendtect.serving.fields import Field
from isofreq.opendtect.serving.layout import own_prefix

ANY_METHOD_MARGIN = 500
"""Samples. It covers every method's default reach at 2 ms, and the STFT's at 1 ms."""
_ALIGNING = 60
"""The extra margin, in samples at 1 ms, needed to align the nearest neighbouring traces."""
_BALANCING: tuple[Field, ...] = (fields.BALANCE, WHITENING)


class Plugin(Dialog):
    """An external attribute: a dialog that answers the host."""

    def with_stepout(self, default: int) -> "Plugin":
        """Add a step-out to this dialog, so that neighbouring traces are used."""
        self.stepout, self.fields = (
            (default, default),
            (*self.fields[:-1], STEEPEST, self.fields[-1]),
        )
        self.margin = min(self.margin + _ALIGNING, MAX_MARGIN)
        return self

    def run(self) -> None:
        """Answer the host, as the command line asks."""
        script, *arguments = sys.argv
        if arguments in (["-g"], ["--getpar"]):
            print(encode(self.describe(script, own_prefix())))
        elif arguments[:1] in (["-c"], ["--compute"]):
            from isofreq.opendtect.serving.serve import serve

            serve(self, "".join(arguments[1:]), script)
        else:
            sys.exit(
                "This script is run by OpendTect: choose it in an External Attribute's dialog. "
                "To check it, run 'isofreq doctor'."
            )


class TransformPlugin(Plugin):
    """One method with its own parameters, at three frequencies: ready for an RGB blend."""

    outputs = ("Frequency 1", "Frequency 2", "Frequency 3")

    def __init__(self, method: str) -> None:
        self.method = METHODS[method]
        self.margin = self.method.margin
        component = (fields.COMPONENT,) if self.method.has_phase else ()
        own = self.method.parameters
        self.fields = (*fields.FREQUENCIES, *component, *own, *_BALANCING, fields.INTERVAL)

    def request(self, values: Mapping[str, Any], dt: float) -> dict[str, Any]:
        return {
            "method": self.method.name,
            "attributes": values.get("component", "amplitude"),
            "frequencies": [values[field.name] for field in fields.FREQUENCIES],
            "parameters": {own.name: values[own.name] for own in self.method.parameters},
        }


class PursuitPlugin(Plugin):
    """Matching pursuit's model of the trace, and what it leaves."""

    method = METHODS["matching-pursuit"]
    _own = tuple(own for own in method.parameters if own.name != "weighting")
    fields = (*_own, fields.INTERVAL)
    outputs = ("Rebuilt", "Residual")
    margin = method.margin

    def request(self, values: Mapping[str, Any], dt: float) -> dict[str, Any]:
        return {
            "method": self.method.name,
            "attributes": ("rebuilt", "residual"),
            "parameters": {own.name: values[own.name] for own in self._own},
        }


class AttributePlugin(Plugin):
    """Related attributes, one to an output, from a method that the user picks."""

    def __init__(
        self, *attributes: str, method: str = "stft", margin: int = ANY_METHOD_MARGIN
    ) -> None:
        self.attributes = [ATTRIBUTES[name] for name in attributes]
        self.outputs = tuple(attribute.title for attribute in self.attributes)
        self.margin = margin
        self._own = {own.name: own for each in self.attributes for own in each.parameters}
        lead = self.attributes[0]
        # Of the methods that rebuild a trace, only the synchrosqueezed ones do so from a band.
        families = (Family.SQUEEZED,) if lead.rebuilds else lead.families
        able = [name for name, each in METHODS.items() if each.family in families]
        picks = lead.source.uses_method
        choices: list[Field] = [fields.method_field(able, method), fields.RESOLUTION]
        self.fields = (
            *(choices if picks else []),
            *(fields.BAND if lead.source.is_banded else []),
            *self._own.values(),
            *(fields.WAVELET if lead.takes_wavelet else []),
            *([fields.OPTIONS] if picks else []),
            *(_BALANCING if lead.takes_balance else []),
            fields.INTERVAL,
        )

    def request(self, values: Mapping[str, Any], dt: float) -> dict[str, Any]:
        method = METHODS[values.get("method", "cwt")]
        parameters = _method_values(method, values)
        return {
            "method": method.name,
            "attributes": [attribute.name for attribute in self.attributes],
            "band": _band(values),
            "frequency_count": parameters.pop(FREQUENCY_COUNT.name, None),
            "parameters": parameters | {name: values[name] for name in self._own},
        }


class CoherencePlugin(Plugin):
    """Coherence of the band, and at three frequencies."""

    outputs = ("Band", *TransformPlugin.outputs)
    fields = (*fields.FREQUENCIES, *fields.BAND, COHERENCE_WINDOW, fields.INTERVAL)
    margin = 250

    def request(self, values: Mapping[str, Any], dt: float) -> dict[str, Any]:
        return {
            "attributes": ("coherence", "voice-coherence"),
            "frequencies": [values[field.name] for field in fields.FREQUENCIES],
            "band": _band(values),
            "parameters": {COHERENCE_WINDOW.name: values[COHERENCE_WINDOW.name]},
        }


class SpectrumPlugin(Plugin):
    """Any method at a ladder of frequencies, or with none at three that the user types.

    Those of a ladder that are at or above Nyquist are undefined.
    """

    margin = ANY_METHOD_MARGIN

    def __init__(self, *ladder: float) -> None:
        self.ladder = ladder
        self.outputs = tuple(f"{frequency:g} Hz" for frequency in ladder) or TransformPlugin.outputs
        typed = () if ladder else fields.FREQUENCIES
        picks = fields.method_field(list(METHODS), "stft"), fields.RESOLUTION, fields.COMPONENT
        self.fields = (*typed, *picks, fields.OPTIONS, *_BALANCING, fields.INTERVAL)

    def request(self, values: Mapping[str, Any], dt: float) -> dict[str, Any]:
        method = METHODS[values["method"]]
        fitting = [f for f in self.ladder if f * dt < 0.499999] or self.ladder
        return {
            "method": method.name,
            "attributes": values["component"],
            "frequencies": fitting or [values[field.name] for field in fields.FREQUENCIES],
            "parameters": _method_values(method, values),
        }


def _band(values: Mapping[str, Any]) -> list[float | None]:
    """The band. An end left at its default is None, so that it can adapt to the data's Nyquist."""
    return [None if (v := values.get(end.name)) == end.default else v for end in fields.BAND]


def _method_values(method: Method, values: Mapping[str, Any]) -> dict[str, Any]:
    """What the Options and Resolution fields say of the method's parameters."""
    known = parameters_of(method, ()) | {FREQUENCY_COUNT.name: FREQUENCY_COUNT}
    given: dict[str, Any] = fields.read_options(values.get("options", ""), known)
    resolution = values.get("resolution", 1.0)
    if resolution != 1:
        name, power = method.resolution
        if name in given:
            raise InputError(
                f"Resolution {resolution:g} and the option {name} set the same thing for "
                f"{method.title}: put Resolution back to 1, or drop the option"
            )
        given[name] = float(known[name].default or 0) * resolution**power
    return given
