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
from isofreq.io.wavelet_headers import check_ends, read_samples, zero_of

_NUMBER = r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)"
_INTERVAL = re.compile(
    r"(?:~SR|\bsampl\w*[ _-]*(?:rate|interval|period|step|frequency)|\bsampled (?:at|every)"
    rf"|\btime[ _-]*step|\bdt\b)([^\d\n]{{0,12}}?){_NUMBER}[ \t]*([^\W\d]*)",
    re.IGNORECASE,
)
_UNITS = {r"ms|msecs?|millisec\w*|m|ft": 1e-3, r"s|secs?|seconds?": 1.0, r"[uμ]s|microsec\w*": 1e-6}
_COUNT = r"~NS|Length:(?=.*\nIndex First Sample)|Total Samples:"
_KEYWORD_LINE = re.compile(r"\W*?(~(SR|TZ|NS)|SAMPLE-RATE|WAVELET-TFS)")
"""Hampson-Russell's and Petrel's. Their other header lines are free text, and are not read."""
_START = r"WAVELET-TFS|(?:start(?:ing)?|first(?:[ _]sample)?)[ _]time|time of first sample|start|t0"
_ZERO_SAMPLE = r"(?:time[ _])?zero[ _](?:time[ _])?(?:sample|index)"
_NEXT_ENTRY = re.compile(r"(?i)(\d(?: ?(?:msec|ms|sec|s|m|ft)\b)?)[ \t,;|]+(?=[a-z])")
"""Where one entry of a line ends and another starts, as in 'dt = 2 ms, start time = -60'."""
_DEPTH_UNIT = re.compile(r"(?i)m|ft|feet|met(er|re)s?")
_LOBES = 20
_LONGEST = 20_000


class Wavelet(NamedTuple):
    amplitudes: Array
    """At the data's interval, with time zero in the middle."""
    interval: float
    """The file's own sample interval."""
    source: str
    """Where the interval came from, in words."""
    zero: str
    """Where time zero lies, in words."""

    def told(self, path: Path, units: Units) -> str:
        return f"{path.name} is read at {units.show_z(self.interval)}, {self.source}; {self.zero}"


def read_wavelet(
    path: Path, dt: float, interval: float | None = None, units: Units | None = None
) -> Wavelet:
    """``interval`` overrules the file's own. ``units`` are the data's, where they are known."""
    table, bare = read_samples(path)
    text = [*table.preamble, *table.remarks]
    keywords = [line for line in text if _KEYWORD_LINE.match(line)]
    has_own = any(map(_INTERVAL.search, keywords))
    header = "" if bare else "\n".join(keywords if has_own else text)
    if interval is None and units:
        spelt = [bare.unit] if bare else [match[3] for match in _INTERVAL.finditer(header)]
        _check_domain(path, [*spelt, *([] if bare else table.names or [])], units)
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
    stated = bare.zero if bare else _stated_zero(header, amplitudes, times, interval)
    zero = _likely_zero(amplitudes) if stated is None else stated
    place = f"sample {zero + 1:.5g} of {len(amplitudes)}"
    if not -1 <= zero <= len(amplitudes):
        raise InputError(
            f"{path} puts time zero at {place}, outside the wavelet: correct its header or times"
        )
    said = f"time zero {'is not stated, and is taken to be' if stated is None else 'is'} {place}"
    return Wavelet(_resampled(amplitudes, zero, interval / dt), interval, source, said)


