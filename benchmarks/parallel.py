"""For each script, whether the host's Parallel pays: one inline, as when a line is displayed."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.harness import race, table
from benchmarks.host import external, survey_in
from isofreq.opendtect.install.sets import Entry
from isofreq.opendtect.serving.scripts import all_scripts
from tests import real_host


def main() -> None:
    if real_host.HOST is None:
        print(f"\nParallel: skipped, since {real_host.ABSENT}")
        return
    with tempfile.TemporaryDirectory() as folder:
        header = ["Script", "Serial, s", "Parallel, s", "Parallel over serial", "Is set"]
        table("A 600-trace inline under od_process_attrib", header, _rows(Path(folder)))


def _rows(folder: Path) -> Iterator[list[str]]:
    survey = survey_in(folder, 1)
    for script in all_scripts():
        runners = {}
        for parallel in (False, True):
            copy = folder / f"copy_{parallel}.py"
            copy.write_text(
                script.path.read_text().replace(
                    "\nif __name__", f"plugin.parallel = {parallel}\nif __name__"
                )
            )
            job = survey.job("in", external(folder, Entry("out", script.name), copy))[1]
            runners[str(parallel)] = partial(real_host.run_batch, job)
        serial, together = race(runners, 1).values()
        chosen = "parallel" if script.plugin.parallel else "serial"
        yield [script.name, f"{serial:.2f}", f"{together:.2f}", f"{together / serial:.2f}", chosen]
