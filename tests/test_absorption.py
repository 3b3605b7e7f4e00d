"""Absorption and slope, under rock whose Q is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import isofreq
from gallery.accuracy import cut
from isofreq import synthetics
from isofreq.attributes.estimators.absorption_windows import Window, add_window
from isofreq.base.tiles import Tile
from support import DT, WELLS, assert_same, seismic, well

pytestmark = pytest.mark.filterwarnings("ignore::isofreq.InputWarning")


def absorption(traces, **settings):
    return isofreq.compute(traces, DT, attributes="absorption", **settings)["absorption"]


def median(name, model, start=0.4, stop=1.0):
    found = isofreq.compute(model.traces, model.dt, attributes=name)[name]
    return np.nanmedian(found[:, (model.times > start) & (model.times < stop)])


@given(q=st.floats(20, 500), late=st.floats(-0.04, 0.04), strength=st.floats(0.2, 5))
def test_two_lone_reflections_give_the_q_between_them(q, late, strength):
    times = np.array([0.4, 0.8 + late])
    ricker = synthetics.ricker(30, DT)
    trace = synthetics.reflections(times, [1, strength], ricker, DT, 300, absorption=times / q)
    found = isofreq.compute(trace, DT, attributes="absorption")["absorption"][150]
    assert found == pytest.approx(1 / q, rel=0.1, abs=0.0005)


@pytest.mark.parametrize("q", [20, 50, 100, np.inf])
@pytest.mark.parametrize("log", WELLS)
@pytest.mark.parametrize("dt", [0.002, 0.004])
def test_the_median_over_an_earth_like_model(dt, log, q, request):
    if log == "F02-1" and q >= 100:
        request.applymarker(pytest.mark.xfail(reason="this well's own beds fake -0.003 to -0.005"))
    wavelet = synthetics.ricker(30, dt) if dt == DT else synthetics.ormsby((5, 10, 50, 70), dt)
    settings = {"dt": dt, "wavelet": wavelet, "duration": 1.4, "noise": 0.05, "seed": 3}
    model = synthetics.earth_like(300, reflectivity=well(log), q=q, **settings)
    assert abs(median("absorption", model) - 1 / q) <= 0.15 / q + 0.002


@pytest.mark.parametrize("q", [25, 50, 100, np.inf])
@pytest.mark.parametrize("high_cut", [None, 70])
@pytest.mark.parametrize(
    "wavelet", [synthetics.ricker(30, DT), synthetics.ormsby((5, 10, 50, 70), DT)]
)
def test_the_median_in_strong_noise_with_and_without_a_high_cut(wavelet, high_cut, q):
    settings = {"wavelet": wavelet, "duration": 1.4, "noise": 0.2, "high_cut": high_cut, "seed": 8}
    model = synthetics.earth_like(200, q=q, **settings)
    assert abs(median("absorption", model) - 1 / q) <= 0.2 / q + 0.002


@pytest.mark.parametrize("high_cut", [None, 70])
def test_a_gain_that_raises_the_deeper_noise_does_not_hide_it(high_cut):
    model = synthetics.earth_like(200, duration=1.4, q=50, noise=0.2, high_cut=high_cut, seed=8)
    found = absorption(model.traces * np.exp(2 * model.times))[:, 100:250]
    assert np.nanmedian(found) == pytest.approx(0.02, rel=0.2)


@given(offset=st.floats(-30, 30), mute=st.sampled_from([0, 90]))
def test_a_constant_offset_changes_nothing(offset, mute):
    traces = synthetics.earth_like(3, duration=1.4, q=60, high_cut=70).traces
    live = np.arange(traces.shape[1]) >= mute
    assert_same(
        absorption((traces + offset * traces.std()) * live), absorption(traces * live), 0.01
    )


@given(
    edge=st.just(0) | st.integers(10, 120),
    level=st.sampled_from([0, 0.7]),
    stepout=st.sampled_from([0, 1]),
)
def test_a_window_centred_in_a_mute_or_off_the_trace_is_undefined(edge, level, stepout):
    traces = seismic(3, 400)
    traces[1, :edge] = level
    found = absorption(traces, stepout=stepout)[1]
    assert np.isnan(found[: edge + 50]).all()
    assert np.isnan(found[350:]).all()
    assert np.isfinite(found[edge + 70 : 330]).mean() > 0.9


def test_a_windows_spectrum_is_that_of_its_live_samples_less_their_mean():
    half, frequencies, tile = 20, np.float32([0.02, 0.07, 0.13, 0.2, 0.41]), Tile.blank(20, 64)
    trace = seismic(90) + 3
    trace[:15] = 0
    tile.samples[:90], tile.kept[0] = trace, 50
    window, sums = Window.of(half, frequencies, tile), tile.plane(7)
    add_window.bind(tile, tile, window, True, sums)()
    lags = np.arange(1 - half, half)
    shape, pieces = window.shape[abs(lags)], trace[half + np.arange(50)[:, None] + lags]
    weights = shape * (pieces != 0)
    tapered = weights * (pieces - np.average(pieces, 1, weights, keepdims=True))
    spectra = tapered @ np.exp(-2j * np.pi * np.outer(lags, frequencies)) * 2 / shape.sum()
    waves = shape[:, None] * np.exp(-2j * np.pi * np.outer(lags, frequencies))
    less_mean = waves - np.outer(shape, waves.sum(axis=0)) / shape.sum()
    white = (np.abs(less_mean) ** 2).sum(axis=0) / (shape**2).sum()
    assert_same(sums[:5, :50], np.abs(spectra.T) ** 2 / white[:, None])
    assert_same(sums[5:, :50], [(tapered**2).sum(axis=1), tapered**2 @ lags])


def filtered(traces, order, corners, kind="low"):
    return signal.sosfiltfilt(signal.butter(order, corners, kind, fs=1 / DT, output="sos"), traces)


@pytest.mark.parametrize("stepout", [0, 4])
def test_a_gentler_high_cut_and_a_step_out_serve_too(stepout):
    traces = synthetics.earth_like(200, duration=1.4, q=25, noise=0.2, seed=8).traces
    found = absorption(cut(traces, 70, 48), stepout=stepout)
    assert abs(np.nanmedian(found[:, 100:250]) - 0.04) <= 0.01


@pytest.mark.parametrize(("stepout", "most"), [(0, 0.2), (4, 0.02)])
def test_noise_under_a_high_cut_is_not_taken_for_rock_without_absorption(stepout, most):
    noise = filtered(np.random.default_rng(0).standard_normal((60, 500)), 8, 70)
    assert np.isfinite(absorption(noise, stepout=stepout)[:, 100:400]).mean() < most


@pytest.mark.parametrize("wavelet", [None, synthetics.ormsby((5, 10, 50, 70), DT)])
def test_less_white_noise_gives_no_more_scatter(wavelet):
    settings = {"duration": 1.4, "q": 50, "wavelet": wavelet}
    quiet, noisy = (
        np.nanstd(absorption(synthetics.earth_like(100, noise=n, **settings).traces)[:, 125:225])
        for n in (0.01, 0.05)
    )
    assert quiet < 1.05 * noisy


def test_on_clean_data_with_strong_low_frequencies_white_is_the_steadier_noise():
    rock = synthetics.random_reflectivity(100_000, colour=-0.5, seed=3)
    settings = {"reflectivity": rock, "wavelet": synthetics.ormsby((2, 5, 50, 70), DT)}
    traces = synthetics.earth_like(100, duration=1.4, q=100, noise=0, **settings).traces
    safe, white = (absorption(traces, noise=n)[:, 100:250] for n in ("filtered", "white"))
    assert np.median(white) == pytest.approx(0.01, rel=0.2)
    assert np.std(white) < 0.7 * np.nanstd(safe)


def test_a_mute_that_was_filtered_afterwards_is_undefined_too():
    traces = synthetics.earth_like(100, duration=1.4, noise=0.05).traces
    traces[:, :125] = 0
    found = absorption(filtered(traces, 4, (5, 80), "band"))
    assert np.isnan(found[:, :140]).all()
    # From here the upper window's flank holds live samples.
    assert np.isfinite(found[:, 140:150]).mean() < 0.01
    assert abs(np.nanmedian(found[:, 150:175])) < 0.005


@pytest.mark.parametrize("after", ["gentle high cut", "band-pass", "rounding"])
def test_a_band_that_ends_in_strong_signal_serves_where_the_noise_is_hidden(after):
    traces = synthetics.earth_like(150, duration=1.4, q=25, noise=0.2, seed=8).traces
    step = traces.std() / 8
    traces = {
        "gentle high cut": cut(traces, 70, 24),
        "band-pass": cut(cut(traces, 70, 96), 8, -24),
        "rounding": step * np.round(cut(traces, 70, 96) / step),
    }[after]
    assert abs(np.nanmedian(absorption(traces, band=(8, 40))[:, 100:250]) - 0.04) <= 0.01


def test_white_noise_has_next_to_none_that_is_defined():
    noise = np.random.default_rng(0).standard_normal((30, 500))
    for values in isofreq.compute(noise, DT, attributes=["absorption", "slope"]).values():
        assert np.isfinite(values).mean() < 0.15


@pytest.mark.parametrize("noise", [0, 0.05, 0.1])
def test_slope_steepens_as_q_falls(noise):
    settings = {"duration": 1.2, "absorbing": (0.2, 0.7), "noise": noise}
    models = (synthetics.earth_like(200, q=q, **settings) for q in (np.inf, 50, 20))
    assert (np.diff([median("slope", model, 0.7) for model in models]) < 0).all()
