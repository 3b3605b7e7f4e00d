"""Our scripts beside OpendTect's own attributes, under its batch program."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import faster, line, race, table
from benchmarks.plugins import NOTHING
from isofreq.opendtect.install.sets import Entry, attribute_keys
from isofreq.opendtect.serving.scripts import FOLDER
from tests import real_host

_LINES = 10
_FFT = "SpecDecomp transformtype=DFT window=Hanning gate=[-64,64] deltafreq=15 output={}"
_CWT = "SpecDecomp transformtype=CWT cwtwavelet=Morlet deltafreq=15 output={}"
_DOMINANT = "Frequency gate=[-64,64] normalize=No window=Hanning dumptofile=No output={}"


def main() -> None:
    if real_host.HOST is None:
        print(f"\nUnder the real batch program: skipped, since {real_host.ABSENT}")
        return
    with tempfile.TemporaryDirectory() as folder:
        title = f"Under od_process_attrib: whole jobs of {600 * _LINES:,} traces, in µs a trace"
        header = ["Job", "Ours", "Built-in", "Ratio", "Target", ""]
        table(title, header, _rows(survey_in(Path(folder), _LINES)))


def survey_in(folder: Path, lines: int) -> real_host.Survey:
    survey = real_host.Survey(folder / "line", inlines=lines, crosslines=600, step=4, end=6000)
    survey.put_cube("in", np.tile(line(), (lines, 1, 1)), 4)
    return survey


def external(name: str, outputs: int, path: Path | None = None) -> list[str]:
    """The keys for a script's first outputs; with ``path``, that file stands in for it."""
    entries = [Entry(f"out{output}", name, output) for output in range(outputs)]
    keys = attribute_keys(entries, "3D", FOLDER.parent, Path(sys.executable))
    return [key.replace(str(FOLDER / name), str(path)) for key in keys] if path else keys


def _built_in(definition: str, outputs: int) -> list[str]:
    keys = attribute_keys([], "3D", FOLDER, FOLDER)[:-1]
    keys += ["1.Definition: Hilbert halflen=30 output=0", "1.UserRef: _imag", "1.Hidden: Yes"]
    keys += ["1.Input.0: 0"]
    for n in range(2, 2 + outputs):
        keys += [f"{n}.Definition: {definition.format(n - 2)}", f"{n}.UserRef: out{n}"]
        keys += [f"{n}.Hidden: No", f"{n}.Input.0: 0", f"{n}.Input.1: 1"]
    return [*keys, f"MaxNrKeys: {outputs + 1}"]


def _rows(survey: real_host.Survey) -> Iterator[list[str]]:
    per_trace = 1e6 / (600 * _LINES)
    for title, name, definition, outputs, target in (
        ("Three STFT frequencies", "transforms/stft.py", _FFT, 3, 15),
        ("Three CWT frequencies", "transforms/cwt.py", _CWT, 3, 3),
        ("Peak, or dominant, frequency", "attributes/peak.py", _DOMINANT, 1, 20),
    ):
        ours = _time(survey, external(name, outputs), 3)
        theirs = _time(survey, _built_in(definition, outputs), 0)
        yield [
            title,
            f"{ours * per_trace:,.0f}",
            f"{theirs * per_trace:,.0f}",
            *faster(theirs / ours, target),
        ]
    for outputs in (3, 1):
        nothing = _time(survey, external("transforms/stft.py", outputs, NOTHING), 3) * per_trace
        yield [f"Doing nothing, {outputs} stored", f"{nothing:,.0f}", "", "", "", ""]


def _time(survey: real_host.Survey, keys: list[str], rounds: int) -> float:
    name, job = survey.job("in", keys)
    seconds = race({name: partial(real_host.run_batch, job)}, rounds)[name]
    result = survey.get_cube(name)[0]
    assert result.shape[1] == 600 * _LINES
    assert np.nanstd(result[:, -1]) > 0
    return seconds
