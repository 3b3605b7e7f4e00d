"""The figures of docs/beds.md: python -m gallery.accuracy [TABLE ...]"""

import sys
import warnings
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy.signal import hilbert

import isofreq
from gallery.lines import DATA, DT, real_lines
from gallery.worth import mid_bed
from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.synthetics import Model

_TRACES, _SEED = 300, 11
_BED = ["bed-thickness", "bed-confidence"]
_LEVELS = (0, 0.1, 0.2, 0.3, 0.5, 1)
"""Of confidence."""
_RUNS: tuple[dict[str, Any], ...] = ({}, {"band": (8, 40)}, {"noise": "white"})
_NEAR = 0.012
"""A lone reflection is a false alarm if a sample within this many seconds is trusted."""


def logs() -> dict[str, Array | None]:
    wells = sorted((DATA.parent / "f3" / "wells").glob("*.txt"))
    read = {path.stem: synthetics.log_reflectivity(np.loadtxt(path)[:, 1]) for path in wells}
    return {"random": None, **read}


def picked(model: Model, times: Array, sign: float) -> Array:
    """Each trace's peak, or trough, that is nearest to a time: the sample that a tracker picks."""
    slopes = np.diff(sign * model.traces, axis=1)
    is_extremum = np.pad((slopes[:, :-1] >= 0) & (slopes[:, 1:] < 0), ((0, 0), (1, 1)))
    return np.where(is_extremum, np.abs(model.times - times[:, None]), np.inf).argmin(axis=1)


def bed_model(base: float, clutter: float, seed: int = _SEED, **settings: Any) -> Model:
    truth = np.random.default_rng(seed).uniform(0.008, 0.025, _TRACES)
    return synthetics.earth_like(
        _TRACES, thickness=truth, base=base, clutter=clutter, seed=seed, **settings
    )


def on_top(model: Model, wavelet: Any = "estimate") -> tuple[Array, Array, Array]:
    """At each picked top: the error, the confidence, and the highest confidence nearby."""
    truth, traces = model.truth["thickness"], np.arange(len(model.traces))
    at = picked(model, model.truth["middle"] - truth / 2, -1)
    thickness, sure = isofreq.compute(
        model.traces, model.dt, attributes=_BED, source_wavelet=wavelet, anchor="top"
    ).values()
    near = np.abs(model.times - model.times[at, None]) <= _NEAR + 1e-9
    return np.abs(thickness[traces, at] / truth - 1), sure[traces, at], (sure * near).max(axis=1)


def _in_middle(model: Model) -> Array:
    found = isofreq.compute(model.traces, model.dt, attributes=_BED[0], source_wavelet="estimate")
    return np.abs(mid_bed(found[_BED[0]], model) / model.truth["thickness"] - 1)


def _earths() -> Iterator[dict[str, Any]]:
    for dt, log in product((0.002, 0.004), logs().values()):
        for wavelet in (synthetics.ricker(30, dt), synthetics.ormsby((5, 10, 50, 70), dt)):
            yield {"dt": dt, "reflectivity": log, "wavelet": wavelet}


def beds() -> Iterator[str]:
    judged = []
    for clutter, base in product((0.3, 0.5), (-1, -0.6, 1)):
        medians = []
        for earth in _earths():
            model = bed_model(base, clutter, **earth)
            errors, sure, _ = on_top(model)
            judged.append((errors, sure))
            medians.append(np.median([errors, on_top(model, None)[0], _in_middle(model)], axis=1))
        (top, alone, middle), worst = 100 * np.mean(medians, axis=0), 100 * np.max(medians, axis=0)
        yield f"| {clutter} | {base:+g} | {top:.0f} ({worst[0]:.0f}) | {alone:.0f} | {middle:.0f} |"
    yield ""
    errors, sure = np.concatenate(judged, axis=1)
    for low, high in pairwise(_LEVELS):
        own = errors[(sure >= low) & (sure <= high)]
        yield f"| {low} to {high} | {100 * np.median(own):.0f} | {100 * np.mean(own > 0.25):.0f} |"


def false_alarms() -> Iterator[str]:
    for base in (0, -1, -0.6, 1):
        fits = [on_top(bed_model(base, 0.15, **earth)) for earth in _earths()]
        shares = 100 * np.mean([fit[1 if base else 2] > 0.5 for fit in fits], axis=1)
        yield f"Base {base:+g}: {shares.mean():.0f} %, {shares.min():.0f} to {shares.max():.0f}"
        if not base:
            yield f"  over 0.2: {100 * np.mean([fit[2] > 0.2 for fit in fits]):.0f} %"


def other_wavelets() -> Iterator[str]:
    """Lower and narrower ones, on equal reflections: opposite in sign, then alike."""
    for name, wavelet in {
        "20 Hz Ricker": synthetics.ricker(20, DT),
        "8-12-35-50 Hz Ormsby": synthetics.ormsby((8, 12, 35, 50), DT),
    }.items():
        errors = [
            np.median(on_top(bed_model(base, clutter, wavelet=wavelet))[0])
            for clutter, base in product((0.3, 0.5), (-1, 1))
        ]
        yield f"{name}, at clutter 0.3 and 0.5: {', '.join(f'{100 * e:.0f}' for e in errors)} %"


