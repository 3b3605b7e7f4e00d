"""Wavelet headers that are bare numbers, and so look like samples."""

import re
from itertools import islice, takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.io.tables import Table, read_table
from isofreq.io.text import Line, read_lines

_LANDMARK = re.compile(r'(?i)\W*Landmark\s+ASCII\s+Wavelet\W*$|[\s"]*Landmark ASCII Wavelet\b')
"""Landmark's title. After it come the count, the number of the sample at time zero, and the
interval in ms."""
_JASON = re.compile(
    r'(?i)(?![\s"]*\*)(?:[^,;\t]*[,;\t]){2}[\s"]*(?:time|twt|depth|tvd\w*)[\s"]*[,;\t]'
    r'[\s"]*(\w+)\W*$'
)
"""Jason's line of units: the data's kind and unit, then the axis's kind and unit. After it come the
start, the interval and the count."""
_STRATA = "#STRATA_WPARAMS"
"""In Hampson-Russell's files, the lines above this are a history in free text."""
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_LONGEST_TITLE = 200
"""The most lines that are searched for a known layout."""
_MOST_BARE = 8
"""The most numbers that an unknown header is expected to hold."""


class BareHeader(NamedTuple):
    samples: float
    zero: float
    """Time zero, in samples from the first."""
    interval: float
    unit: str
    """Of the interval; empty if the file does not state it."""


def read_samples(path: Path) -> tuple[Table, BareHeader | None]:
    """The rows of samples, and the numbers above them if the layout is Landmark's or Jason's."""
    start = list(islice(read_lines(path), _LONGEST_TITLE))
    for at, (number, line) in enumerate(start):
        if line.startswith(_STRATA):
            return read_table(path, number), None
        jason = _JASON.match(line[:200])
        if jason or _LANDMARK.match(line[:200]):
            numbers, last = _three_numbers(start[at + 1 :])
            # There is one sample to a line, so a comma between digits is a decimal mark.
            commas = any(re.fullmatch(r"\s*-?\d+,\d\S*\s*", text) for _, text in start)
            table = read_table(path, last, (None,)) if commas else read_table(path, last)
            if table.values.shape[1] == 1:
                return table, _header(path, number, numbers, table, jason[1] if jason else None)
    return read_table(path), None


def zero_of(number: float, samples: Array) -> float:
    """Time zero in samples from the first, given the number of its sample.

    Most writers count from 1. The number is taken to count from 0 if that puts time zero on the
    middle sample, or on the peak of a symmetric wavelet.
    """
    peak = int(np.abs(samples).argmax())
    half = min(peak, len(samples) - 1 - peak)
    around = samples[peak - half : peak + half + 1]
    is_symmetric = np.allclose(around, around[::-1], 0, 0.01 * abs(samples[peak]))
    is_middle = number == (len(samples) - 1) / 2 and number != peak + 1
    return number if not number or is_middle or (number == peak and is_symmetric) else number - 1


def check_ends(path: Path, table: Table) -> None:
    """Refuse one column whose first or last rows cannot be samples."""
    for order in (slice(None), slice(None, None, -1)):
        values, lines = table.values[order, 0], table.lines[order]
        if strays := _stray_count(values):
            shown = ", ".join(f"{value:g}" for value in values[:strays])
            raise InputError(
                f"{path} has numbers at line {min(lines[:strays])} ({shown}) that do not look like "
                "samples: if they are a header, start each with # and give --wavelet-dt; if they "
                "are samples, add a column of times"
            )


def _three_numbers(lines: list[Line]) -> tuple[list[float], int]:
    """The header's numbers, on one line or several, and the number of the last such line."""
    numbers, last = list[float](), 0
    for number, line in lines:
        words = line[:200].replace('"', " ").strip(" \t,;").split()
        if found := list(takewhile(_NUMBER.fullmatch, words)):
            numbers, last = numbers + [float(each.replace(",", ".")) for each in found], number
        if len(numbers) >= 3:
            break
    return numbers, last


def _header(
    path: Path, title: int, numbers: list[float], table: Table, jason_unit: str | None
) -> BareHeader:
    numbers = numbers if len(numbers) == 3 else [np.nan] * 3
    if jason_unit:
        start, interval, count = numbers
        zero = -start / interval if interval > 0 else 0
    else:
        count, number, interval = numbers
        zero = zero_of(number, table.values[:, 0])
    if not (np.isfinite(numbers).all() and interval > 0 and count % 1 == 0):
        layout = "start, interval and count" if jason_unit else "count, zero sample and interval"
        raise InputError(f"{path} should have its {layout} below line {title}: export it again")
    return BareHeader(count, zero, interval, jason_unit or "")


def _stray_count(values: Array) -> int:
    """How many of the first values stand apart from the wavelet after them."""
    for count in range(1, min(_MOST_BARE, len(values) - 3) + 1):
        first, rest = values[:count], values[count:]
        if len(rest) in first and ((rest % 1).any() or len(rest) > np.abs(rest[:3]).max()):
            return count
    lengths = range(min(_MOST_BARE, len(values) - 8), 0, -1)
    return next((n for n in lengths if _stand_apart(values[:n], values[n:])), 0)


def _stand_apart(first: Array, rest: Array) -> bool:
    """Whether round numbers come before a wavelet that has yet to rise from its tail."""
    size, tail, peak = abs(first[-1]), np.abs(rest[:3]).max(), np.abs(rest).max()
    are_round = all(float(f"{value:.5g}") == value for value in first)
    if not are_round or size < 1e-4 or not tail < peak / 2:
        return False
    # Among whole numbers, a fraction stands out; and anything does beyond two tails of zeros.
    if not (rest % 1).any() and (size % 1 or not (rest[:5].any() or rest[-6:].any())):
        return True
    precision = np.abs(rest[rest != 0]).min()
    if size > min(10 * max(tail, precision), peak):
        return True
    has_decimals = np.mean(np.abs(rest - rest.round(2)) > 1e-9) > 0.5
    return bool(has_decimals and not (first % 0.5).any() and size != abs(rest[-len(first)]))
