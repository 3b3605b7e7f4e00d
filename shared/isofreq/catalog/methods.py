"""Every transform: its parameters, and where its code is."""

import math
from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any, NamedTuple

from isofreq.catalog.parameters import Choice, Number, Parameter

Band = tuple[float, float]


class Family(Enum):
    """What kind of picture a method makes."""

    LINEAR = "linear"
    SQUEEZED = "synchrosqueezed"
    ENERGY = "energy"
    ATOMIC = "atomic"


class Method(NamedTuple):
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
    coarsest_step: Callable[[Mapping[str, Any], Band], float]
    """The largest frequency step that still samples its picture's narrowest peak in a band."""

    @property
    def has_phase(self) -> bool:
        return self.family in (Family.LINEAR, Family.SQUEEZED)


def _window(default: float, help: str) -> Number:
    return Number("window", "Window", help, default, 1e-4, 10.0, "ms")


def _width(default: float) -> Number:
    help = "The window's standard deviation in periods; 1 is Stockwell's."
    return Number("width", "Width factor", help, default, 0.33, 10.0)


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

EXPONENT = Number(
    "exponent", "Exponent", "The window's length goes as 1/f to this power.", 1.0, 0.05, 1.0
)
GROWTH = Number(
    "growth", "Growth", "Added to the width factor for every 100 Hz.", 0.0, 0.0, 20.0, "per 100 Hz"
)
GATHER = Number(
    "gather",
    "Gather",
    "The band that each frequency gathers, at half weight. Wider is steadier, narrower sharper.",
    5.0,
    0.01,
    1000.0,
    "Hz",
)
LOWEST = Number(
    "lowest",
    "Lowest frequency",
    "The lowest frequency analysed; it sets the reach. Tones read true from 1.5 times it.",
    4.0,
    0.01,
    10_000.0,
    "Hz",
)
_LONGEST_LAG = _window(0.128, "The longest lag. Longer is sharper in frequency.")


def _beta(default: float) -> Number:
    help = "Smoothing along time is 1/cosh(t / 4 ms) to the power 2β. Smaller is smoother."
    return Number("beta", "Beta", help, default, 0.01, 1.0)


def _within_gather(values: Mapping[str, Any], band: Band) -> float:
    return float(values["gather"]) / 2.6


def _morlet_spread(values: Mapping[str, Any], band: Band) -> float:
    return float(band[0] * values["c"] / values["m"])


def _stockwell_spread(values: Mapping[str, Any], band: Band) -> float:
    exponent, growth = values.get("exponent", 1), values.get("growth", 0)
    return float(min(f**exponent / (values["width"] + growth * f / 100) for f in band) / math.tau)


def _squeezed(name: str, title: str, of: str, code: str, margin: int, *own: Parameter) -> Method:
    summary = f"{of} with each coefficient moved to its local frequency. Sparse and invertible."
    main = next(each.name for each in own if each.name in ("window", "c", "width"))
    resolution = (main, -1 if main == "c" else 1)
    code = f"squeezed:{code}"
    return Method(
        name, title, summary, Family.SQUEEZED, code, own, resolution, margin, _within_gather
    )


