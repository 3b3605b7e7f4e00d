"""Results appear whole or not at all, and an interrupted job ends with the same bytes."""

import errno
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import isofreq
from isofreq.io.segy import SegyWriter
from support import DT, assert_same, read_segy, seismic, write_segy

TRACES = seismic(6, 100)
SLOW = [
    "--method",
    "deconvolutive",
    "--iterations",
    "8",
    "--attribute",
    "amplitude,c80",
    "--frequency",
    "30",
]
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_outputs_are_named_for_what_they_hold_and_say_how_they_were_made(cli):
    write_segy("in.sgy", TRACES)
    cli(
        "compute",
        "in.sgy",
        "out/",
        "--method",
        "ssst",
        "--attribute",
        "amplitude,peak-frequency",
        "--frequency",
        "15,22.5",
        "--gather",
        6,
    )
    assert sorted(contents("out")) == [
        "amplitude-15hz.sgy",
        "amplitude-22.5hz.sgy",
        "peak-frequency.sgy",
    ]
    text = contents("out")["peak-frequency.sgy"][:3200].decode("cp037")
    for told in (
        "peak-frequency (Hz)",
        "Method: ssst",
        "gather=6 Hz",
        "Band: 5 to 100 Hz",
        "written as 1e+30",
    ):
        assert told in text


@pytest.mark.parametrize(
    ("flags", "value"),
    [([], 1e30), (["--undefined", "nan"], np.nan), (["--undefined", "-999.25"], -999.25)],
)
def test_how_undefined_is_written_can_be_chosen(cli, flags, value):
    write_segy("in.sgy", np.zeros((2, 10)))
    cli("compute", "in.sgy", "out", "--attribute", "c80", *flags)
    np.testing.assert_array_equal(
        np.frombuffer(contents("out")["c80.sgy"][-40:], ">f4"), np.float32(value)
    )


def test_a_result_is_replaced_only_when_told_and_an_input_never(cli, refusal):
    write_segy("in.sgy", TRACES)
    cli("compute", "in.sgy", "out", "--attribute", "c80")
    before = contents("out")
    assert "exists" in refusal(
        "compute", "in.sgy", "out", "--attribute", "slope,c80", "--window", 64
    )
    assert "is an input" in refusal(
        "compute", "out/c80.sgy", "out", "--attribute", "c80", "--overwrite"
    )
    assert "is a file" in refusal("compute", "in.sgy", "in.sgy")
    assert contents("out") == before
    cli("compute", "in.sgy", "out", "--attribute", "c80", "--window", 64, "--overwrite")
    assert_same(
        read_segy("out/c80.sgy"), isofreq.compute(TRACES, DT, attributes="c80", window=0.064)["c80"]
    )


def test_a_disk_too_small_is_refused_before_any_work(refusal, monkeypatch):
    write_segy("in.sgy", TRACES)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: type("Usage", (), {"free": 10}))
    assert "the disk is too full" in refusal("compute", "in.sgy", "out")
    assert contents("out") == {}


@pytest.mark.parametrize("is_cut_short", [False, True])
def test_a_disk_that_fills_is_a_clear_error_and_the_job_goes_on_later(
    cli, refusal, monkeypatch, is_cut_short
):
    write_segy("in.sgy", seismic(1, 2000).repeat(500, axis=0))
    job, fill, calls = (
        ("compute", "in.sgy", "out", "--frequency", 30, "--workers", 1),
        SegyWriter.fill,
        [],
    )

    def fail_once(*arguments):
        calls.append(len(arguments[1]))
        if len(calls) == 2:
            raise OSError(errno.ENOSPC, "No space left on device")
        fill(*arguments)

    monkeypatch.setattr(SegyWriter, "fill", fail_once)
    assert "the disk is full" in refusal(*job)
    assert not list(Path("out").glob("*.sgy"))
    assert "finish it with --resume" in refusal(*job)
    assert "other options" in refusal(*job, "--window", 64, "--resume")
    if is_cut_short:  # Then the job must start again.
        os.truncate(next(Path("out").glob(".*/*.partial")), 5000)
    cli(*job, "--resume")
    assert calls == [200] * (3 + is_cut_short) + [100]
    cli(*job, "--resume")  # There is nothing left to do, which is no fault.
    cli("compute", "in.sgy", "whole", "--frequency", 30)
    assert contents("out") == contents("whole")


