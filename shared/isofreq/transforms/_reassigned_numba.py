"""The reassignment kernel."""

import numpy as np

from isofreq.arrays import Array
from isofreq.compiled import inlined, kernel

_ONE, _ZERO, _TINY = np.float32(1), np.float32(0), np.float32(1e-36)
_CELLS = 16
"""Cells to a gathering radius, in the table that finds the first target near a frequency."""


@kernel
def reassign(
    twins: Array,
    sources: Array,
    targets: Array,
    rows: Array,
    radius: np.float32,
    sigma: np.float32,
    out: Array,
) -> None:
    """``twins`` is (2, 2·filter, trace, sample), with margins as long as the farthest move.

    ``targets`` ascend, and ``rows`` are their places in ``out``, (target, trace, kept sample).
    ``sigma`` is the window's standard deviation in samples.
    """
    samples, kept = twins.shape[3], out.shape[2]
    margin = (samples - kept) // 2
    first_near, span = _neighbourhoods(targets / radius, sources[3].max() / radius)
    near = np.full(len(targets) + span, np.float32(-2))
    near[: len(targets)] = targets / radius
    energy, landing, move = np.empty((3, samples), np.float32)
    for trace in range(twins.shape[2]):
        sums = np.zeros((samples + 2 * margin + 1, len(near)), np.float32)
        for k in range(sources.shape[1]):
            real, imaginary = twins[0, 2 * k, trace], twins[1, 2 * k, trace]
            twin_real, twin_imaginary = twins[0, 2 * k + 1, trace], twins[1, 2 * k + 1, trace]
            centre, spread, low, high = sources[:, k]
            for t in range(samples):
                energy[t] = real[t] * real[t] + imaginary[t] * imaginary[t]
                along = twin_real[t] * real[t] + twin_imaginary[t] * imaginary[t]
                across = twin_real[t] * imaginary[t] - twin_imaginary[t] * real[t]
                frequency = centre + spread * (along / (energy[t] + _TINY))
                landing[t] = min(max(frequency, low), high) / radius
                later = sigma * (across / (energy[t] + _TINY))
                move[t] = min(max(later, np.float32(-margin)), np.float32(margin))

            for t in range(samples):
                whole = np.floor(move[t])
                late = energy[t] * (move[t] - whole)
                early = energy[t] * (_ONE - (move[t] - whole))
                row = np.uintp(t + margin + int(whole))
                first = first_near[np.uintp(landing[t] * _CELLS)]
                for j in range(first, first + np.uintp(span)):
                    distance = landing[t] - near[j]
                    bell = max(_ONE - distance * distance, _ZERO)
                    weight = bell * bell * bell
                    sums[row, j] += weight * early
                    sums[row + np.uintp(1), j] += weight * late

        for j in range(len(targets)):
            for t in range(kept):
                out[rows[j], trace, t] = sums[t + 2 * margin, j]


@inlined
def _neighbourhoods(targets: Array, top: float) -> tuple[Array, int]:
    """For each cell of frequency, the first target within a radius; and the most there can be."""
    cells = np.arange(int(top * _CELLS) + 2) / _CELLS
    first = np.searchsorted(targets, cells - 1)
    last = np.searchsorted(targets, cells + 1 + 1 / _CELLS)
    return first.astype(np.uintp), (last - first).max()
