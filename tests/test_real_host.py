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
from isofreq.opendtect.install import doctor, environment, installer, sets
from isofreq.opendtect.install.sets import Entry
from isofreq.opendtect.serving import interval
from isofreq.opendtect.serving.scripts import all_scripts, script
from real_host import ABSENT, HOST, Survey
from releases import FIRST, SECOND, unpack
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


RELEASED_SETS = """
import json, sys, numpy, pathlib
from isofreq.catalog import TIME
from isofreq.engine import Engine
from isofreq.opendtect.install import sets
prefix, python, traces = *map(pathlib.Path, sys.argv[1:3]), numpy.load(sys.argv[3])
entries = [each for entries in sets.SETS.values() for each in entries]
typed = [sets.Entry(*each) for each in json.loads(sys.argv[4])]
def result(entry):
    plugin = sets.script(entry.script).plugin
    values = plugin.read({label: {"Value": value} for label, value in entry.values.items()})
    if any(word in entry.script for word in sys.argv[5:]):
        return None
    return Engine(plugin.job(values, 0.004, TIME)).run_typed(traces)[entry.output].tolist()
keys = sets.attribute_keys(typed or entries, "3D", prefix, python)
listed = [((e.name, e.script, e.output, dict(e.values)), result(e)) for e in entries if not typed]
print(json.dumps([keys, listed]))
"""
CORRECTED = "slope", "absorption", "bed", "coherence"
"""Scripts whose results have been corrected since a release."""


@pytest.fixture(params=[FIRST, SECOND])
def saved(request, prefix, traces, tmp_path):
    """The keys that a release saves for some entries; or for its own sets, with its results."""
    np.save(tmp_path / "traces", traces)
    if not unpack(request.param, tmp_path):
        pytest.skip("the release is not in this history")
    variables = os.environ | {"PYTHONPATH": str(tmp_path / "shared")}
    places = prefix, installer.dialog_python(prefix), tmp_path / "traces.npy"

    def by_release(*entries):
        listed = json.dumps([(e.name, e.script, e.output, e.values) for e in entries])
        arguments = *places, listed, *CORRECTED
        return json.loads(run(sys.executable, "-c", RELEASED_SETS, *arguments, env=variables))

    return by_release


def test_the_sets_of_a_release_give_what_they_gave(saved, survey, traces):
    keys, listed = saved()
    expected = expected_of([Entry(*entry) for entry, _ in listed], traces)
    check(survey, "in", keys, expected)
    for now, ((name, *_), then) in zip(expected, listed, strict=True):
        if then is not None:
            muted = np.isnan(now) & (traces == 0)  # There the first read the tails of its filters.
            # The releases ran long filters and the deconvolution in full; we approximate both.
            tolerance = 0.01 if "Deconvolutive" in name else 0.001
            then = np.where(muted, np.nan, then)
            if name.startswith("Trough"):  # One notch here recovers by 2.999 %, and 3 % counts.
                on_the_edge = np.isnan(now) != np.isnan(then)
                assert on_the_edge.sum() <= 1
                then[on_the_edge] = now[on_the_edge]
            assert_same(now, then, tolerance)


def test_values_saved_by_a_release_are_kept_and_new_fields_take_their_defaults(
    saved, survey, traces, tmp_path
):
    bed = {"Thickest bed (ms or m)": 28, "Velocity (m/s or ft/s, 0 = none)": 3100}
    peak = {"Method": "CWT", "Band to (Hz or 1/km)": 62.5, "Options": "frequency-count=37"}
    stft = {"Frequency 2 (Hz or 1/km)": 22.1, "Window (ms or m)": 92, "Component": "Voice"}
    entries = [
        *(Entry(f"bed{n}", "attributes/bed.py", n, bed) for n in range(4)),
        Entry("peak", "attributes/peak.py", 0, peak),
        Entry("stft", "transforms/stft.py", 1, stft),
        Entry("coherence", "attributes/coherence.py", 2, {"Frequency 2 (Hz or 1/km)": 22}),
    ]
    entries = [each for each in entries if (tmp_path / "plugins" / each.script).exists()]
    keys = saved(*entries)[0]
    assert "Anchor" not in "".join(keys)
    check(survey, "in", keys, expected_of(entries, traces))


