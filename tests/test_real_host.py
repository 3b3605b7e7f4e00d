"""Installed scripts under a real od_process_attrib. They run when DTECT_APPL names an OpendTect."""

import os
import sys

import numpy as np
import pytest

import isofreq
from installs import borrowing_build, run
from isofreq.catalog import TIME
from isofreq.engine import Engine
from isofreq.opendtect.install import environment, installer, sets
from isofreq.opendtect.install.sets import Entry
from isofreq.opendtect.serving import interval
from isofreq.opendtect.serving.scripts import all_scripts, script
from real_host import ABSENT, HOST, Survey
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


def expected_of(entries, traces, dt=DT):
    expected = []
    for entry in entries:
        plugin = script(entry.script).plugin
        values = plugin.read({label: {"Value": value} for label, value in entry.values.items()})
        expected.append(Engine(plugin.job(values, dt, TIME)).run_typed(traces)[entry.output])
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
    entries = [Entry(f"out{n}", each.name, n) for n in range(len(each.plugin.outputs))]
    check(survey, "in", keys_of(prefix, entries), expected_of(entries, traces))


def set_keys(prefix, title, kind):
    path = prefix / "share" / sets.FOLDER / f"isofreq_{title.split()[0]}_{kind}.attr"
    return path.read_text().splitlines()[5:-1]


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
    check(
        survey,
        "line",
        set_keys(prefix, "absorption", "2D"),
        expected_of(sets.SETS["absorption"], traces),
        False,
    )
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


def test_the_commands_take_a_cube_and_store_one(cli, refusal, tmp_path, traces):
    made = Survey(tmp_path / "data" / "s", inlines=4, crosslines=2, step=4, end=2800)
    made.put_cube("in", traces.reshape(4, 2, -1), 4, skip=[2])
    where = "--survey", made.folder
    assert "701 at 4 ms, 0 to 2800 ms" in cli("info", "in", *where)
    cli("balance", "in", "b", *where)
    job = "compute", "in", "out", *where, "--attribute", "amplitude,c80", "--frequency", 30
    cli(*job)
    assert "exists" in refusal(*job)
    assert "exists" in refusal("compute", "in", "out ", *where)
    assert "is the input" in refusal("compute", "in", "in", *where, "--overwrite")
    assert "no cube 'other': it has" in refusal("info", "other", *where)
    cli(*job, "--balance", "b", "--overwrite")
    (amplitude, c80), names = made.get_cube("out")
    assert names == ["amplitude-30hz", "c80"]
    holed = np.where((np.arange(8) // 2 == 1)[:, None], np.nan, traces)
    found = isofreq.compute(holed, DT, attributes=["amplitude", "c80"], frequencies=30, balance="b")
    assert_same(amplitude, found["amplitude"][:, 0])
    assert_same(c80, found["c80"])


def test_a_name_stored_at_two_intervals_gives_undefined_and_not_a_guess(prefix, tmp_path, traces):
    made = Survey(tmp_path / "s", inlines=2, crosslines=4, step=4, end=2800)
    made.put_line("in", traces, 4)
    made.put_cube("in", traces[:, ::2].reshape(2, 4, -1), 8)
    found, log = made.run("in", keys_of(prefix, PEAK))
    assert np.isnan(found).all()
    assert "several sample intervals" in log
