"""With a step-out: less noise, sharp faults, and the same answer however it is asked for."""

from pathlib import Path

import dask.array as da
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import isofreq
from isofreq import synthetics
from isofreq.catalog import METHODS
from isofreq.io import volume
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving.scripts import FOLDER
from support import DT, assert_same, misfit, read_segy, seismic, shared, write_segy

THREE, PURSUIT = [15, 30, 45], "matching-pursuit"
CUBE = synthetics.earth_like((4, 5), dip=(0.001, -0.002), throw=0.012, noise=0.3).traces.astype(
    "f4"
)
DIPS = [(0, 0), (0.001, 0.002), (0.002, -0.002)]
JOBS = [("stft", "c80"), (PURSUIT, "peak-amplitude"), ("stft", "coherence"), ("stft", "absorption")]


def amplitude(traces, method="stft", dt=DT, **others):
    return isofreq.decompose(traces, dt, method, **{"frequencies": THREE} | others).amplitude


def computed(traces, method, name, **others):
    return isofreq.compute(traces, DT, method, attributes=name, **{"stepout": 1} | others)[name]


@pytest.mark.parametrize("method", METHODS)
def test_identical_neighbours_give_the_single_trace_result(method):
    cube = np.tile(seismic(300), (3, 3, 1))
    assert_same(amplitude(cube, method, stepout=(1, 1)), amplitude(cube, method))


@pytest.mark.parametrize("name", ["absorption", "bed-thickness", "residual"])
def test_so_they_do_for_what_reads_the_trace(name):
    cube = np.tile(seismic(300), (3, 3, 1))
    assert_same(computed(cube, PURSUIT, name), computed(cube, PURSUIT, name, stepout=None))


@pytest.mark.parametrize("dip", DIPS)
@pytest.mark.parametrize("dt", [0.002, 0.004])
def test_noise_falls_and_nothing_is_mixed_across_a_fault(dt, dip):
    model = synthetics.earth_like((7, 12), dt=dt, dip=dip, throw=0.012, noise=0.5, seed=5)
    truth, inner = amplitude(model.truth["clean"], dt=dt), np.s_[1:-1, 1:-1]
    alone, helped = (amplitude(model.traces, dt=dt, stepout=n)[inner] for n in (None, (1, 1)))
    assert misfit(alone, truth[inner]) > 1.8 * misfit(helped, truth[inner])
    beside = np.s_[:, 5:7, :, 25:-25]
    assert_same(amplitude(model.truth["clean"], dt=dt, stepout=1)[beside], truth[beside], 0.03)


@pytest.mark.parametrize("dip", DIPS)
def test_coherence_follows_the_dip_and_falls_at_the_fault(dip):
    model = synthetics.earth_like((7, 12), dip=dip, throw=0.012, noise=0.1, seed=5)
    band = computed(model.traces, "stft", "coherence")
    voices = computed(model.traces, "stft", "coherence", frequencies=[20, 30, 45])
    for found in (band, *np.moveaxis(voices, 2, 0)):
        assert 0 < found.min() < found.max() <= 1
        away, beside = found[1:-1, 1:4, 20:-20], found[1:-1, 5:7, 20:-20]
        assert np.percentile(away, 5) > 0.9
        assert 1 - beside.mean() > 3 * (1 - away.mean())


@given(
    phases=st.lists(st.floats(0, 6.28), min_size=3, max_size=3, unique=True),
    frequency=st.floats(20, 60),
)
def test_coherence_is_the_first_eigenvalue_of_the_analytic_covariance(phases, frequency):
    sizes, times = np.array([1.0, 0.7, 1.3]), DT * np.arange(200)
    line = sizes[:, None] * np.cos(2 * np.pi * frequency * times + np.array(phases)[:, None])
    covariance = np.outer(sizes, sizes) * np.cos(np.subtract.outer(phases, phases))
    found = computed(line, "stft", "coherence", frequencies=frequency, steepest=1e-5)[1, 0, 100]
    assert found == pytest.approx(np.linalg.eigvalsh(covariance)[-1] / sizes.dot(sizes), abs=0.02)


def test_absorption_scatters_less_from_nine_traces_in_different_rock():
    cube = synthetics.earth_like((12, 12), q=50, noise=0.05).traces
    alone, nine = (computed(cube, "stft", "absorption", stepout=n)[1:-1, 1:-1, 125] for n in (0, 1))
    assert np.nanstd(nine) < np.nanstd(alone) / 2.5
    assert np.median(nine) == pytest.approx(0.02, rel=0.15)


def test_on_the_real_cube_the_pursuit_is_as_repeatable_as_the_stft_and_stays_sharp():
    cube, dt = read_segy(shared("f3/cube.sgy")).reshape(200, 200, -1)[20:36, 140:156], 0.0027

    def repeatability(method, stepout):
        copies = (synthetics.with_noise(cube, 5, seed=seed) for seed in (1, 2))
        pictures = [amplitude(copy, method, dt, stepout=stepout) for copy in copies]
        return np.corrcoef([(each / each.mean(axis=(0, 1))).ravel() for each in pictures])[0, 1]

    assert repeatability(PURSUIT, 1) >= repeatability("stft", None)
    alone, helped = (isofreq.decompose(cube[:6, :6], dt, PURSUIT, stepout=n) for n in (0, 1))
    assert isofreq.renyi_entropy(helped).mean() < isofreq.renyi_entropy(alone).mean() + 0.3


@pytest.mark.parametrize(("method", "name"), JOBS)
def test_a_dead_or_undefined_neighbour_is_left_out_as_a_missing_one_is(method, name):
    for filler in (0, np.nan):
        rimmed = np.pad(CUBE, ((1, 1), (1, 1), (0, 0)), constant_values=filler)
        assert_same(computed(rimmed, method, name)[1:-1, 1:-1], computed(CUBE, method, name))


