"""A wavelet in a text file, as interpretation packages write it, or in plain columns."""

import math
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Units
from isofreq.io.tables import Table
from isofreq.io.wavelet_headers import check_ends, read_samples

_NUMBER = r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)"
_INTERVAL = re.compile(
    r"(?:~SR|\bsampl\w*[ _-]*(?:rate|interval|period|step|frequency)|\bsampled (?:at|every)"
    rf"|\btime[ _-]*step|\bdt\b)([^\d\n]{{0,12}}?){_NUMBER}[ \t]*([^\W\d]*)",
    re.IGNORECASE,
)
_UNITS = {r"ms|msecs?|millisec\w*|m|ft": 1e-3, r"s|secs?|seconds?": 1.0, r"[uμ]s|microsec\w*": 1e-6}
_COUNT = r"~NS|Length:|Total Samples:"
_LOBES = 20
_LONGEST = 20_000


class Wavelet(NamedTuple):
    amplitudes: Array
    """At the data's interval, with time zero in the middle."""
    interval: float
    """The file's."""
    source: str
    """What told the interval."""

    def told(self, path: Path, units: Units) -> str:
        return f"{path.name} is read at {units.show_z(self.interval)}, {self.source}"


def read_wavelet(path: Path, dt: float, interval: float | None = None) -> Wavelet:
    """``interval`` overrules what the file says of its own."""
    table, bare = read_samples(path)
    header = "" if bare else "\n".join(table.preamble)
    amplitudes, times = _columns(path, table, bare.samples if bare else _keyword(_COUNT, header))
    source = "as given"
    if interval is None and bare:
        interval, source = _in_unit(bare.interval, [bare.unit], dt), "as its header says"
    elif interval is None:
        interval, source = _interval(path, table, header, times, dt)
    if not 0.01 < interval / dt < 20:
        raise InputError(
            f"the interval of {path}, {1000 * interval:g}, does not fit the data's, {1000 * dt:g}: "
            "resample it, or give the right one with --wavelet-dt"
        )
    zero = bare.zero if bare else _stated_zero(header, times, interval)
    if not 0 <= zero < len(amplitudes):
        zero = _likely_zero(amplitudes)
    return Wavelet(_resampled(amplitudes, zero, interval / dt), interval, source)


