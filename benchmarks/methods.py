"""What each method costs, and how near it comes to this machine's matrix-product rate."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.harness import DT, line, race, table
from benchmarks.library import design_job, per_trace
from isofreq import transforms
from isofreq.catalog import METHODS, Job
from isofreq.engine import Engine
from isofreq.transforms.bank import FilterBank
from isofreq.transforms.cohen import Cohen
from isofreq.transforms.deconvolutive import Deconvolutive

_SIDE = 1024


def main() -> None:
    square = np.ones((_SIDE, _SIDE), np.float32)
    rate = 2 * _SIDE**3 / race({"": lambda: square @ square})[""]
    title = f"Each method, µs a trace; float32 matrix products run at {rate / 1e9:.0f} GFLOP/s"
    header = [
        "Method",
        "3 frequencies",
        "Peak frequency",
        "Its filters' MFLOP",
        "Share of that rate",
    ]
    table(title, header, _rows(rate))


def _rows(rate: float) -> Iterator[list[str]]:
    traces = line()[::19]
    for name in METHODS:
        peak = design_job(name)
        jobs = {"three": Job.build(dt=DT, method=name, frequencies=[15, 30, 45]), "peak": peak}
        runners = {k: (partial(Engine(job).run, traces), len(traces)) for k, job in jobs.items()}
        three, whole = per_trace(runners, 8).values()
        flops = 2 * traces.shape[1] * _products(peak)
        work = [f"{flops / 1e6:.1f}", f"{flops / (whole * 1e-6) / rate:.0%}"] if flops else ["", ""]
        yield [name, f"{three:,.0f}", f"{whole:,.0f}", *work]


def _products(job: Job) -> float:
    """The multiply-adds that one sample's filters need, with no padding counted."""
    transform = transforms.create(job.method, job.frequencies, DT, job.values_of(job.method))
    if isinstance(transform, FilterBank):
        return 2 * sum(map(len, transform.filters))
    if isinstance(transform, Cohen):
        smoothing = (
            np.count_nonzero(transform._smooth._toeplitz[..., 0]) if transform._smooth else 0
        )
        shared = transform._smooth and transform._smooth._toeplitz.ndim == 2
        return transform._fourier.size + smoothing * (transform._fourier.shape[1] if shared else 2)
    if isinstance(transform, Deconvolutive):
        blur = sum(map(len, transform._sharpen._blur))
        return len(transform._stft.filters) * (34 + 2 * job.values["iterations"] * blur + 64)
    return twins.taps.size if (twins := getattr(transform, "_twins", None)) else 0
