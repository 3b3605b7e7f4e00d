"""The elementary functions on lanes, from their series. Each is good to a few roundings."""

import math
from math import factorial

from isofreq.base.arrays import Array
from isofreq.compiler.kernels import spliced
from isofreq.compiler.lanes import (
    Lanes,
    exponent,
    greater,
    is_wide,
    lesser,
    power_of_two,
    where,
)

_LN2, _LOG2E = math.log(2), 1 / math.log(2)
_LN2_HEAD, _PI_HEAD = 355 / 512, 201 / 64
"""So short that their whole multiples are exact."""
_LN2_TAIL, _PI_TAIL = _LN2 - _LN2_HEAD, math.pi - _PI_HEAD
_EXP = tuple(1 / factorial(n) for n in range(12))
_COS = tuple((-1) ** n / factorial(2 * n) for n in range(10))
_SIN = tuple((-1) ** n / factorial(2 * n + 1) for n in range(10))
_ATANH = tuple(1 / (2 * n + 1) for n in range(8))
_ROOT_2 = math.sqrt(2)


@spliced
def clear(line: Array) -> None:
    """``line[:] = 0``, for which Numba would need its runtime."""
    for at in range(len(line)):
        line[at] = 0


@spliced
def rounded(x: Lanes) -> Lanes:
    """To the nearest whole number: a sum this large has no digits left for a fraction."""
    large = 1.5 * 2.0**52 if is_wide(x) else 1.5 * 2.0**23
    return (x + large) - large


@spliced
def clip(x: Lanes, low: Lanes, high: Lanes) -> Lanes:
    """NaN becomes ``low``."""
    return lesser(greater(x, low), high)


@spliced
def exp(x: Lanes) -> Lanes:
    """For x within ±87; beyond, the value at that end."""
    x = lesser(87, greater(-87, x))
    twos = rounded(x * _LOG2E)
    rest = x - twos * _LN2_HEAD - twos * _LN2_TAIL
    return _series(rest, _EXP, 12 if is_wide(x) else 8) * power_of_two(twos)


@spliced
def log(x: Lanes) -> Lanes:
    """For float32 from 1e-37 to 1e37, or NaN."""
    twos = exponent(x * _ROOT_2)
    rest = x * power_of_two(-twos)
    ratio = (rest - 1) / (rest + 1)
    return 2 * ratio * _series(ratio * ratio, _ATANH, 5) + twos * _LN2


@spliced
def cos_sin(x: Lanes) -> tuple[Lanes, Lanes]:
    halves = rounded(x * (1 / math.pi))
    rest = x - halves * _PI_HEAD - halves * _PI_TAIL
    sign = 1 - 4 * abs(0.5 * halves - rounded(0.5 * halves))
    squared, terms = rest * rest, 10 if is_wide(x) else 7
    return sign * _series(squared, _COS, terms), sign * rest * _series(squared, _SIN, terms)


@spliced
def atan2(y: Lanes, x: Lanes) -> Lanes:
    """For float32; NaN at the origin."""
    small, large = lesser(abs(x), abs(y)), greater(abs(x), abs(y))
    past_eighth = small > (_ROOT_2 - 1) * large
    ratio = where(past_eighth, small - large, small) / where(past_eighth, small + large, large)
    angle = ratio * _series(-ratio * ratio, _ATANH, 8) + where(past_eighth, math.pi / 4, 0)
    angle = where(abs(y) > abs(x), math.pi / 2 - angle, angle)
    angle = where(x < 0, math.pi - angle, angle)
    return where(y < 0, -angle, angle)


@spliced
def _series(x: Lanes, coefficients: tuple[float, ...], terms: int) -> Lanes:
    value = x * coefficients[terms - 1] + coefficients[terms - 2]
    for n in range(terms - 3, -1, -1):
        value = value * x + coefficients[n]
    return value
