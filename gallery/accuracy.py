"""The figures of docs/beds.md: python -m gallery.accuracy"""

from collections.abc import Iterator
from itertools import product

import numpy as np

import isofreq
from gallery.lines import DATA
from gallery.worth import mid_bed
from isofreq import synthetics
from isofreq.base.arrays import Array

_TRACES, _SEED = 300, 11


def logs() -> dict[str, Array | None]:
    wells = sorted((DATA.parent / "f3" / "wells").glob("*.txt"))
    read = {path.stem: synthetics.log_reflectivity(np.loadtxt(path)[:, 1]) for path in wells}
    return {"random": None, **read}


def _bed(clutter: float, base: float, dt: float, ormsby: bool, log: Array | None) -> list[float]:
    truth = np.random.default_rng(_SEED).uniform(0.008, 0.025, _TRACES)
    wavelet = synthetics.ormsby((5, 10, 50, 70), dt) if ormsby else synthetics.ricker(30, dt)
    model = synthetics.earth_like(
        _TRACES,
        dt=dt,
        reflectivity=log,
        wavelet=wavelet,
        thickness=truth,
        base=base,
        clutter=clutter,
        seed=_SEED,
    )
    names, estimate = (
        ["bed-thickness", "bed-confidence"],
        isofreq.estimate_wavelet(model.traces, dt),
    )
    given, own = (
        isofreq.compute(model.traces, dt, attributes=names, source_wavelet=each)
        for each in (estimate, None)
    )
    errors, alone = (np.abs(mid_bed(fit[names[0]], model) / truth - 1) for fit in (given, own))
    sure = mid_bed(given[names[1]], model)
    least, _, most = map(np.median, np.array_split(errors[np.argsort(sure)], 3))
    away = given[names[1]][:, np.abs(model.times - 0.5) > 0.06].mean()
    return [np.median(errors), np.median(alone), most, least, sure.mean(), away]


def beds() -> Iterator[str]:
    for clutter, base in product((0.3, 0.5), (-1, -0.6, 1)):
        cases = product((0.002, 0.004), (False, True), logs().values())
        figures = np.array([_bed(clutter, base, *case) for case in cases])
        error, alone, most, least = 100 * figures.mean(axis=0)[:4]
        on, away = figures.mean(axis=0)[4:]
        yield (
            f"| {clutter} | {base:+g} | {error:.0f} ({100 * figures[:, 0].max():.0f}) "
            f"| {alone:.0f} | {most:.0f}; {least:.0f} | {on:.2f}; {away:.2f} |"
        )


def absorption() -> Iterator[str]:
    for (name, log), noise in [*product(logs().items(), [0.05]), (("random", None), 0.3)]:
        cells = []
        for q in (np.inf, 100, 50, 20):
            model = synthetics.earth_like(
                _TRACES, duration=1.4, reflectivity=log, q=q, noise=noise, seed=_SEED
            )
            found = isofreq.compute(model.traces, model.dt, attributes="absorption")["absorption"]
            low, middle, high = np.nanpercentile(found[:, 100:250], (16, 50, 84))
            cells.append(f"{middle:.4f} ± {(high - low) / 2:.3f}")
        yield f"| {name}, {100 * noise:g} % | {' | '.join(cells)} |"


if __name__ == "__main__":
    print(*beds(), "", *absorption(), sep="\n")
