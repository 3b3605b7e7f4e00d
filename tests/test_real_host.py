"""Installed scripts under a real od_process_attrib. They run when DTECT_APPL names an OpendTect."""

import json
import os
import sys

import numpy as np
import pytest

import isofreq
from installs import borrowing_build, run
from isofreq.catalog import TIME
from isofreq.engine import Engine
from isofreq.engine.grids import around_in
from isofreq.opendtect.install import environment, installer, sets
from isofreq.opendtect.install.sets import Entry
from isofreq.opendtect.serving import interval
from isofreq.opendtect.serving.scripts import all_scripts, script
from real_host import ABSENT, HOST, Survey, run_batch
from releases import FIRST, unpack
from support import DT, assert_same

pytestmark = pytest.mark.skipif(HOST is None, reason=ABSENT)
SLICE = 300
PEAK = [Entry("peak", "attributes/peak.py")]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pack")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(environment, "build", borrowing_build)
        installer.install(folder, host=HOST, sets_folder=None, wheels=None, say=print)
    return folder


@pytest.fixture(scope="module")
def traces(real_lines):
    return real_lines["penobscot"][200:400:25, :701]


@pytest.fixture(scope="module")
def survey(tmp_path_factory, traces):
    made = Survey(
        tmp_path_factory.mktemp("data") / "time", inlines=2, crosslines=4, step=4, end=2800
    )
    made.put_cube("in", traces.reshape(2, 4, -1), 4)
    return made


def keys_of(prefix, entries, kind="3D"):
    return sets.attribute_keys(entries, kind, prefix, installer.dialog_python(prefix))


