"""Beside the last release, which is taken from git's history: some jobs, and the first use."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import INTERVALS, faster, line, resampled, table
from isofreq.opendtect.install.places import environment_python
from tests.releases import SECOND, unpack

_METHODS = ("stft", "cwt", "ssst", "modified-b", "choi-williams", "deconvolutive")
_ROUNDS = 8
_TIMER = """
import sys, time, numpy
from isofreq.catalog import Job
from isofreq.engine import Engine
method, dt, is_slice = sys.argv[1], float(sys.argv[2]), int(sys.argv[3])
peak = {"attributes": "peak-frequency", "frequency_count": 64}
job = Job.build(dt=dt, method=method, **{"frequencies": [15, 30, 45]} if is_slice else peak)
engine, traces = Engine(job), numpy.load("x.npy")
while sys.stdin.readline():
    start = time.process_time()
    engine.run(traces, keep=slice(400, 401) if is_slice else slice(None))
    print(1e6 * (time.process_time() - start) / len(traces), flush=True)
"""
_FIRST_USES = {
    "`decompose` by STFT": ["-c", "import isofreq; isofreq.decompose([1.0] * 99, 0.004)"],
    "`compute` by STFT": [
        "-c",
        "import isofreq; isofreq.compute([1.0] * 99, 0.004, attributes='amplitude')",
    ],
    "`isofreq demo`": ["-m", "isofreq", "demo"],
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        now, then = Path(folder, "now"), Path(folder, "then")
        if not unpack(SECOND, then):
            print("\nBeside the last release: skipped, since this is no clone that holds it")
            return
        bare = shutil.ignore_patterns("__pycache__")
        for part in ("shared", "plugins"):
            shutil.copytree(Path(__file__).parents[1] / part, now / part, ignore=bare)
        _install(now)
        _install(then)
        header = ["Job", "Now", "Last release", "Ratio"]
        table("With nothing compiled, in seconds", header, _first_uses(now, then))
        table("µs a trace", header, _jobs(now, then))


def _first_uses(*trees: Path) -> Iterator[list[str]]:
    for name, arguments in _FIRST_USES.items():
        now, then = np.min([[_cold(tree, arguments) for tree in trees] for _ in range(3)], axis=0)
        yield [name, f"{now:.1f}", f"{then:.1f}", faster(then / now)]


def _install(tree: Path) -> None:
    """As pip would, in an environment that borrows this one's other packages."""
    venv.create(tree / "venv")
    site = next((tree / "venv").rglob("site-packages"))
    (site / "paths.pth").write_text("\n".join([str(tree / "shared"), *filter(None, sys.path)]))
    compileall.compile_dir(tree / "shared", quiet=1)


def _python(tree: Path) -> Path:
    return tree / "venv" / environment_python(sys.platform)


def _cold(tree: Path, arguments: list[str]) -> float:
    for kernel in [*tree.rglob("*.o")]:
        kernel.unlink()
    start = time.perf_counter()
    subprocess.run([_python(tree), *arguments], check=True, capture_output=True, **_inside(tree))
    return time.perf_counter() - start


def _inside(tree: Path) -> dict:
    """The settings for a process that finds no cache outside this tree."""
    names = "HOME", "USERPROFILE", "XDG_CACHE_HOME", "TMPDIR"
    return {"cwd": tree, "env": os.environ | dict.fromkeys(names, str(tree))}


def _jobs(*trees: Path) -> Iterator[list[str]]:
    for method in _METHODS:
        traces = line()[:: 6 if method in ("stft", "cwt") else 75]
        for dt in INTERVALS:
            name = f"`{method}`, peak frequency at {1000 * dt:g} ms"
            yield [name, *_race(trees, resampled(traces, dt), method, dt, is_slice=False)]
    name = "`deconvolutive`, three frequencies on a time slice at 4 ms"
    yield [name, *_race(trees, line()[::10], "deconvolutive", 0.004, is_slice=True)]


def _race(
    trees: tuple[Path, ...], traces: np.ndarray, method: str, dt: float, *, is_slice: bool
) -> list[str]:
    arguments = ["-c", _TIMER, method, str(dt), str(int(is_slice))]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    for tree in trees:
        np.save(tree / "x.npy", traces)
    with (
        subprocess.Popen([_python(trees[0]), *arguments], **pipes, **_inside(trees[0])) as new,
        subprocess.Popen([_python(trees[1]), *arguments], **pipes, **_inside(trees[1])) as old,
    ):
        now, then = np.min([[_ask(new), _ask(old)] for _ in range(_ROUNDS)], axis=0)
    return [f"{now:,.0f}", f"{then:,.0f}", faster(then / now)]


def _ask(process: subprocess.Popen) -> float:
    process.stdin.write(b"\n")
    return float(process.stdout.readline())