@pytest.fixture(scope="module")
def long_job(tmp_path_factory):
    """A command that takes some seconds, and the bytes that it gives on one core."""
    folder = tmp_path_factory.mktemp("long")
    write_segy(folder / "in.sgy", np.tile(seismic(40, 2000), (40, 1)), fields={1: np.arange(1600)})
    command = [sys.executable, "-m", "isofreq", "compute", folder / "in.sgy"]
    subprocess.run([*command, folder / "whole", *SLOW, "--workers", "1"], check=True)
    return command, contents(folder / "whole")


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def under_way(folder):
    return any(int(journal.read_text()) for journal in folder.glob(".*/chunks-done"))


@posix_only
@pytest.mark.parametrize("stop", ["ctrl-c", "kill"])
def test_an_interrupted_job_resumes_to_the_same_bytes(long_job, tmp_path, stop):
    command, expected = [*long_job[0], tmp_path, *SLOW, "--workers", "2"], long_job[1]
    job = subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: under_way(tmp_path))
    workers = psutil.Process(job.pid).children()
    if stop == "kill":
        job.kill()
        job.communicate()
    else:
        os.killpg(job.pid, signal.SIGINT)
        assert job.communicate()[1] == "isofreq: interrupted; add --resume to finish the job\n"
    wait_for(
        lambda: not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers)
    )
    assert not list(tmp_path.glob("*.sgy"))
    subprocess.run([*command, "--resume"], check=True)
    assert contents(tmp_path) == expected


@posix_only
def test_a_dask_cluster_gives_the_same_bytes_though_a_worker_is_killed(long_job, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    quiet = {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    cluster = [subprocess.Popen([*dask, "scheduler", "--port", str(port), *local], **quiet)]
    worker = [*dask, "worker", address, "--nthreads", "1", "--no-nanny", *local]
    cluster += [subprocess.Popen(worker, **quiet) for _ in range(2)]
    try:
        wait_for(lambda: socket.socket().connect_ex(("127.0.0.1", port)) == 0)
        job = subprocess.Popen([*long_job[0], tmp_path / "out", *SLOW, "--scheduler", address])
        cluster.append(job)
        wait_for(lambda: under_way(tmp_path / "out"))
        cluster[1].kill()
        assert job.poll() is None
        assert job.wait(180) == 0
    finally:
        for process in cluster:
            process.kill()
            process.wait()
    assert contents(tmp_path / "out") == long_job[1]


def test_resume_does_not_take_another_inputs_result_for_its_own(cli, refusal):
    for folder, factor in (("a", 1), ("b", 5)):
        Path(folder).mkdir()
        write_segy(f"{folder}/in.sgy", factor * TRACES)
    cli("compute", "a/in.sgy", "out")
    assert "exists" in refusal("compute", "b/in.sgy", "out", "--resume")


@pytest.mark.parametrize("flag", ["--balance", "--source-wavelet"])
def test_resume_does_not_take_the_result_of_another_balance_or_wavelet(cli, refusal, flag):
    def save(frequency):
        if flag == "--balance":
            isofreq.save_balance(isofreq.wavelet_balance(frequency, DT), "given")
        else:
            squared = (np.pi * frequency * DT * np.arange(-20, 21)) ** 2
            np.savetxt("given", (1 - 2 * squared) * np.exp(-squared))

    write_segy("in.sgy", TRACES)
    name = "c80" if flag == "--balance" else "bed-thickness"
    job = "compute", "in.sgy", "out", "--attribute", name, flag, "given", "--resume"
    save(30)
    cli(*job)
    cli(*job)
    save(35)
    assert "exists" in refusal(*job)


def test_a_result_that_appears_during_the_job_is_not_replaced(refusal, monkeypatch):
    write_segy("in.sgy", TRACES)
    fill = SegyWriter.fill
    monkeypatch.setattr(
        SegyWriter, "fill", lambda *a: Path("out/c80.sgy").write_text("theirs") and fill(*a)
    )
    assert "exists" in refusal("compute", "in.sgy", "out", "--attribute", "c80")
    assert Path("out/c80.sgy").read_text() == "theirs"
