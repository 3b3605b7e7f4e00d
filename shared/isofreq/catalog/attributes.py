"""Every attribute: what it is read from, its unit, and where its code is."""

from enum import Enum
from typing import NamedTuple

from isofreq.catalog import quantities
from isofreq.catalog.methods import MORLET_C, MORLET_M, Family
from isofreq.catalog.parameters import Choice, Number, Parameter
from isofreq.catalog.quantities import Quantity


class Source(Enum):
    """What an attribute is computed from."""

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
        """Whether an estimator works on the traces, with no method's decomposition."""
        return not self.uses_method and self is not Source.SCALES


class Attribute(NamedTuple):
    """A value read from the decomposition at every sample."""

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
    follows_dip: bool = True
    """Whether a step-out's traces are shifted along the dip before they are used."""
    needs_balance: bool = False
    at_frequencies: str = ""
    """The attribute to compute instead, if frequencies are given and no other one uses them."""
    confidence: str = ""
    """The attribute that tells how far this one can be trusted. Pictures fade with it."""
    undefined: tuple[str, ...] = ()
    """Where it is undefined on live samples, the likeliest first. ``{name}`` stands for the value
    of one of its parameters, and a cause whose parameter is 0 does not hold."""
    is_interpolated: bool = True
    """Whether a slice between two samples mixes them, rather than taking the nearer one. A mix of
    two different fits would be neither."""
    moved_by_offset: bool = True
    """Whether a constant offset in the traces can shift it, other than by that offset."""
    after_high_cut: str = ""
    """How it errs where a filter has removed the noise at the top of the band, and what to do."""
    is_peak: bool = False
    """Whether values on an edge of the band are a sign that the band misses the data."""


PERCENT = Number(
    "percent",
    "Percentage",
    "The share of the spectrum's area that lies below the frequency that c80 gives.",
    80.0,
    1.0,
    99.0,
    "%",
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
    Number(
        "shadow_low",
        "Low frequency",
        "The shadow's low frequency, at which rock under gas stays bright.",
        15.0,
        1e-3,
        1e6,
        "Hz",
    ),
    Number(
        "shadow_high",
        "High frequency",
        "The shadow's high frequency, at which rock under gas goes dim.",
        45.0,
        1e-3,
        1e6,
        "Hz",
    ),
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
        "The length of each of the two windows that are compared. Short ones read absorption low.",
        0.3,
        1e-3,
        10.0,
        "ms",
    ),
    Number(
        "separation",
        "Separation",
        "The time from the middle of the upper window to that of the lower.",
        0.4,
        1e-3,
        10.0,
        "ms",
    ),
)
NOISE = Choice(
    "noise",
    "Noise",
    "filtered allows for noise that a high cut left inside the band. white is steadier on clean "
    "data, but reads too low in such noise.",
    "filtered",
    {"filtered": "May be filtered (safer)", "white": "White or weak (steadier)"},
)
COHERENCE_WINDOW = Number(
    "coherence_window",
    "Window",
    "The time over which traces are compared. Longer is cleaner, and smears edges in time.",
    0.024,
    1e-4,
    1.0,
    "ms",
)
BLUEING = Number(
    "blueing",
    "Blueing",
    "Tilts the balanced spectrum to rise as frequency to this power. Wells show 0.2 to 0.5.",
    0.0,
    -1.0,
    1.0,
)
_NO_NOTCH = ("where the spectrum has no notch between its peak and the top of the band",)
_NO_NEIGHBOUR = ("on a trace with no live neighbour within --stepout",)
_UNSURE = ("where bed-confidence is under --least-confidence {least_confidence}",)
_WITH_PHASE = (Family.LINEAR, Family.SQUEEZED)
_REBUILDING = (Family.SQUEEZED, Family.ATOMIC)


