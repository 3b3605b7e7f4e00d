"""What a step-out of 1, 1 costs, on files and under OpendTect's batch program."""

import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import host
from benchmarks.harness import as_long, race, table, write_cube
from benchmarks.scale import ON_ALL_CORES, command
from isofreq.opendtect.install.sets import Entry
from tests import real_host

_LINES = 16


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        title = f"A step-out of 1, 1 on {600 * _LINES:,} traces, three frequencies"
        table(
            title, ["Job", "Method", "Alone, s", "With neighbours, s", "Ratio"], _rows(Path(folder))
        )


def _rows(folder: Path) -> Iterator[list[str]]:
    write_cube(source := folder / "cube.sgy", _LINES)
    for method in ("stft", "cwt", "matching-pursuit"):
        job = command(source, "--method", method, "--frequency", "15,30,45", "--stepout")
        run = partial(subprocess.run, check=True, capture_output=True, env=ON_ALL_CORES)
        runners = {n: partial(run, [*job, n]) for n in "01"}
        yield _row("compute", method, *race(runners, 1).values())
    if real_host.HOST is None:
        return
    prefix, survey = host.install(folder / "pack"), host.survey_in(folder / "data", _LINES)
    for method, own in (("STFT", "stft"), ("Matching pursuit", "matching_pursuit")):
        entries = (
            Entry("a", f"transforms/{own}.py"),
            Entry("a", "neighbours/frequencies.py", 0, {"Method": method}),
        )
        jobs = dict(survey.job("in", host.external(prefix, e), z=[1600, 1600, 4]) for e in entries)
        runners = {name: partial(real_host.run_batch, path) for name, path in jobs.items()}
        yield _row("A time slice in OpendTect", own.replace("_", "-"), *race(runners, 1).values())


def _row(job: str, method: str, alone: float, helped: float) -> list[str]:
    return [job, method, f"{alone:.1f}", f"{helped:.1f}", as_long(helped / alone)]
