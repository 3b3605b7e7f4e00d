"""Installing, upgrading, checking and removing. test_wheel builds a real environment."""

import json
import os
import subprocess
import sys
from importlib import metadata
from pathlib import Path, PurePosixPath, PureWindowsPath
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from packaging.requirements import Requirement

import isofreq
from installs import borrowing_build, run
from isofreq.opendtect.install import doctor, environment, help, installer, places, sets
from isofreq.opendtect.install.host import Host, describe
from isofreq.opendtect.serving import interval
from isofreq.opendtect.serving.scripts import all_scripts, script
from isofreq.opendtect.surveys import bindings, locate
from releases import FIRST, unpack
from support import ROOT, assert_same, seismic, write_segy

posix_only = pytest.mark.skipif(os.name != "posix", reason="Windows has no such thing")
STFT = script("transforms/stft.py")


@pytest.fixture(autouse=True)
def _bare_machine(monkeypatch, tmp_path):
    monkeypatch.setenv("DTECT_SETTINGS", str(tmp_path / ".od"))
    monkeypatch.setattr(environment, "build", borrowing_build)
    monkeypatch.setattr(locate, "usual_places", lambda *_: [])
    monkeypatch.setitem(sys.modules, "odpy.common", None)
    for name in (
        "DTECT_APPL",
        "DTECT_APPL_SETUP",
        "OD_USER_PLUGIN_DIR",
        "OD_APPL_PLUGIN_DIR",
        "PYTHONPATH",
    ):
        monkeypatch.delenv(name, raising=False)


def mock_opendtect(root, extattrib):
    for folder in ("relinfo", "share", "bin/python/wmpy"):
        (root / folder).mkdir(parents=True)
    if extattrib:
        (root / "bin/python/wmpy/extattrib.py").write_text(extattrib)
    return root


def works(prefix):
    return doctor.fault_of(STFT, prefix / "plugins" / STFT.name, environment.base_python()) is None


def test_with_no_opendtect_it_still_installs_and_any_python_runs_the_scripts(cli, tmp_path):
    assert "No OpendTect was found" in cli("install", "--prefix", "pack")
    installed = {
        path.relative_to("pack/plugins").as_posix() for path in Path("pack/plugins").rglob("*.py")
    }
    assert installed == {each.name for each in all_scripts()}
    assert works(tmp_path / "pack")
    page = Path(
        url2pathname(urlparse(describe(tmp_path / "pack/plugins/attributes/peak.py")["Help"]).path)
    )
    assert "<h1>Peak frequency and peak amplitude.</h1>" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("extattrib", "header", "said"),
    [("('nrZ','i4')", 44, "44-byte"), ("old", 40, "40-byte"), ("", None, "lacks WMPlugins")],
)
def test_the_hosts_header_is_recorded_and_missing_wmplugins_named(
    cli, tmp_path, extattrib, header, said
):
    host = mock_opendtect(tmp_path / "od", extattrib)
    assert said in cli("install", "--prefix", "pack", "--opendtect", host)
    assert json.loads(Path("pack/install.json").read_text())["header_bytes"] == header
    index = (host / "share/IsofreqAttribs/index").read_text().splitlines()
    assert index[:2] == ["dTect V6.0", "AttributeSet Table"]
    assert len(index[4:-1]) == 10
    assert all(
        (host / "share/IsofreqAttribs" / line.split(": ")[1]).exists() for line in index[4:-1]
    )


@pytest.mark.parametrize("fault", [isofreq.InputError("no network"), KeyboardInterrupt()])
def test_a_failed_upgrade_leaves_the_old_install_as_it_was(
    cli, refusal, tmp_path, monkeypatch, fault
):
    cli("install", "--prefix", "pack")
    before = sorted(Path("pack").rglob("*"))

    def failing(*arguments):
        borrowing_build(*arguments)
        raise fault

    monkeypatch.setattr(environment, "build", failing)
    refusal("install", "--prefix", "pack")
    assert sorted(Path("pack").rglob("*")) == before
    assert works(tmp_path / "pack")