def expected_of(entries, traces, dt=DT, lines=2):
    expected = []
    for entry in entries:
        plugin = script(entry.script).plugin
        values = plugin.read({label: {"Value": value} for label, value in entry.values.items()})
        job = plugin.job(values, dt, TIME, entry.stepout)
        balance = entry.values.get("Balance file") and isofreq.load_balance(
            entry.values["Balance file"]
        )
        around = around_in((lines, len(traces) // lines), job.stepout)
        expected.append(Engine(job, balance).run_typed(traces, around=around)[entry.output])
    return expected


def check(survey, source, keys, expected, sliced=True):
    found, log = survey.run(source, keys)
    assert "undefined" not in log
    assert "is taken as the sample interval" not in log
    for layer, wanted in zip(found, expected, strict=True):
        assert_same(layer, wanted, 2e-4)
    if sliced:
        found, _ = survey.run(source, keys, z=[4 * SLICE, 4 * SLICE, 4])
        for layer, wanted in zip(found, expected, strict=True):
            np.testing.assert_allclose(
                layer[:, 0], wanted[:, SLICE], atol=2e-4 * np.nanmax(np.abs(wanted))
            )


@pytest.mark.parametrize("each", all_scripts(), ids=lambda each: each.name)
def test_every_script_whole_and_as_a_time_slice(prefix, survey, traces, each):
    values = {}
    if "balanced" in each.name:
        values = {"Balance file": str(survey.folder / "own.balance")}
        isofreq.save_balance(isofreq.estimate_balance(traces, DT), values["Balance file"])
    entries = [Entry(f"out{n}", each.name, n, values) for n in range(len(each.plugin.outputs))]
    check(survey, "in", keys_of(prefix, entries), expected_of(entries, traces))


@pytest.mark.parametrize("stepout", [(1, 1), (0, 2)])
def test_a_stepout_brings_in_the_neighbours(prefix, survey, traces, stepout):
    entries = [
        Entry(n, f"{n}.py", 0, {}, stepout) for n in ("neighbours/frequencies", "neighbours/c80")
    ]
    check(survey, "in", keys_of(prefix, entries), expected_of(entries, traces))


def test_the_sets_of_the_first_release_give_what_they_gave(prefix, survey, traces, tmp_path):
    """They have no step-out and no values. Slope, which ran into the noise, has been corrected."""
    program = """
import json, sys, numpy, pathlib
from isofreq.catalog import TIME
from isofreq.engine import Engine
from isofreq.opendtect import scripts
from isofreq.opendtect.install import sets
entries = [each for entries in sets.SETS.values() for each in entries if "slope" not in each.name]
prefix, python, traces = *map(pathlib.Path, sys.argv[1:3]), numpy.load(sys.argv[3])
def result(entry):
    plugin = scripts.script(entry.script).plugin
    values = plugin.read({label: {"Value": value} for label, value in entry.values.items()})
    return Engine(plugin.job(values, 0.004, TIME)).run_typed(traces)[entry.output].tolist()
print(json.dumps([sets.attribute_keys(entries, "3D", prefix, python), [*map(result, entries)]]))
"""
    np.save(tmp_path / "traces", traces)
    if not unpack(FIRST, tmp_path):
        pytest.skip("the release is not in this history")
    variables = os.environ | {"PYTHONPATH": str(tmp_path / "shared")}
    arguments = prefix, installer.dialog_python(prefix), tmp_path / "traces.npy"
    keys, expected = json.loads(run(sys.executable, "-c", program, *arguments, env=variables))
    assert "stepout" not in "".join(keys)
    found = survey.run("in", keys)[0]
    muted = np.isnan(found) & (traces == 0)  # There the release read the tails of its filters.
    check(survey, "in", keys, np.where(muted, np.nan, expected))


def set_keys(prefix, title, kind):
    path = prefix / "share" / sets.FOLDER / f"isofreq_{title.split()[0]}_{kind}.attr"
    keys = path.read_text().splitlines()[5:-1]
    return [key.replace("1.Hidden: No", "1.Hidden: Yes") for key in keys]  # The built-in one.


@pytest.mark.parametrize("title", sets.SETS)
def test_every_attribute_set(prefix, survey, traces, title):
    check(survey, "in", set_keys(prefix, title, "3D"), expected_of(sets.SETS[title], traces))


def test_the_host_finds_the_sets_among_its_default_ones(prefix):
    program = """
import ctypes, odbind
names = odbind.stringset_new()
odbind.LIBODB.GetSetupShareDirNames(b"*Attribs", ctypes.c_void_p(names), False)
print(odbind.pystrlist(names))
"""
    variables = os.environ | {
        "OD_USER_PLUGIN_DIR": str(prefix),
        "PYTHONPATH": str(HOST.python_folder),
    }
    assert str(prefix / "share" / sets.FOLDER) in run(sys.executable, "-c", program, env=variables)


def test_a_2d_line(prefix, survey, traces):
    survey.put_line("line", traces, 4)
    keys = set_keys(prefix, "absorption", "2D")
    if "is not available for line" in run_batch(survey.job("line", keys)[1]):
        pytest.skip("this host's batch program finds the line for no attribute, not even its own")
    check(survey, "line", keys, expected_of(sets.SETS["absorption"], traces, lines=1), False)


def test_the_interval_of_a_2d_line_is_found(survey, traces):
    survey.put_line("coarse line", traces[:, ::2], 8)
    assert interval.stored_interval(survey.folder, "coarse line", None) == 0.008


@pytest.mark.parametrize("unit", ["D", "F"])
def test_a_depth_survey(prefix, tmp_path, traces, unit):
    depth = Survey(tmp_path / "depth", inlines=2, crosslines=4, step=5, end=3500, depth=unit)
    depth.put_cube("in", traces.reshape(2, 4, -1), 5)
    entries = [*PEAK, Entry("thickness", "attributes/thickness.py")]
    check(depth, "in", keys_of(prefix, entries), expected_of(entries, traces, 0.005), False)


@pytest.mark.parametrize(("folder", "name"), [("plain", "in8"), ("Поле_Øst", "куб 8 мс")])
def test_an_8_ms_cube_in_a_4_ms_survey_of_any_name(prefix, tmp_path, traces, folder, name):
    made = Survey(tmp_path / folder, inlines=2, crosslines=4, step=4, end=2800)
    made.put_cube(name, traces[:, ::2].reshape(2, 4, -1), 8)
    entries = [*PEAK, Entry("pursuit", "transforms/matching_pursuit.py", 1)]
    check(made, name, keys_of(prefix, entries), expected_of(entries, traces[:, ::2], 0.008), False)


def test_the_look_up_is_remembered_until_the_cube_changes(tmp_path, traces, monkeypatch):
    made = Survey(tmp_path / "s", inlines=2, crosslines=4, step=4, end=2800)
    made.put_cube("in", traces[:, ::2].reshape(2, 4, -1), 8)
    ask, asked = interval._ask, []
    monkeypatch.setattr(interval, "_ask", lambda *a: asked.append(a) or ask(*a))
    assert [interval.stored_interval(made.folder, "in", None) for _ in range(2)] == [0.008, 0.008]
    made.put_cube("other", traces.reshape(2, 4, -1), 4)
    assert interval.stored_interval(made.folder, "in", None) == 0.008
    assert len(asked) == 1
    made.open().remove_object("in", "Seismic Data")
    made.put_cube("in", traces.reshape(2, 4, -1), 4)
    assert interval.stored_interval(made.folder, "in", None) == 0.004


def test_values_and_a_balance_file_arrive_and_a_bad_one_reaches_the_log(prefix, survey, traces):
    isofreq.save_balance(isofreq.estimate_balance(traces, DT, "cwt"), survey.folder / "a b.balance")
    values = {"Method": "CWT", "Band to (Hz or 1/km)": 72.5, "Balance file": "a b.balance"}
    entries = [
        Entry("good", "attributes/c80.py", 0, values),
        Entry("bad", "transforms/st.py", 0, {"Width factor": -1}),
    ]
    (good, bad), log = survey.run("in", keys_of(prefix, entries))
    found = isofreq.compute(
        traces, DT, "cwt", attributes="c80", band=(5, 72.5), balance=survey.folder / "a b.balance"
    )
    assert_same(good, found["c80"], 1e-4)
    assert np.isnan(bad).all()
    assert "width=-1 is not allowed" in log


def test_a_name_stored_at_two_intervals_gives_undefined_and_not_a_guess(prefix, tmp_path, traces):
    made = Survey(tmp_path / "s", inlines=2, crosslines=4, step=4, end=2800)
    made.put_line("in", traces, 4)
    made.put_cube("in", traces[:, ::2].reshape(2, 4, -1), 8)
    found, log = made.run("in", keys_of(prefix, PEAK))
    assert np.isnan(found).all()
    assert "several sample intervals" in log
