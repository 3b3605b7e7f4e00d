"""Run tasks in this process, on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from isofreq.basics.errors import InputError
from isofreq.system.threads import cores

Task = TypeVar("Task")
Result = TypeVar("Result")

_CLUSTER_SIZE = 16
"""How many workers a cluster is taken to have, in deciding how much to queue."""

_MOST = {"win32": 61}
"""Processes that a pool can wait for."""


@dataclass(frozen=True)
class Workers:
    """``count`` processes (all cores if None), or the cluster at ``scheduler``."""

    count: int | None = None
    scheduler: str | None = None

    def map(
        self, work: Callable[[Task], Result], tasks: Iterable[Task], total: int, *, ahead: int = 3
    ) -> Iterator[Result]:
        """Results in the tasks' order. Tasks and results that wait take memory, so only ``ahead``
        of them are queued for each worker."""
        count = min(self.count or cores(), total, _MOST.get(sys.platform, total))
        if self.scheduler:
            with _cluster(self.scheduler) as submit:
                yield from _in_order(submit, work, tasks, ahead * _CLUSTER_SIZE)
        elif count > 1:
            with _processes(count) as submit:
                yield from _in_order(submit, work, tasks, ahead * count)
        else:
            yield from map(work, tasks)


def _in_order(
    submit: Callable[..., Any], work: Callable[[Task], Result], tasks: Iterable[Task], queued: int
) -> Iterator[Result]:
    futures = (submit(work, task) for task in tasks)
    pending = list(islice(futures, queued))
    while pending:
        yield pending.pop(0).result()
        pending.extend(islice(futures, 1))


@contextmanager
def _processes(count: int) -> Iterator[Callable[..., Any]]:
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker)

    def submit(*call: Any) -> Any:
        # Submitting may start a worker, which must not hear Ctrl-C before it can ignore it.
        with _interrupts_held():
            return pool.submit(*call)

    try:
        yield submit
    except BrokenProcessPool:
        raise InputError(
            "a worker process was killed, perhaps for want of memory: run again with fewer "
            "--workers, and --resume"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threadpool_limits(1)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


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
