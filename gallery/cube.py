"""The real cube: what a step-out does to a blend, and the faults that coherence shows."""

from functools import cache
from typing import Any

import numpy as np

import isofreq
from gallery.exhibit import Exhibit
from gallery.lines import DATA, real_lines
from isofreq import synthetics
from isofreq.base.arrays import Array
from isofreq.engine.grids import around_in
from isofreq.plotting import Axis, Blend, Image, Panel
from isofreq.plotting.blends import Style

CUBE = DATA.parent / "f3" / "cube.sgy"
CREDIT = "F3, Netherlands: NAM, NLOG, dGB Earth Sciences, and Alaudah et al. 2019, CC BY-SA"
PURSUIT = "matching-pursuit"
_THREE = (25, 40, 55)


@cache
def _cube() -> Any:
    return isofreq.read_segy(CUBE)


def polygonal_faults() -> Exhibit:
    return _edges("Polygonal faults", 85)


def faulted_crest() -> Exhibit:
    return _edges("The faulted crest", 205)


def _edges(title: str, sample: int) -> Exhibit:
    cube = _cube()
    where: dict[str, Any] = {"time": float(cube.time[sample]), "frequencies": _THREE}
    x, y = (Axis(name.title(), cube[name].values) for name in ("crossline", "inline"))

    def blend(name: str, values: Any, from_zero: bool = True) -> Blend:
        labels = [f"{each} Hz" for each in _THREE]
        return Blend(name, values.values.mT, x, y, labels, False, 1, Style(99), from_zero)

    panels: list[Panel] = [
        blend(name + suffix, isofreq.slices(cube, method, stepout=stepout, **where).amplitude)
        for stepout, suffix in ((0, ", alone"), (1, ", step-out 1, 1"))
        for method, name in (("stft", "STFT"), (PURSUIT, "Matching pursuit"))
    ]
    edges = isofreq.slices(cube, attributes=["coherence", "voice-coherence"], stepout=1, **where)
    for place, name, values in (
        (2, "Plain coherence: full band, no dip", _plain_coherence(cube.values, sample)),
        (5, "Our coherence", edges.coherence.values),
    ):
        panels.insert(place, Image(name, values.T, x, y, "coherence", "ratio", False, 1))
    panels.insert(3, Image("Seismic", cube.values[..., sample].T, x, y, "seismic", "", False, 1))
    panels.append(blend("Our coherence at three frequencies", edges["voice-coherence"], False))
    return Exhibit(f"{title}, sample {sample}", panels, {}, 4, (5.0, 4.0), CREDIT)


def _plain_coherence(cube: Array, sample: int) -> Array:
    """Eigenstructure coherence of 3 × 3 traces over the same 24 ms."""
    windows = np.vstack([cube[..., sample - 4 : sample + 5].reshape(-1, 9), np.zeros(9)])
    spreads = windows[around_in(cube.shape[:2], (1, 1))]
    values = np.linalg.eigvalsh(spreads @ spreads.mT)
    return (values[:, -1] / values.sum(axis=1)).reshape(cube.shape[:2])


def repeatability() -> dict[str, Any]:
    """Between two copies with 20 % noise, and the pursuit's rise in entropy, for each step-out."""
    sets = {"cube": (_cube().values[90:114, 90:114], 0.0027)}
    sets |= {name: (traces[:80], 0.004) for name, traces in real_lines().items()}
    measured = {}
    for name, (traces, dt) in sets.items():
        copies = [synthetics.with_noise(traces, 5, seed=seed) for seed in (1, 2)]
        entropies = [
            np.nanmean(
                isofreq.renyi_entropy(isofreq.decompose(traces[:12], dt, PURSUIT, stepout=n))
            )
            for n in (0, 1, 2)
        ]
        measured[name] = {
            **{m: [_alike(copies, dt, m, n) for n in (0, 1, 2)] for m in ("stft", PURSUIT)},
            "entropy": np.subtract(entropies[1:], entropies[0]),
        }
    return measured


def _alike(copies: list[Array], dt: float, method: str, stepout: int) -> float:
    pictures = [
        isofreq.decompose(each, dt, method, frequencies=(15, 30, 45), stepout=stepout).amplitude
        for each in copies
    ]
    flat = [each.reshape(-1, *each.shape[-2:]) for each in pictures]
    return float(np.corrcoef([(each / each.mean(axis=0)).ravel() for each in flat])[0, 1])
