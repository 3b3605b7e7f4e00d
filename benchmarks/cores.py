"""``isofreq compute`` on two cores against one."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.harness import faster, on_cores, race, table, write_cube

_JOBS = (("stft", 100), ("ssst", 30))
"""Method, and lines of 600 traces."""


def command(source: Path, *flags: str) -> list[str | Path]:
    return [
        sys.executable,
        "-m",
        "isofreq",
        "compute",
        source,
        source.parent / "out",
        "--overwrite",
        *flags,
    ]


def main() -> None:
    rows = []
    for method, lines in _JOBS:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "cube.sgy")
            write_cube(source, lines)
            flags = "--method", method, "--attribute", "peak-frequency", "--workers"
            runners = {n: partial(_run, command(source, *flags, n), int(n)) for n in "12"}
            one, two = race(runners, 3).values()
        rows.append([method, f"{600 * lines:,}", f"{one:.1f}", f"{two:.1f}", faster(one / two)])
    header = ["Method", "Traces", "One core, s", "Two, s", "Ratio"]
    table("isofreq compute, peak frequency, SEG-Y to SEG-Y", header, rows)


def _run(arguments: list[str | Path], cores: int) -> None:
    with on_cores(cores):
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
