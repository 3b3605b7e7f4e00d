"""Our scripts beside OpendTect's own attributes, under its batch program."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from unittest import mock

import numpy as np

from benchmarks.harness import as_long, faster, line, race, table
from benchmarks.plugins import NOTHING
from isofreq.opendtect.install import environment, installer
from isofreq.opendtect.install.sets import Entry, attribute_keys
from isofreq.opendtect.serving.scripts import FOLDER
from tests import real_host
from tests.installs import borrowing_build

_LINES, _SLICE = 40, [1600, 1600, 4]
_FFT = "SpecDecomp transformtype=DFT window=Hanning gate=[-64,64] deltafreq=15 output={}"
_CWT = "SpecDecomp transformtype=CWT cwtwavelet=Morlet deltafreq=15 output={}"
_DOMINANT = "Frequency gate=[-64,64] normalize=No window=Hanning dumptofile=No output={}"


def main() -> None:
    if real_host.HOST is None:
        print(f"\nUnder the real batch program: skipped, since {real_host.ABSENT}")
        return
    with tempfile.TemporaryDirectory() as folder:
        folder = Path(folder)
        title = "Under od_process_attrib: whole jobs with one output stored, in seconds"
        header = ["Job", "Script", "Ours", "Against nothing", "Built-in", "Ours against it"]
        rows = partial(_rows, install(folder / "pack"))
        rows = chain(
            rows(f"Time slice, {600 * _LINES:,} traces", survey_in(folder / "a", _LINES), _SLICE),
            rows("Inline, 600 × 1501", survey_in(folder / "b", 1), None),
        )
        table(title, header, rows)


def survey_in(folder: Path, lines: int) -> real_host.Survey:
    survey = real_host.Survey(folder / "line", inlines=lines, crosslines=600, step=4, end=6000)
    survey.put_cube("in", np.array([np.roll(line(), n, axis=1) for n in range(lines)]), 4)
    return survey


def install(prefix: Path) -> Path:
    """As users have the scripts, but on this environment's libraries."""
    with mock.patch.object(environment, "build", borrowing_build):
        installer.install(prefix, host=real_host.HOST, sets_folder=None, wheels=None, say=str)
    return prefix


def external(prefix: Path, entry: Entry, path: Path | None = None) -> list[str]:
    """The keys for an attribute; with ``path``, that file stands in for its script."""
    python = Path(sys.executable) if path else installer.dialog_python(prefix)
    keys, script = attribute_keys([entry], "3D", prefix, python), prefix / "plugins" / entry.script
    return [key.replace(str(script), str(path or script)) for key in keys]


def _built_in(definition: str, outputs: int) -> list[str]:
    keys = attribute_keys([], "3D", FOLDER, FOLDER)[:-1]
    keys += ["1.Definition: Hilbert halflen=30 output=0", "1.UserRef: _imag", "1.Hidden: Yes"]
    keys += ["1.Input.0: 0"]
    for n in range(2, 2 + outputs):
        keys += [f"{n}.Definition: {definition.format(n - 2)}", f"{n}.UserRef: out{n}"]
        keys += [f"{n}.Hidden: No", f"{n}.Input.0: 0", f"{n}.Input.1: 1"]
    return [*keys, f"MaxNrKeys: {outputs + 1}"]


def _rows(
    prefix: Path, title: str, survey: real_host.Survey, z: list[int] | None
) -> Iterator[list[str]]:
    for name, definition in (
        ("transforms/stft.py", _FFT),
        ("transforms/cwt.py", _CWT),
        ("attributes/peak.py", _DOMINANT),
    ):
        rivals = [external(prefix, Entry("out", name), path) for path in (None, NOTHING)]
        rivals.append(_built_in(definition, 1))
        jobs = dict(survey.job("in", keys, z=z) for keys in rivals)
        runners = {result: partial(real_host.run_batch, job) for result, job in jobs.items()}
        ours, nothing, theirs = race(runners, 3).values()
        assert all(np.nanstd(survey.get_cube(result)[0]) > 0 for result in jobs)
        against = faster(theirs / ours) if theirs > ours else as_long(ours / theirs)
        yield [title, name, f"{ours:.2f}", as_long(ours / nothing), f"{theirs:.2f}", against]