def save_wavelet(path: Path, amplitudes: Array, dt: float, units: Units) -> None:
    """Columns of time and amplitude, which other packages import too."""
    times = 1000 * dt * (np.arange(len(amplitudes)) - len(amplitudes) // 2)
    names = f"{'time' if units == TIME else 'depth'} ({units.z})\tamplitude"
    with when_complete(path) as draft:
        np.savetxt(draft, np.column_stack([times, amplitudes]), "%.9g", "\t", header=names)


def _check_domain(path: Path, names: list[str], units: Units) -> None:
    """``names`` are those of the columns, and the unit of the interval in the header."""
    words = re.findall(r"[^\W\d_]+", " ".join(names).lower())
    in_depth = "depth" in words or any(map(_DEPTH_UNIT.fullmatch, names))
    if in_depth if units == TIME else "ms" in words:
        raise InputError(
            f"the wavelet in {path} is in {'depth' if in_depth else 'time'}, and the data are not: "
            "convert it, or give its interval with --wavelet-dt if the file is wrong"
        )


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
        raise InputError(
            f"{path} states several sample intervals, or an impossible one: give --wavelet-dt"
        )
    if times is None:
        if stated:
            return stated.pop(), "as its header says"
        unread = [*table.preamble, *table.remarks, *(words[0] for _, words in table.words)]
        for text in (each for each in unread if re.search(r"(?i)\d|\btime", each)):
            raise InputError(
                f"{path} has text that is not understood ({text[:40]!r}), and may state an "
                "interval: give that with --wavelet-dt"
            )
        return dt, "like the data, since it states no interval"

    step = float(times[-1] - times[0]) / (len(times) - 1)
    # With a stated interval, 'time' or 'ms' elsewhere in the header is not about the column.
    names = " ".join(table.names or ())
    heading = header if not stated else "" if re.search(r"\d", names) else names
    counts = step == 1 and times[0] in (0, 1) and not re.search(r"(?i)time|\bms\b", heading)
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
    """An interval in library units, using the first of the words that is a unit. It is 0 if the
    value cannot be an interval."""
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
    """Read a step as seconds or as ms, whichever is nearer the data's interval."""
    return float(f"{min(step, step / 1000, key=lambda each: abs(math.log(each / dt))):.6g}")


def _stated_zero(
    header: str, amplitudes: Array, times: Array | None, interval: float
) -> float | None:
    """Time zero in samples from the first, if the file states it."""
    if (sample := _keyword("~TZ", header)) is not None:
        return sample - 1
    if (first := _keyword("Index First Sample:", header)) is not None:
        return -first
    if times is not None and times[0] < 0 and "WAVELET-TFS" not in header:
        return float(-times[0] * (len(times) - 1) / (times[-1] - times[0]))
    start = _keyword(_START, header)
    # Like times that start at 0, a comment's start of 0 or more does not say where the centre is.
    if start is not None and (start < 0 or "WAVELET-TFS" in header):
        samples = -start / interval
        is_in_seconds = abs(start) < 1 and abs(samples) < len(amplitudes)
        return samples if is_in_seconds else samples / 1000
    if (sample := _keyword(_ZERO_SAMPLE, header)) is not None:
        return zero_of(sample, amplitudes)
    return None


def _likely_zero(amplitudes: Array) -> int:
    """Guess time zero: the middle sample, or the first if the energy is centred in the first
    third."""
    count = len(amplitudes)
    centre = np.average(np.arange(count), weights=(amplitudes / np.abs(amplitudes).max()) ** 2)
    return count // 2 if centre > count / 3 else 0


def _keyword(pattern: str, header: str) -> float | None:
    unit = r"(?: ?[(\[]?(?:ms|msec|s|sec|m|ft)[)\]]?)?"
    entry = rf"(?im)^\W*?(?:{pattern}){unit}[ \t:=]*{_NUMBER}{unit}\W*$"
    found = re.search(entry, header) or re.search(entry, _NEXT_ENTRY.sub("\\1\n", header))
    return float(found[1].replace(",", ".")) if found else None


def _resampled(amplitudes: Array, zero: float, ratio: float) -> Array:
    """Resample with a windowed sinc that cuts off at the lower of the two Nyquist frequencies."""
    times = (np.arange(len(amplitudes)) - zero) * ratio
    half, stretch = math.ceil(np.abs(times).max() - 1e-6), max(ratio, 1)
    result = np.empty(2 * half + 1)
    for at in range(-half, half + 1):
        near = slice(*np.searchsorted(times, [at - _LOBES * stretch, at + _LOBES * stretch]))
        lags = (times[near] - at) / stretch
        taper = np.cos(np.pi / 2 * lags / _LOBES) ** 4
        result[at + half] = amplitudes[near] @ (np.sinc(lags) * taper) * min(ratio, 1)
    return result
