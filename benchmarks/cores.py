"""Two cores against one, in the command and in Python; and the memory of a further worker."""

import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import isofreq
from benchmarks.harness import faster, on_cores, race, table, write_cube
from benchmarks.scale import command, watch

_JOBS = (("stft", 100), ("ssst", 30))
"""Method, and lines of 600 traces."""
_HUNGRY_JOBS = (
    "--method stft",
    "--method stft --stepout 1,1",
    "--method ssst",
    "--method deconvolutive --inlines 1,6",
    "--method matching-pursuit --inlines 1,6",
    "--method matching-pursuit --stepout 1,1",
)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "cube.sgy")
        header = ["Method", "Traces", "Front end", "One core, s", "Two, s", "Ratio"]
        table("Peak frequency on two cores", header, _times(source))
        header = ["Flags", "One worker, MB", "Each further one, MB"]
        table("Memory of isofreq compute, peak frequency", header, _memory(source))


def _times(source: Path) -> Iterator[list[str]]:
    for method, lines in _JOBS:
        write_cube(source, lines)
        flags = "--method", method, "--attribute", "peak-frequency", "--workers"
        cube = isofreq.read_segy(source)
        in_memory = partial(isofreq.compute, cube, method=method, attributes="peak-frequency")
        front_ends = {
            "command": {n: partial(_run, command(source, *flags, n), int(n)) for n in "12"},
            "Python": {n: partial(in_memory, workers=int(n)) for n in "12"},
        }
        for name, runners in front_ends.items():
            one, two = race(runners, 2).values()
            yield [method, f"{600 * lines:,}", name, f"{one:.1f}", f"{two:.1f}", faster(one / two)]


def _memory(source: Path) -> Iterator[list[str]]:
    write_cube(source, 16)
    for flags in _HUNGRY_JOBS:
        job = *flags.split(), "--attribute", "peak-frequency", "--workers"
        one, four = (watch(command(source, *job, n))[1] / 1e6 for n in "14")
        yield [f"`{flags}`", f"{one:.0f}", f"{(four - one) / 3:.0f}"]


def _run(arguments: list[str | Path], cores: int) -> None:
    with on_cores(cores):
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