def _cohen(name: str, title: str, summary: str, margin: int, *own: Parameter) -> Method:
    return Method(
        name,
        title,
        summary,
        Family.ENERGY,
        f"cohen_kernels:{name.replace('-', '_')}",
        (_LONGEST_LAG, *own),
        resolution=("window", 1),
        margin=margin,
        coarsest_step=lambda values, band: 0.2 / values["window"],
    )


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
        coarsest_step=lambda values, band: 0.4 / values["window"],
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
        coarsest_step=_morlet_spread,
    ),
    Method(
        "tfcwt",
        "TFCWT",
        "The CWT turned from scale to true frequency; shorter in time than the CWT.",
        Family.LINEAR,
        "tfcwt:tfcwt",
        (MORLET_M, MORLET_C),
        resolution=("c", -1),
        margin=270,
        coarsest_step=_morlet_spread,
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
        coarsest_step=_stockwell_spread,
    ),
    Method(
        "gst",
        "Generalised S",
        "An S-transform whose window has σ = (width + growth·f/100) / f^exponent.",
        Family.LINEAR,
        "stockwell:s_transform",
        (_width(0.7), EXPONENT, GROWTH),
        resolution=("width", 1),
        margin=270,
        coarsest_step=_stockwell_spread,
    ),
    Method(
        "reassigned",
        "Reassigned",
        "The spectrogram with its energy moved to its centre of gravity in time and frequency.",
        Family.ENERGY,
        "reassigned:Reassigned",
        (_window(0.128, "The Gaussian window's length, six standard deviations."), GATHER),
        resolution=("window", 1),
        margin=260,
        coarsest_step=_within_gather,
    ),
    _squeezed(
        "ssq-stft",
        "Synchrosqueezed STFT",
        "The STFT",
        "ssq_stft",
        260,
        _window(0.160, "The Gaussian window's length, six standard deviations."),
        GATHER,
    ),
    _squeezed(
        "ssq-cwt",
        "Synchrosqueezed CWT",
        "The CWT",
        "ssq_cwt",
        600,
        MORLET_M,
        MORLET_C,
        GATHER,
        LOWEST,
    ),
    _squeezed(
        "ssst", "SSST", "The S-transform", "ssq_s_transform", 600, _width(1.0), GATHER, LOWEST
    ),
    _squeezed(
        "ssq-gst",
        "Synchrosqueezed generalised S",
        "The generalised S-transform",
        "ssq_s_transform",
        600,
        _width(0.7),
        EXPONENT,
        GROWTH,
        GATHER,
        LOWEST,
    ),
    _cohen("wvd", "Wigner-Ville", "The sharpest distribution, and full of cross-terms.", 256),
    _cohen("pwvd", "Pseudo Wigner-Ville", "Wigner-Ville, smoothed along frequency.", 256),
    _cohen(
        "spwvd",
        "Smoothed pseudo Wigner-Ville",
        "Wigner-Ville, smoothed along frequency and, separately, along time.",
        300,
        Number(
            "smoothing", "Smoothing", "A Hann window's length along time.", 0.064, 1e-4, 10.0, "ms"
        ),
    ),
    _cohen("born-jordan", "Born-Jordan", "Each lag averaged over its own length.", 320),
    _cohen(
        "choi-williams",
        "Choi-Williams",
        "Each lag smoothed by a Gaussian that grows with it.",
        570,
        Number("sigma", "Sigma", "Smaller suppresses more cross-terms.", 5.0, 0.01, 1000.0),
    ),
    _cohen(
        "zam",
        "Zhao-Atlas-Marks",
        "The cone kernel: sharp onsets, and deep negative side lobes.",
        320,
        Number("cone", "Cone", "Each lag is summed over ± its length over this.", 2.0, 0.5, 20.0),
    ),
    _cohen(
        "b-distribution",
        "B distribution",
        "The modified B with long lags favoured.",
        340,
        _beta(0.2),
    ),
    _cohen(
        "modified-b",
        "Modified B",
        "One peaked smoothing along time for all lags.",
        340,
        _beta(0.2),
    ),
    Method(
        "deconvolutive",
        "Deconvolutive",
        "The spectrogram with its window's blur undone: sharp, and free of cross-terms.",
        Family.ENERGY,
        "deconvolutive:Deconvolutive",
        (
            _window(0.128, "The Gaussian window's length, six standard deviations."),
            Number("iterations", "Iterations", "More are sharper.", 6, 0, 100, whole=True),
            Choice(
                "acceleration",
                "Acceleration",
                "Six accelerated iterations do the work of about twelve plain ones.",
                "biggs-andrews",
                {"biggs-andrews": "Biggs-Andrews", "none": "None"},
            ),
        ),
        resolution=("window", 1),
        margin=900,
        coarsest_step=lambda values, band: 0.25 / values["window"],
    ),
    Method(
        "matching-pursuit",
        "Matching pursuit",
        "The trace as a sum of Morlet atoms, each drawn at its own sharpness.",
        Family.ATOMIC,
        "pursuit:MatchingPursuit",
        (
            Number(
                "residual",
                "Residual",
                "Pursuit ends where the residual's peak power is below this share of the trace's "
                "local mean. About a fifth as much of the energy is left.",
                3.0,
                0.001,
                50.0,
                "%",
            ),
            Number("longest", "Longest atom", "Its width at half height.", 0.2, 1e-4, 5.0, "ms"),
            Number("density", "Atom budget", "The most atoms.", 150.0, 0.1, 1e5, "per s"),
            Choice(
                "weighting",
                "Weighting",
                "By envelope an atom reads its height. By energy, as published, that is multiplied "
                "by the root of its length over 40 ms.",
                "envelope",
                {"envelope": "Envelope", "energy": "Energy"},
            ),
        ),
        resolution=("longest", 1),
        margin=950,
        coarsest_step=lambda values, band: 0.32 / values["longest"],
    ),
)

METHODS = {method.name: method for method in _METHODS}
