"""Every transform: its parameters, and where its code is."""

import math
from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any, NamedTuple

from isofreq.catalog.parameters import Choice, Number, Parameter

Band = tuple[float, float]


class Family(Enum):
    """What kind of decomposition a method makes."""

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
    """The largest frequency step that still samples its narrowest spectral peak in a band."""

    @property
    def has_phase(self) -> bool:
        return self.family in (Family.LINEAR, Family.SQUEEZED)


def _window(default: float, help: str) -> Number:
    return Number("window", "Window", help, default, 1e-4, 10.0, "ms")


def _width(default: float) -> Number:
    help = (
        "The Gaussian window's standard deviation, in periods of each frequency; 1 is the standard "
        "S-transform. Larger resolves frequency better, and time worse."
    )
    return Number("width", "Width factor", help, default, 0.33, 10.0)


TAPER = Choice(
    "taper",
    "Window shape",
    "The taper of the window. Gaussian suits most work; Rectangle lets far frequencies leak in.",
    "gaussian",
    {name: name.title() for name in ("gaussian", "hann", "hamming", "blackman", "rectangle")},
)
WAVELET = Choice(
    "wavelet",
    "Wavelet",
    "The wavelet that the trace is compared with. The Mexican hat is sharper in time than the "
    "Morlet, blurs frequencies more, and takes neither m nor c.",
    "morlet",
    {"morlet": "Morlet", "mexican-hat": "Mexican hat"},
)
MORLET_M = Number(
    "m",
    "Morlet m",
    "How many oscillations the wavelet has. Larger resolves frequency better, and time worse.",
    6.0,
    5.0,
    40.0,
)
MORLET_C = Number(
    "c",
    "Morlet c",
    "Shortens the wavelet by this factor. Larger is sharper in time, and blurs frequencies more.",
    1.0,
    0.1,
    5.0,
)

EXPONENT = Number(
    "exponent",
    "Exponent",
    "How fast the window shortens as frequency rises: its length goes as 1/f to this power. Below "
    "1, windows are longer and resolve frequency better.",
    1.0,
    0.05,
    1.0,
)
GROWTH = Number(
    "growth",
    "Growth",
    "Added to the width factor for every 100 Hz, so that high frequencies are resolved better.",
    0.0,
    0.0,
    20.0,
    "per 100 Hz",
)
GATHER = Number(
    "gather",
    "Gather",
    "The width of the band whose energy is summed into each output frequency. Wider gives steadier "
    "maps, and narrower a sharper spectrum.",
    5.0,
    0.01,
    1000.0,
    "Hz",
)
LOWEST = Number(
    "lowest",
    "Lowest frequency",
    "The lowest frequency analysed. Amplitudes are true from 1.5 times this frequency up. A lower "
    "value needs more of the trace above and below each sample.",
    4.0,
    0.01,
    10_000.0,
    "Hz",
)
_LONGEST_LAG = _window(
    0.128,
    "The length of trace that is compared about each sample. Longer resolves frequency better.",
)
_TRADE_OFF = "Longer resolves frequency better, and time worse."
_GAUSSIAN_LENGTH = f"The Gaussian window's whole length, six standard deviations. {_TRADE_OFF}"


def _beta(default: float) -> Number:
    help = (
        "Sets the smoothing along time, which is 1/cosh(t / 4 ms) to the power 2β. Smaller removes "
        "more false energy between events, and blurs more in time."
    )
    return Number("beta", "Beta", help, default, 0.01, 1.0)


def _within_gather(values: Mapping[str, Any], band: Band) -> float:
    return float(values["gather"]) / 2.6


def _morlet_spread(values: Mapping[str, Any], band: Band) -> float:
    return float(band[0] * values["c"] / values["m"])


def _stockwell_spread(values: Mapping[str, Any], band: Band) -> float:
    exponent, growth = values.get("exponent", 1), values.get("growth", 0)
    return float(min(f**exponent / (values["width"] + growth * f / 100) for f in band) / math.tau)


