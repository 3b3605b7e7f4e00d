"""The linear transforms against their definitions, and against other packages."""

import inspect

import numpy as np
import pytest
import pywt
from scipy import signal
from stockwell import st

import isofreq
from isofreq.catalog import METHODS, Family
from isofreq.synthetics import linear_chirp, ricker
from support import DT, assert_same, seismic, tone

LINEAR = [name for name, method in METHODS.items() if method.family is Family.LINEAR]
TRACE = seismic(800)
TIMES = DT * np.arange(800)
INNER = np.s_[..., 250:-250]
FREQUENCIES = np.array([11.3, 25.0, 47.7])


def coefficients(method, trace=TRACE, frequencies=FREQUENCIES, **parameters):
    return isofreq.decompose(trace, DT, method, frequencies=frequencies, **parameters).coefficients


@pytest.mark.parametrize(
    ("taper", "name"),
    [
        ("gaussian", ("gaussian", 32 / 6)),
        ("hann", "hann"),
        ("hamming", "hamming"),
        ("blackman", "blackman"),
        ("rectangle", "boxcar"),
    ],
)
def test_the_stft_is_scipys(taper, name):
    window = signal.get_window(name, 33, fftbins=False)
    peer = signal.ShortTimeFFT(window, 1, 1 / DT, mfft=100, scale_to="magnitude")
    expected = 2 * peer.stft(TRACE, p0=0, p1=800)[1:-1]
    assert_same(coefficients("stft", frequencies=peer.f[1:-1], taper=taper), expected)


@pytest.mark.parametrize(("m", "c"), [(6, 1), (5, 2), (9, 0.8)])
def test_the_morlet_cwt_is_its_integral(m, c):
    for frequency, found in zip(FREQUENCIES, coefficients("cwt", m=m, c=c), strict=True):
        scale = m / (2 * np.pi * frequency)
        t = (TIMES - TIMES[:, None]) / scale
        literal = (
            np.conj(np.pi**-0.25 * np.exp(1j * m * t - (c * t) ** 2 / 2)) @ TRACE * DT / scale**0.5
        )
        of_a_cosine = np.pi**-0.25 * np.sqrt(2 * np.pi * scale) / c / 2
        assert_same(found, literal / of_a_cosine, 3e-4)


@pytest.mark.skipif(
    "precision" not in inspect.signature(pywt.cwt).parameters, reason="needs PyWavelets 1.9"
)
def test_the_morlet_cwt_is_pywavelets():
    # PyWavelets averages its wavelet over each sample, so it is asked on a finer grid.
    fine, scales = signal.resample(TRACE, 16 * 800), 6 / (2 * np.pi * FREQUENCIES * DT / 16)
    peer = pywt.cwt(fine, scales, f"cmor2.0-{6 / 2 / np.pi}", method="fft", precision=18)[0]
    expected = 2 * np.abs(peer[:, ::16]) / np.sqrt(scales)[:, None]
    assert_same(np.abs(coefficients("cwt"))[INNER], expected[INNER], 0.01)


def test_the_mexican_hats_voice_is_a_ricker_and_its_amplitude_the_envelope():
    for frequency, found in zip(
        FREQUENCIES[:2], coefficients("cwt", wavelet="mexican-hat"), strict=False
    ):
        wavelet = ricker(frequency, DT)
        gain = np.abs(wavelet @ np.exp(2j * np.pi * frequency * DT * np.arange(len(wavelet))))
        expected = signal.hilbert(np.convolve(TRACE, wavelet / gain, "same"))
        assert_same(found[INNER], expected[INNER], 0.005)


@pytest.mark.parametrize("frequency", [12.0, 31.7, 60.0])
def test_the_mexican_hat_does_not_pull_a_tone(frequency):
    found = isofreq.compute(
        tone(frequency),
        DT,
        "cwt",
        wavelet="mexican-hat",
        attributes=["peak-frequency", "peak-amplitude"],
    )
    np.testing.assert_allclose(found["peak-frequency"][INNER], frequency, atol=0.5)
    np.testing.assert_allclose(found["peak-amplitude"][INNER], 1, atol=0.02)


def test_the_mexican_hat_refuses_the_morlets_parameters():
    with pytest.raises(isofreq.InputError, match="shape the Morlet only"):
        coefficients("cwt", wavelet="mexican-hat", c=2)


