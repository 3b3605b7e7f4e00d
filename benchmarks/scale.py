"""Memory and time of ``isofreq compute`` as the input grows. It needs 9 GB of temporary space."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.harness import table, write_cube
from isofreq.catalog import METHODS

_LINE_GB = 600 * (240 + 4 * 1501) / 1e9
ON_ALL_CORES = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
"""A command's environment. That of the benchmarks would hold it to one worker."""


def main() -> None:
    header = ["Method", "Input, GB", "Time, s", "MB/s", "Memory, MB"]
    with tempfile.TemporaryDirectory() as folder:
        table("isofreq compute, peak frequency, all cores", header, _rows(Path(folder, "cube.sgy")))


def _rows(source: Path) -> Iterator[list[str]]:
    for size, methods in ((0.4, ["stft", "ssst"]), (4.0, ["stft"]), (0.015, list(METHODS))):
        write_cube(source, round(size / _LINE_GB))
        for method in methods:
            seconds, memory = watch(
                command(source, "--method", method, "--attribute", "peak-frequency")
            )
            rate = source.stat().st_size / 1e6 / seconds
            yield [method, f"{size:g}", f"{seconds:.1f}", f"{rate:.1f}", f"{memory / 1e6:.0f}"]


def command(source: Path, *flags: str) -> list[str | Path]:
    """``isofreq compute``, into a folder beside the source."""
    output = source.parent / "out"
    return [sys.executable, "-m", "isofreq", "compute", source, output, "--overwrite", *flags]


def watch(arguments: Sequence[str | Path], folder: Path | None = None) -> tuple[float, int]:
    """Run a command. Returns its seconds, and its most resident memory in bytes."""
    start, most = time.perf_counter(), 0
    process = psutil.Popen(arguments, stdout=subprocess.DEVNULL, cwd=folder, env=ON_ALL_CORES)
    while process.poll() is None:
        with suppress(psutil.Error):
            most = max(most, process.memory_info().rss)
        time.sleep(0.02)
    assert process.returncode == 0
    return time.perf_counter() - start, most
