"""Reassignment and synchrosqueezing."""

import numpy as np
import pytest
import ssqueezepy
from scipy import signal

import isofreq
from isofreq.catalog import METHODS, Family
from isofreq.synthetics import linear_chirp, quadratic_chirp
from support import DT, assert_same, misfit, seismic, tone

SQUEEZED = [name for name, method in METHODS.items() if method.family is Family.SQUEEZED]
TIMES = DT * np.arange(1000)
FINE = np.arange(5, 110, 0.5)
INNER = np.s_[..., 300:-300]
PARTING = {"ssq-gst": {"width": 1, "growth": 1}}
"""Its default window is so short that it hears both of two modes at once."""


def bell(offsets, gather):
    """The gathering weight: ½ at half of ``gather``."""
    return np.maximum(1 - (offsets / (gather / 2)) ** 2 * (1 - 0.5 ** (1 / 3)), 0) ** 3


@pytest.mark.parametrize("method", [*SQUEEZED, "reassigned"])
def test_a_tone_lands_at_its_frequency(method):
    tf = isofreq.decompose(tone(41.3), DT, method, frequencies=FINE, gather=3)
    picture = tf.amplitude if method in SQUEEZED else tf.distribution
    np.testing.assert_allclose(picture[:, 500], bell(FINE - 41.3, 3), atol=0.012)


def test_reassignment_collapses_an_impulse_to_its_sample():
    power = isofreq.decompose(
        signal.unit_impulse(200, 90), DT, "reassigned", band=(25, 90)
    ).distribution
    assert power[:, 90].sum() > 0.995 * power.sum()


def test_reassignment_collapses_a_chirp_to_its_line():
    tf = isofreq.decompose(
        linear_chirp(TIMES, 20, 100), DT, "reassigned", frequencies=FINE, gather=1
    )
    on_line = np.abs(FINE[:, None] - (20 + 80 * TIMES / TIMES[-1])) < 1
    assert (tf.distribution * on_line)[INNER].sum() > 0.995 * tf.distribution[INNER].sum()


def test_reassignment_keeps_energy():
    trace, grid = np.pad(seismic(500), 150), np.arange(0.25, 125, 0.5)
    power = isofreq.decompose(trace, DT, "reassigned", frequencies=grid).distribution
    area = bell(grid - 60, 5).sum()
    assert power.sum() / area == pytest.approx(2 * np.sum(trace**2), rel=0.01)


@pytest.mark.parametrize(
    ("method", "sigma"),
    [
        ("ssq-stft", lambda f: 0.16 / 6 + 0 * f),
        ("ssq-cwt", lambda f: 6 / (2 * np.pi * f)),
        ("ssst", lambda f: 1 / f),
        ("ssq-gst", lambda f: 0.7 / f),
    ],
)
def test_squeezing_is_its_literal_sum_over_a_dense_transform(method, sigma):
    trace, sources, targets = (
        seismic(600),
        np.arange(4, 300, 0.2)[:, None],
        np.array([20, 30, 45.0]),
    )
    axis = np.fft.fftfreq(2048, DT)

    def response(tones):
        return np.exp(-2 * (np.pi * sigma(sources) * (tones - sources)) ** 2)

    spectra = 2 * np.fft.fft(trace, 2048) * (axis > 0) * response(axis)
    transform, derivative = (np.fft.ifft(spectra * k)[:, :600] for k in (1, 2j * np.pi * axis))
    local = (derivative / transform).imag / (2 * np.pi)
    weighted = transform * sigma(sources) / (sigma(sources) * response(30.0)).sum()
    literal = np.array([(weighted * bell(local - target, 5)).sum(axis=0) for target in targets])
    found = isofreq.decompose(trace, DT, method, frequencies=targets).coefficients
    assert misfit(found[:, 50:-50], literal[:, 50:-50]) < 0.05  # We sum over fewer filters.


def test_the_squeezed_stft_is_ssqueezepys():
    trace, window = seismic(1000), signal.windows.gaussian(81, 40 / 6)
    peer, _, axis, _ = ssqueezepy.ssq_stft(
        trace, window, n_fft=1025, win_len=81, fs=1 / DT, dtype="float64"
    )
    # Its bins are scaled by their width, and gather nothing.
    expected = 2 / (1025 * axis[1]) * bell(axis - FINE[20:100, None], 5) @ peer
    found = isofreq.decompose(trace, DT, "ssq-stft", frequencies=FINE[20:100]).coefficients
    assert misfit(found[INNER], expected[INNER]) < 0.05


