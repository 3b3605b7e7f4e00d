"""Each method beside its peers, on one thread."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

import isofreq
from benchmarks import peers
from benchmarks.harness import DT, faster, line, race, table, within
from isofreq import synthetics
from isofreq.basics.arrays import Array
from isofreq.catalog import Job
from isofreq.engine import Engine

Runner = tuple[Callable[[], object], int]
"""A call, and the number of traces that it does."""

_AHEAD: list[tuple[str, float, dict[str, peers.Peer]]] = [
    (
        "stft",
        10,
        {
            "scipy.signal.stft": peers.scipy_stft,
            "ShortTimeFFT": peers.short_time_fft,
            "ssqueezepy": peers.ssqueezepy_stft,
        },
    ),
    ("cwt", 5, {"PyWavelets": peers.pywavelets_cwt, "ssqueezepy": peers.ssqueezepy_cwt}),
    ("st", 10, {"stockwell": peers.stockwell_st}),
    ("ssq-stft", 15, {"ssqueezepy": peers.ssqueezepy_ssq_stft}),
    ("ssq-cwt", 6, {"ssqueezepy": peers.ssqueezepy_ssq_cwt}),
    ("spwvd", 600, {"tftb": peers.tftb_spwvd}),
    ("reassigned", 1000, {"tftb": peers.tftb_reassigned}),
    ("deconvolutive", 15, {"SciPy + scikit-image": peers.scikit_image}),
]
_CLOSE = [("ssst", "ssq-cwt", 1.3), ("modified-b", "spwvd", 2.0)]
_CLOSE += [
    (name, "spwvd", 4.0) for name in ("born-jordan", "choi-williams", "zam", "b-distribution")
]
_SLOW = {"tftb": 1, "SciPy + scikit-image": 2}


def design_job(method: str, values: dict[str, Any] | None = None) -> Job:
    return Job.build(
        dt=DT, method=method, attributes="peak-frequency", frequency_count=64, parameters=values
    )


def ours(method: str, traces: Array) -> Runner:
    """Warm, as the peers are: the filters are designed once."""
    values: dict[str, Any] = {"window": 0.128} if method == "ssq-stft" else {}
    job = design_job(method, values)
    return partial(Engine(job).run, traces), len(traces)


def per_trace(runners: Mapping[str, Runner], rounds: int = 15) -> dict[str, float]:
    """Microseconds."""
    times = race({name: call for name, (call, _) in runners.items()}, rounds)
    return {name: 1e6 * time / runners[name][1] for name, time in times.items()}


def main() -> None:
    header = ["Method", "µs a trace", "Against", "µs a trace", "Ratio", "Target", ""]
    table("Peak frequency from 64 frequencies, 1501 samples, one thread", header, _rows(line()))
    ratio = _sharpness()
    print(f"\nOur deconvolutive picture of an atom covers {ratio:.2f} of the area of the peer's.")


def _rows(traces: Array) -> Iterator[list[str]]:
    some = traces[::19]
    for method, target, rivals in _AHEAD:
        runners = {"ours": ours(method, some[:8] if method == "deconvolutive" else some)}
        for name, peer in rivals.items():
            runners |= _settings(name, peer, some[: _SLOW.get(name, 8)])
        times = per_trace(runners, 4 if "tftb" in rivals else 15)
        mine = times.pop("ours")
        best = min(times, key=times.__getitem__)
        yield [
            method,
            f"{mine:,.0f}",
            best,
            f"{times[best]:,.0f}",
            *faster(times[best] / mine, target),
        ]

    for method, other, target in _CLOSE:
        mine, theirs = per_trace({name: ours(name, some) for name in (method, other)}).values()
        yield [
            method,
            f"{mine:,.0f}",
            f"our {other}",
            f"{theirs:,.0f}",
            *within(mine / theirs, target),
        ]

    long = some.reshape(4, -1)
    runners = {"short": ours("matching-pursuit", some), "long": ours("matching-pursuit", long)}
    times = per_trace(runners | _settings("scipy.signal.stft", peers.scipy_stft, some[:8]))
    short, eightfold = times.pop("short"), times.pop("long")
    best = min(times, key=times.__getitem__)
    yield [
        "matching-pursuit",
        f"{short:,.0f}",
        best,
        f"{times[best]:,.0f}",
        *within(short / times[best], 3),
    ]
    linear = within(eightfold / short / 8, 1.2)
    yield [
        "the same, 8 × as long",
        f"{eightfold:,.0f}",
        "8 × the above",
        f"{8 * short:,.0f}",
        *linear,
    ]


def _settings(name: str, peer: peers.Peer, traces: Array) -> dict[str, Runner]:
    runners: dict[str, Runner] = {name: (lambda: [peer(trace) for trace in traces], len(traces))}
    if peer in peers.BATCHING:
        runners[f"{name}, batched"] = partial(peer, traces), len(traces)
    return runners


def _sharpness() -> float:
    """The two deconvolutions are compared at equal sharpness only if this is at most 1."""
    atom = synthetics.atom(DT * np.arange(301), 0.6, 50.0, scale=2.355 * 50 * 0.128 / 6)
    tf = isofreq.decompose(atom, DT, "deconvolutive", frequencies=np.arange(3, 67) / (160 * DT))
    pictures = tf.distribution, peers.scikit_image_picture(atom.astype(np.float32))
    mine, theirs = (picture.sum() ** 2 / np.square(picture).sum() for picture in pictures)
    return float(mine / theirs)
