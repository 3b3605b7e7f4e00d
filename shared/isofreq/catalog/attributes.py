"""Every attribute: what it is read from, its unit, and where its code is."""

from enum import Enum
from typing import NamedTuple

from isofreq.catalog import quantities
from isofreq.catalog.methods import MORLET_C, MORLET_M, Family
from isofreq.catalog.parameters import Choice, Number, Parameter
from isofreq.catalog.quantities import Quantity


class Source(Enum):
    """Which picture an attribute reads."""

    FREQUENCIES = "the chosen frequencies"
    BAND = "the band"
    PAIR = "a low and a high frequency"
    SCALES = "its own Morlet CWT over the band"
    WINDOWS = "its own spectra over the band"
    VOICES = "its own voices at the chosen frequencies"
    TRACE = "the trace"

    @property
    def is_chosen(self) -> bool:
        """Whether there is a layer for each of the chosen frequencies."""
        return self in (Source.FREQUENCIES, Source.VOICES)

    @property
    def is_banded(self) -> bool:
        return self in (Source.BAND, Source.SCALES, Source.WINDOWS)

    @property
    def uses_method(self) -> bool:
        return self in (Source.FREQUENCIES, Source.BAND, Source.PAIR)

    @property
    def is_estimated(self) -> bool:
        """Whether an estimator reads it, rather than a picture's reader."""
        return not self.uses_method and self is not Source.SCALES


class Attribute(NamedTuple):
    """A value read from the time-frequency picture at every sample."""

    name: str
    title: str
    """Its name among a dialog's outputs."""
    summary: str
    quantity: Quantity
    code: str
    """``module:kernel`` under ``isofreq.attributes``, or ``module:Class`` under ``estimators``."""
    source: Source = Source.BAND
    parameters: tuple[Parameter, ...] = ()
    families: tuple[Family, ...] = tuple(Family)
    needs_phase: bool = False
    rebuilds: bool = False
    takes_balance: bool = True
    takes_wavelet: bool = False
    needs_neighbours: bool = False
    needs_balance: bool = False
    at_frequencies: str = ""
    """The attribute that stands in for this one when it alone is given frequencies."""
    confidence: str = ""
    """The attribute that tells how far this one can be trusted. Pictures fade with it."""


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
THICKEST = Number(
    "thickest",
    "Thickest bed",
    "The thickest bed sought, as two-way time or depth. About one period of the wavelet suits.",
    0.04,
    1e-4,
    1.0,
    "ms",
)
ANCHOR = Choice(
    "anchor",
    "Anchor (what was picked)",
    "The part of the bed that the sample, or the horizon, lies on.",
    "middle",
    {"middle": "Middle of the bed", "top": "Top of the bed", "base": "Base of the bed"},
)
LEAST_CONFIDENCE = Number(
    "least_confidence",
    "Least confidence (0 to 1)",
    "Where the confidence is lower, the bed's thickness, top and base are undefined.",
    0.0,
    0.0,
    1.0,
)
WINDOWS = (
    Number(
        "absorption_window",
        "Window",
        "Each window's length. Short ones read low.",
        0.3,
        1e-3,
        10.0,
        "ms",
    ),
    Number("separation", "Separation", "Between the windows' middles.", 0.4, 1e-3, 10.0, "ms"),
)
COHERENCE_WINDOW = Number(
    "coherence_window",
    "Window",
    "Longer is cleaner, and smears edges in time.",
    0.024,
    1e-4,
    1.0,
    "ms",
)
BLUEING = Number(
    "blueing",
    "Blueing",
    "The spectrum rises as f to this power. Wells show 0.2 to 0.5.",
    0.0,
    -1.0,
    1.0,
)
_WITH_PHASE = (Family.LINEAR, Family.SQUEEZED)
_REBUILDING = (Family.SQUEEZED, Family.ATOMIC)


def _of_bed(name: str, summary: str, quantity: Quantity, confidence: str = "") -> Attribute:
    title = name.replace("-", " ").capitalize()
    own = (THICKEST, VELOCITY, ANCHOR) + ((LEAST_CONFIDENCE,) if name != "bed-confidence" else ())
    return Attribute(
        name,
        title,
        summary,
        quantity,
        "beds:Beds",
        Source.TRACE,
        own,
        takes_balance=False,
        takes_wavelet=True,
        confidence=confidence,
    )


