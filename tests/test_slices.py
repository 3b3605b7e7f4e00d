"""A slice has the values that the full sections have there."""

from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq.engine import Engine
from isofreq.plotting.blends import DEFAULT_CLIP
from support import DT, assert_same, seismic, shared, tone, write_segy

CUBE = seismic(3, 4, 400)
TIMES = 4.0 * np.arange(400)


def table():
    (path,) = Path("out").glob("*.dat")
    rows = np.loadtxt(path, ndmin=2)
    return np.where(rows == 1e30, np.nan, rows)


def at(section, z, times=TIMES):
    return np.array([np.interp(each, times, trace) for each, trace in zip(z, section, strict=True)])


def section(traces=CUBE, method="stft", name="c80", **settings):
    return isofreq.compute(traces, DT, method, attributes=name, **settings)[name].reshape(
        -1, traces.shape[-1]
    )


def write_horizon(z):
    rows = [f"{10 + n // 4} {100 + n % 4} {each}" for n, each in enumerate(z)]
    Path("top.txt").write_text("\n".join(rows))


@pytest.mark.parametrize("method", ["stft", "ssst", "deconvolutive", "matching-pursuit"])
def test_a_horizon_with_an_offset_on_delayed_traces(cli, method):
    delays, z = 8 * np.arange(12), np.linspace(100, 1600, 12)
    write_segy("in.sgy", CUBE, fields={109: delays})
    write_horizon(z)
    cli(
        "slice",
        "in.sgy",
        "out",
        "--horizon",
        "top.txt",
        "--offset",
        -10,
        "--attribute",
        "c80",
        "--method",
        method,
    )
    assert_same(
        table()[:, 5],
        at(section(method=method, t0=delays.reshape(3, 4) / 1000), z - 10 - delays),
        1e-4,
    )
    assert_same(table()[5, :5], [500_012.5, 6_000_025, 11, 101, z[5] - 10], 1e-9)
    assert Path("out/along-top-10ms-c80.png").exists()


def test_a_time_slice_computes_only_the_samples_it_needs(cli, monkeypatch):
    write_segy("in.sgy", CUBE)
    expected, run, shapes = section()[:, 150], Engine.run, []
    monkeypatch.setattr(Engine, "run", lambda *a: shapes.append(run(*a).shape) or run(*a))
    cli("slice", "in.sgy", "out", "--time", 600, "--attribute", "c80")
    assert_same(table()[:, 5], expected)
    assert shapes == [(1, 12, 2)]


def test_a_window_is_averaged_and_a_pick_can_snap(cli):
    write_segy("in.sgy", CUBE)
    cli("slice", "in.sgy", "out", "--time", 601, "--snap", "--average", 24, "--attribute", "c80")
    assert_same(table()[:, 5], section()[:, 147:154].mean(axis=1))


@pytest.mark.parametrize(("time", "sample"), [(0.601, 150), (0.603, 151)])
def test_a_pick_snaps_to_the_nearest_sample(time, sample):
    maps = isofreq.slices(CUBE, dt=DT, time=time, snap=True, attributes="input")
    assert_same(maps["input"], CUBE[..., sample])


@pytest.mark.parametrize("flags", ["--attribute c80", "--components"])
def test_the_picture_shows_the_tables_values_at_their_lines(cli, monkeypatch, flags):
    figures = []
    monkeypatch.setattr("isofreq.plotting.save", lambda figure, path: figures.append(figure))
    write_segy("in.sgy", CUBE)
    Path("out").mkdir()
    cli("slice", "in.sgy", "out", "--time", 600, *flags.split())
    rows, (image,) = table(), figures[0].axes[0].images
    assert list(image.get_extent()) == [99.5, 103.5, 9.5, 12.5]
    shown = image.get_array()[rows[:, 2].astype(int) - 10, rows[:, 3].astype(int) - 100]
    if "c80" in flags:
        assert_same(shown, rows[:, 5])
    else:  # Red, green and blue span the three components, from percentile to percentile.
        low, high = np.percentile(rows[:, -3:], [100 - DEFAULT_CLIP, DEFAULT_CLIP], axis=0)
        assert_same(shown[:, :3], ((rows[:, -3:] - low) / (high - low)).clip(0, 1), 1e-4)


