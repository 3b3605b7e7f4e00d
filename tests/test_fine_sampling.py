"""The shortcuts that make cost follow the band: their accuracy, and the laws at 2 and 1 ms."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

import isofreq
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog import METHODS, Family, Job
from isofreq.engine import Engine
from isofreq.transforms import cohen_strides, deconvolutive, factoring
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.cwt import cwt
from isofreq.transforms.factoring import ACCURACY, together
from isofreq.transforms.filters import gaussians
from isofreq.transforms.stft import TAPERS, stft
from support import assert_same, seismic, tone

THREE = [15.0, 30.0, 45.0]
KINDS = [
    "stft",
    "cwt",
    "reassigned",
    "ssst",
    "pwvd",
    "choi-williams",
    "modified-b",
    "deconvolutive",
]
"""One method for each way of taking shortcuts."""
COHEN = [(name, {}) for name, method in METHODS.items() if "cohen" in method.code]
COHEN += [("choi-williams", {"sigma": 0.5, "window": 0.2}), ("zam", {"window": 0.4})]
FINE = 0.001


def finer(traces, dt=FINE):
    return signal.resample_poly(traces, round(0.004 / dt), 1, axis=-1).astype(np.float32)


@cache
def engine_of(method, dt=FINE):
    names = ["amplitude", "peak-amplitude"]
    return Engine(Job.build(dt=dt, method=method, attributes=names, frequencies=THREE))


def mean_error(found, expected):
    return np.abs(found - expected).mean() / np.abs(expected).mean()


def responses(bank):
    """(filter, tone): what the kernel makes of tones from −Nyquist to Nyquist."""
    tile = Tile.blank(bank.reach, 2 * bank.reach + 1)
    tile.samples[2 * bank.reach], tile.kept[0] = 1, 2 * bank.reach + 1
    spectra = Spectra.blank(tile, [0] * len(bank.filters), phase=True)
    for step in bank.steps(tile, spectra):
        step()
    taps = (spectra.real + 1j * spectra.imaginary)[:, 2 * bank.reach :: -1]
    return np.fft.fft(taps, 16 * bank.reach)


def assert_accurate(bank, band):
    sides = [np.pad(taps, (0, bank.reach + 1 - len(taps))) for taps in bank.filters]
    exact = np.fft.fft([np.append(taps[:0:-1].conj(), taps) for taps in sides], 16 * bank.reach)
    bank.band = band
    # A filter passes 2 of its own tone. The fit checks fewer tones than this does.
    errors = np.abs(responses(bank) - exact) / (2 * 1.1)
    assert (errors[:band] < 2e-4).all()
    assert (errors[band:] < 5e-5).all()


@settings(max_examples=12)
@given(seed=st.integers(0, 999), count=st.integers(1, 70), dt=st.sampled_from([4e-3, 2e-3, 5e-4]))
def test_no_tone_is_misread_by_more_than_the_stated_accuracy(seed, count, dt):
    random = np.random.default_rng(seed)
    frequencies = random.uniform(6, random.uniform(10, 120), count)
    sigmas = random.uniform(0.6, 1.5) / 30 * (30 / frequencies) ** random.uniform(0, 1)
    assert_accurate(FilterBank(gaussians(frequencies, sigmas, dt)), random.integers(count + 1))


@pytest.mark.parametrize("taper", TAPERS)
def test_a_window_with_an_abrupt_end_is_as_accurate(taper):
    assert_accurate(stft(np.linspace(5, 100, 67), FINE, window=0.21, taper=taper), 64)


def test_the_sums_hardly_grow_with_the_sampling_rate():
    def terms(dt):
        bank = cwt(np.linspace(5, 100, 64), dt, wavelet="morlet", m=6, c=1)
        return sum(len(group.terms) for group in together(bank.filters, ACCURACY))

    assert terms(0.00025) < 1.3 * terms(0.004)


@pytest.mark.parametrize("dt", [0.004, FINE])
@pytest.mark.parametrize("method", [*KINDS[:4], "tfcwt", "ssq-stft"])
def test_factored_filters_give_what_every_tap_gives(monkeypatch, method, dt):
    trace = finer(seismic(1, 300), dt)
    job = Job.build(dt=dt, method=method, attributes="peak-amplitude")
    alone = isofreq.decompose(trace, dt, method, frequencies=THREE).amplitude[0]
    found, peak = engine_of(method, dt).run(trace)[:3, 0], Engine(job).run(trace)
    monkeypatch.setattr(factoring, "_fit", lambda *_: None)
    exact = isofreq.decompose(trace, dt, method, frequencies=THREE).amplitude[0]
    assert max(mean_error(alone, exact), mean_error(found, exact)) < 2e-3
    assert mean_error(peak, Engine(job).run(trace)) < 2e-4


@pytest.mark.parametrize("method", ["cwt", "ssst"])
def test_decompose_and_compute_give_the_same_amplitudes(method):
    trace, asked = finer(seismic(300)), {"frequencies": [9.0, 30.0, 31.0]}
    found = isofreq.compute(trace, FINE, method, attributes="amplitude", **asked)["amplitude"]
    assert_same(found, isofreq.decompose(trace, FINE, method, **asked).amplitude, 1e-6)


def test_a_balanced_peak_is_where_every_tap_puts_it(monkeypatch):
    traces = seismic(6, 400)
    asked = {"attributes": "peak-frequency", "balance": isofreq.estimate_balance(traces, 0.004)}
    found = isofreq.compute(traces, 0.004, **asked)["peak-frequency"]
    monkeypatch.setattr(factoring, "_fit", lambda *_: None)
    assert_same(found, isofreq.compute(traces, 0.004, **asked)["peak-frequency"])


def test_a_long_stft_still_gives_back_the_trace_to_rounding():
    trace = np.random.default_rng(5).standard_normal(300)
    assert_same(
        isofreq.invert(isofreq.decompose(trace, FINE, band="full", window=0.2)), trace, 3e-6
    )


@pytest.mark.parametrize("dt", [0.002, FINE])
@pytest.mark.parametrize(("method", "values"), COHEN)
def test_cohens_class_with_strides_is_within_one_per_cent(
    real_lines, monkeypatch, method, values, dt
):
    traces = finer(np.array([line[250, 150:400] for line in real_lines.values()]), dt)
    found = isofreq.decompose(traces, dt, method, **values).amplitude
    monkeypatch.setattr(cohen_strides, "_stride", lambda *_: 1)
    monkeypatch.setattr(cohen_strides, "_can_skip", lambda taps, *_: np.zeros(len(taps), bool))
    exact = isofreq.decompose(traces, dt, method, **values).amplitude
    assert max(map(mean_error, found, exact)) < 0.01


@pytest.mark.parametrize("method", ["spwvd", "modified-b", "b-distribution"])
def test_a_tone_near_the_cut_does_not_fold_onto_the_lowest_frequencies(method):
    tones = np.array([tone(f, 1200, 0.002) for f in range(100, 130, 2)])
    job = Job.build(dt=0.002, method=method, frequencies=[5, 8, 15])
    # The lag window's own side lobes are as high: a tone 50 Hz away reads 0.011.
    assert Engine(job).run(tones, keep=slice(600, 604)).max() < 0.015


@pytest.mark.parametrize("method", ["spwvd", "modified-b", "b-distribution"])
def test_nor_does_it_fold_onto_the_low_end_of_a_band(method):
    tones = np.array([tone(f, 1200, 0.002) for f in range(106, 130)])
    job = Job.build(dt=0.002, method=method, attributes="peak-amplitude", band=(5, 65))
    assert Engine(job).run(tones, keep=slice(600, 604)).max() < 0.025


@pytest.mark.parametrize("dt", [0.002, FINE])
def test_two_distant_tones_leave_no_ghost_between_them(dt):
    trace = tone(12, 1500, dt) + tone(240, 1500, dt)
    found = isofreq.decompose(trace, dt, "spwvd", frequencies=[30, 126]).amplitude
    assert found[1, 700:800].max() < 0.03


@pytest.mark.parametrize("dt", [0.004, FINE])
@pytest.mark.parametrize("method", ["cwt", "ssq-stft", "reassigned", "spwvd"])
def test_a_band_and_single_frequencies_leave_each_other_alone(method, dt):
    def run(*names, **asked):
        return Engine(Job.build(dt=dt, method=method, attributes=names, **asked)).run(trace)

    trace = finer(seismic(1, 150), dt)
    both = engine_of(method, dt).run(trace)
    assert_same(both[:3], run("amplitude", frequencies=THREE))
    assert_same(both[3:], run("peak-amplitude"))


@pytest.mark.parametrize("dt", [0.002, FINE])
@pytest.mark.parametrize("method", ["wvd", "choi-williams", "b-distribution"])
def test_in_cohens_class_a_frequency_ignores_the_others_even_in_white_noise(method, dt):
    trace, asked = np.random.default_rng(4).standard_normal(300), [200.0, 15.0, 80.0, 110.0, 45.0]
    found = isofreq.decompose(trace, dt, method, frequencies=asked).distribution
    for frequency, row in zip(asked, found, strict=True):
        alone = isofreq.decompose(trace, dt, method, frequencies=[frequency]).distribution
        assert_same(row, alone[0])


@pytest.mark.parametrize(("dt", "iterations"), [(0.004, 6), (0.002, 6), (0.004, 15)])
def test_deconvolution_with_strides_is_within_one_per_cent(monkeypatch, dt, iterations):
    trace = finer(seismic(250), dt)
    trace += 0.1 * np.random.default_rng(3).standard_normal(len(trace))
    found = isofreq.decompose(trace, dt, "deconvolutive", iterations=iterations).amplitude
    monkeypatch.setattr(deconvolutive, "_FEWEST_STRIDES", np.inf)
    monkeypatch.setattr(deconvolutive, "_LEAST_BAND_HZ", 0.5 / dt)
    exact = isofreq.decompose(trace, dt, "deconvolutive", iterations=iterations).amplitude
    assert mean_error(found, exact) < 0.01


@pytest.mark.parametrize("method", KINDS)
class TestAtOneMillisecond:
    def test_a_slice_is_the_inline(self, method):
        engine, trace = engine_of(method), finer(seismic(1, 700))
        whole = engine.run(trace, 7)
        for start, length in [(0, 1), (1201, 1), (1202, 3), (1403, 70), (2799, 1)]:
            piece = np.pad(trace[0], engine.reach)[None, start : start + length + 2 * engine.reach]
            found = engine.run(piece, start + 7 - engine.reach, slice(engine.reach, -engine.reach))
            np.testing.assert_allclose(found, whole[..., start : start + length], atol=1e-4)

    def test_a_mute_stays_zero_beyond_each_layers_own_reach(self, method):
        engine, trace = engine_of(method), finer(seismic(1, 600))
        trace[0, :1500] = 0
        for layer, values in zip(engine.job.layers, engine.run(trace)[:, 0], strict=True):
            alone = {"attributes": layer.attribute.name, "frequencies": layer.frequency}
            own = Engine(Job.build(dt=FINE, method=method, **alone)).reach
            reach = own if METHODS[method].family is Family.LINEAR else engine.reach
            assert not values[: 1500 - reach].any()
            assert values[1500:].any()

    def test_a_frequency_does_not_depend_on_the_others(self, method):
        trace = finer(seismic(1, 300))
        for others in ([], [7.0, 33.0, 410.0]):
            job = Job.build(dt=FINE, method=method, frequencies=[30.0, *others])
            assert mean_error(Engine(job).run(trace)[0], engine_of(method).run(trace)[1]) < 2e-3

    def test_tones_far_above_the_band_do_not_alias_into_it(self, method):
        # Every stride of 2, 4, 8 or 16 samples would fold one of these onto 15, 30 or 45 Hz.
        tones = np.array([tone(f, 2600, FINE) for f in (455, 470, 485, 295, 280, 265, 235, 220)])
        found = engine_of(method).run(tones, keep=slice(1290, 1310))[:3]
        # These two have no smoothing at short lags. Without a stride they read 0.03.
        assert found.max() < (0.02 if method in ("pwvd", "choi-williams") else 1e-3)