def save_wavelet(path: Path, amplitudes: Array, dt: float, units: Units) -> None:
    """Columns of time and amplitude, which other packages import too."""
    times = 1000 * dt * (np.arange(len(amplitudes)) - len(amplitudes) // 2)
    names = f"{'time' if units == TIME else 'depth'} ({units.z})\tamplitude"
    with when_complete(path) as draft:
        np.savetxt(draft, np.column_stack([times, amplitudes]), "%.9g", "\t", header=names)


def _columns(path: Path, table: Table, count: float | None) -> tuple[Array, Array | None]:
    """The amplitudes, and the times if there are any. ``count`` is the header's."""
    values = table.values
    if not 1 <= values.shape[1] <= 2 or not 3 <= len(values) <= _LONGEST:
        raise InputError(
            f"{path} is no wavelet: give amplitudes, or times and amplitudes, one to a row"
        )
    for line in table.lines[~(np.abs(values) < 1e29).all(axis=1)][:1]:
        raise InputError(
            f"{path} line {line} has no value: a wavelet must have one at every sample"
        )
    if count not in (None, len(values)):
        raise InputError(f"{path} has {len(values)} samples, and says {count:g}: export it again")
    if values.shape[1] == 1:
        amplitudes, times = values[:, 0], None
        if count is None:
            check_ends(path, table)
    else:
        steps = np.diff(values, axis=0)
        even = [each.mean() > 0 and np.allclose(each, each.mean(), 0.02, 0) for each in steps.T]
        if not any(even):
            raise InputError(
                f"the times in {path} are not evenly spaced: correct them, or if it is one column "
                "with decimal commas, save it with points"
            )
        amplitudes, times = values[:, 1 - even.index(True)], values[:, even.index(True)]
    if not amplitudes.any():
        raise InputError(f"the wavelet in {path} is all zeros")
    return amplitudes, times


def _interval(
    path: Path, table: Table, header: str, times: Array | None, dt: float
) -> tuple[float, str]:
    stated = {_stated(match, dt) for match in _INTERVAL.finditer(header)}
    if len(stated) > 1 or 0 in stated:
        raise InputError(f"{path} states no one sample interval: give it with --wavelet-dt")
    if times is None:
        if stated:
            return stated.pop(), "as its header says"
        unread = [*table.preamble, *(words[0] for _, words in table.words)]
        for text in (each for each in unread if re.search(r"(?i)\d|\btime", each)):
            raise InputError(
                f"{path} has text that is not understood ({text[:40]!r}), and may state an "
                "interval: give that with --wavelet-dt"
            )
        return dt, "like the data, since it states no interval"

    step = float(times[-1] - times[0]) / (len(times) - 1)
    counts = step == 1 and times[0] in (0, 1) and not re.search(r"(?i)time|\bms\b", header)
    if stated:
        if not counts and abs(_in_seconds(step, dt) / min(stated) - 1) > 0.01:
            raise InputError(
                f"{path} states an interval of {1000 * min(stated):g}, and its times are {step:g} "
                "apart: give the right one with --wavelet-dt"
            )
        return stated.pop(), "as its header says"
    if counts and dt != 0.001:
        raise InputError(
            f"the first column of {path} may count samples or ms: head it 'time (ms)', "
            "or give --wavelet-dt"
        )
    return _in_seconds(step, dt), "from its times"


def _stated(match: re.Match[str], dt: float) -> float:
    words = [match[3], *re.findall(r"[^\W\d]+", match[1])]
    return _in_unit(float(match[2].replace(",", ".")), words, dt)


def _in_unit(value: float, words: list[str], dt: float) -> float:
    """In library units, by the first of the words that is a unit; 0 if it is no interval."""
    if not 1e-9 < value < 1e9:
        return 0
    for word in map(str.lower, words):
        if word == "hz":
            return 1 / value
        for spellings, scale in _UNITS.items():
            if re.fullmatch(spellings, word):
                return float(f"{value * scale:.6g}")
    return _in_seconds(value, dt)


def _in_seconds(step: float, dt: float) -> float:
    """Seconds or ms: one of the two is a thousand times off, which no wavelet is."""
    return float(f"{min(step, step / 1000, key=lambda each: abs(math.log(each / dt))):.6g}")


def _stated_zero(header: str, times: Array | None, interval: float) -> float:
    """In samples from the first; −1 if nothing tells."""
    if (sample := _keyword("~TZ", header)) is not None:
        return sample - 1
    if (first := _keyword("Index First Sample:", header)) is not None:
        return -first
    if (start := _keyword("WAVELET-TFS", header)) is not None:
        return -start / 1000 / interval
    if times is not None and times[0] < 0:
        return float(-times[0] * (len(times) - 1) / (times[-1] - times[0]))
    return -1


def _likely_zero(amplitudes: Array) -> int:
    """A wavelet is centred, unless it is over well before its middle."""
    count = len(amplitudes)
    centre = np.average(np.arange(count), weights=(amplitudes / np.abs(amplitudes).max()) ** 2)
    return count // 2 if centre > count / 3 else 0


def _keyword(pattern: str, header: str) -> float | None:
    found = re.search(rf"(?im)^\W*?(?:{pattern})\s*{_NUMBER}\W*$", header)
    return float(found[1].replace(",", ".")) if found else None


def _resampled(amplitudes: Array, zero: float, ratio: float) -> Array:
    """By a windowed sinc, which cuts off at the lower of the two Nyquists."""
    times = (np.arange(len(amplitudes)) - zero) * ratio
    half, stretch = math.ceil(np.abs(times).max() - 1e-6), max(ratio, 1)
    result = np.empty(2 * half + 1)
    for at in range(-half, half + 1):
        near = slice(*np.searchsorted(times, [at - _LOBES * stretch, at + _LOBES * stretch]))
        lags = (times[near] - at) / stretch
        taper = np.cos(np.pi / 2 * lags / _LOBES) ** 4
        result[at + half] = amplitudes[near] @ (np.sinc(lags) * taper) * min(ratio, 1)
    return result