@pytest.mark.parametrize("statistic", ["rms", "max"])
def test_a_windows_strength_does_not_depend_on_where_it_lies_between_samples(statistic):
    traces, top = np.tile(tone(40, 400), (9, 1)), 0.6 + 0.0005 * np.arange(9)
    window = {"below": 0.396, "statistic": statistic}  # Sixteen whole periods.
    found = isofreq.slices(traces, dt=DT, horizon=top, attributes="input", **window)["input"]
    assert_same(found.squeeze(), 0.5**0.5 if statistic == "rms" else traces[0, 150:250].max())


def test_the_maximum_sees_no_sample_outside_its_window():
    ramps = np.array([TIMES, -TIMES])
    window = {"above": 0.004, "below": 0.008, "statistic": "max"}
    found = isofreq.slices(ramps, dt=DT, time=0.601, attributes="input", **window)["input"]
    assert_same(found.squeeze(), [609, -597])


@pytest.mark.parametrize(
    ("spike", "where"),
    [
        (0, {"time": 0.002, "above": 0.008, "below": 0.008}),
        (49, {"time": 0.194, "above": 0.008, "below": 0.008}),
        (27, {"time": 0.101, "base": 0.1085}),
        (23, {"time": 0.101, "above": 0.010}),
    ],
)
def test_the_maximum_sees_every_sample_inside_its_window(spike, where):
    traces = np.eye(50)[[spike, spike]]
    found = isofreq.slices(traces, dt=DT, attributes="input", statistic="max", **where)["input"]
    assert_same(found.squeeze(), [1, 1])


def test_a_window_over_doubtful_beds_is_pointed_out(cli):
    write_segy("in.sgy", CUBE)
    job = "slice", "in.sgy", "out", "--overwrite", "--time", 600, "--attribute", "bed-thickness"
    assert "doubtful" in cli(*job, "--average", 24, "--statistic", "max")
    assert "doubtful" not in cli(*job, "--average", 24, "--least-confidence", 0.5)
    assert "doubtful" not in cli(*job)


def test_a_window_shorter_than_a_sample_is_pointed_out(cli):
    write_segy("in.sgy", CUBE)
    job = "slice", "in.sgy", "out", "--overwrite", "--time", 600, "--average"
    assert "holds one value only" in cli(*job, 6)
    assert "holds one value only" not in cli(*job, 8)


@pytest.mark.parametrize(("time", "sample"), [(0.601, 150), (0.603, 151)])
def test_a_bed_between_two_samples_is_the_nearer_ones_fit(time, sample):
    traces, names = seismic(200, 300), ["bed-thickness", "bed-top", "bed-confidence"]
    job = {"attributes": names, "source_wavelet": 30, "least_confidence": 0.1}
    whole, maps = (
        isofreq.compute(traces, DT, **job),
        isofreq.slices(traces, dt=DT, time=time, **job),
    )
    assert np.diff(np.isnan(whole["bed-top"][:, 150:152])).any()
    for name in names:
        assert_same(maps[name].squeeze(), whole[name][:, sample])


def test_phase_is_interpolated_round_the_circle(cli):
    write_segy("in.sgy", tone(30, 400, phase=0)[None])
    cli("slice", "in.sgy", "out", "--time", 418, "--attribute", "phase", "--frequency", 30)
    assert table()[0, 5] == pytest.approx(360 * 30 * 0.418 % 360 - 360, abs=0.5)


