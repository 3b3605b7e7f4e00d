"""What processing left in the traces that moves a job's numbers: an offset, or a high cut."""

from collections.abc import Iterator

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.catalog import Job

_BLIND_TO_OFFSET = ("absorption", "balanced", "input")
"""The first takes no notice of it, and the others pass it on as it is."""
_OFFSET = 0.2
"""An offset of this share of the RMS is worth a word,"""
_BY_CHANCE = 4.0
"""if it is so many times what white noise has by chance."""
_ABOVE_BAND = (1.05, 1.2)
"""Where a high cut is sought, in multiples of the band's high end."""
_CUT = 10**-4.5
"""Less than this share of the peak's power there is no noise, but what a filter left."""


def trace_warnings(job: Job, traces: Array) -> Iterator[tuple[str, str]]:
    """Warning messages with their cures, by kind, for some traces: (trace, sample)."""
    samples = np.where(is_defined(traces), traces, 0).astype(float)
    samples, names = samples[samples.any(axis=1)], [each.name for each in job.attributes]
    if not len(samples):
        return
    taper = np.hanning(samples.shape[1] + 2)[1:-1]
    weights = taper * (samples != 0)
    offsets = np.average(samples, axis=1, weights=weights)
    rest = (samples - offsets[:, None]) * (samples != 0)
    sizes = np.sqrt(np.average(rest**2, axis=1, weights=weights))

    offset, size = np.median(np.abs(offsets)), np.median(sizes)
    chance = _BY_CHANCE / np.sqrt(np.median(np.count_nonzero(samples, axis=1)))
    moved = [name for name in names if name not in _BLIND_TO_OFFSET]
    if moved and offset > size * max(_OFFSET, chance):
        yield (
            "offset",
            f"the samples have a constant offset of {offset:.2g}, beside an RMS of {size:.2g}. "
            f"It passes for low frequencies, and can shift {', '.join(moved)}: subtract it first",
        )
    if "slope" in names and _is_cut(rest * taper, job):
        yield (
            "high cut",
            "the samples have no noise above the band, as after a high cut. Then slope follows the "
            "filter's flank, and can reverse: absorption allows for that",
        )


def _is_cut(tapered: Array, job: Job) -> bool:
    size = max(tapered.shape[1], 1024)
    power = np.square(np.abs(np.fft.rfft(tapered, size))).sum(axis=0)
    multiples = np.fft.rfftfreq(size, job.dt) / job.band[1]
    above = power[(multiples >= _ABOVE_BAND[0]) & (multiples <= _ABOVE_BAND[1])]
    return bool(above.size and above.mean() < _CUT * power.max())
