import numpy as np
import pytest
from scipy import signal

from isofreq import synthetics
from support import assert_same

DT = 0.001
F = np.fft.rfftfreq(8192, DT)


def spectrum(wavelet):
    amplitude = np.abs(np.fft.rfft(wavelet, 8192))
    return amplitude / amplitude.max()


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (synthetics.ricker, lambda r: r**2 * np.exp(1 - r**2)),
        (synthetics.minimum_phase, lambda r: r**2 * np.exp(1 - r**2)),
        (synthetics.gaussian_derivative, lambda r: r * np.exp((1 - r**2) / 2)),
        (
            synthetics.morlet,
            lambda r: sum(np.exp(-((np.pi * (r + s)) ** 2) / np.log(16)) for s in (-1, 1)),
        ),
    ],
)
def test_a_wavelet_has_its_spectrum(make, expected):
    assert_same(spectrum(make(40, DT)), expected(F / 40), 2e-3)


def test_the_shannon_wavelet_is_flat_in_its_band_and_empty_outside():
    found = spectrum(synthetics.shannon(20, 60, DT))
    assert np.ptp(found[(F > 26) & (F < 54)]) < 0.06
    assert found[(F < 14) | (F > 66)].max() < 0.04


def test_the_minimum_phase_wavelet_brings_its_energy_soonest():
    wavelet, ricker = synthetics.minimum_phase(40, DT), synthetics.ricker(40, DT)
    assert not wavelet[: len(wavelet) // 2].any()
    early, late = np.cumsum(wavelet[len(wavelet) // 2 :] ** 2), np.cumsum(ricker**2)
    assert (early[: len(late)] / early[-1] >= late / late[-1] - 1e-4).all()


def test_reflections_on_the_samples_are_a_convolution():
    wavelet, series = synthetics.ricker(40, DT), np.zeros(400)
    series[[100, 130]] = 0.2, -0.1
    found = synthetics.reflections([0.1, 0.13], [0.2, -0.1], wavelet, DT, 400)
    assert_same(found, np.convolve(series, wavelet, "same"), 1e-9)


def test_constant_q_absorbs_and_delays_the_low_frequencies():
    wavelet, band = synthetics.ricker(40, DT), (F > 10) & (F < 90)
    absorbed, intact = (synthetics.constant_q(wavelet, DT, 4000, time=1, q=q) for q in (40, np.inf))
    ratio = np.fft.rfft(absorbed, 8192)[band] / np.fft.rfft(intact, 8192)[band]
    delay = np.log(100 / F[band]) / (np.pi * 40)
    np.testing.assert_allclose(
        ratio, np.exp(-np.pi * F[band] / 40 - 2j * np.pi * F[band] * delay), rtol=1e-3
    )


@pytest.mark.parametrize(
    ("chirp", "frequency"),
    [
        (synthetics.linear_chirp, lambda s: 20 + 60 * s),
        (synthetics.quadratic_chirp, lambda s: 20 + 60 * s**2),
        (synthetics.exponential_chirp, lambda s: 20 * 4**s),
    ],
)
def test_a_chirp_has_its_frequency(chirp, frequency):
    times = DT * np.arange(4001)
    z = signal.hilbert(chirp(times, 20, 80) * signal.windows.tukey(4001, 0.3))
    found = np.gradient(np.unwrap(np.angle(z)), DT) / (2 * np.pi)
    np.testing.assert_allclose(found[800:-800], frequency(times / 4)[800:-800], atol=0.05)


def test_noise_is_seeded_and_as_strong_as_asked():
    clean = np.ones(1000)
    noisy = synthetics.with_noise(clean, 4, seed=3)
    assert np.sqrt(np.mean((noisy - clean) ** 2)) == pytest.approx(0.25)
    assert np.array_equal(noisy, synthetics.with_noise(clean, 4, seed=3))
    assert not np.array_equal(noisy, synthetics.with_noise(clean, 4, seed=4))


def test_the_wedge_has_the_published_reflections():
    model = synthetics.wedge()
    assert model.traces[99, model.sample([0.120, 0.172])] == pytest.approx(
        [-0.083, 0.083], abs=5e-4
    )
    assert np.abs(model.traces[:10]).max() < 1e-12


def test_a_late_reflection_does_not_wrap_round_and_integers_do_not_overflow():
    late = synthetics.reflections(np.arange(0.3, 3, 0.01), 1.0, synthetics.ricker(40, DT), DT, 100)
    assert np.abs(late).max() < 1e-6
    assert synthetics.with_noise(np.full(1000, 1000, "i2"), 10).std() == pytest.approx(
        100, rel=0.01
    )


def test_reflectivity_is_half_the_step_in_the_logarithm_of_impedance():
    impedance = np.exp([1.0, 1.0, 1.2, 1.1])
    np.testing.assert_allclose(synthetics.log_reflectivity(impedance), [0, 0.1, -0.05], atol=1e-12)
    times = np.arange(0, 0.02001, 0.0001)
    np.testing.assert_allclose(synthetics.log_reflectivity(np.exp(100 * times), times), 0.05)


def test_random_reflectivity_has_a_wells_statistics():
    series = synthetics.random_reflectivity(100_000)
    spectrum = np.abs(np.fft.rfft(series))[1:]
    assert series.std() == pytest.approx(0.016)
    assert np.mean(series**4) / series.var() ** 2 > 4
    colour = np.polyfit(np.log(np.arange(1, len(spectrum) + 1)), np.log(spectrum), 1)[0]
    assert colour == pytest.approx(0.35, abs=0.02)


def test_an_earth_like_model_has_the_bed_clutter_dip_fault_and_noise_asked_for():
    model = synthetics.earth_like((2, 6), dip=(0.008, 0.004), throw=0.012, clutter=0.4, noise=0.2)
    clean = model.truth["clean"]
    assert clean.std() == pytest.approx(0.4 * 0.083, rel=0.1)
    assert (model.traces - clean).std() / clean.std() == pytest.approx(0.2, rel=0.02)
    np.testing.assert_allclose(clean[1, 4, 9:], clean[0, 0, :-9], atol=1e-9)
    bed = synthetics.earth_like(1, thickness=0.013, base=0.5, clutter=0, noise=0, q=40, dip=0)
    times = np.array([0.4935, 0.5065])
    literal = synthetics.reflections(
        times, [-0.083, -0.0415], bed.truth["wavelet"], 0.004, 251, absorption=times / 40
    )
    np.testing.assert_allclose(bed.traces[0], literal, atol=1e-6)


def test_an_ormsby_wavelet_is_flat_between_its_corners():
    spectrum = np.abs(np.fft.rfft(synthetics.ormsby((5, 10, 50, 70), 0.002), 500))
    np.testing.assert_allclose(
        spectrum[[1, 14, 45, 60, 75]] / spectrum[30], [0, 1, 1, 0.5, 0], atol=0.03
    )
