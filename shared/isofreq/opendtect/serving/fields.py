"""Dialog fields, made from the catalog's parameters, and read back.

Saved attribute sets find their values by label and by option text: never change one.
"""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from isofreq.base.errors import InputError
from isofreq.base.undefined import UNDEFINED
from isofreq.catalog import METHODS, Choice, Number, Parameter, Value
from isofreq.catalog.frequencies import DEFAULT_BAND, DEFAULT_FREQUENCIES
from isofreq.catalog.job import DT, WAVELET_DT

_ON_TIME_OR_DEPTH = {"ms": "ms or m", "Hz": "Hz or 1/km"}


class Text(NamedTuple):
    """Free text, or the name of a file."""

    name: str
    label: str
    help: str
    kind: str = "Text"


Field = Parameter | Text


def _frequency(name: str, label: str, help: str, default: float) -> Number:
    return Number(name, label, help, default, 1e-3, 1e6, "Hz")


FREQUENCIES = tuple(
    _frequency(f"frequency_{n}", f"Frequency {n}", f"For output {n}, {colour} in a blend.", default)
    for n, colour, default in zip(
        (1, 2, 3), ("red", "green", "blue"), DEFAULT_FREQUENCIES, strict=True
    )
)
_FITS = "Left as it is, it fits itself to the data's Nyquist."
BAND = (
    _frequency("band_low", "Band from", f"The band's low end. {_FITS}", DEFAULT_BAND[0]),
    _frequency("band_high", "Band to", f"The band's high end. {_FITS}", DEFAULT_BAND[1]),
)
COMPONENT = Choice(
    "component",
    "Component",
    "What the outputs hold. Phase and voice need a linear or synchrosqueezed method.",
    "amplitude",
    {"amplitude": "Amplitude", "phase": "Phase", "voice": "Voice"},
)
RESOLUTION = Number(
    "resolution",
    "Resolution (time < 1 < frequency)",
    "Scales the method's main parameter. Below 1 is sharper in time, above 1 in frequency.",
    1.0,
    0.2,
    10.0,
)
OPTIONS = Text(
    "options",
    "Options",
    "Any other parameter, as in: window=96 taper=hann frequency-count=96. Durations are in ms.",
)
BALANCE = Text("balance", "Balance file", "A file from 'isofreq balance'; blank for none.", "File")
WAVELET = (
    Text("wavelet_file", "Wavelet file", "From a well tie or 'isofreq wavelet'; or blank.", "File"),
    WAVELET_DT,
    Number("ricker", "Ricker wavelet", "Its frequency, in place of a file.", None, 1e-3, 1e6, "Hz"),
)
INTERVAL = DT._replace(help="The input's true sample interval. At 0 it is looked up in the survey.")


def method_field(names: list[str], default: str) -> Choice:
    options = {name: METHODS[name].title for name in names}
    return Choice("method", "Method", "The transform that is read.", default, options)


def label(field: Field) -> str:
    """The field's label, which is also its key."""
    if not isinstance(field, Number) or not field.unit:
        return field.label
    unit = _ON_TIME_OR_DEPTH.get(field.unit, field.unit)
    if field.default is None:
        unit += ", 0 = auto" if field in (INTERVAL, WAVELET_DT) else ", 0 = none"
    return f"{field.label} ({unit})"


def describe(field: Field) -> dict[str, Any]:
    if isinstance(field, Text):
        return {"Type": field.kind, "Value": ""}
    if isinstance(field, Choice):
        options = list(field.options.values())
        return {"Type": "Select", "Options": options, "Value": field.typed(field.default)}
    return {"Type": "Number", "Value": field.typed(field.default) or 0}


def read(field: Field, document: Mapping[str, Any]) -> Value:
    """The user's value in library units; the default where the field is blank or absent."""
    typed = document.get(label(field), {}).get("Value")
    if isinstance(field, Text):
        return str(typed or "").strip()
    if typed is None:
        return field.default
    if isinstance(field, Number) and isinstance(typed, int | float):
        if typed > UNDEFINED / 2 or (typed == 0 and field.default is None):
            return field.default
        typed = float(f"{typed:.6g}")  # The host rounds to float32: 22.1 arrives as 22.100000381.
    try:
        return field.parse(typed)
    except InputError as error:
        raise InputError(f"in the field '{label(field)}', {error}") from None


def read_options(text: str, known: Mapping[str, Parameter]) -> dict[str, Value]:
    """``name=value`` pairs, parted by spaces, commas or semicolons."""
    values = {}
    for pair in filter(None, re.split(r"[\s,;]+", re.sub(r"\s*=\s*", "=", text))):
        name, equals, typed = pair.partition("=")
        name = name.lstrip("-").lower().replace("-", "_")
        if not equals or name not in known:
            raise InputError(
                f"in the field 'Options', {pair!r} is not understood: write name=value, with a "
                f"decimal point, for any of {', '.join(known)}"
            )
        values[name] = known[name].parse(typed)
    return values
