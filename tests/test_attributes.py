"""Each attribute against its closed form, on a spectrum that is given and not computed."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import isofreq
from isofreq import attributes, synthetics, transforms
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog import ATTRIBUTES, METHODS
from isofreq.engine.program import Output, Program
from isofreq.transforms.neighbours.spread import Spread
from support import DT, assert_same, needs, seismic, tone

F = np.linspace(5, 100, 191)


def read(name, amplitude, frequencies=F, **values):
    attribute = ATTRIBUTES[name]
    defaults = {parameter.name: parameter.default for parameter in attribute.parameters}
    tile, family = Tile.blank(0, 1), attributes.family(attribute)
    spectra, out = Spectra.blank(tile, frequencies), tile.plane(len(family))
    tile.kept[0], spectra.power[:, 0] = 1, np.square(amplitude)
    attributes.reader(attribute, tile, spectra, out, defaults | values)()
    return float(out[family.index(attribute), 0])


@given(centre=st.floats(35, 70), spread=st.floats(1.5, 6), height=st.floats(0.01, 1000))
def test_a_gaussian_spectrum(centre, spread, height):
    amplitude = height * np.exp(-0.5 * ((F - centre) / spread) ** 2)
    for name, expected in {
        "peak-frequency": centre,
        "peak-amplitude": height,
        "mean-frequency": centre,
        "average-frequency": centre,
        "bandwidth": spread / np.sqrt(2),
        "quality-factor": centre / (np.sqrt(2) * spread),
        "sweetness": height / np.sqrt(centre),
        "c80": stats.norm.ppf(0.8, centre, spread),
        "thickness": 1 / (2 * centre),
        "trough-frequency": np.nan,
        "trough-amplitude": np.nan,
    }.items():
        assert read(name, amplitude) == pytest.approx(expected, rel=1e-3, nan_ok=True), name


def test_a_ramp_tells_mean_from_average_frequency():
    assert read("mean-frequency", F) == pytest.approx(
        2 / 3 * (100**3 - 5**3) / (100**2 - 5**2), rel=1e-4
    )
    assert read("average-frequency", F) == pytest.approx(
        3 / 4 * (100**4 - 5**4) / (100**3 - 5**3), rel=1e-4
    )
    assert read("c80", F, percent=30) == pytest.approx(
        np.sqrt(5**2 + 0.3 * (100**2 - 5**2)), rel=1e-4
    )


def test_a_peak_at_an_end_of_the_band_stays_there():
    assert (read("peak-frequency", F), read("peak-amplitude", F)) == pytest.approx((100, 100))
    assert (read("peak-frequency", 1 / F), read("peak-amplitude", 1 / F)) == pytest.approx((5, 0.2))
    for name in ("slope", "thickness"):
        assert np.isnan(read(name, F))
    assert np.isnan(read("thickness", 1 / F))


@given(bed=st.floats(0.011, 0.06))
def test_a_bed_peaks_at_half_and_has_its_notch_at_one_over_its_thickness(bed):
    balanced = 2 * np.abs(np.sin(np.pi * F * bed))
    assert read("thickness", balanced) == pytest.approx(bed, rel=1e-3)
    assert read("thickness", balanced, velocity=3000) == pytest.approx(3000 * bed / 2, rel=1e-3)
    assert read("thickness", balanced * (1 + F / 400)) == pytest.approx(bed, rel=0.05)
    unequal = np.abs(1 - 0.7 * np.exp(2j * np.pi * F * bed)) * np.where(F * bed > 1.25, 0.9, 1)
    assert read("trough-frequency", unequal) == pytest.approx(1 / bed, rel=1e-3)
    assert read("trough-amplitude", unequal) == pytest.approx(0.3, rel=0.01)


def test_thickness_passes_over_a_peak_that_is_not_prominent():
    amplitude = np.exp(-(((F - 50) / 6) ** 2)) + 0.3 * np.exp(-(((F - 15) / 3) ** 2))
    assert read("thickness", amplitude) == pytest.approx(0.01, rel=1e-3)


def test_slope_is_the_fall_in_decibels_above_the_peak():
    assert read("slope", 10 ** (-0.4 * np.abs(F - 30) / 20)) == pytest.approx(-0.4, rel=1e-4)


def test_the_shadow_is_low_less_high():
    trace = 3 * tone(20) + tone(60)
    found = isofreq.compute(
        trace, DT, attributes=["shadow", "relative-shadow"], shadow_low=20, shadow_high=60
    )
    np.testing.assert_allclose(found["shadow"][100:-100], 2, atol=0.02)
    np.testing.assert_allclose(found["relative-shadow"][100:-100], 0.5, atol=0.01)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_in_silence_an_amplitude_is_zero_and_anything_else_undefined(name):
    found = isofreq.compute(
        np.zeros((2, 70)), DT, "ssst", attributes=name, **needs(ATTRIBUTES[name])
    )[name]
    is_amplitude = ATTRIBUTES[name].quantity.unit.startswith("amplitude") and name not in (
        "sweetness",
        "trough-amplitude",
    )
    np.testing.assert_array_equal(found, 0 if is_amplitude else np.nan)


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_each_grows_with_the_trace_as_it_declares(name):
    # No power of two: the engine takes those out, and would hide a wrong declaration.
    factor, trace, settings = 1.4 * 2.0**40, seismic(2, 200), needs(ATTRIBUTES[name])
    small, large = (
        isofreq.compute(trace * k, DT, "ssq-stft", attributes=name, **settings)[name]
        for k in (1, factor)
    )
    agrees = np.isclose(large / factor ** ATTRIBUTES[name].quantity.power, small, 0.01, 1e-4)
    assert agrees[np.isfinite(small)].mean() > 0.95


@pytest.mark.parametrize("factor", [1e-15, 3, 1e15])
def test_what_grows_as_the_square_of_the_trace_is_scaled_back(factor):
    trace, tile = factor * seismic(1, 100), Tile.blank(16, 64)
    spectra = Spectra.blank(tile, [30])
    stft = transforms.create(METHODS["stft"], [30], DT, {"window": 0.128, "taper": "gaussian"})
    outputs = [Output(0, lambda: 16, power=2)]
    program = Program(tile, stft.steps(tile, spectra), spectra.power, outputs, tile.samples[None])
    power = program.run(trace, 0, slice(None), np.ones(1, np.float32))
    assert_same(power, isofreq.decompose(trace, DT, frequencies=30).distribution)


def test_attributes_asked_for_together_share_one_transform(monkeypatch):
    painted, painting = [], Spread.painting
    monkeypatch.setattr(Spread, "painting", lambda *a: painted.append(a[1]) or painting(*a))
    names = [name for name, each in ATTRIBUTES.items() if each.source.uses_method]
    isofreq.compute(seismic(100), DT, "ssst", attributes=names, frequencies=[20])
    assert len(painted) == 1


def centroid(q, band, dt=0.001):
    """Of an impulse after 1 s, where it arrives, over m·t/Q."""
    trace = synthetics.reflections(16.0, 1.0, np.ones(1), dt, 32_000, absorption=1 / q)
    arrival = int(trace.argmax())
    job = isofreq.catalog.Job.build(dt=dt, attributes="centroid-of-scale", band=band)
    return isofreq.engine.Engine(job).run(trace[None], keep=slice(arrival, arrival + 1)).item() / (
        6 / q
    )


@pytest.mark.parametrize("q", [20, 35, 50, 100])
def test_the_centroid_of_scale_is_m_t_over_q_on_a_wide_band(q):
    assert centroid(q, (0.25, 400)) == pytest.approx(1, abs=0.1)


def test_a_finite_band_biases_the_centroid_low_but_keeps_its_order():
    qs = np.array([20, 50, 100])
    ratios = np.array([centroid(q, (2, 100)) for q in qs])
    np.testing.assert_allclose(ratios, [0.60, 0.78, 0.88], atol=0.04)
    assert (np.diff(ratios / qs) < 0).all()
