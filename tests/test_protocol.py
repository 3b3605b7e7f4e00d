"""The stream and its encoding, against recordings of the real host."""

import json
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import isofreq
from isofreq.opendtect.install.host import ENVIRONMENT, Host
from isofreq.opendtect.serving.encoding import decode, encode_as_host, recover_name, recover_path
from isofreq.opendtect.serving.scripts import FOLDER
from support import DT, assert_same, seismic, shared

STFT = FOLDER / "transforms/stft.py"
PEAK = FOLDER / "attributes/peak.py"
RECORDINGS = [
    "inline",
    "time-slice",
    "sub-volume",
    "parallel",
    "depth",
    "cube-8ms-in-4ms-survey",
    "non-ascii-survey",
]


def replay(script, argument, stream):
    done = subprocess.run(
        [sys.executable, script, "-c", argument], input=stream, capture_output=True, env=ENVIRONMENT
    )
    assert done.returncode == 0
    return np.frombuffer(done.stdout, np.float32), done.stderr.decode().splitlines()


def requests_in(stream):
    at = 44
    while at < len(stream):
        (length,) = struct.unpack_from("=i", stream, at)
        yield np.frombuffer(stream, np.float32, length, at + 16)
        at += 16 + 4 * length


@pytest.mark.parametrize("header_bytes", [44, 40])
@pytest.mark.parametrize("name", RECORDINGS)
def test_every_recording_replays(name, header_bytes):
    argument, stream = (
        shared(f"host/{name}.arg").read_text(),
        shared(f"host/{name}.stdin").read_bytes(),
    )
    dt = {"depth": 0.005, "cube-8ms-in-4ms-survey": 0.008}.get(name, DT)
    if dt == 0.008:  # There is no survey to look it up in, so the user has typed it.
        argument = (
            encode_as_host('{"Sample interval (ms or m, 0 = auto)":{"Value":8},') + argument[3:]
        )
    replies, log = replay(PEAK, argument, stream[:header_bytes] + stream[44:])
    (line,) = log
    assert "past the margin of 16" in line
    for samples in requests_in(stream):
        reply, replies = replies[: 2 * len(samples)].reshape(2, -1), replies[2 * len(samples) :]
        # The recorded dialog had a Method field too, set to the S-transform. 16 samples are margin.
        found = isofreq.compute(samples, dt, "st", attributes=["peak-frequency", "peak-amplitude"])
        for output, expected in zip(reply, found.values(), strict=True):
            assert_same(np.where(output > 1e29, np.nan, output)[16:-16], expected[16:-16], 1e-4)
    assert replies.size == 0


def test_the_values_before_a_damaged_survey_name_are_whole():
    document = decode(shared("host/non-ascii-survey.arg").read_text())
    assert document["Frequency (Hz)"]["Value"] == 22.1
    assert (document["SurveyDiskLocation"], document["InputNames"]) == ("/data/cyr", ["in"])


def test_our_client_encodes_as_the_host_does():
    recorded = shared("host/inline.arg").read_text()
    assert encode_as_host(json.dumps(decode(recorded), separators=(",", ":"))) == recorded
    assert encode_as_host("Поле Øst") in shared("host/non-ascii-survey.arg").read_text()


@settings(max_examples=200)
@given(name=st.text(st.characters(min_codepoint=32, codec="utf-8", exclude_characters='"\\')))
def test_any_name_leaves_the_other_values_whole_and_is_recognised(name):
    sent = {"A": {"Value": name}, "B": {"Value": 2.5}, "InputNames": [name], "Survey": name}
    document = decode(encode_as_host(json.dumps(sent, ensure_ascii=False, separators=(",", ":"))))
    assert document["B"] == {"Value": 2.5}
    assert recover_name(document["InputNames"][0], [name, name + "x"]) == name


@pytest.mark.parametrize("name", ["Поле Øst/данные.balance", "中文/a b/ü", "plain/file"])
def test_a_damaged_path_is_found_on_disk(tmp_path, name):
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).touch()
    for typed in (name, str(tmp_path / name)):
        received = decode(encode_as_host(json.dumps({"File": typed}, ensure_ascii=False)))["File"]
        assert recover_path(received, tmp_path) == tmp_path / name


def test_a_path_damaged_again_by_saving_is_found(tmp_path):
    (tmp_path / "Süd").touch()
    assert recover_path("S0#d", tmp_path) == tmp_path / "Süd"  # As the real host sends it.


@pytest.mark.parametrize(
    "typed", [r"C:\data\new\survey.balance", r"\\server\share\a.balance", "C:\\folder\\"]
)
def test_doubled_backslashes_are_undone(typed):
    received = decode(encode_as_host(json.dumps({"File": typed})))["File"]
    assert recover_path(received, Path()) == Path(typed)


@pytest.mark.parametrize("header_bytes", [40, 44])
@pytest.mark.parametrize("keep", [slice(0, 400), slice(129, 130), slice(200, 300), slice(300, 301)])
def test_the_headers_size_is_found_even_on_a_muted_first_trace(header_bytes, keep):
    traces = np.vstack([np.zeros(400), seismic(400)])
    expected = isofreq.decompose(traces, DT, frequencies=[15, 30, 45]).amplitude.swapaxes(0, 1)
    with Host(STFT, header_bytes=header_bytes) as host:
        assert_same(host.run(traces, keep=keep), expected[..., keep])


@pytest.mark.parametrize("argument", ["", "%7B%22broken", "%5B%5D", "%7B%22ZSampMargin%22%3A1%7D"])
def test_an_unreadable_argument_gives_undefined_and_one_line(argument):
    stream = shared("host/sub-volume.stdin").read_bytes()
    replies, log = replay(PEAK, argument, stream)
    assert len(log) == 1
    np.testing.assert_array_equal(replies, np.full(2 * 6 * 133, 1e30, np.float32))


@pytest.mark.parametrize("length", [0, 20, 44, 50, 300])
def test_a_host_that_leaves_early_ends_the_script_quietly(length):
    stream = shared("host/sub-volume.stdin").read_bytes()[:length]
    replies, log = replay(
        STFT, "%7B%22ZSampMargin%22%3A%7B%22Value%22%3A%5B-16%2C16%5D%7D%7D", stream
    )
    assert (replies.size, log) == (0, [])


@pytest.mark.parametrize(
    ("sabotage", "said"),
    [
        ("sys.modules['numpy'] = None", "run 'isofreq doctor'"),
        (
            "import isofreq.engine as e; e.Engine.standing = lambda *a: lambda _: 1 / 0",
            "ZeroDivisionError",
        ),
    ],
)
def test_no_fault_kills_the_script(tmp_path, sabotage, said):
    script = tmp_path / "broken.py"
    script.write_text(f"import sys\n{sabotage}\n" + STFT.read_text())
    with Host(script) as host:
        assert np.isnan(host.run(seismic(3, 50))).all()
        (line,) = host.log
    assert said in line


def test_stray_output_goes_to_the_log_and_not_into_the_stream(tmp_path):
    script, traces = tmp_path / "noisy.py", seismic(2, 50)
    both = "print('hello'), os.write(1, b'there\\n')"
    noise = f"old = e.Engine.standing; e.Engine.standing = lambda *a: ({both}, old(*a))[2]"
    script.write_text(f"import os, isofreq.engine as e\n{noise}\n" + STFT.read_text())
    with Host(script) as host:
        assert_same(
            host.run(traces)[1], isofreq.decompose(traces, DT, frequencies=30).amplitude[:, 0]
        )
        assert set(host.log) == {"hello", "there"}
