"""A part of a volume has that part of the whole's results. Volumes go out as they came in."""

import os
from pathlib import Path

import numpy as np
import pytest
import segyio
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import isofreq
from isofreq.io.segy.layout import Layout
from support import DT, assert_same, read_segy, seismic, write_segy

pytestmark = pytest.mark.filterwarnings("ignore::isofreq.InputWarning")
CUBE = seismic(5, 6, 200)


def spans(count):
    return st.tuples(st.integers(0, count - 1), st.integers(0, count - 1)).map(sorted)


@settings(max_examples=8)
@given(spans(5), spans(6), spans(200), st.sampled_from(["stft", "matching-pursuit"]))
def test_a_part_has_the_wholes_values_lines_and_times(cli, rows, columns, samples, method):
    write_segy("in.sgy", CUBE, dt=2700, fields={109: 100})
    job = {"attributes": "c80", "stepout": 1, "band": "auto"}
    whole = isofreq.compute("in.sgy", None, method, **job)["c80"]
    expected = whole[tuple(slice(a, b + 1) for a, b in (rows, columns, samples))]
    ms = [100 + 2.7 * samples[0] - 1, 100 + 2.7 * samples[1]]
    part = {"inlines": np.add(rows, 10), "crosslines": np.add(columns, 100), "range": ms}
    flags = [word for name, (a, b) in part.items() for word in (f"--{name}", f"{a},{b}")]
    flags += ["--method", method, "--attribute", "c80", "--stepout", 1, "--band", "auto"]
    cli("compute", "in.sgy", "out", *flags, "--overwrite")
    assert_same(read_segy("out/c80.sgy"), expected.values.reshape(-1, expected.shape[-1]), 1e-4)
    written = isofreq.read_segy("out/c80.sgy")
    assert_same(written.time, expected.time)
    for name in ("inline", "crossline", "x", "y"):
        assert {*written[name].values.flat} == {*expected[name].values.flat}

    opened = isofreq.open_segy("in.sgy", **part | {"range": np.divide(ms, 1000)})
    assert_same(
        isofreq.compute(opened, None, method, **job)["c80"].squeeze(), expected.squeeze(), 1e-4
    )
    where = {"time": float(expected.time[0]), "above": 0.02}
    maps, all_maps = (isofreq.slices(each, method, **where, **job) for each in (opened, "in.sgy"))
    assert_same(maps.c80, all_maps.c80.sel(inline=maps.inline, crossline=maps.crossline), 1e-4)


def test_a_part_of_a_sorted_cube_reads_little_else(tmp_path, monkeypatch):
    cube = np.tile(seismic(12, 20), (200, 1, 1)) * np.arange(1, 201)[:, None, None]
    isofreq.write_segy(cube, tmp_path / "in.sgy", dt=DT)
    read, records = [], Layout.records
    monkeypatch.setattr(Layout, "records", lambda *a: read.append(a[3] - a[2]) or records(*a))
    part = isofreq.open_segy(tmp_path / "in.sgy", inlines=(150, 151))
    found = isofreq.compute(part, attributes="amplitude", frequencies=30, stepout=1)["amplitude"]
    assert sum(read) < 0.4 * 200 * 12
    assert found.inline.values.tolist() == [150, 151]
    whole = isofreq.compute(cube, DT, attributes="amplitude", frequencies=30, stepout=1)
    assert_same(found, whole["amplitude"][149:151])


def test_every_command_takes_a_part(cli, refusal):
    write_segy("in.sgy", CUBE)
    part = "--inlines", "11,12", "--crosslines", "101,104", "--range", "200,600"
    inside = CUBE[1:3, 1:5, 50:151]
    told = cli("info", "in.sgy", *part)
    assert all(fact in told for fact in ("11 to 12 (2)", "8 of 8", "101 at 4 ms, 200 to 600 ms"))
    cli("wavelet", "in.sgy", "w.txt", *part)
    assert_same(np.loadtxt("w.txt")[:, 1], isofreq.estimate_wavelet(inside, DT))
    cli("balance", "in.sgy", "b", *part)
    assert_same(isofreq.load_balance("b").power, isofreq.estimate_balance(inside, DT, t0=0.2).power)
    cli("slice", "in.sgy", "out", "--time", 400, "--attribute", "input", *part)
    assert_same(np.loadtxt("out/at-400ms.dat")[:, 5], inside[..., 50].ravel())
    figure = isofreq.plot(
        isofreq.open_segy("in.sgy", crosslines=(101, 104)), inline=11, attributes="input"
    )
    assert_same(figure.axes[0].images[0].get_array(), CUBE[1, 1:5].T)
    assert "no inline 1 to 3: in.sgy has 10 to 14" in refusal("info", "in.sgy", "--inlines", "1,3")
    assert "holds no sample" in refusal("info", "in.sgy", "--range", "900,1000")
    assert "misses the traces" in refusal("slice", "in.sgy", "x", "--time", 700, *part)


