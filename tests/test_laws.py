"""What holds for every method in the catalog. A new method is covered without an edit here."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import isofreq
from isofreq.catalog import ATTRIBUTES, METHODS, Family, Job, Number
from isofreq.catalog.frequencies import DEFAULT_FREQUENCIES
from isofreq.engine import Engine
from isofreq.opendtect.serving.plugins import ANY_METHOD_MARGIN
from isofreq.synthetics import atom
from support import DT, assert_same, seismic, tone

pytestmark = [pytest.mark.parametrize("method", METHODS), pytest.mark.filterwarnings("error")]

THREE = [15.0, 30.0, 45.0]
PEAK = ["peak-frequency", "peak-amplitude"]


def engine_of(method, dt=DT, attributes=("amplitude", "peak-amplitude", "average-frequency")):
    return Engine(Job.build(dt=dt, method=method, attributes=attributes, frequencies=THREE))


def amplitude(traces, method, **settings):
    return isofreq.decompose(traces, DT, method, **{"frequencies": THREE} | settings).amplitude


# On depth data 5 m is 0.005 km, and the frequencies are cycles/km.
@pytest.mark.parametrize("dt", [0.001, 0.002, 0.004, 0.005])
def test_a_unit_cosine_reads_one_at_its_own_frequency(method, dt):
    frequencies = [14.2, 22.1, 30.0, 41.37, 63.0]
    times = dt * np.arange(round(2.4 / dt))
    middle = len(times) // 2
    keep, traces = (
        slice(middle, middle + round(0.1 / dt)),
        [tone(f, len(times), dt) for f in frequencies],
    )
    if METHODS[method].family is Family.ATOMIC:
        # An endless tone is no atom. What reads 1 there is an atom of height 1, at its centre.
        keep = slice(middle, middle + 1)
        traces = [atom(times, times[middle], f, scale=0.12 * f) for f in frequencies]
    job = Job.build(dt=dt, method=method, attributes=["amplitude", *PEAK], frequencies=frequencies)
    *amplitudes, peak_frequency, peak_amplitude = Engine(job).run(np.array(traces), keep=keep)
    for number, frequency in enumerate(frequencies):
        np.testing.assert_allclose(amplitudes[number][number], 1, atol=0.02)
        np.testing.assert_allclose(peak_amplitude[number], 1, atol=0.02)
        np.testing.assert_allclose(peak_frequency[number], frequency, atol=0.5)


@settings(max_examples=8)
@given(
    start=st.integers(0, 899),
    length=st.sampled_from([1, 2, 17, 64, 300]),
    first=st.integers(-500, 5000),
)
def test_any_piece_with_its_margins_gives_the_whole_traces_values(method, start, length, first):
    engine, trace = engine_of(method), seismic(1, 900)
    stop, reach = min(start + length, 900), engine.reach
    piece = np.pad(trace, ((0, 0), (reach, reach)))[:, start : stop + 2 * reach]
    found = engine.run(piece, first + start - reach, slice(reach, -reach))
    for layer, whole in zip(found, engine.run(trace, first), strict=True):
        np.testing.assert_allclose(layer, whole[:, start:stop], rtol=0, atol=3e-5 * whole.max())


def test_a_trace_many_tiles_long_shows_no_seam(method):
    engine, trace = engine_of(method), seismic(1, 9000)
    pieces = [engine.run(trace, keep=slice(at, at + 1000)) for at in range(0, 9000, 1000)]
    for whole, joined in zip(engine.run(trace), np.concatenate(pieces, axis=2), strict=True):
        assert_same(whole, joined, 3e-5)


def test_traces_do_not_affect_each_other(method):
    traces = seismic(2, 3, 150) * np.float32([1e-9, 1, 1e9])[:, None]
    together = amplitude(traces, method)
    assert together.shape == (2, 3, 3, 150)
    assert together.dtype == np.float32
    for index in np.ndindex(2, 3):
        assert_same(together[index], amplitude(traces[index], method), 3e-5)


def test_three_frequencies_alone_are_those_of_the_full_decomposition(method):
    trace = seismic(600)
    full = amplitude(trace, method, frequencies=np.arange(5, 101))
    assert_same(amplitude(trace, method, frequencies=[45, 15, 30]), full[[40, 10, 25]], 3e-5)


def test_a_dead_trace_and_a_mute_have_no_amplitude_and_no_frequency(method):
    engine = engine_of(method, attributes=["amplitude", *PEAK])
    traces = seismic(2, 900)
    traces[0], traces[1, :600] = 0, 0
    *amplitudes, peak_frequency, peak_amplitude = engine.run(traces)
    for silent in (np.s_[0], np.s_[1, : 600 - engine.reach]):
        assert not np.any([layer[silent] for layer in (*amplitudes, peak_amplitude)])
        assert np.isnan(peak_frequency[silent]).all()
    assert np.isfinite(peak_amplitude).all()
    assert peak_amplitude.max() < 2 * np.abs(traces).max()


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, 1e30, -1e300])
def test_one_bad_sample_spoils_nothing_beyond_the_reach(method, bad):
    engine, trace = engine_of(method), seismic(1, 1100).astype(float)
    clean = engine.run(trace)
    trace[0, 500] = bad
    for layer, spoiled, expected in zip(engine.job.layers, engine.run(trace), clean, strict=True):
        alone = {"attributes": layer.attribute.name, "frequencies": layer.frequency}
        reach = Engine(Job.build(dt=DT, method=method, **alone)).reach
        near = np.abs(np.arange(1100) - 500) <= reach
        assert np.isnan(spoiled[:, near]).all()
        assert_same(spoiled[:, ~near], expected[:, ~near])
    assert np.isnan(engine.run(trace, keep=slice(500, 501))).all()


def test_a_huge_spike_leaves_the_rest_of_the_trace_alone(method):
    engine, trace = engine_of(method), seismic(1, 1100)
    clean = engine.run(trace)
    trace[0, 0] = 1e20
    for layer, expected in zip(engine.run(trace), clean, strict=True):
        assert_same(layer[:, engine.reach + 1 :], expected[:, engine.reach + 1 :], 3e-5)


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_scaling_the_trace_scales_amplitudes_and_leaves_frequencies(method, factor):
    engine, trace = engine_of(method), seismic(1, 400)
    *amplitudes, frequency = engine.run(trace)
    *scaled, same = engine.run(trace * np.float32(factor))
    assert_same(np.array(scaled) / factor, np.array(amplitudes), 1e-3)
    assert_same(same, frequency, 1e-4)


@pytest.mark.parametrize("kind", [np.int8, np.int16, np.uint8, np.int64])
def test_integers_are_read_as_their_values(method, kind):
    trace = (10 * seismic(200)).clip(-128, 127).astype(np.int8).astype(kind)
    np.testing.assert_array_equal(amplitude(trace, method), amplitude(trace.astype(float), method))


@pytest.mark.parametrize("samples", [1, 13])
def test_outside_a_short_trace_are_zeros(method, samples):
    trace = seismic(samples)
    padded = amplitude(np.pad(trace, 300), method, t0=-300 * DT)
    assert_same(amplitude(trace, method), padded[:, 300:-300], 3e-5)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"frequencies": [30, 125]}, "125 Hz is not allowed.*below Nyquist, 125 Hz"),
        ({"frequencies": [0]}, "0 Hz is not allowed: use one above 0"),
        ({"frequencies": [np.nan]}, "nan Hz is not allowed"),
        ({"band": (60, 20)}, "60 to 20 Hz, is empty"),
        ({"band": (20, 200)}, "200 Hz is not allowed"),
        ({"dt": 4}, r"dt=4 is not allowed: use 1e-05 to 0.1 s \(4 ms is 0.004"),
        ({"dt": -0.004}, "dt=-0.004 is not allowed"),
        ({"widow": 0.1}, "no parameter 'widow': it takes"),
    ],
)
def test_a_bad_value_is_named_with_what_is_allowed(method, settings, message):
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.decompose(seismic(50), **{"dt": DT, "method": method} | settings)


def test_every_parameter_refuses_a_negative_value(method):
    for parameter in METHODS[method].parameters:
        message = (
            f"{parameter.name}=-1 is not allowed: use"
            if isinstance(parameter, Number)
            else "one of"
        )
        with pytest.raises(isofreq.InputError, match=message):
            amplitude(seismic(50), method, **{parameter.name: -1})


def test_every_parameter_at_its_limits_gives_numbers_or_a_refusal(method):
    for parameter in METHODS[method].parameters:
        limits = (
            (parameter.low, parameter.high) if isinstance(parameter, Number) else parameter.options
        )
        for value in limits:
            try:
                found = amplitude(seismic(40), method, **{parameter.name: value})
            except isofreq.InputError:
                continue
            assert np.isfinite(found).all(), (parameter.name, value)


@pytest.mark.parametrize(("dt", "top"), [(0.002, 100), (0.008, 50), (0.016, 25)])
def test_the_default_band_fits_itself_to_nyquist(method, dt, top):
    assert isofreq.decompose(seismic(50), dt, method).frequencies[-1] == pytest.approx(top)


def test_the_default_margins_cover_the_default_reach(method):
    for dt in (0.001, 0.002, 0.003, 0.004):
        job = Job.build(dt=dt, method=method, frequencies=DEFAULT_FREQUENCIES)
        assert Engine(job).reach <= METHODS[method].margin <= 1000
    assert engine_of(method).reach <= ANY_METHOD_MARGIN


def test_attributes_asked_for_together_are_those_asked_for_alone(method):
    names = [
        name
        for name, each in ATTRIBUTES.items()
        if METHODS[method].family in each.families
        and not (each.needs_neighbours or each.needs_balance)
    ]
    trace = seismic(900)
    trace[20], trace[400:440] = np.nan, 0
    together = isofreq.compute(trace, DT, method, attributes=names, frequencies=THREE)
    for name in names:
        chosen = {"frequencies": THREE} if together[name].ndim == 2 else {}
        chosen |= {"method": method} if ATTRIBUTES[name].source.uses_method else {}
        alone = isofreq.compute(trace, DT, attributes=name, **chosen)[name]
        assert np.isfinite(alone).mean() > 0.1, name
        assert_same(together[name], alone, 2e-3)
