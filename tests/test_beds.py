"""Bed thickness by fitting two reflections, on clean beds and among other reflections."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq import synthetics
from isofreq.catalog import Job
from isofreq.engine import Engine
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving.scripts import FOLDER
from support import DT, WELLS, assert_same, read_segy, seismic, well, write_segy

BED = ["bed-thickness", "bed-top", "bed-base", "bed-confidence"]
ANCHORS = ["top", "middle", "base"]
RICKER = synthetics.ricker(30, DT)


def fit(traces, dt=DT, **settings):
    return np.array([*isofreq.compute(traces, dt, attributes=BED, **settings).values()])


def clean_bed(thickness, top, base, wavelet=RICKER, off_grid=0.0, anchor="middle"):
    above = {"top": 0, "middle": 0.5, "base": 1}[anchor]
    times = 0.6 + off_grid + np.array([-above, 1 - above]) * thickness
    trace = synthetics.reflections(times, [top, base], wavelet, DT, 300)
    return fit(trace, source_wavelet=wavelet, anchor=anchor)[:, 150]


def crowded(base, clutter, dt=DT, wavelet=None, log=None, count=240):
    """Errors and confidence mid-bed, and confidence away from the bed."""
    truth = np.random.default_rng(7).uniform(0.008, 0.025, count)
    model = synthetics.earth_like(
        count,
        dt=dt,
        wavelet=wavelet,
        reflectivity=well(log),
        thickness=truth,
        base=base,
        clutter=clutter,
        seed=7,
    )
    found = fit(model.traces, dt, source_wavelet=isofreq.estimate_wavelet(model.traces, dt))
    thickness, _, _, sure = found[:, np.arange(count), model.sample(model.truth["middle"])]
    return np.abs(thickness / truth - 1), sure, found[3][:, np.abs(model.times - 0.5) > 0.06]


@given(
    thickness=st.floats(0.008, 0.035),
    top=st.sampled_from([-2.0, 1.0]),
    ratio=st.sampled_from([-1.4, -1.0, -0.5, 0.6, 1.0]),
    off_grid=st.floats(-0.002, 0.002),
    wavelet=st.sampled_from([RICKER, synthetics.minimum_phase(30, DT)]),
)
@pytest.mark.parametrize("anchor", ANCHORS)
def test_a_clean_bed_comes_back_finer_than_a_sample(
    anchor, thickness, top, ratio, off_grid, wavelet
):
    found = clean_bed(thickness, top, top * ratio, wavelet, off_grid, anchor)
    assert found[0] == pytest.approx(thickness, abs=0.0003)
    np.testing.assert_allclose(found[1:3], [top, top * ratio], rtol=0.05)
    assert found[3] > 0.8


@pytest.mark.parametrize(("thickness", "base"), [(0.002, -1), (0.003, 1), (0.02, 0), (0.06, -1)])
@pytest.mark.parametrize("anchor", ANCHORS)
def test_there_is_no_confidence_far_below_tuning_or_in_one_reflection(anchor, thickness, base):
    assert clean_bed(thickness, 1, base, anchor=anchor)[3] < 0.1


def test_least_confidence_blanks_the_bed_and_leaves_the_confidence():
    traces = synthetics.earth_like(20, thickness=0.016, clutter=0.3).traces
    every, sure = (fit(traces, anchor="top", least_confidence=least) for least in (0, 0.3))
    assert 0 < np.mean(every[3] >= 0.3) < 0.2
    np.testing.assert_array_equal(sure[:3], np.where(every[3] >= 0.3, every[:3], np.nan))
    np.testing.assert_array_equal(sure[3], every[3])
    values = {"Anchor (what was picked)": "Top of the bed", "Least confidence (0 to 1)": 0.3}
    with Host(FOLDER / "attributes/bed.py", values) as host:
        assert_same(host.run(traces)[0], 1000 * sure[0], 1e-3)


@pytest.mark.parametrize("wavelet", [None, 30])
def test_there_is_little_in_noise(wavelet):
    sure = fit(np.random.default_rng(0).standard_normal((20, 500)), source_wavelet=wavelet)[3]
    assert 0 <= sure.min() <= sure.mean() < 0.15
    assert sure.max() <= 1


@pytest.mark.parametrize("log", WELLS)
@pytest.mark.parametrize("dt", [0.002, 0.004])
@pytest.mark.parametrize("kind", ["ricker", "ormsby"])
def test_the_median_error_among_other_reflections(kind, dt, log):
    wavelet = (
        synthetics.ricker(30, dt) if kind == "ricker" else synthetics.ormsby((5, 10, 50, 70), dt)
    )
    for clutter, limits in ((0.3, (0.10, 0.15, 0.10)), (0.5, (0.20, 0.20, 0.20))):
        for base, limit in zip((-1, -0.6, 1), limits, strict=True):
            assert np.median(crowded(base, clutter, dt, wavelet, log)[0]) <= limit, (clutter, base)


@pytest.mark.parametrize("log", WELLS)
def test_confidence_can_be_trusted(log):
    cases = [crowded(base, clutter, log=log) for base in (-1, -0.6, 1) for clutter in (0.3, 0.5)]
    for _, on, away in cases:
        assert away.mean() < on.mean() / 2
    errors, sure = np.concatenate([case[:2] for case in cases], axis=1)
    least, _, most = np.array_split(errors[np.argsort(sure)], 3)
    assert np.median(most) < np.median(least) / 2


def test_with_no_wavelet_it_comes_from_the_trace():
    truth = np.linspace(0.008, 0.025, 200)
    model = synthetics.earth_like(
        200, thickness=truth, clutter=0.3, wavelet=synthetics.ricker(40, DT)
    )
    assert np.median(np.abs(fit(model.traces)[0, :, 125] / truth - 1)) < 0.12


@given(
    start=st.integers(0, 499),
    length=st.sampled_from([1, 40]),
    wavelet=st.sampled_from([(), RICKER]),
    anchor=st.sampled_from(ANCHORS),
)
def test_a_slice_equals_the_whole_trace(start, length, wavelet, anchor):
    job = Job.build(dt=DT, attributes=BED, source_wavelet=wavelet, parameters={"anchor": anchor})
    engine, trace = Engine(job), seismic(1, 540)
    piece = np.pad(trace, ((0, 0), (engine.reach,) * 2))[
        :, start : start + length + 2 * engine.reach
    ]
    found = engine.run(piece, 77 + start - engine.reach, slice(engine.reach, -engine.reach))
    for layer, whole in zip(found, engine.run(trace, 77), strict=True):
        assert_same(layer, whole[:, start : start + length])


def test_a_velocity_gives_a_distance_and_leaves_the_amplitudes(cli):
    traces = seismic(2, 300)
    write_segy("in.sgy", traces)
    cli(
        "compute",
        "in.sgy",
        "out",
        "--attribute",
        ",".join(BED),
        "--velocity",
        3000,
        "--source-wavelet",
        "30Hz",
    )
    for name, values, scale in zip(
        BED, fit(traces, source_wavelet=30), (1500, 1, 1, 1), strict=True
    ):
        assert_same(read_segy(f"out/{name}.sgy"), scale * values)


@pytest.mark.parametrize("depth", [[], ["--depth", "m"]])
def test_a_saved_wavelet_serves_the_command_python_and_the_plugin(cli, tmp_path, depth):
    traces = seismic(30, 300)
    write_segy("in.sgy", traces)
    assert "peaks at" in cli("wavelet", "in.sgy", "w.wvlt", *depth)
    expected = fit(traces, source_wavelet=isofreq.estimate_wavelet(traces, DT))[0]
    assert_same(fit(traces, source_wavelet="w.wvlt")[0], expected, 1e-3)
    for source in ("w.wvlt", "estimate"):
        job = "--attribute", "bed-thickness", "--source-wavelet", source, "--overwrite"
        cli("compute", "in.sgy", "out", *job, *depth)
        assert_same(read_segy("out/bed-thickness.sgy"), 1000 * expected, 1e-3)
    values, survey = {"Wavelet file": "w.wvlt"}, {"SurveyDiskLocation": str(tmp_path)}
    axis = {"depth": True, "z_step": 4.0} if depth else {}
    with Host(FOLDER / "attributes/bed.py", values, extra=survey, **axis) as host:
        assert_same(host.run(traces)[0], 1000 * expected, 1e-3)
        assert f"w.wvlt is read at 4 {'m or ft' if depth else 'ms'}," in host.log[0]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"source_wavelet": [0, 0, 0]}, "all zeros"),
        ({"source_wavelet": [0, np.nan, 0]}, "sample 1 is undefined"),
        ({"source_wavelet": 200}, "below Nyquist"),
        ({"anchor": "bottom"}, "use one of middle, top, base"),
        ({"least_confidence": 30}, "use 0 to 1"),
        ({"attributes": "bed-confidence", "least_confidence": 0.3}, "least_confidence"),
        ({"thickest": 0.008}, "must span 3 or more"),
        ({"attributes": "c80", "source_wavelet": 30}, "c80 takes no source wavelet"),
    ],
)
def test_bad_input_is_named(settings, message):
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.compute(seismic(100), DT, **{"attributes": BED} | settings)
