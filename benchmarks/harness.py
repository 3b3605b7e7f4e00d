"""The traces, the clock and the tables."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import segyio

from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.io.segy import Segy
from isofreq.io.segy.headers import set_column

DT = 0.004
INTERVALS = (0.004, 0.002, 0.001)
PENOBSCOT = Path(__file__).parents[2] / "shared" / "data" / "penobscot_xl1155.sgy"


def line() -> Array:
    """600 traces of 1501 samples: Penobscot's, or without them band-limited noise."""
    if PENOBSCOT.exists():
        return Segy.open(PENOBSCOT).read(0, 600).samples
    noise = np.random.default_rng(0).laplace(size=(600, 1501))
    return np.array([np.convolve(x, synthetics.ricker(25, DT), "same") for x in noise], np.float32)


def resampled(traces: Array, dt: float) -> Array:
    """The same band, from 4 ms to a finer interval."""
    samples = traces.shape[1] * round(DT / dt)
    return (DT / dt * np.fft.irfft(np.fft.rfft(traces), samples)).astype(np.float32)


def write_cube(path: Path, lines: int) -> None:
    """Copies of the line, as IBM floats. Each is a sample later, since equal traces cost less."""
    segyio.tools.from_array2D(str(path), line(), dt=round(DT * 1e6))
    records = np.fromfile(path, np.uint8, offset=3600).reshape(len(line()), -1)
    set_column(records, 193, "i4", 1 + np.arange(len(records)))
    with path.open("r+b") as file:
        file.seek(3600)
        for inline in range(lines):
            set_column(records, 189, "i4", 1 + inline)
            file.write(records.data)
            records[:, 240:] = np.roll(records[:, 240:], 4, axis=1)


def race(
    runners: Mapping[str, Callable[[], object]],
    rounds: int = 7,
    clock: Callable[[], float] = time.perf_counter,
) -> dict[str, float]:
    """Each runner's best time. They take turns, so that a busy spell slows all alike."""
    # Once a large block has been freed, malloc keeps memory rather than asking the system for it
    # on every call. That is the state of a long job, and it halves some peers' times.
    np.ones(30_000_000, np.uint8)
    best = dict.fromkeys(runners, np.inf)
    for _ in range(rounds + 1):
        for name, runner in runners.items():
            start = clock()
            runner()
            best[name] = min(best[name], clock() - start)
    return best


def time_with_children() -> float:
    """Processor time, with that of the child processes that have ended. On one core it is the time
    that passes when nothing else runs. Windows does not tell it, and gets the wall clock."""
    if sys.platform == "win32":
        return time.perf_counter()
    import resource

    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def faster(ratio: float) -> str:
    return f"{ratio:,.1f} × faster"


def as_long(ratio: float) -> str:
    return f"{ratio:.2f} × as long"


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Hold this process, and those that it starts, to this many cores, where the system allows."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(before)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)
