"""The figures of docs/beds.md: python -m gallery.accuracy"""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy.signal import hilbert

import isofreq
from gallery.lines import DATA
from gallery.worth import mid_bed
from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.synthetics import Model

_TRACES, _SEED = 300, 11
_BED = ["bed-thickness", "bed-confidence"]
_NEAR = 0.012
"""A lone reflection is a false alarm if a sample within so many seconds is trusted."""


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
    for low, high in pairwise((0, 0.1, 0.3, 0.5, 0.7, 1)):
        own = errors[(sure >= low) & (sure <= high)]
        yield f"| {low} to {high} | {100 * np.median(own):.0f} | {100 * np.mean(own > 0.25):.0f} |"


def false_alarms() -> Iterator[str]:
    for base in (0, -1, -0.6, 1):
        fits = [on_top(bed_model(base, 0.15, **earth)) for earth in _earths()]
        shares = 100 * np.mean([fit[1 if base else 2] > 0.5 for fit in fits], axis=1)
        yield f"Base {base:+g}: {shares.mean():.0f} %, {shares.min():.0f} to {shares.max():.0f}"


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
            found = isofreq.compute(model.traces, model.dt, attributes="absorption")["absorption"]
            low, middle, high = np.nanpercentile(found[:, 100:250], (16, 50, 84))
            cells.append(f"{middle:.4f} ± {(high - low) / 2:.3f}")
        yield f"| {name} | {' | '.join(cells)} | {100 * np.isnan(found[:, 100:250]).mean():.0f} % |"


if __name__ == "__main__":
    for table in (beds, false_alarms, phases, absorption):
        print(*table(), "", sep="\n")
