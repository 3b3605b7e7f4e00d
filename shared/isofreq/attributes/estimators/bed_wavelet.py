"""The filters that a bed's fit needs, and how they come from the trace if no wavelet is given."""

from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Line, Plane, aligned_zeros
from isofreq.base.tiles import whole_runs
from isofreq.compiler import helper, spliced
from isofreq.compiler.functions import clear
from isofreq.compiler.lanes import LANES, fill, load, store, total

PREWHITENING = 0.01
"""The noise's power, as a share of the clutter's at its peak. 0.3 to 3 % works equally well."""


class Matched(NamedTuple):
    filters: Plane
    """(phase, tap). They turn the trace into c, which is 1 on a wavelet of height 1."""
    taps: int
    overlap: Line
    """R, at every second fine step."""

    @classmethod
    def blank(cls, phases: int, taps: int, overlaps: int) -> "Matched":
        return cls(
            aligned_zeros(phases, whole_runs(taps)), taps, aligned_zeros(whole_runs(overlaps))
        )


class Basis(NamedTuple):
    """What each lag adds to a spectrum, and each frequency to the filters. Rows end in zeros."""

    window: Line
    spectra: Plane
    filters: Plane
    overlaps: Plane
    windowed: Line
    power: Line

    @classmethod
    def none(cls) -> "Basis":
        line, plane = aligned_zeros(0), aligned_zeros(0, 0)
        return cls(line, plane, plane, plane, line, line)

    @classmethod
    def of(
        cls, omegas: Array, waves: Array, overlaps: Array, like: Matched, half: int, lags: int
    ) -> "Basis":
        s = np.arange(lags + 1) / (lags + 1)
        # Bohman's taper, whose spectrum is never negative.
        taper = ((1 - s) * np.cos(np.pi * s) + np.sin(np.pi * s) / np.pi) * np.where(s > 0, 2, 1)
        spectra = _padded(taper[:, None] * np.cos(np.outer(np.arange(lags + 1), omegas)))
        window = np.cos(np.pi / 2 * np.arange(-half, half + 1) / (half + 1)) ** 0.5
        return cls(
            window.astype(np.float32),
            spectra,
            _padded(waves).reshape(len(omegas), like.filters.size),
            _padded(overlaps),
            aligned_zeros(whole_runs(len(window)) + lags),
            aligned_zeros(spectra.shape[1]),
        )


def _padded(values: Array) -> Array:
    padded = aligned_zeros(*values.shape[:-1], whole_runs(values.shape[-1]))
    padded[..., : values.shape[-1]] = values
    return padded


@helper
def match_to_trace(samples: Line, basis: Basis, matched: Matched) -> None:
    """Fill ``matched`` for the zero-phase wavelet that has these samples' smoothed spectrum."""
    window, windowed, power = basis.window, basis.windowed, basis.power
    assert len(samples) == len(window) <= len(windowed) - len(basis.spectra) + 1
    assert basis.filters.shape[1] == matched.filters.size
    assert basis.overlaps.shape[1] == len(matched.overlap)
    assert len(basis.filters) == len(basis.overlaps) <= basis.spectra.shape[1] == len(power)
    area, excess = 1e-30, 0.0
    for t in range(len(window)):
        area, excess = area + (samples[t] != 0) * window[t], excess + samples[t] * window[t]
    offset = np.float32(excess / area)
    for t in range(len(window)):
        windowed[t] = (samples[t] - offset) * window[t] if samples[t] else 0
    clear(power)
    for lag in range(len(basis.spectra)):
        product = fill(0)
        for t in range(0, len(window), LANES):
            product += load(windowed, t) * load(windowed, t + lag)
        _add(power, basis.spectra[lag], total(product))

    top, height, energy = 1e-30, 0.0, 1e-30
    for value in power:
        top = max(top, value)
    for n in range(len(basis.filters)):
        power[n] = max(power[n] / top, 0)
        height += np.sqrt(power[n]) / len(basis.filters)
        energy += basis.overlaps[n, 0] * power[n] / (power[n] + PREWHITENING)
    for phase in range(len(matched.filters)):
        clear(matched.filters[phase])
    clear(matched.overlap)
    for n in range(len(basis.filters)):
        weight = 1 / ((power[n] + PREWHITENING) * energy)
        if power[n] > 1e-3 * PREWHITENING:
            _add(matched.filters, basis.filters[n], np.sqrt(power[n]) * height * weight)
            _add(matched.overlap, basis.overlaps[n], power[n] * weight)


@spliced
def _add(sums: Array, terms: Line, weight: float) -> None:
    for at in range(0, len(terms), LANES):
        store(sums, at, load(sums, at) + load(terms, at) * weight)