def _of_bed(name: str, summary: str, quantity: Quantity, confidence: str = "") -> Attribute:
    is_blanked = quantity is not quantities.CONFIDENCE
    title = name.replace("-", " ").capitalize()
    own = (THICKEST, VELOCITY, ANCHOR) + ((LEAST_CONFIDENCE,) if is_blanked else ())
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
        undefined=_UNSURE if is_blanked else (),
        is_interpolated=False,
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
        "The frequency at which the spectrum is strongest. It rises as a bed thins.",
        quantities.FREQUENCY,
        "extrema:peak",
        is_peak=True,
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
        "The frequency of the spectrum's first notch above its peak; undefined if there is none.",
        quantities.FREQUENCY,
        "tuning:trough",
        undefined=_NO_NOTCH,
    ),
    Attribute(
        "trough-amplitude",
        "Trough amplitude",
        "The spectrum's height in its first notch above the peak.",
        quantities.AMPLITUDE_OF_SIGNAL,
        "tuning:trough",
        undefined=_NO_NOTCH,
    ),
    Attribute(
        "mean-frequency",
        "Mean frequency",
        "The centre of the amplitude spectrum: ∫fA / ∫A.",
        quantities.FREQUENCY,
        "moments:mean_frequency",
    ),
    Attribute(
        "average-frequency",
        "Average frequency",
        "The centre of the power spectrum: ∫fA² / ∫A².",
        quantities.FREQUENCY,
        "moments:spread",
    ),
    Attribute(
        "bandwidth",
        "Bandwidth",
        "The width of the power spectrum, as its standard deviation.",
        quantities.FREQUENCY,
        "moments:spread",
    ),
    Attribute(
        "quality-factor",
        "Quality factor",
        "Average frequency over twice the bandwidth: a shape measure, not the rock's Q.",
        quantities.RATIO,
        "moments:spread",
        undefined=("where the spectrum is a single line",),
    ),
    Attribute(
        "sweetness",
        "Sweetness",
        "High on bright, low-frequency events: peak amplitude over the root of peak frequency.",
        quantities.AMPLITUDE_OF_SIGNAL,
        "extrema:peak",
    ),
    Attribute(
        "c80",
        "C80",
        "The frequency below which 80 % of the amplitude spectrum's area lies.",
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
        "Amplitude at a low frequency less that at a high one, over their sum: from −1 to 1.",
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
        undefined=("where the spectrum has no prominent peak inside the band",),
    ),
    Attribute(
        "slope",
        "Slope",
        "How fast the spectrum falls from its peak down to the noise, by least squares.",
        quantities.SLOPE,
        "extrema:slope",
        undefined=(
            "where the top quarter of the band, which it takes for noise, is within 15 dB of the "
            "peak (try a wider --band)",
        ),
        after_high_cut="follows the filter's flank, and can reverse: do not rely on it",
    ),
    Attribute(
        "centroid-of-scale",
        "Centroid of scale",
        "The mean scale, or wavelet length, in a Morlet CWT. It is high under absorbing rock.",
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
        "What the method leaves out: the trace less the rebuilt trace.",
        quantities.SEISMIC,
        "rebuilt:rebuilt",
        families=_REBUILDING,
        rebuilds=True,
        takes_balance=False,
    ),
    _of_bed(
        "bed-thickness",
        "A bed's thickness: the distance between the two reflections that best fit the trace.",
        quantities.DURATION,
        "bed-confidence",
    ),
    _of_bed(
        "bed-top",
        "The signed amplitude of the reflection from the fitted bed's top.",
        quantities.SIGNED_AMPLITUDE,
    ),
    _of_bed(
        "bed-base",
        "The signed amplitude of the reflection from the fitted bed's base.",
        quantities.SIGNED_AMPLITUDE,
    ),
    _of_bed(
        "bed-confidence",
        "From 0 to 1: how far the bed's thickness can be trusted.",
        quantities.CONFIDENCE,
    ),
    Attribute(
        "absorption",
        "Absorption",
        "1/Q, from the high frequencies lost between a window above and one below. Average it.",
        quantities.ABSORPTION,
        "absorption:Absorption",
        Source.WINDOWS,
        (*WINDOWS, NOISE),
        takes_balance=False,
        follows_dip=False,
        undefined=(
            "within half of --separation ({separation}) of a trace's end or a mute's edge",
            "where a window is nearly empty, or too little of its band is above the noise",
        ),
        after_high_cut=(
            "can read too low, down to 0, where noise is strong: compare it with a run whose "
            "band ends at about 1.3 times the dominant frequency"
        ),
        moved_by_offset=False,
    ),
    Attribute(
        "coherence",
        "Coherence",
        "From 0 to 1: how alike neighbouring traces are along the dip. Faults and edges are low.",
        quantities.COHERENCE,
        "coherence:Coherence",
        Source.WINDOWS,
        (COHERENCE_WINDOW,),
        takes_balance=False,
        needs_neighbours=True,
        undefined=_NO_NEIGHBOUR,
        at_frequencies="voice-coherence",
    ),
    Attribute(
        "voice-coherence",
        "Voice coherence",
        "Coherence at each chosen frequency, which shows the edges that are tuned there.",
        quantities.COHERENCE,
        "coherence:Coherence",
        Source.VOICES,
        (COHERENCE_WINDOW,),
        takes_balance=False,
        needs_neighbours=True,
        undefined=_NO_NEIGHBOUR,
    ),
    Attribute(
        "balanced",
        "Balanced",
        "The seismic with its spectrum flattened by a balance. Phase and contrasts are kept.",
        quantities.SEISMIC,
        "balanced:Balanced",
        Source.TRACE,
        (BLUEING,),
        needs_balance=True,
        moved_by_offset=False,
    ),
    Attribute(
        "input",
        "Input",
        "The samples as they are: to cut, slice or draw seismic, or a volume computed before.",
        quantities.SEISMIC,
        "unchanged:Unchanged",
        Source.TRACE,
        follows_dip=False,
        moved_by_offset=False,
        takes_balance=False,
    ),
)

ATTRIBUTES = {attribute.name: attribute for attribute in _ATTRIBUTES}