@pytest.mark.parametrize("frequencies", [None, [30]])
def test_a_trace_with_no_live_neighbour_has_no_coherence(frequencies):
    line = seismic(5, 400)
    line[1] = line[2, :200] = line[4, :200] = 0
    found = computed(line, "stft", "coherence", frequencies=frequencies).reshape(5, -1)
    assert np.isnan(found[:2]).all()
    assert np.isnan(found[3, :150]).all()
    assert np.isfinite(found[2:, 210:]).all()


@settings(max_examples=5)
@given(rows=st.integers(1, 4), columns=st.integers(1, 5), job=st.sampled_from(JOBS))
def test_dask_gives_the_same_however_the_cube_is_cut(rows, columns, job):
    t0 = DT * np.arange(20).reshape(4, 5)
    lazy = computed(da.from_array(CUBE, (rows, columns, 100)), *job, t0=t0)
    assert_same(lazy.compute(scheduler="sync"), computed(CUBE, *job, t0=t0))


@pytest.mark.parametrize(("method", "name"), JOBS)
def test_a_file_in_any_order_with_holes_and_steps(cli, monkeypatch, method, name):
    monkeypatch.setattr(volume, "CHUNK_SAMPLES", 3 * CUBE.shape[-1])
    kept = np.random.default_rng(0).permutation(20)[:16]
    row, column = np.divmod(kept, 5)
    write_segy(
        "in.sgy", CUBE.reshape(20, -1)[kept], fields={189: 10 + 2 * row, 193: 900 - 5 * column}
    )
    holed = np.where(np.isin(np.arange(20), kept).reshape(4, 5, 1), CUBE, 0)
    expected = computed(holed, method, name).reshape(20, -1)[kept]
    job = "--method", method, "--attribute", name, "--stepout", "1,1"
    cli("compute", "in.sgy", "out", *job, "--workers", 1)
    assert_same(read_segy(f"out/{name}.sgy"), expected, 1e-4)
    cli("slice", "in.sgy", "out", *job, "--time", 500)
    assert_same(np.loadtxt("out/at-500ms.dat")[:, 5], expected[:, 125], 1e-4)


def test_workers_give_the_same_bytes(cli, monkeypatch):
    monkeypatch.setattr(volume, "CHUNK_SAMPLES", 3 * CUBE.shape[-1])
    write_segy("in.sgy", CUBE)
    for count in (1, 2):
        cli("compute", "in.sgy", count, "--stepout", "1,2", "--frequency", 30, "--workers", count)
    assert Path("1/amplitude-30hz.sgy").read_bytes() == Path("2/amplitude-30hz.sgy").read_bytes()
    assert_same(
        read_segy("1/amplitude-30hz.sgy"), amplitude(CUBE, stepout=(1, 2))[:, :, 1].reshape(20, -1)
    )


@pytest.mark.parametrize(
    "fields", [{}, {189: 7 + np.arange(5), 193: 3}, {189: 3, 193: 7 + np.arange(5)}]
)
def test_on_a_line_of_any_kind_it_runs_along_the_line(cli, fields):
    write_segy("in.sgy", CUBE[0], fields=fields)
    cli("compute", "in.sgy", "out", "--attribute", "c80", "--stepout", 2)
    assert_same(read_segy("out/c80.sgy"), computed(CUBE[0], "stft", "c80", stepout=2))


@pytest.mark.parametrize(
    ("script", "method", "name", "output"),
    [
        ("neighbours/c80.py", "stft", "c80", 0),
        ("attributes/coherence.py", "stft", "coherence", 0),
        ("attributes/absorption.py", "stft", "absorption", 0),
        ("neighbours/frequencies.py", PURSUIT, "amplitude", 1),
    ],
)
def test_the_plugin_agrees_on_inlines_and_slices_at_the_edges_too(script, method, name, output):
    expected = computed(CUBE, method, name, **{"frequencies": 30} if output else {}).reshape(20, -1)
    with Host(
        FOLDER / script, {"Method": METHODS[method].title} if output else {}, stepout=(1, 1)
    ) as host:
        assert_same(host.run(CUBE, keep=slice(120, 121))[output], expected[:, 120:121], 1e-4)
        assert_same(host.run(CUBE)[output], expected, 1e-4)
        assert host.log == []


@pytest.mark.parametrize("name", ["small-ps.sgy", "shot-gather.sgy"])
def test_gathers_are_refused(refusal, name):
    said = refusal("compute", shared(f"data/segy/{name}"), "out", "--stepout", 1)
    assert "several traces to a position, and a step-out needs one" in said


@pytest.mark.parametrize(
    ("traces", "others", "message"),
    [
        (CUBE, {"stepout": None}, "coherence needs neighbouring traces"),
        (CUBE, {"stepout": -1}, "whole numbers from 0"),
        (CUBE, {"stepout": (1.5, 1)}, "whole numbers from 0"),
        (CUBE, {"stepout": 9}, "too wide"),
        (CUBE[0, 0], {}, "needs a line"),
    ],
)
def test_a_bad_stepout_is_named(traces, others, message):
    with pytest.raises(isofreq.InputError, match=message):
        computed(traces, "stft", "coherence", **others)


@pytest.mark.parametrize("stepout", [(0, 1), (2, 1)])
def test_a_script_tells_the_inline_step_out_from_the_crossline_one(stepout):
    expected = isofreq.compute(CUBE, DT, attributes="coherence", stepout=stepout)["coherence"]
    with Host(FOLDER / "attributes/coherence.py", stepout=stepout) as host:
        assert_same(host.run(CUBE)[0], expected.reshape(20, -1), 1e-4)