def test_the_squeezed_cwt_is_ssqueezepys():
    def gathered(trace):
        wavelet = ("morlet", {"mu": 6, "dtype": "float64"})
        peer, _, axis, _ = ssqueezepy.ssq_cwt(trace, wavelet, "log", nv=128, fs=1 / DT)
        return bell(axis - FINE[20:80, None], 5) @ peer

    trace, of_a_cosine = seismic(1000), np.abs(gathered(tone(30))[30, 500])
    found = isofreq.decompose(trace, DT, "ssq-cwt", frequencies=FINE[20:80]).coefficients
    assert misfit(found[INNER], gathered(trace)[INNER] / of_a_cosine) < 0.06


@pytest.mark.parametrize("method", SQUEEZED)
def test_each_of_two_chirps_is_tracked_and_rebuilt_alone(method):
    modes = linear_chirp(TIMES, 12, 24), 0.7 * quadratic_chirp(TIMES, 55, 80)
    truths = 12 + 12 * TIMES / TIMES[-1], 55 + 25 * (TIMES / TIMES[-1]) ** 2
    tf = isofreq.decompose(sum(modes), DT, method, frequencies=FINE, **PARTING.get(method, {}))
    for ridge, truth, mode in zip(isofreq.track_ridges(tf, 2), truths, modes, strict=True):
        np.testing.assert_allclose(ridge[INNER], truth[INNER], atol=0.6)
        assert misfit(isofreq.invert(tf, ridge=ridge)[INNER], mode[INNER]) < 0.03


@pytest.mark.parametrize("method", SQUEEZED)
def test_a_band_is_rebuilt_alone(method):
    wanted, trace, shape = tone(22), tone(22) + tone(70), PARTING.get(method, {})
    found = isofreq.compute(
        trace, DT, method, attributes=["rebuilt", "residual"], band=(12, 35), **shape
    )
    assert_same(found["rebuilt"][INNER], wanted[INNER], 0.02)
    assert_same(found["rebuilt"] + found["residual"], trace)
    assert_same(
        isofreq.invert(isofreq.decompose(trace, DT, method, **shape), band=(12, 35))[INNER],
        wanted[INNER],
        0.02,
    )


def test_the_measures_of_a_gaussian_picture_are_its_closed_forms():
    # An atom matched to the window has a spectrogram with σ_t·σ_f = 1/2π.
    trace = np.exp(-0.5 * ((TIMES - 2) / (0.2 / 6)) ** 2) * tone(60)
    tf = isofreq.decompose(trace, DT, "stft", frequencies=FINE, window=0.2)
    assert isofreq.renyi_entropy(tf) == pytest.approx(np.log2(3) / 2, abs=0.01)
    assert isofreq.concentration(tf) == pytest.approx(1 / 2, rel=0.01)


def test_steadiness_is_one_for_a_slow_change_and_zero_for_noise():
    traces = seismic(60, 500)
    slow = np.linspace(0, 1, 60)[:, None] * traces[0] + traces[1]
    steady, flickering = (
        isofreq.steadiness(isofreq.decompose(x, DT, frequencies=[30])) for x in (slow, traces)
    )
    assert steady > 0.99
    assert abs(flickering) < 0.1


@pytest.mark.parametrize("line", ["penobscot", "f3", "npra"])
def test_the_ssst_is_sharper_than_the_s_transform_and_nearly_as_steady(real_lines, line):
    traces, sharp, steady = real_lines[line][200:400, 100:450], {}, {}
    for method in ("st", "ssst"):
        sharp[method] = isofreq.renyi_entropy(
            isofreq.decompose(traces[::20], DT, method, frequencies=FINE)
        )
        steady[method] = isofreq.steadiness(
            isofreq.decompose(traces, DT, method, frequencies=[15, 30, 45])
        )
    assert (sharp["ssst"] < sharp["st"]).all()
    assert sharp["ssst"].mean() < sharp["st"].mean() - 0.5
    assert steady["ssst"].mean() > 0.9 * steady["st"].mean()


@pytest.mark.parametrize(
    ("method", "settings", "message"),
    [
        ("ssst", {"frequencies": [3]}, "3 Hz lies below the lowest one analysed, 4 Hz"),
        ("ssst", {"width": 0.4}, "squeezing needs 0.55"),
        ("ssq-cwt", {"c": 3}, "keep c at or below m/3.5"),
    ],
)
def test_what_cannot_be_squeezed_is_refused(method, settings, message):
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.decompose(tone(20), DT, method, **settings)


def test_a_coarse_band_is_refined_so_that_no_tone_falls_between():
    found = isofreq.compute(tone(34.3), DT, "ssst", attributes="peak-amplitude", frequency_count=8)
    np.testing.assert_allclose(found["peak-amplitude"][INNER], 1, atol=0.02)
