"""What each method costs."""

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import DT, line, table
from benchmarks.library import design_job, per_trace
from isofreq.catalog import METHODS, Job
from isofreq.engine import Engine


def main() -> None:
    header = ["Method", "3 frequencies", "Peak frequency", "3 frequencies at one sample"]
    table("Each method, µs a trace", header, _rows())


def _rows() -> Iterator[list[str]]:
    traces = line()
    some = traces[::19]
    for name in METHODS:
        three = Engine(Job.build(dt=DT, method=name, frequencies=[15, 30, 45]))
        runners = {
            "three": (partial(three.run, some), len(some)),
            "peak": (partial(Engine(design_job(name)).run, some), len(some)),
            "slice": (partial(three.run, traces, keep=slice(400, 401)), len(traces)),
        }
        yield [name, *(f"{time:,.{int(time < 10)}f}" for time in per_trace(runners, 8).values())]
