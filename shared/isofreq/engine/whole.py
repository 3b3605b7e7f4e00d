"""The whole decomposition of some traces, for those who want to hold it."""

from functools import cache, partial
from itertools import cycle

import numpy as np

from isofreq import transforms
from isofreq.attributes.isofrequency import amplitude
from isofreq.base.arrays import Array
from isofreq.base.tiles import Spectra
from isofreq.catalog import Job
from isofreq.engine.balance import Gain
from isofreq.engine.program import Keep, Output, Program
from isofreq.transforms.neighbours.spread import Spread


def whole_decomposition(
    job: Job, traces: Array, first: int | Array, gain: Gain | None, around: Array, keep: Keep
) -> Array:
    """(trace, frequency, sample) at the job's frequencies.

    Complex coefficients if the method has phase. Otherwise the signed root of its distribution,
    which, unlike the distribution, fits float32 whenever the trace does.
    """
    distinct = {f: row for row, f in enumerate(dict.fromkeys(job.frequencies))}
    transform = transforms.create(job.method, [*distinct], job.dt, job.values_of(job.method))
    spread = Spread.of(job, transform.reach, transform.columns)
    tile, count = spread.tile, len(distinct)
    spectra = Spectra.blank(tile, [*distinct], signed=True)
    rows = [distinct[frequency] for frequency in job.frequencies]
    if job.method.has_phase:
        lines = tile.plane(2 * count)
        spectra = spectra._replace(real=lines[:count], imaginary=lines[count:])
        rows, roots = rows + [count + row for row in rows], []
    else:
        lines = spectra.power
        roots = [
            amplitude.bind(tile, spectra.rows(n, n + 1), lines[n : n + 1]) for n in range(count)
        ]
    balancing = [gain.step(tile, [*distinct], spectra)] if gain else []
    steps = [*spread.painting(transform, spectra), *balancing, *roots]

    @cache
    def reach_of(frequency: float) -> int:
        alone = transforms.create(job.method, [frequency], job.dt, job.values_of(job.method))
        return alone.reach + tile.reach - transform.reach

    outputs = [Output(row, partial(reach_of, f)) for row, f in zip(rows, cycle(job.frequencies))]
    program = Program(tile, [*spread.steps, *steps], lines, outputs, spread.traces)

    layers = program.run(traces, first, keep, np.ones(len(rows), np.float32), around).swapaxes(0, 1)
    if not job.method.has_phase:
        return np.ascontiguousarray(layers)
    values = np.empty((len(layers), len(job.frequencies), layers.shape[2]), np.complex64)
    values.real, values.imag = np.split(layers, 2, axis=1)
    return values
