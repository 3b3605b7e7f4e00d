"""Every attribute: what it is read from, its unit, and where its code is."""

from dataclasses import dataclass
from enum import Enum

from isofreq.catalog.methods import MORLET_C, MORLET_M, Family
from isofreq.catalog.parameters import Number, Parameter

AMPLITUDE = "amplitude"
"""The unit of whatever scales with the trace."""


class Source(Enum):
    """Which picture an attribute reads."""

    FREQUENCIES = "the chosen frequencies"
    BAND = "the band"
    PAIR = "a low and a high frequency"
    SCALES = "its own Morlet CWT over the band"


@dataclass(frozen=True)
class Attribute:
    """A value read from the time-frequency picture at every sample."""

    name: str
    title: str
    """Its name among a dialog's outputs."""
    summary: str
    unit: str
    code: str
    """``module:function`` under ``isofreq.attributes``."""
    source: Source = Source.BAND
    parameters: tuple[Parameter, ...] = ()
    families: tuple[Family, ...] = tuple(Family)
    needs_phase: bool = False
    rebuilds: bool = False
    takes_balance: bool = True


PERCENT = Number(
    "percent", "Percentage", "The share of the spectrum that lies below.", 80.0, 1.0, 99.0, "%"
)
VELOCITY = Number(
    "velocity",
    "Velocity",
    "Interval velocity. With it thickness is a distance, without it a two-way time.",
    None,
    100.0,
    30_000.0,
    "m/s or ft/s",
)
PAIR = (
    Number("shadow_low", "Low frequency", "Where a shadow is bright.", 15.0, 1e-3, 1e6, "Hz"),
    Number("shadow_high", "High frequency", "Where a shadow is gone.", 45.0, 1e-3, 1e6, "Hz"),
)
_WITH_PHASE = (Family.LINEAR, Family.SQUEEZED)
_REBUILDING = (Family.SQUEEZED, Family.ATOMIC)

_ATTRIBUTES = (
    Attribute(
        "amplitude",
        "Amplitude",
        "Amplitude at each chosen frequency; a unit cosine reads 1.",
        AMPLITUDE,
        "isofrequency:amplitude",
        Source.FREQUENCIES,
    ),
    Attribute(
        "phase",
        "Phase",
        "Phase at each chosen frequency; a zero-phase peak reads 0.",
        "degrees",
        "isofrequency:phase",
        Source.FREQUENCIES,
        families=_WITH_PHASE,
        needs_phase=True,
    ),
    Attribute(
        "voice",
        "Voice",
        "The trace band-passed about each chosen frequency.",
        AMPLITUDE,
        "isofrequency:voice",
        Source.FREQUENCIES,
        families=_WITH_PHASE,
        needs_phase=True,
    ),
    Attribute(
        "peak-frequency",
        "Peak frequency",
        "Where the spectrum is largest, interpolated between frequencies.",
        "Hz",
        "extrema:peak_frequency",
    ),
    Attribute(
        "peak-amplitude",
        "Peak amplitude",
        "The spectrum's height at the peak frequency.",
        AMPLITUDE,
        "extrema:peak_amplitude",
    ),
)

ATTRIBUTES = {attribute.name: attribute for attribute in _ATTRIBUTES}