def test_picks_off_the_traces_are_undefined_and_absent_ones_left_out(cli):
    write_segy("in.sgy", CUBE)
    write_horizon([0, 1596, 1600, "nan", 500])
    cli("slice", "in.sgy", "out", "--horizon", "top.txt", "--attribute", "c80")
    assert_same(table()[:, 5], [section()[0, 0], section()[1, -1], np.nan, section()[4, 125]])


@pytest.mark.parametrize(
    ("z", "said", "cure"),
    [(0.6, "may be seconds", ["--z-unit", "s"]), (-600, "misses the traces", ["--negate"])],
)
def test_z_in_another_unit_or_sign_is_refused_until_told(cli, refusal, z, said, cure):
    write_segy("in.sgy", CUBE)
    write_horizon([z] * 12)
    job = "slice", "in.sgy", "out", "--horizon", "top.txt", "--attribute", "c80"
    assert said in refusal(*job)
    cli(*job, *cure)
    assert_same(table()[:, 5], section()[:, 150])


def test_the_table_is_itself_a_horizon(cli):
    write_segy("in.sgy", CUBE)
    cli("slice", "in.sgy", "first", "--time", 602, "--attribute", "c80")
    cli("slice", "in.sgy", "out", "--horizon", "first/at-602ms.dat", "--attribute", "c80")
    assert_same(table()[:, 5], section()[:, 150:152].mean(axis=1))


def test_gathers_have_no_map(refusal):
    assert "several traces to a position" in refusal(
        "slice", shared("data/segy/small-ps.sgy"), "out", "--time", 8
    )


def test_fs4_on_f3_inline_362(cli, real_lines):
    traces, horizon = real_lines["f3"], shared("data/F3_Demo_0_FS4.dat")
    write_segy("in.sgy", traces, fields={189: 362, 193: 300 + np.arange(951)})
    cli(
        "slice",
        "in.sgy",
        "out",
        "--horizon",
        horizon,
        "--method",
        "ssst",
        "--attribute",
        "peak-amplitude",
    )
    picks = np.loadtxt(horizon)
    picks = picks[(picks[:, 2] == 362) & (picks[:, 3] <= 1250)]
    full = section(traces[picks[:, 3].astype(int) - 300], "ssst", "peak-amplitude")
    assert len(picks) > 100
    assert_same(table()[:, 5], at(full, picks[:, 4], 4.0 * np.arange(463)))


def test_the_penobscot_seabed(cli, real_lines):
    grid, line = shared("data/Penobscot_Seabed.txt"), shared("data/penobscot_xl1155.sgy")
    cli(
        "slice",
        line,
        "out",
        "--horizon",
        grid,
        "--grid",
        "1000,1000",
        "--z-unit",
        "samples",
        "--attribute",
        "c80",
    )
    indices = np.loadtxt(grid)[:, 155]
    picked = ~np.isnan(indices)
    assert picked.sum() > 100
    assert_same(
        table()[:, 5],
        at(section(real_lines["penobscot"][picked]), indices[picked], np.arange(1501)),
    )


@pytest.mark.parametrize(
    ("unit", "flags"), [("ft", ["--depth", "m"]), ("m", []), ("ms", ["--depth", "m"])]
)
def test_a_horizon_that_states_another_unit_is_refused(refusal, unit, flags):
    write_segy("in.sgy", CUBE)
    Path("top.txt").write_text(f"Inline,Crossline,Z ({unit})\n10,100,600\n")
    assert f"the horizon is in {unit}" in refusal(
        "slice", "in.sgy", "out", "--horizon", "top.txt", *flags
    )


def test_unnumbered_padding_traces_are_left_out(cli):
    numbered = np.arange(12) < 9
    write_segy("in.sgy", CUBE, fields={189: 10 * numbered, 193: np.arange(100, 112) * numbered})
    cli("slice", "in.sgy", "out", "--time", 600, "--attribute", "c80")
    assert_same(table()[:, 5], section()[:9, 150])