def test_upgrades_keep_the_paths_and_only_the_previous_environment(cli, tmp_path):
    pythons = []
    for _ in range(3):
        cli("install", "--prefix", "pack")
        pythons.append(Path("pack", json.loads(Path("pack/install.json").read_text())["python"]))
    assert [python.exists() for python in pythons] == [False, True, True]
    assert works(tmp_path / "pack")


def test_a_file_that_an_interrupted_upgrade_left_is_still_known_as_ours(cli, monkeypatch):
    cli("install", "--prefix", "pack")
    page = Path("pack/help/peak.html")
    old = page.read_bytes()
    monkeypatch.setattr(help, "page", lambda script: "isofreq's newer help")
    cli("install", "--prefix", "pack")
    page.write_bytes(old)
    cli("uninstall", "--prefix", "pack")
    assert not page.exists()


def test_uninstall_removes_only_what_was_installed(cli, refusal, tmp_path):
    host = mock_opendtect(tmp_path / "od", "nrZ")
    before = sorted(host.rglob("*"))
    cli("install", "--prefix", "pack", "--opendtect", host)
    Path("pack/plugins/mine.py").write_text("mine")
    Path("pack/environments/theirs").mkdir()
    Path("pack/help/peak.html").write_text("my notes")
    assert "Kept" in cli("uninstall", "--prefix", "pack")
    left = {path.relative_to("pack").as_posix() for path in Path("pack").rglob("*")}
    assert left == {
        "plugins",
        "plugins/mine.py",
        "environments",
        "environments/theirs",
        "help",
        "help/peak.html",
    }
    assert sorted(host.rglob("*")) == before
    assert "not installed" in refusal("uninstall", "--prefix", "pack")


@posix_only
def test_a_space_a_foreign_file_or_a_wrong_opendtect_is_refused(refusal):
    assert "has a space in it" in refusal("install", "--prefix", "my pack")
    assert "no OpendTect installation" in refusal("install", "--prefix", "pack", "--opendtect", ".")
    Path("pack/bin").mkdir(parents=True)
    Path("pack/bin/python").write_text("theirs")
    assert "is in the way" in refusal("install", "--prefix", "pack")
    assert [path.name for path in Path().rglob("*")] == ["pack", "bin", "python"]


def test_the_doctor_names_each_problem_with_its_cure(cli, tmp_path, monkeypatch):
    prefix = tmp_path / "pack"
    cli("install", "--prefix", prefix, "--opendtect", mock_opendtect(tmp_path / "od", ""))
    monkeypatch.setattr(doctor, "all_scripts", lambda: [STFT, script("attributes/peak.py")])
    (prefix / "plugins/transforms/cwt.py").unlink()
    (prefix / "plugins/attributes/peak.py").write_text(
        (prefix / "plugins/attributes/trough.py")
        .read_text()
        .replace(", name)\n", ", 'trough.py')\n")
    )
    problems = [text for level, text in doctor.examine(prefix) if level == "problem"]
    assert len(problems) == 3
    assert "lacks WMPlugins, which runs the scripts: add 'WMPlugins'" in problems[0]
    assert "cwt.py is missing: run 'isofreq install' again" in problems[1]
    assert "peak-frequency reads nan where 30 is right" in problems[2]


def test_the_installer_asks_for_what_the_project_does():
    lines = environment.REQUIREMENTS.read_text().splitlines()
    listed = [text for line in lines if (text := line.partition("#")[0].strip())]
    required = [each for each in metadata.requires("isofreq") if "extra" not in each]
    assert {*map(Requirement, required)} == {*map(Requirement, listed)}


