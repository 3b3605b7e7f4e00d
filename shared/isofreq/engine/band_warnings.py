"""Warnings that a job's band misses its data. The results would look plausible, and be wrong."""

from collections.abc import Iterator

import numpy as np

from isofreq.base.arrays import Array, is_defined
from isofreq.catalog import Job, Source

_OUTSIDE = 1 / 3
"""Warn if more than this share of the energy lies outside the band."""
_ON_THE_EDGE = 0.2
"""Warn if more than this share of the peak frequencies lies on an edge of the band."""
_FEWEST = 50
"""Fewer samples than this are too few to judge."""


def band_warnings(job: Job, traces: Array, layers: Array | None) -> Iterator[tuple[str, str]]:
    """Warning messages, by kind. ``layers`` are the job's results for some samples."""
    if not job.is_banded:
        return
    low, high = job.band
    band = f"the band, {low:g} to {job.units.show_frequency(high)}"
    samples = np.where(is_defined(traces), traces, 0).astype(float)
    samples -= samples.mean(axis=1, keepdims=True)
    size = max(samples.shape[1], 1024)
    power = np.square(np.abs(np.fft.rfft(samples * np.hanning(samples.shape[1]), size))).sum(axis=0)
    if np.count_nonzero(traces) >= _FEWEST and power.any():
        frequencies = np.fft.rfftfreq(size, job.dt)
        below, above = (
            power[side].sum() / power.sum() for side in (frequencies < low, frequencies > high)
        )
        if below + above > _OUTSIDE:
            side = "above" if above > below else "below"
            yield "energy", f"{below + above:.0%} of the energy lies outside {band}, most {side} it"

    for number, layer in enumerate(job.layers):
        if layer.attribute.is_peak and layers is not None:
            peaks, rows = (
                layers[number][is_defined(layers[number])],
                job.frequencies_of(Source.BAND),
            )
            slack = (rows[1] - rows[0]) / 4
            share = np.count_nonzero((peaks < low + slack) | (peaks > high - slack)) / max(
                len(peaks), 1
            )
            if len(peaks) >= _FEWEST and share > _ON_THE_EDGE:
                yield "peaks", f"{share:.0%} of the peaks sit on an edge of {band}"