_ATTRIBUTES = (
    Attribute(
        "amplitude",
        "Amplitude",
        "Amplitude at each chosen frequency; a unit cosine reads 1.",
        quantities.AMPLITUDE,
        "isofrequency:amplitude",
        Source.FREQUENCIES,
    ),
    Attribute(
        "phase",
        "Phase",
        "Phase at each chosen frequency; a zero-phase peak reads 0.",
        quantities.PHASE,
        "isofrequency:phase",
        Source.FREQUENCIES,
        families=_WITH_PHASE,
        needs_phase=True,
    ),
    Attribute(
        "voice",
        "Voice",
        "The trace band-passed about each chosen frequency.",
        quantities.SEISMIC,
        "isofrequency:voice",
        Source.FREQUENCIES,
        families=_WITH_PHASE,
        needs_phase=True,
    ),
    Attribute(
        "peak-frequency",
        "Peak frequency",
        "Where the spectrum is largest, interpolated between frequencies.",
        quantities.FREQUENCY,
        "extrema:peak",
    ),
    Attribute(
        "peak-amplitude",
        "Peak amplitude",
        "The spectrum's height at the peak frequency.",
        quantities.AMPLITUDE,
        "extrema:peak",
    ),
    Attribute(
        "trough-frequency",
        "Trough frequency",
        "The first notch above the peak; undefined where there is none.",
        quantities.FREQUENCY,
        "tuning:trough",
    ),
    Attribute(
        "trough-amplitude",
        "Trough amplitude",
        "The spectrum's height in that notch.",
        quantities.AMPLITUDE_OF_SIGNAL,
        "tuning:trough",
    ),
    Attribute(
        "mean-frequency",
        "Mean frequency",
        "∫fA / ∫A.",
        quantities.FREQUENCY,
        "moments:mean_frequency",
    ),
    Attribute(
        "average-frequency",
        "Average frequency",
        "∫fA² / ∫A².",
        quantities.FREQUENCY,
        "moments:spread",
    ),
    Attribute(
        "bandwidth",
        "Bandwidth",
        "The standard deviation of frequency under A².",
        quantities.FREQUENCY,
        "moments:spread",
    ),
    Attribute(
        "quality-factor",
        "Quality factor",
        "Average frequency over twice the bandwidth: a shape measure, not the rock's Q.",
        quantities.RATIO,
        "moments:spread",
    ),
    Attribute(
        "sweetness",
        "Sweetness",
        "Peak amplitude over the root of peak frequency.",
        quantities.AMPLITUDE_OF_SIGNAL,
        "extrema:peak",
    ),
    Attribute(
        "c80",
        "C80",
        "The frequency below which 80 % of ∫A lies.",
        quantities.FREQUENCY,
        "moments:c80",
        parameters=(PERCENT,),
    ),
    Attribute(
        "shadow",
        "Shadow",
        "Amplitude at a low frequency less amplitude at a high one.",
        quantities.SIGNED_AMPLITUDE,
        "shadow:shadow",
        Source.PAIR,
        PAIR,
    ),
    Attribute(
        "relative-shadow",
        "Relative shadow",
        "The shadow over the sum of the two amplitudes, from −1 to 1.",
        quantities.SIGNED_RATIO,
        "shadow:shadow",
        Source.PAIR,
        PAIR,
    ),
    Attribute(
        "thickness",
        "Thickness",
        "Tuning thickness of a lone bed, from a balanced spectrum. Prefer bed-thickness.",
        quantities.DURATION,
        "tuning:thickness",
        parameters=(VELOCITY,),
    ),
    Attribute(
        "slope",
        "Slope",
        "The least-squares slope of the spectrum, from its peak down to the noise.",
        quantities.SLOPE,
        "extrema:slope",
    ),
    Attribute(
        "centroid-of-scale",
        "Centroid of scale",
        "The mean scale of its own Morlet CWT; high where absorption is high.",
        quantities.DURATION,
        "moments:centroid_of_scale",
        Source.SCALES,
        (MORLET_M, MORLET_C),
        takes_balance=False,
    ),
    Attribute(
        "rebuilt",
        "Rebuilt",
        "The trace rebuilt from the band, or from all the atoms of a pursuit.",
        quantities.SEISMIC,
        "rebuilt:rebuilt",
        families=_REBUILDING,
        rebuilds=True,
        takes_balance=False,
    ),
    Attribute(
        "residual",
        "Residual",
        "The trace less the rebuilt trace.",
        quantities.SEISMIC,
        "rebuilt:rebuilt",
        families=_REBUILDING,
        rebuilds=True,
        takes_balance=False,
    ),
    _of_bed(
        "bed-thickness",
        "Between the two reflections that best fit the trace here.",
        quantities.DURATION,
        "bed-confidence",
    ),
    _of_bed(
        "bed-top", "The upper reflection's amplitude, with its sign.", quantities.SIGNED_AMPLITUDE
    ),
    _of_bed(
        "bed-base", "The lower reflection's amplitude, with its sign.", quantities.SIGNED_AMPLITUDE
    ),
    _of_bed(
        "bed-confidence",
        "From 0 to 1: how far the bed's thickness can be trusted.",
        quantities.CONFIDENCE,
    ),
    Attribute(
        "absorption",
        "Absorption",
        "1/Q between a window above and one below. Average it over many traces.",
        quantities.ABSORPTION,
        "absorption:Absorption",
        Source.WINDOWS,
        WINDOWS,
        takes_balance=False,
    ),
    Attribute(
        "coherence",
        "Coherence",
        "From 0 to 1: how alike the neighbours are along the dip, over the band's balanced voices.",
        quantities.COHERENCE,
        "coherence:Coherence",
        Source.WINDOWS,
        (COHERENCE_WINDOW,),
        takes_balance=False,
        needs_neighbours=True,
        at_frequencies="voice-coherence",
    ),
    Attribute(
        "voice-coherence",
        "Voice coherence",
        "The same at each chosen frequency. So is coherence, if it alone is given frequencies.",
        quantities.COHERENCE,
        "coherence:Coherence",
        Source.VOICES,
        (COHERENCE_WINDOW,),
        takes_balance=False,
        needs_neighbours=True,
    ),
    Attribute(
        "balanced",
        "Balanced",
        "The seismic itself through a balance, with its phase and its contrasts kept.",
        quantities.SEISMIC,
        "balanced:Balanced",
        Source.TRACE,
        (BLUEING,),
        needs_balance=True,
    ),
    Attribute(
        "input",
        "Input",
        "The samples as they are: to cut, slice or draw seismic, or a volume computed before.",
        quantities.SEISMIC,
        "unchanged:Unchanged",
        Source.TRACE,
        takes_balance=False,
    ),
)

ATTRIBUTES = {attribute.name: attribute for attribute in _ATTRIBUTES}
