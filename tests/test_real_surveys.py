"""The commands on a real OpendTect's surveys, and their results in its SEG-Y reader."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq.opendtect.surveys.bindings import odbind
from real_host import ABSENT, HOST, Survey
from support import DT, assert_same, read_segy, seismic, write_segy
from test_segy_meaning import CUBE, HABITS

pytestmark = pytest.mark.skipif(HOST is None, reason=ABSENT)
TRACES = seismic(8, 301)
AMPLITUDE = isofreq.decompose(TRACES, DT, frequencies=30).amplitude[:, 0]


@pytest.fixture
def made(tmp_path):
    survey = Survey(tmp_path / "data" / "s", inlines=2, crosslines=4, step=4, end=1200)
    survey.put_cube("in", TRACES.reshape(2, 4, -1), 4)
    return survey


def table_of(told):
    return np.loadtxt(re.search(r"Wrote (.*\.dat)", told)[1])


def test_the_commands_take_a_cube_and_store_one(cli, refusal, tmp_path):
    made = Survey(tmp_path / "data" / "s", inlines=4, crosslines=2, step=4, end=1200)
    made.put_cube("in", TRACES.reshape(4, 2, -1), 4, skip=[2])
    where = "--survey", made.folder
    assert "301 at 4 ms, 0 to 1200 ms" in cli("info", "in", *where)
    cli("balance", "in", "b", *where)
    job = "compute", "in", "out", *where, "--attribute", "amplitude,c80", "--frequency", 30
    cli(*job)
    assert "exists" in refusal(*job)
    assert "exists" in refusal("compute", "in", "out ", *where)
    assert "is the input" in refusal("compute", "in", "in", *where, "--overwrite")
    assert "no cube or 2-D data 'other': it has" in refusal("info", "other", *where)
    cli(*job, "--balance", "b", "--overwrite")
    (amplitude, c80), names = made.get_cube("out")
    assert names == ["amplitude-30hz", "c80"]
    holed = np.where((np.arange(8) // 2 == 1)[:, None], np.nan, TRACES)
    found = isofreq.compute(holed, DT, attributes=["amplitude", "c80"], frequencies=30, balance="b")
    assert_same(amplitude, found["amplitude"][:, 0])
    assert_same(c80, found["c80"])


def test_a_component_is_chosen_by_name_or_number(cli, refusal, made):
    where = "--survey", made.folder
    cli("compute", "in", "two", *where, "--frequency", "15,30")
    assert "amplitude-15hz, amplitude-30hz: name one in --component" in refusal(
        "info", "two", *where
    )
    expected = isofreq.decompose(AMPLITUDE, DT, frequencies=20).amplitude[:, 0]
    for component in ("amplitude-30hz", 2):
        cli(
            "compute",
            "two",
            "out",
            *where,
            "--component",
            component,
            "--frequency",
            20,
            "--overwrite",
        )
        assert_same(made.get_cube("out")[0][0], expected)


def test_every_line_of_2d_data_is_computed_and_one_is_shown(cli, refusal, made):
    made.put_line("lines", TRACES, 4, 2 * TRACES)
    where = "--survey", made.folder
    assert "2-D data 'out'" in cli("compute", "lines", "out", *where, "--frequency", "15,30")
    stored = odbind(HOST, "seismic2d").Seismic2D(made.open(), "out")
    for line, gain in (("lines-line", 1), ("lines-line1", 2)):
        assert_same(stored.getdata(line)[0][1], gain * AMPLITUDE)
    assert "give --line, one of lines-line, lines-line1" in refusal("info", "lines", *where)
    assert "301 at 4 ms" in cli("info", "lines", *where, "--line", "lines-line1")


def test_a_new_process_waits_for_all_of_40_long_lines(tmp_path):
    made = Survey(tmp_path / "data" / "s", inlines=50, crosslines=3000, step=4, end=80)
    traces = seismic(3000, 21)
    made.put_line("lines", traces, 4, *(gain * traces for gain in range(2, 41)))
    job = "compute", "lines", "out", "--survey", made.folder, "--frequency", 30
    command = [sys.executable, "-m", "isofreq", *map(str, job)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    stored = odbind(HOST, "seismic2d").Seismic2D(made.open(), "out")
    assert len(stored.line_names) == 40
    expected = isofreq.decompose(40 * traces, DT, frequencies=30).amplitude[:, 0]
    assert_same(stored.getdata("lines-line39")[0][0], expected)


@pytest.mark.parametrize(
    ("flags", "inlines", "crosslines", "z"),
    [
        ("--inlines 2,3 --crosslines 102,104 --range 200,404", (2, 3), (102, 104), (200, 404)),
        ("--inlines 3,3", (3, 3), (101, 105), (0, 1200)),
        ("--crosslines 105,105", (1, 4), (105, 105), (0, 1200)),
        ("--range 398,402", (1, 4), (101, 105), (400, 400)),
    ],
)
def test_a_part_of_a_cube_is_stored_in_its_place(cli, tmp_path, flags, inlines, crosslines, z):
    made = Survey(tmp_path / "data" / "s", inlines=4, crosslines=5, step=4, end=1200)
    made.put_cube("in", seismic(20, 301).reshape(4, 5, -1), 4)
    job = "--survey", made.folder, "--frequency", "15,30", "--stepout", "1,1", "--workers", 2
    cli("compute", "in", "whole", *job)
    cli("compute", "in", "part", *job, *flags.split())
    ranges = odbind(HOST, "seismic3d").Seismic3D(made.open(), "part").ranges
    np.testing.assert_allclose([each[:2] for each in ranges], [inlines, crosslines, z], atol=1e-3)
    expected = made.get_cube("whole")[0].reshape(2, 4, 5, -1)[
        :,
        inlines[0] - 1 : inlines[1],
        crosslines[0] - 101 : crosslines[1] - 100,
        z[0] // 4 : z[1] // 4 + 1,
    ]
    assert_same(made.get_cube("part")[0].reshape(expected.shape), expected)


def test_a_part_of_a_line_is_stored_in_its_place(cli, made):
    made.put_line("lines", TRACES, 4, 2 * TRACES)
    part = "--crosslines", "103,107", "--range", "200,404"
    cli("compute", "lines", "out", "--survey", made.folder, "--frequency", 30, *part)
    stored = odbind(HOST, "seismic2d").Seismic2D(made.open(), "out")
    (found,), places = stored.getdata("lines-line1")
    assert list(places["trc"]) == [103, 104, 105, 106, 107]
    np.testing.assert_allclose(places["twt"], [200, 404, 4], atol=1e-3)
    assert_same(found, 2 * AMPLITUDE[2:7, 50:102])


def test_python_opens_a_cube_and_a_part_of_it(made):
    cube = isofreq.open_survey(made.folder, "in", inlines=(2, 2), range=(0.2, 0.404))
    assert cube.volume.xy_unit() == "m"
    found = isofreq.compute(cube, attributes="amplitude", frequencies=30)["amplitude"]
    assert_same(np.squeeze(found), AMPLITUDE[4:, 50:102])


def test_a_horizon_of_the_survey_is_taken_by_name(cli, refusal, made):
    samples = 100 + 3 * np.arange(8)
    made.put_horizon("Top A", np.where(np.arange(8) == 5, np.nan, 4.0 * samples).reshape(2, 4))
    command = "slice", "in", "out", "--survey", made.folder, "--frequency", 30, "--horizon"
    found, kept = table_of(cli(*command, "Top A")), np.arange(8) != 5
    np.testing.assert_allclose(found[:, 4], 4 * samples[kept], atol=1e-3)
    assert_same(found[:, 5], AMPLITUDE[np.arange(8), samples][kept], 1e-4)
    assert "no horizon 'Top B': it has Top A" in refusal(*command, "Top B")


@pytest.mark.parametrize("moment", ["store._compute", "stored.Cube.put"])
def test_a_job_that_is_killed_goes_on(refusal, made, moment):
    job = ["compute", "in", "out", "--survey", str(made.folder), "--frequency=30", "--workers=1"]
    program = f"""
