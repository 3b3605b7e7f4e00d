"""The whole picture of some traces, for those who want to hold it."""

import numpy as np

from isofreq import transforms
from isofreq.basics.arrays import Array
from isofreq.catalog import Job
from isofreq.engine.balance import Gain
from isofreq.engine.tiles import Tiler


def whole_picture(job: Job, traces: Array, first: int | Array, gain: Gain | None) -> Array:
    """(trace, frequency, sample) at the job's frequencies.

    Complex coefficients if the method has phase. Otherwise the signed root of its distribution,
    which, unlike the distribution, fits float32 whenever the trace does.
    """
    transform = transforms.create(job.method, job.frequencies, job.dt, job.values_of(job.method))
    table = gain and gain.at(job.frequencies)
    count, has_phase = len(job.frequencies), job.method.has_phase

    def work(block: Array, first: Array, layers: Array) -> None:
        values = transform.analyse(block, first).values
        if table:
            table.apply(values, first)
        if not has_phase:
            values = np.copysign(np.sqrt(np.abs(values)), values)
        layers[:] = values.reshape(layers.shape)

    tiler = Tiler(
        work,
        [True] * count * (2 if has_phase else 1),
        reach=transform.reach,
        rows=transform.rows,
        least_samples=transform.least_samples,
    )
    layers = tiler.run(traces, first, slice(None)).swapaxes(0, 1)
    if not has_phase:
        return np.ascontiguousarray(layers)
    picture = np.empty((len(traces), count, traces.shape[1]), np.complex64)
    picture.real, picture.imag = layers[:, :count], layers[:, count:]
    return picture
