"""What each method and attribute is worth on earth-like models: python -m gallery.worth

Name tasks, such as ``lenses``, to print only their rows.
"""

import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.stats import rankdata

import isofreq
from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.synthetics import Model

Data = dict[str, Any]
"""What was done to the traces, as keywords of ``earth_like``."""
CONDITIONS: dict[str, Data] = {
    "10 % noise": {"noise": 0.1},
    "30 % noise": {"noise": 0.3},
    "30 %, high cut": {"noise": 0.3, "high_cut": 70},
    "10 %, offset": {"noise": 0.1, "offset": 0.5},
}
_SITES, _PATCH = 240, 9
_BLENDS = "stft cwt st ssst ssq-stft modified-b deconvolutive reassigned matching-pursuit"
_PEAKED = "stft ssst modified-b"
_SHAPES = "peak-frequency average-frequency c80 centroid-of-scale slope relative-shadow"
Row = tuple[str, str, float, float]
"""The task, the attribute or method, its score, and the share of values undefined or 0."""


def separation(low: Array, high: Array) -> float:
    """How often a value from ``high`` exceeds one from ``low``. An undefined one counts as half."""
    defined = [values[np.isfinite(values)] for values in (low, high)]
    pairs = len(defined[0]) * len(defined[1])
    ranks = rankdata(np.concatenate(defined))[len(defined[0]) :]
    wins = ranks.sum() - len(ranks) * (len(ranks) + 1) / 2
    return float(0.5 + (wins - pairs / 2) / (low.size * high.size))


def mid_bed(values: Array, model: Model) -> Array:
    return values[np.arange(len(values)), ..., model.sample(model.truth["middle"])]


def channels(data: Data, seed: int) -> Iterator[Row]:
    """A channel 6 to 20 ms thick against a 2 ms sheet, each trace in other rock."""
    inside = np.arange(8 * _SITES) % 2 == 1
    thickness = np.where(
        inside, np.random.default_rng(seed).uniform(0.006, 0.02, len(inside)), 0.002
    )
    model = synthetics.earth_like(len(inside), thickness=thickness, clutter=0.5, seed=seed, **data)

    def row(means: str, values: Array) -> Row:
        score = separation(values[~inside], values[inside])
        return "Channel", means, score, float(np.mean(~(np.abs(values) > 0)))

    yield row("the seismic's own amplitude", np.abs(mid_bed(model.traces, model)))
    for method in _BLENDS.split():
        tf = isofreq.decompose(model.traces, model.dt, method, frequencies=(15, 30, 45))
        colours = mid_bed(tf.amplitude, model)
        score = row(f"`{method}` blend", (colours / colours.mean(axis=0)).sum(axis=1))
        yield *score[:3], float(np.mean(colours == 0))
    for method in _PEAKED.split():
        for name, values in _computed(model, method, "peak-amplitude sweetness").items():
            yield row(f"`{name}`, `{method}`", mid_bed(values, model))


def thicknesses(data: Data, seed: int) -> Iterator[Row]:
    """Beds of 8 to 25 ms with opposite reflections, at clutter 0.3."""
    truth = np.random.default_rng(seed).uniform(0.008, 0.025, 4 * _SITES)
    model = synthetics.earth_like(len(truth), thickness=truth, clutter=0.3, seed=seed, **data)

    def row(means: str, found: Array) -> Row:
        errors = np.abs(found / truth - 1)
        return "Thickness", means, float(np.nanmedian(errors)), float(np.isnan(errors).mean())

    def read(name: str, **settings: Any) -> Array:
        return mid_bed(_computed(model, "stft", name, **settings)[name], model)

    yield row("always 15 ms", np.full(len(truth), 0.015))
    wavelet = isofreq.estimate_wavelet(model.traces, model.dt)
    yield row(
        "`bed-thickness`, the volume's wavelet", read("bed-thickness", source_wavelet=wavelet)
    )
    yield row("`bed-thickness`, each trace's wavelet", read("bed-thickness"))
    for window in (0.128, 0.3):
        balance = isofreq.estimate_balance(model.traces[:100], model.dt, window=window)
        found = read("thickness", window=window, balance=balance)
        yield row(f"`thickness`, balanced, {1000 * window:g} ms", found)
    yield row("1 / `trough-frequency`", 1 / read("trough-frequency"))


def lenses(data: Data, seed: int) -> Iterator[Row]:
    """Under 200 ms of Q = 20 against none, from the mean of nine traces in different rock."""
    inside = np.arange(_SITES * _PATCH) >= _SITES * _PATCH // 2
    settings: Data = {"duration": 1.2, "absorbing": (0.5, 0.7)} | data
    model = synthetics.earth_like(
        len(inside), q=np.where(inside, 20, np.inf), seed=seed, **settings
    )

    def row(means: str, values: Array, rises: bool) -> Row:
        patches = np.ma.masked_invalid(values).reshape(-1, _PATCH).mean(axis=1).filled(np.nan)
        score = separation(*np.split(patches if rises else -patches, 2))
        return "Lens", means, score, float(np.isnan(values).mean())

    yield row("`absorption`", _computed(model, "stft", "absorption")["absorption"][:, 150], True)
    for name, values in _computed(model, "stft", _SHAPES).items():
        yield row(f"`{name}`", values[:, 200], name in ("centroid-of-scale", "relative-shadow"))
    for method in _PEAKED.split()[1:]:
        values = _computed(model, method, "peak-frequency")["peak-frequency"]
        yield row(f"`peak-frequency`, `{method}`", values[:, 200], False)


def bright_beds(data: Data, seed: int) -> Iterator[Row]:
    """A false alarm: no absorption, but a bright bed 25 ms thick where the shadow is read."""
    settings: Data = {"duration": 1.6} | data
    models = [
        synthetics.earth_like(_SITES * _PATCH // 2, thickness=bed, seed=seed + n, **settings)
        for n, bed in enumerate((None, 0.025))
    ]
    plain, bright = (_computed(model, "stft", f"absorption {_SHAPES}") for model in models)
    for name in plain:
        sign = 1 if name in ("absorption", "centroid-of-scale", "relative-shadow") else -1
        read = [
            sign * each[name][:, 150 if name == "absorption" else 200] for each in (plain, bright)
        ]
        patches = [
            np.ma.masked_invalid(v).reshape(-1, _PATCH).mean(axis=1).filled(np.nan) for v in read
        ]
        yield "Bright bed", f"`{name}`", separation(*patches), float(np.isnan(read).mean())


def _computed(model: Model, method: str, names: str, **settings: Any) -> dict[str, Array]:
    return isofreq.compute(model.traces, model.dt, method, attributes=names.split(), **settings)


def table(seed: int = 0, only: Sequence[str] = ()) -> Iterator[str]:
    yield f"| Task | By | {' | '.join(CONDITIONS)} | Undefined or 0, in % |"
    yield "|---" * (len(CONDITIONS) + 3) + "|"
    for task in (channels, thicknesses, lenses, bright_beds):
        if only and task.__name__ not in only:
            continue
        form = "{:.0%}" if task is thicknesses else "{:.2f}"
        for rows in zip(*(task(data, seed) for data in CONDITIONS.values()), strict=True):
            scores = [form.format(row[2]).replace("%", " %") for row in rows]
            shares = [round(100 * row[3]) for row in rows]
            empty = "; ".join(map(str, shares)) if any(shares) else ""
            yield "| " + " | ".join([*rows[0][:2], *scores, empty]) + " |"


if __name__ == "__main__":
    warnings.simplefilter("ignore", isofreq.InputWarning)
    print(*table(only=sys.argv[1:]), sep="\n")