def test_the_tfcwt_is_the_integral_of_the_cwt_over_scale():
    def spectrum(omega):
        return np.exp(-0.5 * (omega - 6) ** 2)

    scales = np.geomspace(0.005, 0.4, 400)[:, None]
    transform = np.fft.ifft(
        np.fft.fft(TRACE, 4096)
        * np.sqrt(scales)
        * spectrum(2 * np.pi * np.fft.fftfreq(4096, DT) * scales)
    )[:, :800]
    for frequency, found in zip(FREQUENCIES, coefficients("tfcwt"), strict=True):
        weight = spectrum(2 * np.pi * frequency * scales)
        literal = (transform * weight * scales**-0.5).sum(axis=0) / (weight**2).sum()
        assert_same(found, 2 * literal, 1e-3)


@pytest.mark.parametrize("method", LINEAR)
def test_the_integral_over_time_is_the_fourier_spectrum(method):
    trace = np.pad(TRACE, 300)
    turns = np.exp(-2j * np.pi * np.outer(FREQUENCIES, DT * np.arange(len(trace))))
    assert_same((coefficients(method, trace) / 2 * turns).sum(axis=1), turns @ trace, 1e-4)


@pytest.mark.parametrize("width", [1.0, 0.8, 2.0])
def test_the_s_transform_is_stockwells(width):
    bins = np.arange(40, 160)
    ours = coefficients("st", frequencies=bins / (800 * DT), width=width)
    from_time_zero = ours * np.exp(-2j * np.pi * np.outer(bins, np.arange(800)) / 800)
    assert_same(from_time_zero[INNER], st.st(TRACE, 40, 159, gamma=width)[INNER], 1e-3)


@pytest.mark.parametrize(
    ("parameters", "sigma"),
    [
        ({"width": 0.6}, lambda f: 0.6 / f),
        ({"width": 1, "exponent": 0.8}, lambda f: 1 / f**0.8),
        ({"width": 1, "growth": 5}, lambda f: (1 + 5 * f / 100) / f),
    ],
)
def test_each_generalised_s_transform_is_its_integral(parameters, sigma):
    lags = TIMES - TIMES[:, None]
    for f, found in zip(FREQUENCIES, coefficients("gst", **parameters), strict=True):
        window = np.exp(-(lags**2) / (2 * sigma(f) ** 2)) / (sigma(f) * np.sqrt(2 * np.pi))
        assert_same(found, 2 * DT * (window * np.exp(-2j * np.pi * f * lags)) @ TRACE, 3e-4)


def test_tones_want_long_windows_and_spikes_short_ones():
    spikes = np.zeros(400)
    spikes[[100, 300]] = 1
    chirp = linear_chirp(TIMES[:400], 20, 70)
    exponents = [isofreq.best_exponent(x, DT, width=1) for x in (tone(40, 400), chirp, spikes)]
    assert exponents[0] < exponents[1] < exponents[2] == 1
    # A chirp of rate r is sharpest under σ = 1/√(2πr); mid-sweep that is 45 Hz to this power.
    assert exponents[1] == pytest.approx(
        np.log(np.sqrt(2 * np.pi * 50 / 1.6)) / np.log(45), abs=0.06
    )


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if method.has_phase])
def test_phase_and_voice_are_the_tones_own(method):
    found = isofreq.compute(
        tone(30, 800), DT, method, attributes=["phase", "voice"], frequencies=[30]
    )
    error = np.angle(
        np.exp(1j * (np.radians(found["phase"]) - 2 * np.pi * 30 * TIMES - 0.7)), deg=True
    )
    np.testing.assert_allclose(error[INNER], 0, atol=0.5)
    assert_same(found["voice"][0][INNER], tone(30, 800)[INNER], 0.02)


@pytest.mark.parametrize("method", LINEAR)
def test_a_zero_phase_peak_has_phase_zero_and_silence_has_none(method):
    trace = np.pad(ricker(30, DT), 400)
    phase = isofreq.decompose(trace, DT, method, frequencies=[20, 40]).phase
    np.testing.assert_allclose(phase[:, len(trace) // 2], 0, atol=0.01)
    assert np.isnan(phase[:, 0]).all()


@pytest.mark.parametrize(
    ("method", "frequency", "dt", "settings"),
    [
        ("cwt", 5.7, DT, {}),
        ("tfcwt", 5.4, DT, {}),
        ("cwt", 8.0, 0.001, {"band": (5, 400)}),
        ("st", 11.8, DT, {"width": 5}),
        ("gst", 29.9, DT, {"exponent": 0.2}),
    ],
)
def test_the_band_is_sampled_finely_enough_for_the_narrowest_peak(method, frequency, dt, settings):
    found = isofreq.compute(
        tone(frequency, 2400, dt),
        dt,
        method,
        attributes=["peak-frequency", "peak-amplitude"],
        **settings,
    )
    assert found["peak-frequency"][1200] == pytest.approx(frequency, abs=0.2)
    assert found["peak-amplitude"][1200] == pytest.approx(1, abs=0.02)