import os, sys, isofreq.cli
from isofreq.io import volume
from isofreq.opendtect.surveys import store, stored
from isofreq.io.volumes import checkpoint
volume.CHUNK_SAMPLES, checkpoint._SAVE_EVERY, calls, real = 602, 0, [], {moment}
{moment} = lambda *a: calls.append(real(*a)) or (calls[-1] if len(calls) < 3 and calls[-1] is not None else os._exit(9))
isofreq.cli.main(sys.argv[1:])
"""  # noqa: E501
    assert subprocess.run([sys.executable, "-c", program, *job]).returncode == 9
    assert "finish it with --resume" in refusal(*job)
    unharmed = re.sub(r".*os._exit.*", "", program)
    subprocess.run([sys.executable, "-c", unharmed, *job, "--resume"], check=True)
    assert_same(made.get_cube("out")[0][0], AMPLITUDE)
    assert not list(made.folder.glob(".isofreq*"))


@pytest.mark.parametrize("habit", [*HABITS, "40 ms"])
def test_a_result_imports_at_the_right_positions_times_and_values(cli, tmp_path, habit):
    write, hints, start = HABITS.get(habit, (lambda path: write_segy(path, CUBE, dt=-25536), {}, 0))
    write("in.sgy")
    source = isofreq.open_segy("in.sgy", **hints)
    cli("compute", "in.sgy", "out", "--frequency", 8, "--window", 400, *source.volume.hints.flags())
    (result,), step = Path("out").glob("*.sgy"), 1000 * source.dt
    survey = Survey(tmp_path / "data" / "s", inlines=20, crosslines=9, step=step, end=200 * step)
    name = survey.import_segy(result)
    ranges = odbind(HOST, "seismic3d").Seismic3D(survey.open(), name).ranges
    z = [1000 * start, 1000 * start + 119 * step, step]
    np.testing.assert_allclose(ranges, [[10, 12, 1], [100, 103, 1], z], rtol=1e-6)
    np.testing.assert_array_equal(survey.get_cube(name)[0][0], read_segy(result))