@pytest.mark.parametrize("statistic", ["mean", "rms", "max"])
def test_the_window_between_two_horizons(cli, statistic):
    write_segy("in.sgy", CUBE)
    row, column = np.indices((5, 6)).reshape(2, -1)
    top, base = 20 + 7 * row + column, 50 + 30 * column
    for name, z in (("top.dat", top), ("base.dat", base)):
        np.savetxt(name, np.c_[10 + row, 100 + column, 4 * z], "%d")
    of = {"mean": np.mean, "rms": lambda x: np.sqrt(np.mean(x**2)), "max": np.max}[statistic]
    traces = CUBE.reshape(30, -1)
    expected = [of(x[a - 2 : b + 2]) for x, a, b in zip(traces, top, base, strict=True) if a <= b]
    window = "--above", 8, "--below", 4, "--statistic", statistic, "--attribute", "input"
    cli("slice", "in.sgy", "out", "--horizon", "top.dat", "--base", "base.dat", *window)
    assert_same(np.loadtxt(next(Path("out").glob("*.dat")))[:, 5], np.array(expected))


def test_a_computed_volume_is_sliced_and_drawn_as_what_it_is(cli):
    write_segy("in.sgy", CUBE)
    cli("compute", "in.sgy", "out", "--attribute", "phase,bed-thickness", "--frequency", 50)
    direct = isofreq.slices("in.sgy", time=0.402, attributes="phase", frequencies=50)
    stored = isofreq.slices("out/phase-50hz.sgy", time=0.402, attributes="input")
    assert_same(stored["input"], direct.phase[0])
    image = isofreq.plot("out/bed-thickness.sgy", attributes="input").axes[0].images[0]
    assert (image.axes.get_title(), image.colorbar.ax.get_ylabel()) == ("Bed thickness", "ms")


def test_python_writes_the_commands_file(cli):
    kept = np.arange(30) % 7 != 3
    row, column = np.indices((5, 6)).reshape(2, -1)[:, kept]
    fields = {189: 10 + row, 193: 100 + column, 181: 900 + 25 * row, 185: 70 + column, 109: 300}
    write_segy("in.sgy", CUBE.reshape(30, -1)[kept], fields=fields)
    cli("compute", "in.sgy", "out", "--attribute", "bed-thickness")
    cube = isofreq.read_segy("in.sgy")
    isofreq.write_segy(
        isofreq.compute(cube, attributes="bed-thickness")["bed-thickness"], "own.sgy"
    )
    (streamed,) = isofreq.save_volumes(cube.chunk(inline=2), "lazy", attributes="bed-thickness")
    for path in ("own.sgy", streamed):
        assert_same(read_segy(path), read_segy("out/bed-thickness.sgy"))
        xr.testing.assert_allclose(
            isofreq.read_segy(path), isofreq.read_segy("out/bed-thickness.sgy")
        )
    with segyio.open("own.sgy", ignore_geometry=True) as file:
        np.testing.assert_array_equal(file.attributes(193)[:], 100 + column)
        assert file.samples[0] == 300
    for values, said in ((cube, "exists"), (isofreq.decompose(cube).amplitude, "one frequency")):
        with pytest.raises(isofreq.InputError, match=said):
            isofreq.write_segy(values, "own.sgy")


def test_resume_takes_no_stale_result_for_finished(cli, refusal):
    many = np.tile(CUBE, (4, 1, 1))
    write_segy("in.sgy", many, fields={9: 1 + np.arange(120) // 6, 21: 1 + np.arange(120) % 6})
    many[0, 3] *= 2  # A trace that no spot check reads.
    write_segy("older.sgy", many, fields={9: 1 + np.arange(120) // 6, 21: 1 + np.arange(120) % 6})
    job = "compute", "in.sgy", "out", "--frequency", 30
    cli(*job)
    assert "Wrote" in cli(*job, "--resume")
    assert "exists" in refusal(*job, "--resume", "--inline-byte", 9, "--crossline-byte", 21)
    os.utime("older.sgy", (0, 0))
    Path("older.sgy").replace("in.sgy")
    assert "exists" in refusal(*job, "--resume")


def test_a_balances_picture_is_not_replaced_unasked(refusal):
    write_segy("in.sgy", CUBE)
    Path("b.png").write_text("mine")
    assert "b.png exists" in refusal("balance", "in.sgy", "b")
    assert not Path("b").exists()