def _squeezed(name: str, title: str, of: str, code: str, margin: int, *own: Parameter) -> Method:
    summary = (
        f"{of}, sharpened in frequency by moving energy to where it belongs. It can be inverted."
    )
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
        (_window(0.128, f"The window's whole length. {_TRADE_OFF}"), TAPER),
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
        "Time-frequency CWT: wavelet scales turned into true frequencies; sharper in time than "
        "the CWT.",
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
        "Stockwell transform: a Gaussian window that shortens as frequency rises.",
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
        "An S-transform with an adjustable window: σ = (width + growth·f/100) / f^exponent.",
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
        "The STFT's energy, sharpened by moving it to its centre of gravity in time and frequency.",
        Family.ENERGY,
        "reassigned:Reassigned",
        (_window(0.128, _GAUSSIAN_LENGTH), GATHER),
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
        _window(0.160, _GAUSSIAN_LENGTH),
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
    _cohen(
        "wvd",
        "Wigner-Ville",
        "The sharpest distribution, but full of false energy (cross-terms) between events.",
        256,
    ),
    _cohen(
        "pwvd",
        "Pseudo Wigner-Ville",
        "Wigner-Ville, smoothed along frequency. False energy between frequencies remains.",
        256,
    ),
    _cohen(
        "spwvd",
        "Smoothed pseudo Wigner-Ville",
        "Wigner-Ville, smoothed along frequency and along time, which removes most false energy.",
        300,
        Number(
            "smoothing",
            "Smoothing",
            "The length of the smoothing along time. Longer removes more false energy, and blurs "
            "more.",
            0.064,
            1e-4,
            10.0,
            "ms",
        ),
    ),
    _cohen(
        "born-jordan",
        "Born-Jordan",
        "Wigner-Ville with less false energy, by a smoothing along time that needs no setting.",
        320,
    ),
    _cohen(
        "choi-williams",
        "Choi-Williams",
        "Wigner-Ville with less false energy, except between events at the same time or frequency.",
        570,
        Number(
            "sigma",
            "Sigma",
            "Smaller removes more false energy between events, and blurs more.",
            5.0,
            0.01,
            1000.0,
        ),
    ),
    _cohen(
        "zam",
        "Zhao-Atlas-Marks",
        "Wigner-Ville with a cone-shaped smoothing: sharp onsets, but gaps beside strong events.",
        320,
        Number(
            "cone",
            "Cone",
            "How narrow the cone is: a lag τ is smoothed over ± τ/cone in time. Larger is sharper "
            "in time, and leaves more false energy.",
            2.0,
            0.5,
            20.0,
        ),
    ),
    _cohen(
        "b-distribution",
        "B distribution",
        "Wigner-Ville, smoothed along time like the modified B, and sharper in frequency.",
        340,
        _beta(0.2),
    ),
    _cohen(
        "modified-b",
        "Modified B",
        "Wigner-Ville with a peaked smoothing along time: sharp, with little false energy.",
        340,
        _beta(0.2),
    ),
    Method(
        "deconvolutive",
        "Deconvolutive",
        "The STFT's energy with the window's blur undone: sharp, and free of false energy.",
        Family.ENERGY,
        "deconvolutive:Deconvolutive",
        (
            _window(0.128, _GAUSSIAN_LENGTH),
            Number(
                "iterations",
                "Iterations",
                "Rounds of deblurring. More give a sharper result, and take longer.",
                6,
                0,
                100,
                whole=True,
            ),
            Choice(
                "acceleration",
                "Acceleration",
                "Speeds up the deblurring: six accelerated iterations do the work of about twelve "
                "plain ones.",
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
        "The trace as a sum of short wavelets (Morlet atoms), each with its own time and "
        "frequency.",
        Family.ATOMIC,
        "pursuit:MatchingPursuit",
        (
            Number(
                "residual",
                "Residual",
                "Fitting stops where the peak power of what is still unfitted is below this share "
                "of the trace's local mean power. About a fifth as much of the energy is left.",
                3.0,
                0.001,
                50.0,
                "%",
            ),
            Number(
                "longest",
                "Longest atom",
                "The longest wavelet that may be fitted, measured at half of its envelope's "
                "height.",
                0.2,
                1e-4,
                5.0,
                "ms",
            ),
            Number(
                "density",
                "Atom budget",
                "The most wavelets that are fitted to one second of trace.",
                150.0,
                0.1,
                1e5,
                "per s",
            ),
            Choice(
                "weighting",
                "Weighting",
                "With Envelope, a wavelet's amplitude is its height. With Energy, as published, "
                "long wavelets count more: the height is multiplied by √(length / 40 ms).",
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
