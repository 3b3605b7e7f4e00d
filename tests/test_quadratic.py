"""The Wigner-Ville distribution and Cohen's class."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import signal

import isofreq
from isofreq.synthetics import atom, linear_chirp
from support import DT, assert_same, seismic

WINDOW = 0.128
TIMES = DT * np.arange(400)
FINE = np.arange(5, 100, 0.5)
PAIR = atom(TIMES, 0.76, 40, scale=1.2) + atom(TIMES, 0.84, 40, scale=1.2)
EVERY_BIN = (np.arange(64) + 0.5) * 125 / 64


def hann(x, end):
    return np.cos(np.pi / 2 * x / end) ** 2 if abs(x) <= end else 0.0


def box(x, end):
    return 0.5 if np.isclose(abs(x), end) else float(abs(x) < end)


def unit(values):
    return np.array(values) / np.sum(values)


T = DT * np.arange(-150, 151)
SECH = np.cosh(T / 0.004) ** -0.4
IMPULSE = unit(T == 0)
# G(t, τ) for τ ≥ 0, with the default parameters.
KERNELS = {
    "wvd": lambda tau: box(tau, WINDOW) * IMPULSE,
    "pwvd": lambda tau: hann(tau, WINDOW) * IMPULSE,
    "spwvd": lambda tau: hann(tau, WINDOW) * unit([hann(t, 0.032) for t in T]),
    "born-jordan": lambda tau: hann(tau, WINDOW) * unit([box(t, tau / 2) for t in T]),
    "choi-williams": lambda tau: (
        hann(tau, WINDOW) * (unit(np.exp(-5 * T**2 / (4 * tau**2))) if tau else IMPULSE)
    ),
    "zam": lambda tau: hann(tau, WINDOW) * np.array([box(t, tau / 2) for t in T]) * (tau > 0),
    "b-distribution": lambda tau: hann(tau, WINDOW) * (tau**0.2 if tau else DT**0.2 / 1.2) * SECH,
    "modified-b": lambda tau: hann(tau, WINDOW) * unit(SECH),
}
SMOOTHING = list(KERNELS)[2:]


@pytest.mark.parametrize("method", KERNELS)
def test_each_kernel_is_its_literal_sum(method):
    trace = signal.sosfiltfilt(
        signal.butter(6, (12, 80), "bandpass", fs=250, output="sos"), seismic(600)
    )
    trace *= signal.windows.tukey(600, 0.3)
    z, frequencies, samples = signal.hilbert(trace), np.array([17.0, 30.0, 52.5]), (250, 301, 377)
    literal, of_a_cosine = np.zeros((3, 3), complex), 0
    for lag in range(-16, 17):
        kernel = KERNELS[method](2 * abs(lag) * DT)
        of_a_cosine += kernel.sum()
        for column, t in enumerate(samples):
            u = np.arange(t - 150, t + 151)
            smoothed = np.sum(kernel * z[u + lag] * z[u - lag].conj())
            literal[:, column] += smoothed * np.exp(-2j * np.pi * frequencies * 2 * lag * DT)
    found = isofreq.decompose(trace, DT, method, frequencies=frequencies).distribution
    assert_same(found[:, samples], literal.real / of_a_cosine, 0.004)


@pytest.mark.parametrize(
    ("method", "kernel"),
    [
        ("born-jordan", lambda doppler, lag: np.sinc(doppler * lag)),
        ("choi-williams", lambda doppler, lag: np.exp(-((2 * np.pi * doppler * lag) ** 2) / 5)),
    ],
)
def test_the_doppler_lag_kernels_multiply_the_ambiguity_function(method, kernel):
    values, dopplers, lags = isofreq.ambiguity(PAIR, DT)
    taper = np.array([hann(lag, WINDOW) for lag in lags])
    filtered = np.exp(2j * np.pi * np.outer(TIMES, dopplers)) @ (
        values * kernel(dopplers[:, None], lags)
    )
    expected = (
        (filtered * taper) @ np.exp(-2j * np.pi * np.outer(lags, FINE)) / (taper.sum() * 400 * DT)
    )
    assert_same(
        isofreq.decompose(PAIR, DT, method, frequencies=FINE).distribution, expected.real.T, 0.02
    )


@pytest.mark.parametrize("method", ["wvd", "pwvd", "born-jordan", "choi-williams"])
def test_these_keep_the_time_marginal(method):
    marginal = isofreq.decompose(PAIR, DT, method, frequencies=EVERY_BIN).distribution.mean(axis=0)
    lags = 32 if method == "wvd" else 16  # The lag window's area, by which a cosine reads 1.
    assert_same(marginal * lags, np.abs(signal.hilbert(PAIR)) ** 2, 0.003)


@pytest.mark.parametrize("method", SMOOTHING)
def test_each_smoothing_kernel_lowers_the_cross_term(method):
    # Atoms apart in both time and frequency: kernels that keep a marginal spare those that are not.
    trace = atom(TIMES, 0.76, 25, scale=1.5) + atom(TIMES, 0.84, 65, scale=3.9)

    def cross_term(method):
        power = np.abs(isofreq.decompose(trace, DT, method, frequencies=[25, 45]).distribution)
        return power[1, 195:206].max() / power[0, 190]

    assert cross_term("wvd") > 1.5
    assert cross_term(method) < 0.3 * cross_term("wvd")


def test_the_modified_b_is_more_concentrated_than_the_spectrogram():
    for trace in (PAIR, linear_chirp(TIMES, 15, 90), seismic(400)):
        modified, plain = (
            isofreq.decompose(trace, DT, m, frequencies=FINE) for m in ("modified-b", "stft")
        )
        assert isofreq.renyi_entropy(modified) < isofreq.renyi_entropy(plain)


@pytest.mark.parametrize("method", [*KERNELS, "deconvolutive"])
def test_parameters_mean_the_same_at_any_sample_interval(method):
    def decomposition(dt):
        times = np.arange(0, 1.2, dt)
        trace = atom(times, 0.56, 25, scale=1.5) + atom(times, 0.64, 45, scale=2)
        return isofreq.decompose(trace, dt, method, frequencies=FINE).distribution[
            :, :: round(DT / dt)
        ]

    assert_same(decomposition(0.001), decomposition(DT), 0.03)


def test_the_whole_wvd_has_both_marginals():
    z = signal.hilbert(PAIR)
    values, frequencies, _ = isofreq.wigner_ville(PAIR, DT)
    assert_same(values.sum(axis=0) * frequencies[1], np.abs(z) ** 2, 1e-4)
    spectrum = DT * np.exp(-2j * np.pi * np.outer(frequencies, TIMES)) @ z
    assert_same(values.sum(axis=1) * DT, np.abs(spectrum) ** 2, 2e-3)


def test_the_wvd_of_a_linear_chirp_is_its_line():
    values, frequencies, _ = isofreq.wigner_ville(
        np.exp(2j * np.pi * (20 * TIMES + 25 * TIMES**2)), DT
    )
    np.testing.assert_allclose(
        frequencies[values.argmax(axis=0)][20:-20], 20 + 50 * TIMES[20:-20], atol=0.2
    )


def test_two_atoms_make_a_cross_term_midway_twice_as_high():
    values = isofreq.wigner_ville(
        atom(TIMES, 0.6, 40, scale=2) + atom(TIMES, 1.0, 40, scale=2), DT
    ).values
    assert np.abs(values[:, 200]).max() == pytest.approx(2 * values[:, 150].max(), rel=0.01)


def test_a_whole_wvd_too_large_is_refused_with_its_size():
    for whole in (isofreq.wigner_ville, isofreq.ambiguity):
        with pytest.raises(isofreq.InputError, match=r"60,000 samples would take 107\.3 GB"):
            whole(np.ones(60_000), DT)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_very_long_trace_runs_in_under_500_mb():
    program = f"""
import numpy, isofreq
trace = numpy.random.default_rng(0).standard_normal(60_000)
for method in {[*KERNELS, "deconvolutive"]}:
    assert isofreq.decompose(trace, 0.004, method).amplitude.shape == (64, 60_000)
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
    assert int(subprocess.check_output([sys.executable, "-c", program])) < 500_000
