"""The squeezing kernel.

It gathers rather than scatters: each frequency sums, along time and in vector registers, over the
filters whose coefficients came near it. That suits any frequencies, and costs little for few.
"""

import numpy as np

from isofreq.arrays import Array
from isofreq.compiled import kernel

_RUN = 64
"""Columns at a time: few enough that a filter's local frequency stays in a narrow range."""
_ONE, _ZERO, _TINY = np.float32(1), np.float32(0), np.float32(1e-36)


@kernel
def squeeze(twins: Array, sources: Array, targets: Array, radius: np.float32, out: Array) -> None:
    """``twins`` is a :class:`LocalFrequencyBank`'s output; ``out`` is (2, target, column)."""
    count, columns = sources.shape[1], twins.shape[2]
    landing = np.empty((count, _RUN), np.float32)
    lowest, highest = np.empty(count, np.float32), np.empty(count, np.float32)
    per_radius = _ONE / radius
    for start in range(0, columns, _RUN):
        run = slice(start, min(start + _RUN, columns))
        for k in range(count):
            real, imaginary = twins[0, 2 * k, run], twins[1, 2 * k, run]
            twin_real, twin_imaginary = twins[0, 2 * k + 1, run], twins[1, 2 * k + 1, run]
            centre, spread, low, high = sources[:, k]
            least, most = high, low
            for t in range(len(real)):
                along = twin_real[t] * real[t] + twin_imaginary[t] * imaginary[t]
                power = real[t] * real[t] + imaginary[t] * imaginary[t] + _TINY
                frequency = min(max(centre + spread * (along / power), low), high)
                least, most = min(least, frequency), max(most, frequency)
                landing[k, t] = frequency * per_radius
            lowest[k], highest[k] = least - radius, most + radius

        for j in range(len(targets)):
            out_real, out_imaginary = out[0, j, run], out[1, j, run]
            out_real[:] = out_imaginary[:] = 0
            target = targets[j] * per_radius
            for k in range(count):
                if lowest[k] < targets[j] < highest[k]:
                    real, imaginary = twins[0, 2 * k, run], twins[1, 2 * k, run]
                    for t in range(len(real)):
                        distance = landing[k, t] - target
                        bell = max(_ONE - distance * distance, _ZERO)
                        weight = bell * bell * bell
                        out_real[t] += weight * real[t]
                        out_imaginary[t] += weight * imaginary[t]
