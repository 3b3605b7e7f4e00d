"""Each method beside its peers, on one thread."""

import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

import isofreq
from benchmarks import peers
from benchmarks.harness import DT, INTERVALS, faster, line, race, resampled, table
from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.catalog import Job
from isofreq.engine import Engine

Runner = tuple[Callable[[], object], int]
"""A call, and the number of traces that it does."""

_RIVALS: dict[str, dict[str, peers.Peer]] = {
    "stft": {
        "auvux-dsp": peers.auvux_stft,
        "NumPy's matmul": peers.matrix_stft,
        "pyFFTW": peers.pyfftw_stft,
        "pyFFTW bank": partial(peers.pyfftw_bank, "stft"),
        "ducc0 bank": partial(peers.ducc0_bank, "stft"),
        "scipy.fft": peers.strided_stft,
        "scipy.signal.stft": peers.scipy_stft,
    },
    "cwt": {
        "fcwt": peers.fcwt_cwt,
        "pyFFTW bank": partial(peers.pyfftw_bank, "cwt"),
        "ducc0 bank": partial(peers.ducc0_bank, "cwt"),
        "PyWavelets": peers.pywavelets_cwt,
    },
    "st": {"stockwell": peers.stockwell_st},
    "ssq-stft": {"ssqueezepy": peers.ssqueezepy_ssq_stft},
    "ssq-cwt": {"audioflux": peers.audioflux_ssq_cwt, "ssqueezepy": peers.ssqueezepy_ssq_cwt},
    "spwvd": {"tftb": peers.tftb_spwvd},
    "reassigned": {"tftb": peers.tftb_reassigned},
    "deconvolutive": {"SciPy + scikit-image": peers.scikit_image},
}
_SLOW = {"tftb": 1, "SciPy + scikit-image": 2}


def design_job(method: str, values: dict[str, Any] | None = None, dt: float = DT) -> Job:
    return Job.build(
        dt=dt, method=method, attributes="peak-frequency", frequency_count=64, parameters=values
    )


def ours(method: str, traces: Array, dt: float = DT) -> Runner:
    """Warm, as the peers are: the filters are designed once."""
    values: dict[str, Any] = {"window": 0.128} if method == "ssq-stft" else {}
    return partial(Engine(design_job(method, values, dt)).run, traces), len(traces)


def per_trace(runners: Mapping[str, Runner], rounds: int = 15) -> dict[str, float]:
    """Microseconds of processor time."""
    times = race({name: call for name, (call, _) in runners.items()}, rounds, time.process_time)
    return {name: 1e6 * seconds / runners[name][1] for name, seconds in times.items()}


def main() -> None:
    header = ["Method", "ms", "µs a trace", "Fastest peer", "µs a trace", "Ratio", "Other peers"]
    traces = line()[::6]
    rows = (
        beside_peers(method, traces, dt)
        for method in _RIVALS
        for dt in (INTERVALS if method in ("stft", "cwt") else [DT])
    )
    table("Peak frequency from 64 frequencies, six seconds of trace, one thread", header, rows)
    ratio = _sharpness()
    print(f"\nOur deconvolutive picture of an atom covers {ratio:.2f} of the area of the peer's.")


def beside_peers(method: str, traces: Array, dt: float) -> list[str]:
    traces, rivals = resampled(traces, dt), _RIVALS[method]
    runners = {"ours": ours(method, traces[:8] if method == "deconvolutive" else traces, dt)}
    for name, peer in rivals.items():
        runners |= _settings(name, peer, traces[: _SLOW.get(name, round(24 * dt / DT))])
    times = per_trace(runners, 1 if "tftb" in rivals else 25)
    mine, best = times.pop("ours"), {}
    for setting in sorted(times, key=times.__getitem__):
        best.setdefault(setting.removesuffix(", batched"), times[setting])
    (name, least), *others = best.items()
    rest = "; ".join(f"{other} {taken:,.0f}" for other, taken in others)
    ratio = faster(least / mine)
    return [method, f"{1000 * dt:g}", f"{mine:,.0f}", name, f"{least:,.0f}", ratio, rest]


def _settings(name: str, peer: peers.Peer, traces: Array) -> dict[str, Runner]:
    try:
        peer(traces[0])
    except (ImportError, OSError) as error:
        print(f"{name} is left out: {error}", file=sys.stderr)
        return {}
    runners: dict[str, Runner] = {name: (lambda: [peer(trace) for trace in traces], len(traces))}
    if peer in peers.BATCHING:
        runners[f"{name}, batched"] = partial(peer, traces[:8]), len(traces[:8])
    return runners


def _sharpness() -> float:
    """The two deconvolutions are compared at equal sharpness only if this is at most 1."""
    atom = synthetics.atom(DT * np.arange(301), 0.6, 50.0, scale=2.355 * 50 * 0.128 / 6)
    tf = isofreq.decompose(atom, DT, "deconvolutive", frequencies=np.arange(3, 67) / (160 * DT))
    pictures = tf.distribution, peers.scikit_image_picture(atom.astype(np.float32))
    mine, theirs = (picture.sum() ** 2 / np.square(picture).sum() for picture in pictures)
    return float(mine / theirs)