@pytest.mark.parametrize("anchor", ["top", "base"])
def test_the_bed_dialog_takes_an_anchor_and_a_least_confidence(prefix, survey, traces, anchor):
    values = {
        "Anchor (what was picked)": f"{anchor.title()} of the bed",
        "Least confidence (0 to 1)": 0.3,
    }
    entries = [Entry("bed", "attributes/bed.py", 0, values)]
    (found,), _ = survey.run("in", keys_of(prefix, entries))
    expected = isofreq.compute(
        traces, DT, attributes="bed-thickness", anchor=anchor, least_confidence=0.3
    )["bed-thickness"]
    assert 0 < np.isnan(found).mean() < 1
    assert_same(found, 1000 * expected, 2e-4)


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


@pytest.mark.parametrize("title", sets.SETS)
def test_every_attribute_set_on_a_2d_line(prefix, tmp_path, traces, title):
    """The batch program of 2025.2.1 finds a line only if its ID is among the inlines."""
    made = Survey(tmp_path / "s", inlines=9, crosslines=9, step=4, end=2800)
    made.put_line("in", traces, 4)
    expected = expected_of(sets.SETS[title], traces, lines=1)
    check(made, "in", set_keys(prefix, title, "2D"), expected, False)


def test_8_ms_data_on_40_long_lines_of_a_4_ms_survey(prefix, tmp_path, traces):
    """OpendTect takes a while to load so many geometries."""
    made = Survey(tmp_path / "s", inlines=50, crosslines=3000, step=4, end=2800)
    made.put_line("in", traces[:, ::2], 8, *[np.ones((3000, 351))] * 39)
    expected = expected_of(PEAK, traces[:, ::2], 0.008, lines=1)
    check(made, "in", keys_of(prefix, PEAK, "2D"), expected, False)


def test_a_slice_of_finely_sampled_data_equals_the_inline(prefix, tmp_path, traces):
    made = Survey(tmp_path / "s", inlines=2, crosslines=4, step=2, end=1400)
    made.put_cube("in", traces.reshape(2, 4, -1), 2)
    keys, entries = set_keys(prefix, "gas indicators", "3D"), sets.SETS["gas indicators"]
    found, log = made.run("in", keys, z=[2 * SLICE, 2 * SLICE, 2])
    assert "past the margin" not in log
    for layer, wanted in zip(found, expected_of(entries, traces, 0.002), strict=True):
        assert_same(layer[:, 0], wanted[:, SLICE], 2e-4)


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
    assert any("st on 'in': in the field 'Width factor'" in each.text for each in doctor.logged())


def test_one_bad_frequency_blanks_only_its_own_colour(prefix, survey, traces):
    values = {"Frequency 2 (Hz or 1/km)": 300}
    entries = [Entry(f"colour{n}", "transforms/stft.py", n, values) for n in range(3)]
    (red, green, blue), log = survey.run("in", keys_of(prefix, entries))
    expected = isofreq.decompose(traces, DT, frequencies=[15, 45]).amplitude
    assert_same(np.stack([red, blue], axis=1), expected)
    assert np.isnan(green).all()
    assert "The output Frequency 2 is undefined" in log


def test_a_name_stored_at_two_intervals_gives_undefined_and_not_a_guess(prefix, tmp_path, traces):
    made = Survey(tmp_path / "s", inlines=2, crosslines=4, step=4, end=2800)
    made.put_line("in", traces, 4)
    made.put_cube("in", traces[:, ::2].reshape(2, 4, -1), 8)
    found, log = made.run("in", keys_of(prefix, PEAK))
    assert np.isnan(found).all()
    assert "several sample intervals" in log
