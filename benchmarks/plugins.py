"""Plugin scripts beside one that does nothing, start-up included, through our host client."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import line, race, table, within
from isofreq.basics.arrays import Array
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving.scripts import script

NOTHING = Path(__file__).with_name("nothing.py")
_LINEAR = [f"transforms/{name}.py" for name in ("stft", "cwt", "tfcwt", "st", "gst")]


def main() -> None:
    header = ["Job", "Script", "ms", "Doing nothing, ms", "Ratio", "Target", ""]
    table("Through a plugin: -g once, start-up, and the traces", header, _rows(line()))


def _rows(traces: Array) -> Iterator[list[str]]:
    one_sample = slice(400, 401)
    for job, names, data, keep, target in (
        ("600-trace inline", [*_LINEAR, "attributes/peak.py"], traces, slice(None), 3),
        ("600-trace time slice", _LINEAR, traces, one_sample, 2),
        ("12,000-trace time slice", _LINEAR[:2], np.tile(traces, (20, 1)), one_sample, 2),
    ):
        for each in map(script, names):
            paths = {"ours": each.path, "nothing": NOTHING}
            runners = {
                k: partial(_run, p, each.plugin.margin, data, keep) for k, p in paths.items()
            }
            ours, nothing = race(runners, 3).values()
            yield [
                job,
                each.name,
                f"{1e3 * ours:.0f}",
                f"{1e3 * nothing:.0f}",
                *within(ours / nothing, target),
            ]


def _run(path: Path, margin: int, traces: Array, keep: slice) -> None:
    with Host(path, margin=margin) as host:
        host.run(traces, keep=keep)
