"""What each method costs."""

from collections.abc import Iterator
from functools import partial

from benchmarks.harness import DT, INTERVALS, line, resampled, table
from benchmarks.library import design_job, per_trace
from isofreq.catalog import METHODS, Job
from isofreq.engine import Engine


def main() -> None:
    header = ["Method", "3 frequencies", "At one sample", "Peak frequency", "At 2 ms", "At 1 ms"]
    table("µs a trace at 4 ms, then a sample's cost over that at 4 ms", header, _rows())


def _rows() -> Iterator[list[str]]:
    traces = line()
    some = traces[::19]
    for name in METHODS:
        three = Engine(Job.build(dt=DT, method=name, frequencies=[15, 30, 45]))
        runners = {
            "three": (partial(three.run, some), len(some)),
            "slice": (partial(three.run, traces, keep=slice(400, 401)), len(traces)),
        }
        for dt in INTERVALS:  # Each gets as many samples.
            fine = resampled(some[:: round(DT / dt)], dt)
            runners[str(dt)] = partial(Engine(design_job(name, dt=dt)).run, fine), len(some)
        *times, at_two, at_one = per_trace(runners, 12).values()
        ratios = [f"{time / times[-1]:.2f}" for time in (at_two, at_one)]
        yield [name, *(f"{time:,.{int(time < 10)}f}" for time in times), *ratios]
