"""The law: one cube and one horizon give the same values by line number, however they are labelled,
ordered or stored, and through whichever front end."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
import segyio
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import isofreq
from isofreq.catalog import Job
from isofreq.engine import Engine
from isofreq.engine.grids import around_in
from isofreq.io import volume
from support import DT, assert_same, read_segy, seismic, write_segy

pytestmark = pytest.mark.filterwarnings("ignore::isofreq.InputWarning")

ROWS, COLUMNS, SAMPLES, START = 4, 5, 160, 1.0
# Lopsided: neighbours are alike, and the beds dip and brighten differently along each axis.
_BEDS = seismic(SAMPLES + 20, seed=1)
CUBE = np.array(
    [[(1 + r + c / 3) * _BEDS[r + c // 2 :][:SAMPLES] for c in range(COLUMNS)] for r in range(ROWS)]
)
CUBE = (CUBE + seismic(ROWS, COLUMNS, SAMPLES)).astype(np.float32)
PICKS = 30 + 17 * np.arange(ROWS)[:, None] + 3 * np.arange(COLUMNS) ** 2
"""In samples."""
NAMES = ["coherence", "peak-amplitude"]
JOB = {"attributes": NAMES, "stepout": (1, 2), "band": "auto"}
FLAGS = ["--attribute", ",".join(NAMES), "--stepout", "1,2", "--band", "auto"]


@pytest.fixture(scope="module")
def truth():
    """From the engine alone: (attribute, inline, crossline, sample)."""
    job = Job.build(dt=DT, **JOB | {"band": isofreq.estimate_band(CUBE, DT)})
    around = around_in((ROWS, COLUMNS), job.stepout)
    layers = Engine(job).run(CUBE.reshape(-1, SAMPLES), round(START / DT), around=around)
    return layers.reshape(len(NAMES), *CUBE.shape)


def on_horizon(truth):
    return np.take_along_axis(truth, PICKS[None, ..., None], axis=-1)[..., 0]


numberings = st.tuples(st.sampled_from([0, -2, 7, 1200]), st.sampled_from([1, 2, 5]))
spellings = st.sampled_from(
    [("inline", "crossline", "time"), ("iline", "xline", "twt"), ("IL", "XL", "samples")]
)
units = st.sampled_from(
    [(1, {}), (1000, {}), (1, {"units": "s"}), (1000, {"unitsV1": {"time": "ms"}})]
)


def labelled(inlines, crosslines, names=("inline", "crossline", "time"), unit=(1, {})):
    """The cube and its horizon."""
    times = names[2], unit[0] * (START + DT * np.arange(SAMPLES)), unit[1]
    lines = {names[0]: inlines, names[1]: crosslines}
    cube = xr.DataArray(CUBE, lines | {names[2]: times}, names, "cube")
    return cube, xr.DataArray(START + DT * PICKS, lines, names[:2])


def shuffled(array, rng, dims):
    array = array.isel({dim: rng.permutation(array.sizes[dim]) for dim in dims})
    return array.transpose(*rng.permutation(array.dims).tolist())


@settings(max_examples=12)
@given(numberings, numberings, spellings, units, st.integers(0, 99))
def test_every_form_and_front_end_gives_the_same(
    truth, cli, monkeypatch, down, across, names, unit, seed
):
    monkeypatch.setattr(volume, "CHUNK_SAMPLES", 7 * SAMPLES)
    rng = np.random.default_rng(seed)
    inlines, crosslines = (a + b * np.arange(n) for (a, b), n in ((down, ROWS), (across, COLUMNS)))
    cube, horizon = labelled(inlines, crosslines, names, unit)
    cube, horizon = shuffled(cube, rng, names[:2]), shuffled(horizon, rng, names[:2])
    order = rng.permutation(ROWS * COLUMNS)
    row, column = np.divmod(order, COLUMNS)
    fields = {189: inlines[row], 193: crosslines[column], 109: 1000 * START}
    write_segy("in.sgy", CUBE[row, column], fields=fields)
    np.savetxt(
        "top.dat", np.c_[inlines[row], crosslines[column], 1000 + 4 * PICKS[row, column]], "%d"
    )
    isofreq.write_segy(cube, "written.sgy", overwrite=True)

    chunked = cube.chunk({dim: int(rng.integers(1, 4)) for dim in names[:2]} | {names[2]: 90})
    listed = cube.stack(trace=names[:2]).isel(trace=order)
    files = "in.sgy", isofreq.open_segy("written.sgy"), isofreq.read_segy("in.sgy")
    for source in (cube, chunked, xr.Dataset({"data": cube}), listed, *files):
        found = isofreq.compute(source, workers=int(rng.integers(1, 3)), **JOB)
        maps = isofreq.slices(source, horizon=[horizon, "top.dat"][rng.integers(2)], **JOB)
        for name, expected in zip(NAMES, truth, strict=True):
            one = found[name].unstack()
            own = [
                d
                for role in zip(names, ("inline", "crossline", "time"), strict=True)
                for d in dict.fromkeys(role)
                if d in one.dims
            ]
            one = one.sel({own[0]: inlines, own[1]: crosslines}).transpose(*own)
            assert_same(one.compute(scheduler="sync"), expected)
        picked = maps.sel(inline=inlines, crossline=crosslines).to_dataarray()
        assert_same(picked, on_horizon(truth))

    cli("compute", "in.sgy", "out", *FLAGS, "--overwrite", "--workers", 2)
    for name, expected in zip(NAMES, truth, strict=True):
        assert_same(read_segy(f"out/{name}.sgy"), expected[row, column])
    isofreq.write_table(maps, "python.dat", overwrite=True)
    rows = np.loadtxt("python.dat")
    np.testing.assert_array_equal(
        rows[:, 2:4].T, np.reshape(np.meshgrid(inlines, crosslines, indexing="ij"), (2, -1))
    )
    assert_same(rows[:, 5:].T, on_horizon(truth).reshape(2, -1))


def test_the_commands_table_is_pythons(cli):
    cube, horizon = labelled([3, 5, 7, 9], [20, 21, 22, 23, 24])
    place = cube.inline + 0 * cube.crossline, cube.crossline + 0 * cube.inline
    isofreq.write_segy(cube.assign_coords(x=5e5 + 12.5 * place[1], y=6e6 - 25 * place[0]), "in.sgy")
    np.savetxt("top.dat", horizon.to_series().mul(1000).reset_index().values, "%.0f")
    job = (
        "--attribute",
        "amplitude,bed-thickness",
        "--anchor",
        "top",
        "--source-wavelet",
        "estimate",
    )
    cli("slice", "in.sgy", "out", "--horizon", "top.dat", *job)
    names = ["amplitude", "bed-thickness"]
    maps = isofreq.slices(
        "in.sgy", horizon=horizon, attributes=names, anchor="top", source_wavelet="estimate"
    )
    isofreq.write_table(maps.transpose("crossline", ...), "python.dat")
    assert Path("python.dat").read_text() == Path("out/along-top.dat").read_text()
    assert np.loadtxt("python.dat")[7, :5].tolist() == [500_275, 5_999_875, 5, 22, 1236]
    with pytest.raises(isofreq.InputError, match="overwrite=True"):
        isofreq.write_table(maps, "python.dat")


def test_a_bare_horizon_lies_as_the_cube_does_and_keeps_its_mask(truth):
    cube, _ = labelled([40, 30, 20, 10], [1, 2, 3, 4, 5])
    z = np.ma.masked_array(START + DT * PICKS, PICKS[1, 3] == PICKS)
    expected = np.where(z.mask, np.nan, on_horizon(truth))[:, ::-1]
    assert_same(isofreq.slices(cube, horizon=z, **JOB).to_dataarray(), expected)
    turned = cube.transpose("crossline", "time", "inline")
    assert_same(isofreq.slices(turned, horizon=z.T, **JOB).to_dataarray(), expected)
    assert_same(
        isofreq.slices(CUBE, dt=DT, t0=START, horizon=z, **JOB).to_dataarray(), expected[:, ::-1]
    )


def test_a_horizon_is_placed_by_its_unit_its_places_or_the_cubes_own_axes(truth):
    cube, horizon = labelled([1, 2, 3, 4], [1, 2, 3, 4, 5], ("north", "east", "time"))
    expected = on_horizon(truth)
    in_ms = (1000 * horizon).assign_attrs(units="ms").isel(north=[3, 1, 0, 2]).T
    assert_same(isofreq.slices(cube, horizon=in_ms, **JOB).to_dataarray(), expected)

    x, y = xr.broadcast(100.0 + 25 * cube.east + 5 * cube.north, 900.0 - 25 * cube.north)
    points = {"x": ("pick", x.values.ravel()), "y": ("pick", y.values.ravel())}
    scattered = xr.DataArray(horizon.T.values.ravel(), points, "pick")
    found = isofreq.slices(cube.assign_coords(x=x, y=y), horizon=scattered, **JOB)
    assert_same(found.to_dataarray(), expected)
    for wrong, said in (
        (1000 * horizon, "give it in seconds"),
        (horizon.assign_attrs(units="m"), "is in m and the data are in ms"),
        (horizon.rename(north="up")[:3], "give one z to a trace"),
    ):
        with pytest.raises(isofreq.InputError, match=said):
            isofreq.slices(cube, horizon=wrong)


def test_what_is_estimated_follows_the_coordinates(tmp_path):
    cube, _ = labelled([9, 7, 5, 3], [1, 2, 3, 4, 5], unit=(1000, {}))
    turned, path = cube.transpose("time", "crossline", "inline"), tmp_path / "in.sgy"
    isofreq.write_segy(cube, path)
    plain = isofreq.estimate_balance(CUBE, DT, t0=START)
    assert plain.times[[0, -1]] == pytest.approx([START, START + DT * (SAMPLES - 1)])
    for source in (turned, turned.chunk(inline=1), path):
        balance = isofreq.estimate_balance(source)
        assert_same(balance.times, plain.times)
        assert_same(balance.power, plain.power)
        assert isofreq.estimate_band(source) == isofreq.estimate_band(CUBE, DT)
        assert_same(isofreq.estimate_wavelet(source), isofreq.estimate_wavelet(CUBE, DT))
    trace = cube.sel(inline=5, crossline=2)
    atoms = isofreq.find_atoms(trace).table["time"]
    assert_same(atoms, START + isofreq.find_atoms(CUBE[2, 1], DT).table["time"])
    assert isofreq.wigner_ville(trace).times[0] == START
    assert isofreq.decompose(cube, t0=0, frequencies=30).times[0] == 0


def test_the_same_traces_stand_for_a_large_volume_however_it_is_stored(tmp_path):
    rng = np.random.default_rng(0)
    traces = seismic(30, 40, 64) + np.cos(np.arange(40)[:, None] / 14 * np.arange(64))
    cube = xr.DataArray(
        traces, {"iline": range(30), "xline": range(5, 85, 2)}, ("iline", "xline", "t")
    )
    cube[4:9, 11:30] = np.nan
    kept = rng.permutation(np.flatnonzero(cube.notnull().any("t")))
    row, column = np.divmod(kept, 40)
    path = write_segy(
        tmp_path / "in.sgy", traces[row, column], fields={189: row, 193: 5 + 2 * column}
    )
    expected = isofreq.estimate_wavelet(cube, DT)
    for source in (path, shuffled(cube, rng, ["iline", "xline"])):
        assert_same(isofreq.estimate_wavelet(source, DT), expected)


def axis(name, step, attrs=None, count=SAMPLES):
    return xr.DataArray(CUBE[0], {name: (name, step * np.arange(count), attrs)}, ("cdp", name))


@pytest.mark.parametrize(
    ("line", "dt", "true"),
    [
        (axis("twt", 0.05), 5e-5, 5e-5),
        (axis("time", 0.05), 0.05, 0.05),
        (axis("time", 0.05, {"unitsV1": {"time": "ms"}}), None, 5e-5),
        (axis("time", 250, {"unitsV1": {"time": "µs"}}), None, 2.5e-4),
        (axis("samples", 1), 0.002, 0.002),
        (axis("samples", 1.0).assign_attrs(seisnc=json.dumps({"sample_rate": 1})), None, 0.001),
        (axis("depth", 5, {"unitsV1": {"length": "ft"}}), None, 0.005),
    ],
)
def test_what_is_stated_settles_the_unit(line, dt, true):
    assert isofreq.decompose(line, dt, "cwt", frequencies=0.1 / true).dt == true
    maps = isofreq.slices(line, dt=dt, time=9 * true, attributes="input")
    assert_same(maps["input"].values[0], CUBE[0, :, 9])


@pytest.mark.parametrize(
    ("traces", "said"),
    [
        (axis("twt", 0.05), "steps of 0.05, which may be s or ms: give dt="),
        (axis("samples", 1), "may be samples or ms"),
        (axis("time", -DT), "must ascend evenly"),
        (axis("time", DT).rename(cdp="twt"), "which of the axes twt, time"),
        (axis("x", 25).rename(cdp="level"), "which of the axes level, x"),
        (xr.Dataset({"near": axis("time", DT), "far": axis("time", DT)}), "holds near, far: pick"),
        (
            axis("time", DT).rename(cdp="xl").assign_coords(xl=np.arange(5) / 2),
            "whole line numbers",
        ),
        (axis("time", DT).assign_coords(cdp=[1, 1, 2, 2, 3]), "several traces to a position"),
    ],
)
def test_what_is_ambiguous_is_refused_by_name(traces, said):
    with pytest.raises(isofreq.InputError, match=said):
        isofreq.compute(traces, attributes="coherence", stepout=1)


def test_a_step_out_wider_than_an_axis_of_a_dask_array():
    cube, _ = labelled([1, 2, 3, 4], [1, 2, 3, 4, 5])
    lazy, held = (
        isofreq.compute(each.isel(inline=[0, 1]), attributes="c80", stepout=(3, 1))["c80"]
        for each in (cube.chunk(inline=1, crossline=2), cube)
    )
    assert_same(lazy, held)


@pytest.mark.parametrize("interval", [4000, 1000])
def test_segysak_opens_the_same_cube(tmp_path, interval):
    row, column = np.divmod(np.arange(ROWS * COLUMNS), COLUMNS)
    fields = {189: 120 - 2 * row, 193: 100 + column, 109: 1000}
    path = write_segy(tmp_path / "in.sgy", CUBE, dt=interval, fields=fields)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        lines, places = {"iline": 189, "xline": 193}, {"cdp_x": 181, "cdp_y": 185}
        opened = xr.open_dataset(
            path, engine="sgy_engine", dim_byte_fields=lines, extra_byte_fields=places
        )
    expected = isofreq.slices(path, time=1.1, **JOB)
    for source in (opened, opened.chunk(iline=3)):
        xr.testing.assert_allclose(isofreq.slices(source, time=1.1, **JOB), expected, 1e-4)
        out = isofreq.compute(source, **JOB)["coherence"]
        isofreq.write_segy(out, tmp_path / "out.sgy", overwrite=True)
        stored = isofreq.slices(tmp_path / "out.sgy", time=1.1, attributes="input")
        xr.testing.assert_allclose(stored["input"], expected["coherence"], 1e-4)
    with segyio.open(tmp_path / "out.sgy") as file:
        assert sorted(file.ilines) == [114, 116, 118, 120]
        assert file.samples[:2].tolist() == [1000, 1000 + interval / 1000]


def coherence(cli, inlines, crosslines, traces=CUBE):
    """By the command, by Python on the file and by Python on what it reads, which must agree."""
    fields = {189: np.ravel(inlines), 193: np.ravel(crosslines)}
    write_segy("in.sgy", traces.reshape(-1, SAMPLES), fields=fields)
    said = cli("slice", "in.sgy", "out", "--time", 300, "--attribute", "coherence", "--stepout", 1)
    rows = np.loadtxt("out/at-300ms.dat")
    cube = isofreq.compute(isofreq.read_segy("in.sgy"), attributes="coherence", stepout=1)
    where = {"inline": xr.DataArray(rows[:, 2]), "crossline": xr.DataArray(rows[:, 3])}
    found = np.where(rows[:, 5] == 1e30, np.nan, rows[:, 5])
    assert_same(cube["coherence"].isel(time=75).sel(where), found)
    return found, said


PLAIN = isofreq.compute(CUBE, DT, attributes="coherence", stepout=1)["coherence"][..., 75]
ROW, COLUMN = np.indices((ROWS, COLUMNS))


def test_a_stray_trace_takes_no_neighbours_from_the_others(cli):
    traces = np.vstack([CUBE.reshape(-1, SAMPLES), CUBE[0, :1]])
    found, said = coherence(cli, [*(10 + 2 * ROW).flat, 13], [*(4 + 2 * COLUMN).flat, 6], traces)
    assert_same(found[:-1], PLAIN.ravel())
    assert "inlines go in steps of 2, except for 13" in said


def test_a_live_trace_at_zero_is_kept_and_padding_is_not(cli):
    traces = np.vstack([0 * CUBE[0, :2], CUBE.reshape(-1, SAMPLES)])
    found, _ = coherence(cli, [0, 0, *ROW.flat], [0, 0, *COLUMN.flat], traces)
    assert_same(found, PLAIN.ravel())
