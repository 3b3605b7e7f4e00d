"""Every transform: its parameters, and where its code is."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

from isofreq.catalog.parameters import Choice, Number, Parameter


class Family(Enum):
    """What kind of picture a method makes."""

    LINEAR = "linear"
    SQUEEZED = "synchrosqueezed"
    ENERGY = "energy"
    ATOMIC = "atomic"


@dataclass(frozen=True)
class Method:
    """A transform, as users meet it."""

    name: str
    title: str
    """Its text in a dialog's Method list."""
    summary: str
    family: Family
    code: str
    """``module:factory`` under ``isofreq.transforms``."""
    parameters: tuple[Parameter, ...]
    resolution: tuple[str, int]
    """The parameter that the Resolution control scales, and with which power."""
    margin: int
    """Samples that cover the default reach on 1 ms data at the default three frequencies."""
    coarsest_step: Callable[[Mapping[str, Any]], float] = lambda values: math.inf
    """The largest frequency step that still samples a peak of this method's picture."""

    @property
    def has_phase(self) -> bool:
        return self.family in (Family.LINEAR, Family.SQUEEZED)


def _window(default: float, help: str) -> Number:
    return Number("window", "Window", help, default, 1e-4, 10.0, "ms")


def _width(default: float, low: float = 0.2) -> Number:
    help = "The window's standard deviation in periods; 1 is Stockwell's."
    return Number("width", "Width factor", help, default, low, 10.0)


TAPER = Choice(
    "taper",
    "Window shape",
    "The window's shape. The Gaussian's length is six standard deviations.",
    "gaussian",
    {name: name.title() for name in ("gaussian", "hann", "hamming", "blackman", "rectangle")},
)
WAVELET = Choice(
    "wavelet",
    "Wavelet",
    "The analysing wavelet. The Mexican hat is shorter in time and takes neither m nor c.",
    "morlet",
    {"morlet": "Morlet", "mexican-hat": "Mexican hat"},
)
MORLET_M = Number("m", "Morlet m", "Modulation; larger is sharper in frequency.", 6.0, 5.0, 40.0)
MORLET_C = Number("c", "Morlet c", "Compression; larger is sharper in time.", 1.0, 0.1, 5.0)

_METHODS = (
    Method(
        "stft",
        "STFT",
        "Short-time Fourier transform: one window for all frequencies.",
        Family.LINEAR,
        "stft:stft",
        (_window(0.128, "The window's whole length."), TAPER),
        resolution=("window", 1),
        margin=64,
        coarsest_step=lambda values: 0.4 / values["window"],
    ),
    Method(
        "cwt",
        "CWT",
        "Continuous wavelet transform: the window shortens as frequency rises.",
        Family.LINEAR,
        "cwt:cwt",
        (WAVELET, MORLET_M, MORLET_C),
        resolution=("c", -1),
        margin=270,
    ),
    Method(
        "st",
        "S-transform",
        "Stockwell transform: a Gaussian window one period wide.",
        Family.LINEAR,
        "stockwell:s_transform",
        (_width(1.0),),
        resolution=("width", 1),
        margin=270,
    ),
)

METHODS = {method.name: method for method in _METHODS}
