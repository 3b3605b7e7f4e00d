"""Plugin scripts beside one that does nothing, start-up included, through our host client."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import as_long, line, on_cores, race, table, time_with_children
from isofreq.base.arrays import Array
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving.scripts import script

NOTHING = Path(__file__).with_name("nothing.py")
_METHODS = ("stft", "cwt", "modified_b", "ssst", "matching_pursuit", "deconvolutive")
_SCRIPTS = [*(f"transforms/{name}.py" for name in _METHODS), "attributes/peak.py"]
_SLICE = 20_000


def main() -> None:
    header = ["Script", "Margin", "Slice, s", "Against nothing", "Inline, s", "Against nothing"]
    title = f"Through a plugin, on one core: a {_SLICE:,}-trace time slice and a 600-trace inline"
    with on_cores(1):
        table(title, header, _rows(line()))
        header = ["Margin", "µs a request"]
        table("What margins cost a script that does nothing, on a slice", header, _margins())


def _rows(traces: Array) -> Iterator[list[str]]:
    jobs = (np.resize(traces, (_SLICE, traces.shape[1])), slice(400, 401)), (traces, slice(None))
    for each in map(script, _SCRIPTS):
        row, margin = [each.name, str(each.plugin.margin)], each.plugin.margin
        for data, keep in jobs:
            runners = {str(p): partial(_run, p, margin, data, keep) for p in (each.path, NOTHING)}
            ours, nothing = race(runners, 2, time_with_children).values()
            row += [f"{ours:.2f}", as_long(ours / nothing)]
        yield row


def _margins() -> Iterator[list[str]]:
    for margin in (16, 64, 250, 950):
        with Host(NOTHING, margin=margin) as host:
            seconds = race({"": partial(host.run, np.ones((_SLICE // 4, 1)))}, 3)[""]
        yield [str(margin), f"{4e6 * seconds / _SLICE:.1f}"]


def _run(path: Path, margin: int, traces: Array, keep: slice) -> None:
    with Host(path, margin=margin) as host:
        host.run(traces, keep=keep)
