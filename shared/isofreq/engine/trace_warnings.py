"""Warnings of a constant offset or a high cut in the traces, where it would change a result."""

from collections.abc import Iterator

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.catalog import Job

_OFFSET = 0.2
"""The least offset that is reported, as a share of the traces' RMS."""
_BY_CHANCE = 4.0
"""An offset must also be this many times the mean that white noise has by chance."""
_AT_TOP, _ABOVE_BAND = (0.95, 1.05), (1.1, 1.2)
"""The two ranges whose power is compared to find a high cut, in multiples of the band's top."""
_FALLING = 1.6
"""Power that falls by this factor from the first range to the second is not white noise."""
_FAINTEST_NOISE = 10**-5.2
"""Power under this share of the peak (52 dB down) is too weak to be unfiltered noise."""
_STRONG = 10**-1.2
"""A band that ends within 12 dB of the peak ends in signal, so a high cut is not reported."""


def trace_warnings(job: Job, traces: Array) -> Iterator[tuple[str, str]]:
    """Warning messages with their cures, by kind, for some traces: (trace, sample)."""
    samples = np.where(is_defined(traces), traces, 0).astype(float)
    samples = samples[samples.any(axis=1)]
    if not len(samples):
        return
    taper = np.hanning(samples.shape[1] + 2)[1:-1]
    weights = taper * (samples != 0)
    offsets = np.average(samples, axis=1, weights=weights)
    rest = (samples - offsets[:, None]) * (samples != 0)
    sizes = np.sqrt(np.average(rest**2, axis=1, weights=weights))

    offset, size = np.median(np.abs(offsets)), np.median(sizes)
    chance = _BY_CHANCE / np.sqrt(np.median(np.count_nonzero(samples, axis=1)))
    moved = [each.name for each in job.attributes if each.moved_by_offset]
    if moved and offset > size * max(_OFFSET, chance):
        yield (
            "offset",
            f"the samples have a constant offset of {offset:.2g}, and an RMS of {size:.2g}. "
            f"It acts as a low frequency, and can shift {', '.join(moved)}: subtract it first",
        )
    faults = [
        f"{each.name} {each.after_high_cut}" for each in job.attributes if each.after_high_cut
    ]
    if faults and _is_cut(rest * taper, job):
        yield (
            "high cut",
            "the spectrum has no flat noise floor at the top of the band, as after a high cut. "
            f"Then {'; and '.join(faults)}",
        )


def _is_cut(tapered: Array, job: Job) -> bool:
    size = max(tapered.shape[1], 1024)
    power = np.square(np.abs(np.fft.rfft(tapered, size))).sum(axis=0)
    multiples = np.fft.rfftfreq(size, job.dt) / job.band[1]
    top, above = (power[(multiples >= a) & (multiples <= b)] for a, b in (_AT_TOP, _ABOVE_BAND))
    if not (top.size and above.size) or top.mean() > _STRONG * power.max():
        return False
    # Under the taper, about every second frequency of each trace is independent.
    chance = np.exp(3 * np.sqrt(4 * size / (tapered.size * above.size)))
    return bool(above.mean() < max(top.mean() / (_FALLING * chance), _FAINTEST_NOISE * power.max()))
