"""Run tasks in this thread, on this machine's cores, or on a Dask cluster.

Kernels run outside the interpreter's lock, so threads serve, and a user's script is never imported
a second time.
"""

import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from itertools import islice
from numbers import Integral
from traceback import walk_stack
from typing import Any, TypeVar

from isofreq.base.errors import InputError
from isofreq.base.threads import cores

Task = TypeVar("Task")
Result = TypeVar("Result")

_CLUSTER_SIZE = 16
"""How many workers a cluster is taken to have, in deciding how much to queue."""
_RUN_DASK_TASKS = ("dask.local", "distributed.worker")
"""The modules from which Dask's schedulers call a task."""


@dataclass(frozen=True)
class Workers:
    """``count`` threads, or the cluster at ``scheduler``."""

    count: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.count is not None and not (isinstance(self.count, Integral) and self.count > 0):
            raise InputError(f"--workers {self.count} is not allowed: use a whole number from 1")
        if self.count and self.scheduler:
            raise InputError("a cluster has workers of its own: leave out --workers")

    @property
    def threads(self) -> int:
        """By default all cores, unless the caller has shared them out already."""
        if self.count:
            return int(self.count)
        limit = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
        if limit.isdecimal() and int(limit):
            return min(int(limit), cores())
        return 1 if _in_dask_task() else cores()

    def map(
        self, work: Callable[[Task], Result], tasks: Iterable[Task], total: int, *, ahead: int = 2
    ) -> Generator[Result, None, None]:
        """Results in the tasks' order. Tasks and results that wait take memory, so only ``ahead``
        of them are queued for each worker."""
        if self.scheduler:
            with _cluster(self.scheduler) as submit:
                yield from _in_order(submit, work, tasks, ahead * _CLUSTER_SIZE)
        elif total > 1 and (count := min(self.threads, total)) > 1:
            with _threads(count) as submit:
                yield from _in_order(submit, work, tasks, ahead * count)
        else:
            yield from map(work, tasks)


def _in_dask_task() -> bool:
    callers = (frame.f_globals.get("__name__") for frame, _ in walk_stack(sys._getframe()))
    return any(name in _RUN_DASK_TASKS for name in callers)


def _in_order(
    submit: Callable[..., Any], work: Callable[[Task], Result], tasks: Iterable[Task], queued: int
) -> Iterator[Result]:
    futures = (submit(work, task) for task in tasks)
    pending = list(islice(futures, queued))
    while pending:
        yield pending.pop(0).result()
        pending.extend(islice(futures, 1))


@contextmanager
def _threads(count: int) -> Iterator[Callable[..., Any]]:
    pool = ThreadPoolExecutor(count, "isofreq")
    try:
        # The context tells a thread which front end its messages are for.
        yield lambda work, task: pool.submit(partial(copy_context().run, work, task))
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Callable[..., Any]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask: install isofreq with its 'dask' extra") from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {address}: check the address") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=120)
            yield lambda *call: client.submit(*call, pure=False)
        except (TimeoutError, KilledWorker):
            raise InputError(
                f"the scheduler at {address} has no worker that lasts: start some where isofreq "
                "is installed, then run again with --resume"
            ) from None