def phases() -> Iterator[str]:
    analytic = hilbert(np.pad(synthetics.ricker(30, 0.004), 30))
    for degrees in (0, 15, 30, 45, 60, 90):
        cells = []
        turned = [(analytic * np.exp(1j * np.radians(turn))).real for turn in (degrees, -degrees)]
        for is_known in (False, True):
            fits = [
                on_top(bed_model(-1, 0.3, wavelet=each), each if is_known else "estimate")
                for each in turned
            ]
            cells.append(" and ".join(f"{100 * np.median(fit[0]):.0f}" for fit in fits))
        lone = [on_top(bed_model(0, 0.15, wavelet=each))[1] for each in turned]
        yield f"| ±{degrees}° | {' | '.join(cells)} | {100 * np.mean(np.array(lone) > 0.5):.0f} |"


def absorption() -> Iterator[str]:
    ormsby = synthetics.ormsby((5, 10, 50, 70), 0.004)
    rows: dict[str, dict[str, Any]] = {
        f"{name}, 5 %": {"reflectivity": log, "noise": 0.05} for name, log in logs().items()
    }
    rows |= {
        "random, 30 %": {"noise": 0.3},
        "random, 5 %, high cut": {"noise": 0.05, "high_cut": 70},
        "random, 20 %, high cut": {"noise": 0.2, "high_cut": 70},
        "the same, Ormsby": {"noise": 0.2, "high_cut": 70, "wavelet": ormsby},
        "random, 30 %, high cut": {"noise": 0.3, "high_cut": 70},
    }
    for name, settings in rows.items():
        cells = []
        for q in (np.inf, 100, 50, 25):
            model = synthetics.earth_like(_TRACES, duration=1.4, q=q, seed=_SEED, **settings)
            found = _absorption(model.traces)
            low, middle, high = np.nanpercentile(found[:, 100:250], (16, 50, 84))
            cells.append(f"{middle:.4f} ± {(high - low) / 2:.3f}")
        yield f"| {name} | {' | '.join(cells)} | {100 * np.isnan(found[:, 100:250]).mean():.0f} % |"


def cut(traces: Array, corner: float, slope: float) -> Array:
    """A zero-phase Butterworth filter: a high cut of ``slope`` dB an octave, or if negative a low
    cut. It keeps that slope up to the Nyquist frequency, where a recursive one would plunge."""
    mirrored = np.hstack([traces, traces[:, ::-1]])
    ratios = np.maximum(np.fft.rfftfreq(mirrored.shape[1], DT) / corner, 1e-3)
    gain = (1 + ratios ** (slope / 3)) ** -0.5
    return np.fft.irfft(np.fft.rfft(mirrored) * gain)[:, : traces.shape[1]]


def hidden_noise() -> Iterator[str]:
    """Q = 25 in 20 % noise, after processing that hides the noise, with each of ``_RUNS``."""
    traces = synthetics.earth_like(_TRACES, duration=1.4, q=25, noise=0.2, seed=_SEED).traces
    steep, step = cut(traces, 70, 96), traces.std() / 8
    for name, values in {
        "96 dB an octave": steep,
        "48 dB an octave": cut(traces, 70, 48),
        "24 dB an octave": cut(traces, 70, 24),
        "96 dB an octave, with a low cut": cut(steep, 8, -24),
        "96 dB an octave, then rounded": step * np.round(steep / step),
    }.items():
        medians = [np.nanmedian(_absorption(values, **each)[:, 100:250]) for each in _RUNS]
        yield f"| {name} | {' | '.join(f'{each:.3f}' for each in medians)} |"


def real_absorption() -> Iterator[str]:
    for name, traces in real_lines().items():
        for noise in ("filtered", "white"):
            found = _absorption(traces[::3], noise=noise)[:, 150:700]
            low, middle, high = np.nanpercentile(found, (16, 50, 84))
            yield f"{name}, {noise}: {middle:.3f} ± {(high - low) / 2:.3f}"


def real_confidence() -> Iterator[str]:
    """On the peaks and troughs of the real lines' first 3 s, with no wavelet given."""
    picks = []
    for line in real_lines().values():
        traces = line[::3, :750]
        (found, sure), (wider, _) = (
            isofreq.compute(traces, DT, attributes=_BED, anchor="top", thickest=each).values()
            for each in (0.04, 0.06)
        )
        slopes = np.diff(traces, axis=1)
        at = np.pad(slopes[:, 1:] * slopes[:, :-1] < 0, ((0, 0), (1, 1))) & np.isfinite(sure)
        is_strong = np.abs(traces) > 2 * traces.std(axis=1, keepdims=True)
        picks.append([sure[at], is_strong[at], np.abs(wider / found - 1)[at] > 0.25])
    sure, is_strong, moved = np.concatenate(picks, axis=1)
    for low, high in pairwise(_LEVELS):
        own = (sure >= low) & (sure <= high)
        shares = np.mean(own), np.mean(own[is_strong > 0]), np.mean(moved[own])
        yield f"| {low} to {high} | {' | '.join(f'{100 * each:.0f}' for each in shares)} |"


def _absorption(traces: Array, **settings: Any) -> Array:
    return isofreq.compute(traces, DT, attributes="absorption", **settings)["absorption"]


if __name__ == "__main__":
    warnings.simplefilter("ignore", isofreq.InputWarning)
    real = (real_confidence, real_absorption) if DATA.exists() else ()
    for table in (beds, false_alarms, other_wavelets, phases, absorption, hidden_noise, *real):
        if table.__name__ in (sys.argv[1:] or [table.__name__]):
            print(table.__name__, *table(), "", sep="\n")