def test_windows_paths_in_the_command_and_in_attribute_sets():
    prefix = PureWindowsPath(r"D:\Lab Tools\isofreq")
    python = prefix / "environments" / "1" / places.environment_python("win32")
    name, text = places.command_file(python, "win32")
    assert (name, text) == (
        "bin/isofreq.cmd",
        '@"%~dp0..\\environments\\1\\Scripts\\python.exe" -I -m isofreq %*\r\n',
    )
    files = sets.set_files(prefix, PureWindowsPath(r"C:\Python\python.exe"))
    assert (
        'exfile="D:/Lab Tools/isofreq/plugins/transforms/stft.py" zmargin=[-64,64]'
        in files["isofreq_channels_2D.attr"]
    )
    with pytest.raises(isofreq.InputError, match="a space"):
        places.check_prefix(PurePosixPath("/Users/a/Application Support"), "darwin")


def test_a_macos_bundle_and_the_newest_version_are_found(tmp_path, monkeypatch):
    for version in ("7.0", "10.1"):
        mock_opendtect(tmp_path / f"OpendTect {version}.app/Contents/Resources", "nrZ")
    monkeypatch.setattr(locate, "usual_places", lambda *_: [tmp_path])
    host = locate.find_opendtect()
    assert host.share == tmp_path / "OpendTect 10.1.app/Contents/Resources/share"
    assert host.header_bytes() == 44


def test_a_folder_that_cannot_take_the_sets_stops_an_upgrade_before_the_switch(cli, refusal):
    cli("install", "--prefix", "pack")
    record = Path("pack/install.json").read_bytes()
    Path("file").touch()
    assert "no folder that you can write to" in refusal(
        "install", "--prefix", "pack", "--sets", "file"
    )
    assert Path("pack/install.json").read_bytes() == record


def test_an_upgrade_keeps_a_copy_of_an_edited_file_and_survives_a_lost_record(cli, tmp_path):
    cli("install", "--prefix", "pack", "--sets", "share")
    Path("share/IsofreqAttribs/index").write_text("my sets")
    assert "kept as" in cli("install", "--prefix", "pack")
    assert [path.read_text() for path in Path("share").rglob("index.before-*")] == ["my sets"]
    Path("pack/install.json").unlink()
    cli("install", "--prefix", "pack")
    assert works(tmp_path / "pack")


def test_a_second_install_leaves_the_first_ones_sets(cli, tmp_path):
    host = mock_opendtect(tmp_path / "od", "nrZ")
    for command in (["install", "--prefix", "lab"], ["install", "--prefix", "trial"]):
        cli(*command, "--opendtect", host)
    cli("uninstall", "--prefix", "trial")
    assert sets.are_of(tmp_path / "lab", host / "share")


def test_what_was_saved_with_the_first_release_gives_the_same_after_an_upgrade(cli, tmp_path):
    old, prefix, traces = tmp_path / "old", tmp_path / "pack", seismic(6, 400)
    if not unpack(FIRST, old):
        pytest.skip("the release is not in this history")
    program = """
import sys, installs, isofreq.cli
from isofreq.opendtect.install import environment
environment.build = installs.borrowing_build
sys.exit(isofreq.cli.main(sys.argv[1:]))
"""
    variables = os.environ | {"PYTHONPATH": f"{old / 'shared'}{os.pathsep}{ROOT / 'tests'}"}
    write_segy("in.sgy", traces)
    for command in (["install", "--prefix", prefix], ["balance", "in.sgy", "saved.balance"]):
        run(sys.executable, "-c", program, *command, env=variables)
    saved = {"Balance file": str(tmp_path / "saved.balance")}
    saved_set = {
        "transforms/stft.py": saved | {"Frequency 2 (Hz or 1/km)": 33},
        "attributes/peak.py": saved | {"Band to (Hz or 1/km)": 80},
    }

    def results():
        for name, values in saved_set.items():
            assert "StepOut" not in describe(prefix / "plugins" / name)
            with Host(
                prefix / "plugins" / name, values, python=installer.dialog_python(prefix)
            ) as host:
                yield from host.run(traces)
                assert host.log == []

    before = list(results())
    assert "kept as" not in cli("install", "--prefix", prefix)
    for after, wanted in zip(results(), before, strict=True):
        assert_same(after, wanted, 1e-4)


