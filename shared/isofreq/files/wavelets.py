"""A wavelet from a text file."""

import re
from fractions import Fraction
from pathlib import Path

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.files.tables import read_table

_STATED_INTERVAL = r"\b(?:sampl\w* (?:rate|interval)|dt)\b[^\d\n]{0,10}(\d*\.?\d+(?:e-?\d+)?)"


def read_wavelet(path: Path, dt: float) -> Array:
    """Amplitudes at the data's ``dt``.

    The file has a column of amplitudes at that interval, or columns of time and amplitude, or is
    one of OpendTect's own .wvlt files.
    """
    table = read_table(path)
    if table.values.shape[1] > 2 or len(table.values) < 3:
        raise InputError(
            f"{path} is no wavelet: give amplitudes, or times and amplitudes, one to a row"
        )
    for line in table.lines[~np.isfinite(table.values).all(axis=1)][:1]:
        raise InputError(
            f"{path} line {line} has no value: a wavelet must have one at every sample"
        )
    amplitudes = table.values[:, -1]
    if table.values.shape[1] == 2:
        steps = np.diff(table.values[:, 0])
        if not (steps.mean() > 0 and np.allclose(steps, steps.mean(), rtol=0.02)):
            raise InputError(
                f"the times in {path} are not evenly spaced: correct them, or if it is one column "
                "with decimal commas, save it with points"
            )
        step = float(steps.mean())
        timed = re.search(r"time|ms\b", " ".join(table.preamble), re.IGNORECASE)
        if step == 1 and table.values[0, 0] in (0, 1) and dt != 0.001 and not timed:
            raise InputError(
                f"the first column of {path} may count samples or ms: head it 'time (ms)', "
                "or remove it"
            )
    elif rate := re.search(_STATED_INTERVAL, "\n".join(table.preamble), re.IGNORECASE):
        step = float(rate[1])
    else:
        return amplitudes

    # Seconds or ms: one of the two is a thousand times off, which no wavelet is.
    ratio = min(step / dt, step / 1000 / dt, key=lambda each: abs(np.log(each)))
    fraction = Fraction(ratio).limit_denominator(50)
    if not 0.02 < ratio < 20 or abs(fraction / ratio - 1) > 0.002:
        raise InputError(f"the wavelet's interval, {step:g}, does not fit the data's: resample it")
    from scipy.signal import resample_poly

    padded = np.pad(amplitudes, 20 * fraction.denominator)
    return resample_poly(padded, fraction.numerator, fraction.denominator, window=("kaiser", 8.0))
