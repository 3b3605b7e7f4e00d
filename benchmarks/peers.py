"""Other packages on the same job: 64 frequencies from 5 to 100 Hz, through to the peak's row.

Each gets float32 where it takes it, a fast FFT length, and is tried on single traces and batches.
"""

import inspect
from collections.abc import Callable
from functools import cache

import numpy as np
import pywt
import ssqueezepy
from scipy import signal
from skimage.restoration import richardson_lucy
from stockwell import st

from benchmarks.harness import DT
from isofreq.basics.arrays import Array

Peer = Callable[[Array], object]

_FFT, _ROWS = 160, slice(3, 67)
"""Of the lengths that put 64 bins near that band (4.7 to 103 Hz), this is the fastest."""
_WINDOW = signal.windows.gaussian(33, 32 / 6).astype(np.float32)
_SHORT_TIME = signal.ShortTimeFFT(_WINDOW, 1, 1 / DT, mfft=_FFT, phase_shift=None)
_SCALES = 6 / (2 * np.pi * DT * np.geomspace(100, 5, 64))
_MORLET = ssqueezepy.Wavelet(("morlet", {"mu": 6, "dtype": "float32"}), N=1501)
_COARSE = {"precision": 10} if "precision" in inspect.signature(pywt.cwt).parameters else {}
_SSQ_STFT = {"window": _WINDOW, "n_fft": _FFT, "win_len": 33, "dtype": "float32"}


def _peak(picture: Array) -> Array:
    return np.abs(picture).argmax(axis=-2)


def _scipy(x: Array) -> Array:
    return signal.stft(x, 1 / DT, _WINDOW, 33, 32, _FFT)[2]


def scipy_stft(x: Array) -> Array:
    return _peak(_scipy(x)[..., _ROWS, :])


def short_time_fft(x: Array) -> Array:
    return _peak(_SHORT_TIME.stft(x)[..., _ROWS, :])


def ssqueezepy_stft(x: Array) -> Array:
    return _peak(ssqueezepy.stft(x, **_SSQ_STFT)[..., _ROWS, :])


def pywavelets_cwt(x: Array) -> Array:
    picture = pywt.cwt(x, _SCALES, f"cmor2.0-{6 / 2 / np.pi:.5f}", method="fft", **_COARSE)[0]
    return np.abs(picture).argmax(axis=0)


def ssqueezepy_cwt(x: Array) -> Array:
    return _peak(ssqueezepy.cwt(x, _MORLET, _SCALES, cache_wavelet=True)[0])


def stockwell_st(x: Array) -> Array:
    """It takes only a run of neighbouring bins, so it gets 64 of them, not the band's 571."""
    return _peak(st.st(x, 120, 183))


def ssqueezepy_ssq_stft(x: Array) -> Array:
    return _peak(ssqueezepy.ssq_stft(x, preserve_transform=False, **_SSQ_STFT)[0][..., _ROWS, :])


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
        return _peak(spectrogram(x, n_fbins=_FFT, window=_WINDOW)[1][_ROWS])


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
    short_time_fft,
    ssqueezepy_stft,
    pywavelets_cwt,
    ssqueezepy_cwt,
    ssqueezepy_ssq_stft,
    ssqueezepy_ssq_cwt,
)