@posix_only
def test_a_script_runs_with_the_interpreter_field_empty(cli):
    cli("install", "--prefix", "pack")
    assert "Seismic" in run("pack/plugins/transforms/stft.py", "-g", env={})


def test_opendtect_7_gets_its_sets_in_a_data_folder(cli, tmp_path, monkeypatch):
    host = mock_opendtect(tmp_path / "od", "nrZ")
    (host / "share").rename(host / "data")
    for name in ("OD_USER_PLUGIN_DIR", "DTECT_APPL_SETUP"):
        (tmp_path / name).mkdir()
        monkeypatch.setenv(name, str(tmp_path / name))
    cli("install", "--prefix", "pack", "--opendtect", host)
    found = {path.parents[1].as_posix() for path in Path().glob("*/*/IsofreqAttribs/index")}
    assert found == {"DTECT_APPL_SETUP/data", "pack/data", "pack/share"}


def test_wmplugins_of_the_users_own_is_found_and_never_displaced(cli, tmp_path, monkeypatch):
    host = mock_opendtect(tmp_path / "od", "")
    mock_opendtect(tmp_path / ".od", "nrZ")
    monkeypatch.setattr(installer, "can_write", lambda folder: host not in folder.parents)
    told = cli("install", "--prefix", "pack", "--opendtect", host)
    assert "44-byte" in told
    assert "DTECT_APPL_SETUP=" in told
    assert "OD_USER_PLUGIN_DIR" not in told


@pytest.mark.parametrize(
    ("words", "said"),
    [("zmargin", "cannot run"), ("encodedpars", "drops"), ("encodedpars SurveyDiskLocation", None)],
)
def test_a_wmplugins_that_is_too_old_is_named(tmp_path, words, said):
    folder = mock_opendtect(tmp_path / "od", "old") / "bin/win64/Release"
    folder.mkdir(parents=True)
    (folder / "ExternalAttrib.dll").write_text(words)
    fault = locate.find_opendtect(tmp_path / "od").wmplugins_fault()
    assert (said in fault and "7.0.5 or later" in fault) if said else fault is None


def test_the_calling_host_beats_pythonpath_and_a_failure_is_remembered(tmp_path, monkeypatch):
    caller, other = (mock_opendtect(tmp_path / name, "nrZ") for name in ("caller", "other"))
    for host in (caller, other):
        (host / "bin/python/odbind").mkdir()
        (host / "bin/python/odbind/__init__.py").write_text(f"raise OSError('{host.name} fails')")
    monkeypatch.setenv("PYTHONPATH", str(other / "bin/python"))
    monkeypatch.setattr(locate, "calling_opendtect", lambda: locate.OpendTect(caller))
    for _ in range(2):
        with pytest.raises(isofreq.InputError, match="caller fails"):
            interval.stored_interval(tmp_path, "in", None)
        monkeypatch.setattr(interval, "_ask", None)


def test_no_other_failure_is_remembered(tmp_path, monkeypatch):
    (tmp_path / "Seismics").mkdir()
    answers = [{"reason": "it crashed"}, {"reason": "no lines yet", "stored": True}]
    monkeypatch.setattr(interval, "_ask", lambda *_: answers.pop(0))
    with pytest.raises(isofreq.InputError, match="it crashed"):
        interval.stored_interval(tmp_path, "in", None)
    with pytest.raises(interval.NoSafeGuess, match="no lines yet"):
        interval.stored_interval(tmp_path, "in", None)


class SlowLines:
    """2-D data whose lines come with time."""

    def __init__(self, *listings):
        self._listings = list(listings)

    def info(self):
        return {"name": "in"}

    @property
    def line_names(self):
        return self._listings.pop(0) if len(self._listings) > 1 else self._listings[0]


