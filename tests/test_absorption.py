"""Absorption and slope, under rock whose Q is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq import synthetics
from support import DT, WELLS, well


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


def test_white_noise_has_next_to_none_that_is_defined():
    noise = np.random.default_rng(0).standard_normal((30, 500))
    for values in isofreq.compute(noise, DT, attributes=["absorption", "slope"]).values():
        assert np.isfinite(values).mean() < 0.15


@pytest.mark.parametrize("noise", [0, 0.05, 0.1])
def test_slope_steepens_as_q_falls(noise):
    settings = {"duration": 1.2, "absorbing": (0.2, 0.7), "noise": noise}
    models = (synthetics.earth_like(200, q=q, **settings) for q in (np.inf, 50, 20))
    assert (np.diff([median("slope", model, 0.7) for model in models]) < 0).all()
