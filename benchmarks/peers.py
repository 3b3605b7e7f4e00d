"""Other packages on the same job: 64 frequencies from 5 to 100 Hz, through to the peak's row.

Each gets float32 where it takes it, a fast FFT length, and is tried on single traces and batches.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pywt
import ssqueezepy
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, signal
from skimage.restoration import richardson_lucy
from stockwell import st

from benchmarks.harness import DT
from isofreq.base.arrays import Array

Peer = Callable[[Array], object]

_SAMPLES = 1501
"""At 4 ms. The linear transforms' peers also take the same six seconds at 2 or 1 ms."""
_FFT, _ROWS = 160, slice(3, 67)
"""Of the lengths that put 64 bins near that band (4.7 to 103 Hz), this is the fastest."""
_PADDED = {"stft": 1536, "cwt": 1728}
"""The fastest FFT length with room for the trace and the longest filter's reach."""
_SCALES = 6 / (2 * np.pi * DT * np.geomspace(100, 5, 64))
_MORLET = ssqueezepy.Wavelet(("morlet", {"mu": 6, "dtype": "float32"}), N=_SAMPLES)
_COARSE = {"precision": 10} if "precision" in inspect.signature(pywt.cwt).parameters else {}


def _finer(x: Array) -> int:
    """How many of its samples span 4 ms."""
    return max(x.shape[-1] // _SAMPLES, 1)


@cache
def _window(finer: int = 1) -> Array:
    return signal.windows.gaussian(32 * finer + 1, 32 * finer / 6).astype(np.float32)


def _peak(picture: Array) -> Array:
    return np.abs(picture).argmax(axis=-2)


def _scipy(x: Array) -> Array:
    window = _window(_finer(x))
    return signal.stft(x, 1 / DT, window, len(window), len(window) - 1, _FFT * _finer(x))[2]


def scipy_stft(x: Array) -> Array:
    return _peak(_scipy(x)[..., _ROWS, :])


def _frames(x: Array) -> Array:
    return sliding_window_view(np.pad(x, 16 * _finer(x)), 32 * _finer(x) + 1)


def strided_stft(x: Array) -> Array:
    spectra = fft.rfft(_frames(x) * _window(_finer(x)), _FFT * _finer(x))
    return np.abs(spectra[:, _ROWS]).argmax(axis=1)


@cache
def _auvux(finer: int) -> Any:
    from auvux import dsp

    dsp.set_num_threads(1)
    size = 128 * finer
    window = np.pad(_window(finer), (0, size - len(_window(finer))))
    return dsp.STFT(sr=finer / DT, n_fft=size, hop_length=1, window=window, output="power")


def auvux_stft(x: Array) -> Array:
    """At a power of two, its fastest length, it has only 49 rows in the band."""
    return _auvux(_finer(x))(x)[..., 3:52, :].argmax(axis=-2)


@cache
def _plan(rows: int, size: int, real: bool) -> Any:
    import pyfftw

    source = pyfftw.empty_aligned((rows, size), np.float32 if real else np.complex64)
    target = pyfftw.empty_aligned((rows, size // 2 + 1 if real else size), np.complex64)
    direction = "FFTW_FORWARD" if real else "FFTW_BACKWARD"
    # At 2 and 1 ms an FFT for each sample takes a minute to plan, and is far from the fastest peer.
    patience = {"flags": ["FFTW_PATIENT"], "planning_timelimit": 10 if real else None}
    plan = pyfftw.FFTW(source, target, direction=direction, threads=1, **patience)
    source[:] = 0
    return plan


def pyfftw_stft(x: Array) -> Array:
    window = _window(_finer(x))
    plan = _plan(len(x), _FFT * _finer(x), True)
    np.multiply(_frames(x), window, out=plan.input_array[:, : len(window)])
    plan.execute()
    return np.abs(plan.output_array[:, _ROWS]).argmax(axis=1)


@cache
def _responses(method: str) -> Array:
    """Of the 64 filters, up to 125 Hz: the bins above are left zero, however fine the samples."""
    omegas = 2 * np.pi * fft.rfftfreq(_PADDED[method])
    centres = 2 * np.pi * DT * np.linspace(5, 100, 64)[:, None]
    sigmas = _SCALES[:, None] * omegas - 6 if method == "cwt" else 32 / 6 * (omegas - centres)
    return np.exp(-0.5 * sigmas**2).round(9).astype(np.complex64)


def _filtered(method: str, x: Array, spectra: Array) -> None:
    responses = _responses(method)
    bins = responses.shape[1]
    np.multiply(fft.rfft(x, spectra.shape[1])[:bins], responses, out=spectra[:, :bins])


def pyfftw_bank(method: str, x: Array) -> Array:
    plan = _plan(len(_SCALES), _PADDED[method] * _finer(x), False)
    _filtered(method, x, plan.input_array)
    plan.execute()
    return _peak(plan.output_array[:, : len(x)])


@cache
def _buffers(size: int) -> Array:
    return np.zeros((2, len(_SCALES), size), np.complex64)


def ducc0_bank(method: str, x: Array) -> Array:
    import ducc0

    spectra, picture = _buffers(_PADDED[method] * _finer(x))
    _filtered(method, x, spectra)
    ducc0.fft.c2c(spectra, axes=[1], forward=False, out=picture)
    return _peak(picture[:, : len(x)])


@cache
def _taps(finer: int) -> Array:
    turns = np.outer(np.arange(32 * finer + 1), DT / finer * np.linspace(5, 100, 64))
    taps = _window(finer)[:, None] * np.exp(-2j * np.pi * turns)
    return taps.astype(np.complex64).view(np.float32)


def matrix_stft(x: Array) -> Array:
    """No FFT, but one matrix product."""
    products = np.ascontiguousarray(_frames(x)) @ _taps(_finer(x))
    return np.abs(products.view(np.complex64)).argmax(axis=1)


@cache
def _fcwt(samples: int, finer: int) -> Any:
    """It needs Debian's libfftw3-single3, or the like."""
    import fcwt

    morlet = fcwt.Morlet(6 / (2 * np.pi))
    scales = fcwt.Scales(morlet, fcwt.FCWT_LINFREQS, round(finer / DT), 5, 100, 64)
    picture = np.zeros((64, samples), np.complex64)
    return fcwt.FCWT(morlet, 1, False, False), scales, picture, morlet


def fcwt_cwt(x: Array) -> Array:
    transform, scales, picture, _ = _fcwt(len(x), _finer(x))
    transform.cwt(x, scales, picture)
    return _peak(picture)


@cache
def _audioflux() -> Any:
    import audioflux

    band = {"samplate": round(1 / DT), "low_fre": 5, "high_fre": 100}
    scale = audioflux.type.SpectralFilterBankScaleType.LINSPACE
    return audioflux.WSST(64, 11, **band, scale_type=scale, is_padding=False)


def audioflux_ssq_cwt(x: Array) -> Array:
    return _peak(_audioflux().wsst(np.pad(x, (0, 2**11 - len(x))))[0][:, : len(x)])


def pywavelets_cwt(x: Array) -> Array:
    scales, wavelet = _SCALES * _finer(x), f"cmor2.0-{6 / 2 / np.pi:.5f}"
    return np.abs(pywt.cwt(x, scales, wavelet, method="fft", **_COARSE)[0]).argmax(axis=0)


def stockwell_st(x: Array) -> Array:
    """It takes only a run of neighbouring bins, so it gets 64 of them, not the band's 571."""
    return _peak(st.st(x, 120, 183))


def ssqueezepy_ssq_stft(x: Array) -> Array:
    settings = {"n_fft": _FFT, "win_len": 33, "dtype": "float32", "preserve_transform": False}
    return _peak(ssqueezepy.ssq_stft(x, _window(), **settings)[0][..., _ROWS, :])


def ssqueezepy_ssq_cwt(x: Array) -> Array:
    squeezed = ssqueezepy.ssq_cwt(x, _MORLET, _SCALES, preserve_transform=False, cache_wavelet=True)
    return _peak(squeezed[0])


def tftb_spwvd(x: Array) -> Array:
    from tftb.processing import smoothed_pseudo_wigner_ville

    along_time, along_lag = signal.windows.hann(17), signal.windows.hann(33)
    picture = smoothed_pseudo_wigner_ville(
        signal.hilbert(x), None, _FFT // 2, along_time, along_lag
    )
    return picture[_ROWS].argmax(axis=0)


def tftb_reassigned(x: Array) -> Array:
    from tftb.processing.reassigned import spectrogram

    with np.errstate(all="ignore"):
        return _peak(spectrogram(x, n_fbins=_FFT, window=_window())[1][_ROWS])


@cache
def _blur() -> Array:
    sigma_t = 32 / 6 / np.sqrt(2)
    sigma_f = _FFT / (4 * np.pi * sigma_t)
    bells = [signal.windows.gaussian(2 * int(3.5 * s) + 1, s) for s in (sigma_f, sigma_t)]
    return (np.outer(*bells) / np.outer(*bells).sum()).astype(np.float32)


def scikit_image_picture(x: Array) -> Array:
    power = np.abs(_scipy(x)[_ROWS]) ** 2
    return richardson_lucy(power / power.max(), _blur(), num_iter=10, clip=False)


def scikit_image(x: Array) -> Array:
    return scikit_image_picture(x).argmax(axis=0)


BATCHING = (
    scipy_stft,
    auvux_stft,
    pywavelets_cwt,
    ssqueezepy_ssq_stft,
    ssqueezepy_ssq_cwt,
)
