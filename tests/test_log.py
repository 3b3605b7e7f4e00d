"""What goes wrong in a script can be found afterwards, and spoils no more than it must."""

import numpy as np
import pytest

from isofreq.opendtect.install import doctor, host
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving import log
from isofreq.opendtect.serving.scripts import FOLDER
from support import assert_same, seismic

TRACES = seismic(3, 200)
SECOND = "Frequency 2 (Hz or 1/km)"


@pytest.mark.parametrize(
    ("script", "value", "output", "said"),
    [
        ("transforms/stft.py", 125, 1, "125 Hz is not allowed: use one above 0 and below Nyquist"),
        ("transforms/stft.py", -3, 1, "in the field 'Frequency 2"),
        ("transforms/cwt.py", 0.001, 1, "a window would reach"),
        ("transforms/ssst.py", 1, 1, "below the lowest one analysed"),
        ("neighbours/frequencies.py", 300, 1, "Nyquist"),
        ("attributes/coherence.py", 300, 2, "Nyquist"),
    ],
)
def test_one_bad_frequency_blanks_only_its_own_output(script, value, output, said):
    with Host(FOLDER / script) as sound, Host(FOLDER / script, {SECOND: value}) as spoilt:
        expected, found = sound.run(TRACES), spoilt.run(TRACES)
        (line,) = spoilt.log
    assert np.isfinite(expected).all()
    expected[output] = np.nan
    assert_same(found, expected)
    assert said in line
    assert line.endswith("The output Frequency 2 is undefined.")


def test_a_bad_frequency_does_not_move_the_other_outputs_on_finely_sampled_data():
    path, found = FOLDER / "transforms/choi_williams.py", []
    for value in (30, 900):
        with Host(path, {SECOND: value}, z_step=0.001) as script:
            found.append(script.run(TRACES[:1])[[0, 2]])
    assert_same(*found)


def test_a_bad_frequency_hides_no_other_fault():
    with Host(FOLDER / "transforms/stft.py", {SECOND: 300, "Balance file": "/no/such"}) as script:
        assert np.isnan(script.run(TRACES)).all()
        assert "cannot be read" in script.log[-1]


def test_a_constant_offset_is_pointed_out_once():
    traces = seismic(70, 300)
    with Host(FOLDER / "transforms/stft.py") as script:
        script.run(traces + traces.std())
        (line,) = script.log
    assert "in the first traces the samples have a constant offset" in line


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The user's own, with any real log out of sight."""
    (folder := tmp_path / "isofreq").mkdir(mode=0o700)
    monkeypatch.setattr(log, "user_cache", lambda: folder)
    monkeypatch.setattr(log, "user_caches", lambda: [folder])
    own = log.own_logs
    monkeypatch.setattr(doctor, "own_logs", lambda: [p for p in own() if p.parent == folder])
    return folder


@pytest.mark.skipif(host.ENVIRONMENT is None, reason="Windows has one place for the log")
def test_the_doctor_shows_what_a_script_has_logged(folder, monkeypatch):
    assert [each.level for each in doctor.logged()] == ["ok"]
    monkeypatch.setitem(host.ENVIRONMENT, "XDG_CACHE_HOME", str(folder.parent))
    for _ in range(2):
        values, extra = {"Window (ms or m)": -5}, {"InputNames": ["Full stack"]}
        with Host(FOLDER / "transforms/stft.py", values, extra=extra) as script:
            script.run(TRACES)
    where, problem = doctor.logged()
    assert str(folder / "opendtect.log") in where.text
    assert problem.level == "logged"
    assert "stft on 'Full stack': in the field 'Window (ms or m)', window=-5 is not" in problem.text


def test_the_log_stays_small_and_keeps_the_latest_problems(folder):
    script = log.Log("peak.py")
    for number in range(500):
        script.warn(f"{'long ' * 150}\nproblem {number}")
        script.tell(f"note {number}")
    assert sum(path.stat().st_size for path in folder.iterdir()) < 205_000
    assert [each.text[-3:] for each in doctor.logged()[1:]] == ["495", "496", "497", "498", "499"]


def test_old_problems_are_not_shown(folder):
    (folder / "opendtect.log").write_text("2020-01-02 03:04:05 problem peak: long ago\n")
    assert [each.level for each in doctor.logged()] == ["ok"]


def test_a_log_that_cannot_be_written_leaves_the_hosts(folder, capsys):
    (folder / "opendtect.log").mkdir()
    log.Log("peak.py").warn("give --wavelet-dt")
    assert capsys.readouterr().err == "isofreq peak: give the field Wavelet's interval\n"