def test_2d_lines_are_waited_for_but_not_for_ever(monkeypatch, tmp_path):
    assert bindings.loaded_lines(SlowLines([]), tmp_path) == []
    for name in ("in^2.cbvs", "in^2.par", "in^3.cbvs", "in^14.cbvs"):
        (tmp_path / name).touch()
    monkeypatch.setattr(bindings, "_POLL", 0)
    assert bindings.loaded_lines(SlowLines([], [], ["a", ""], [*"abc"]), tmp_path) == [*"abc"]
    monkeypatch.setattr(bindings, "_SETTLING", 0.01)
    with pytest.warns(
        isofreq.InputWarning, match="on 3 lines, and OpendTect has the geometry of 2"
    ):
        assert bindings.loaded_lines(SlowLines([], [*"ab"]), tmp_path) == [*"ab"]
    monkeypatch.setattr(bindings, "_LOADING", 0.01)
    with pytest.raises(isofreq.InputError, match="the geometry of no line of 'in'"):
        bindings.loaded_lines(SlowLines([]), tmp_path)


@pytest.mark.parametrize(
    ("user", "python", "expected"),
    [
        ("Ann Lee", r"C:\Python312", r"C:\Users\Ann Lee\AppData\Local\isofreq"),
        ("Ann", r"C:\Program Files\WindowsApps\Python.3.12", r"C:\Users\Ann\isofreq"),
        ("Søren", r"C:\Python312", r"C:\isofreq"),
    ],
)
def test_the_default_folder_on_windows_is_one_that_opendtect_can_see(user, python, expected):
    home = rf"C:\Users\{user}"
    variables = {"USERPROFILE": home, "LOCALAPPDATA": rf"{home}\AppData\Local"}
    prefix = places.default_prefix("win32", variables, python)
    assert str(prefix) == expected
    places.check_visible(prefix, python, variables)
    with pytest.raises(isofreq.InputError, match="outside AppData"):
        places.check_visible(
            PureWindowsPath(home, "appdata/local/x"), "C:/WindowsApps/P", variables
        )


@pytest.mark.skipif(os.name != "nt", reason="elsewhere a space is refused")
def test_a_folder_with_a_space_and_other_letters_works_on_windows(cli, tmp_path):
    cli("install", "--prefix", "Søren Ли")
    assert works(tmp_path / "Søren Ли")
    assert isofreq.__version__ in run(tmp_path / "Søren Ли/bin/isofreq.cmd", "--version")


@pytest.mark.parametrize(
    ("before", "said"), [("", "segyio has no wheel for Python 3"), ("Retrying\n", "the network")]
)
def test_a_missing_wheel_is_told_from_a_missing_network(monkeypatch, before, said):
    words = before + "ERROR: No matching distribution found for segyio>=1.9.12"
    monkeypatch.setattr(
        subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 1, "", words)
    )
    with pytest.raises(isofreq.InputError, match=said):
        environment.install_libraries(Path("python"), None)


@pytest.mark.parametrize("code_page", ["cp1252", "ascii"])
def test_a_pipe_with_a_code_page_gets_no_escapes(code_page):
    variables = os.environ | {"PYTHONIOENCODING": code_page}
    told = run(sys.executable, "-m", "isofreq", "list", env=variables, encoding=code_page)
    assert "sigma" in told
    assert "\\" not in told


def test_an_opendtect_with_no_python_environment_is_told(tmp_path):
    host = locate.find_opendtect(mock_opendtect(tmp_path / "od", "nrZ"))
    assert not host.has_python()
    (tmp_path / "Python/envs").mkdir(parents=True)
    assert host.has_python()
    (tmp_path / ".od").mkdir()
    (tmp_path / ".od/settings_python").write_text("Python Source: System")
    assert not host.has_python()
