"""Memory and time of ``isofreq compute`` as the input grows. It needs 9 GB of temporary space."""

import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.cores import command
from benchmarks.harness import table, write_cube
from isofreq.catalog import METHODS

_LINE_GB = 600 * (240 + 4 * 1501) / 1e9


def main() -> None:
    header = ["Method", "Input, GB", "Time, s", "MB/s", "All processes, MB", "A worker, MB"]
    with tempfile.TemporaryDirectory() as folder:
        table("isofreq compute, peak frequency, all cores", header, _rows(Path(folder, "cube.sgy")))


def _rows(source: Path) -> Iterator[list[str]]:
    for size, methods in ((0.4, ["stft", "ssst"]), (4.0, ["stft"]), (0.015, list(METHODS))):
        write_cube(source, round(size / _LINE_GB))
        for method in methods:
            seconds, memory, worker, _ = watch(
                command(source, "--method", method, "--attribute", "peak-frequency")
            )
            rate = source.stat().st_size / 1e6 / seconds
            yield [
                method,
                f"{size:g}",
                f"{seconds:.1f}",
                f"{rate:.1f}",
                *(f"{each / 1e6:.0f}" for each in (memory, worker)),
            ]


def watch(
    arguments: Sequence[str | Path], folder: Path | None = None
) -> tuple[float, int, int, int]:
    """Seconds, and the most resident memory of all processes, of a worker, and of the first.

    It counts shared libraries again for each process.
    """
    start, most, worker, main = time.perf_counter(), 0, 0, 0
    process = psutil.Popen(arguments, stdout=subprocess.DEVNULL, cwd=folder)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            sizes = [member.memory_info().rss for member in family]
            most, worker, main = (
                max(most, sum(sizes)),
                max([worker, *sizes[1:]]),
                max(main, sizes[0]),
            )
        time.sleep(0.02)
    assert process.returncode == 0
    return time.perf_counter() - start, most, worker, main
