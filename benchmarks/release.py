"""The iterative methods beside those of the first release, which is taken from git's history."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import faster, line, table
from benchmarks.library import ours, per_trace
from tests.releases import FIRST, unpack

_ON_REQUEST = """
import sys
sys.path.insert(0, "shared")
import numpy
from isofreq.catalog import Job
from isofreq.engine import Engine
job = Job.build(dt=0.004, method=sys.argv[1], attributes="peak-frequency", frequency_count=64)
engine, traces = Engine(job), numpy.load("traces.npy")
while sys.stdin.readline():
    print(engine.run(traces).size, flush=True)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        if not unpack(FIRST, Path(folder)):
            print("\nBeside the first release: skipped, since this is no clone that holds it")
            return
        header = ["Method", "µs a trace", "First release", "Ratio"]
        table("Peak frequency from 64 frequencies", header, _rows(Path(folder)))


def _rows(folder: Path) -> Iterator[list[str]]:
    traces = line()[::19]
    np.save(folder / "traces.npy", traces)
    for method in ("deconvolutive", "matching-pursuit"):
        command = [sys.executable, "-c", _ON_REQUEST, method]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen(command, cwd=folder, bufsize=0, **pipes) as old:
            runners = {"now": ours(method, traces), "then": (partial(_ask, old), len(traces))}
            now, then = per_trace(runners).values()
        yield [method, f"{now:,.0f}", f"{then:,.0f}", faster(then / now)]


def _ask(process: subprocess.Popen) -> None:
    process.stdin.write(b"\n")
    assert process.stdout.readline()
