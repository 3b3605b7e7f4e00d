"""Restate a kernel of Cohen's class for lags and smoothing taps that lie several samples apart.

That distance is the stride. It would alias high frequencies, so the trace is first cut off below
half a cycle a stride. That also removes the cross-terms between what is cut and what is left. A
kernel that smooths cross-terms away loses nothing by this, and takes strides of 4 ms. The others
take 2 ms and keep twice the band, since a cross-term lies half-way between its two frequencies.

The strides of a frequency follow from it alone, so its value does not depend on the others.
"""

import math
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array

_LONGEST_STRIDE = 0.004
"""Seconds. The trace keeps about the band of 4 ms data, however low the frequencies asked for."""
_FEWEST_LAGS = 16
"""A stride must leave at least this many lags."""
_HIGHEST = 0.4
"""The highest frequency that may be asked for, in cycles a stride."""
_MOST_WIDENING = 0.003
"""Seconds by which the smoothing's standard deviation may grow over one stride of lag."""
_CUT_OFF = 0.45
"""Where the trace's band ends, in cycles a stride. Nearer 0.5, tones fold onto a band's low end."""
_LOW_CUT_OFF = 0.43
"""The same for frequencies under a quarter cycle a stride. Tones near 0.5 would fold onto them."""
_LOW_TOP = 60.0
_USUAL_TOP = 100.0
"""Hz. Frequencies share their strides up to each of these two, and above them by octaves."""
_FEW_CROSS_TERMS = 0.05
"""A kernel smooths cross-terms away if no lag passes more at periods of 2 to 4 strides."""
_SMOOTH = 1e-3
"""A lag's smoothing may skip every other tap if it passes no more of what that would alias."""
_MOST_ENERGY = 0.2
"""Cycles a stride. A trace is weaker above this, so errors there count for less in the fit."""
_RIDGE = 1e-6
_NODES = np.arange(-2, 4)
"""The six strides that interpolate a sample, counted from the last one before it."""


class Strides(NamedTuple):
    """The shortcuts that one frequency allows."""

    stride: int
    """Samples between lags, and between smoothing taps."""
    cut_off: float
    """Where the trace's band must end, in cycles a sample."""
    skips: tuple[bool, ...]
    """For each lag that is left, whether its smoothing takes every other stride."""


def top_of(frequency: float) -> float:
    """The highest of the frequencies that take the same strides as this one."""
    if frequency <= _LOW_TOP:
        return _LOW_TOP
    return _USUAL_TOP * 2.0 ** math.ceil(math.log2(frequency / _USUAL_TOP) - 1e-9)


def strides_for(top: float, dt: float, lags: int, smoothing: Array) -> Strides:
    """For frequencies up to ``top``, this many lags after 0, and this smoothing, (lag, t)."""
    stride = _stride(top, dt, lags, smoothing)
    if stride == 1:
        cut_off = 0.5
    else:
        cut_off = (_LOW_CUT_OFF if top * dt * stride < 0.25 else _CUT_OFF) / stride
    strided = strided_smoothing(smoothing[::stride], stride)
    return Strides(stride, cut_off, (*_can_skip(strided, stride * dt, max(top, _USUAL_TOP)),))


def _stride(highest: float, dt: float, lags: int, smoothing: Array) -> int:
    longest = min(_LONGEST_STRIDE / dt, _HIGHEST / (highest * dt), lags / _FEWEST_LAGS)
    if longest > 1:
        if _most_gain(smoothing, 0.25 / longest, 0.5 / longest).max() > _FEW_CROSS_TERMS:
            longest /= 2
        times = dt * (np.arange(smoothing.shape[1]) - smoothing.shape[1] // 2)
        if widening := np.diff(np.sqrt(smoothing @ times**2)).max(initial=0):
            longest = min(longest, _MOST_WIDENING / widening)
    return max(math.floor(longest + 1e-6), 1)


def _can_skip(smoothing: Array, step: float, highest: float) -> Array:
    """For each lag, whether every other tap is enough. They now lie ``step`` seconds apart.

    Skipping makes a cross-term that oscillates at ν look like one at ``0.5/step − ν``, which the
    smoothing may pass. Those at frequencies up to ``highest`` oscillate at up to twice that.
    """
    slowest = min(0.25, 0.5 - 2 * highest * step)
    if slowest <= 0 or 2 * step > _LONGEST_STRIDE * (1 + 1e-6):
        return np.zeros(len(smoothing), bool)
    return _most_gain(smoothing, slowest, 0.5) < _SMOOTH


def _most_gain(smoothing: Array, low: float, high: float) -> Array:
    """The most that each lag's smoothing passes from ``low`` to ``high`` cycles a tap."""
    size = max(4 * smoothing.shape[1], math.ceil(4 / (high - low)))
    cycles = np.fft.rfftfreq(size)
    return np.abs(np.fft.rfft(smoothing, size)[:, (cycles >= low) & (cycles <= high)]).max(axis=1)


def strided_smoothing(smoothing: Array, stride: int) -> Array:
    """(lag, t), with t = 0 in the middle. Each tap is shared among the strides about it, by the
    weights that would interpolate its sample from them."""
    half = smoothing.shape[1] // 2
    if stride == 1 or not half:
        return smoothing
    before, beyond = np.divmod(np.arange(-half, half + 1), stride)
    middle = half // stride + _NODES[-1]
    strided = np.zeros((len(smoothing), 2 * middle + 2))
    for node in _NODES:
        others = _NODES[node != _NODES]
        lagrange = np.prod((beyond[:, None] / stride - others) / (node - others), axis=1)
        np.add.at(strided.T, middle + before + node, (smoothing * lagrange).T)
    return strided[:, :-1]


def strided_fourier(fourier: Array, stride: int, cut_off: float) -> Array:
    """(frequency, lag) complex weights for every stride-th lag, fitted so that they respond to each
    tone below the cut-off as all the lags do."""
    if stride == 1:
        return fourier
    lags = np.arange(fourier.shape[1])
    count = len(lags[::stride])
    tones = np.linspace(0, cut_off, 8 * count)
    turns = np.exp(4j * np.pi * np.outer(tones, lags))
    turns /= 1 + (tones[:, None] * stride / _MOST_ENERGY) ** 4
    answers = (turns @ fourier.conj().T).real
    basis = np.ascontiguousarray(turns[:, ::stride]).view(float)
    # The fit starts from every stride-th weight, and keeps that where the tones do not decide.
    start = np.ascontiguousarray(stride * fourier[:, ::stride]).view(float).T
    gram = basis.T @ basis + _RIDGE * len(tones) * np.eye(2 * count)
    fitted = start + np.linalg.solve(gram, basis.T @ (answers - basis @ start))
    return np.ascontiguousarray(fitted.T).view(complex)
