"""The pursuit's kernels. Time is in samples, and frequency in radians a sample.

An atom is ``exp(−s²/2w²)·(a·cos ωs + b·sin ωs)`` with ``s = t − u``. For given u, ω and w the best
a and b, which are its amplitude and phase, follow by projection; only those three are searched.
One file holds it all, because Numba's cache does not notice changes in what a kernel imports.
"""

import math
from typing import NamedTuple

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.compiler.compiled import helper, kernel

ATOM_REACH = 4.0
"""Standard deviations at which an atom is cut."""
_WIDTH_PER_SCALE = math.pi / math.sqrt(2 * math.log(2))
"""An atom of scale σ is σ periods wide at half height: ``ω·w`` is so many times σ."""
_SCALES = (0.6, 1.0, 1.7, 3.0, 5.0, 9.0, 16.0)
_ASIDE, _ASIDE_SCALE = (0.55, 0.75, 1.35), 1.4
_LEAST_SCALE = 0.5
_NARROWEST = 0.8
_REFINEMENTS = 12
_SETTLED = 0.01
"""Refinement ends when a step promises less than this share of the misfit under the atom."""
_FLOOR = 1e-5
"""Power this far below its surroundings is left: it may be no more than the cut ends of atoms."""


class Rules(NamedTuple):
    fraction: float
    """Pursuit ends where the residual's envelope² is below this share of the trace's local mean."""
    widest: float
    density: float
    """The most atoms to a sample."""
    locality: int
    """The local mean reaches so far."""
    hilbert: Array


class Tiling(NamedTuple):
    length: int
    fade: int
    """Neighbours blend over so much to either side of their edge."""
    beyond: int
    """Atoms are sought so far outside a tile."""
    halo: int
    """The trace is read so far outside a tile."""


class Canvas(NamedTuple):
    omegas: Array
    unit_width: float
    """An atom's power is weighted by its width over this; if 0, not at all."""


class _Fit(NamedTuple):
    energy: float
    u: float
    omega: float
    width: float
    a: float
    b: float


@kernel
def pursue(residual: Array, start: int, stop: int, rules: Rules) -> Array:
    """Take atoms out of ``residual``, in place, starting each from a sample in ``start:stop``.

    Returns (atom, 5): u, ω, w, a, b, in the order found.
    """
    size = len(residual)
    quadrature, wave = np.zeros(size), np.empty((2, size))
    _update_quadrature(residual, quadrature, 0, size, rules.hilbert)
    enough = _thresholds(residual**2 + quadrature**2, rules)
    urgency = np.zeros(size)
    _update_urgency(residual, quadrature, enough, urgency, start, stop)

    atoms = np.empty((int(rules.density * (stop - start)) + 1, 5))
    count = 0
    while count < len(atoms):
        peak = start + int(urgency[start:stop].argmax())
        if urgency[peak] == 0:
            break
        fit = _refine(residual, _first_guess(residual, quadrature, peak, rules, wave), rules, wave)
        if not fit.energy > 0.01 * enough[peak]:
            enough[peak], urgency[peak] = urgency[peak] * 2, 0  # Nothing here is like an atom.
            continue
        low, high = _trace_out(fit.u, fit.omega, fit.width, size, wave)
        for t in range(low, high):
            residual[t] -= fit.a * wave[0, t] + fit.b * wave[1, t]
        atoms[count] = fit.u, fit.omega, fit.width, fit.a, fit.b
        count += 1

        half = len(rules.hilbert) // 2
        low, high = max(low - half, start - 1, 0), min(high + half, stop + 1, size)
        _update_quadrature(residual, quadrature, low, high, rules.hilbert)
        _update_urgency(residual, quadrature, enough, urgency, max(low, start), min(high, stop))
    return atoms[:count]


@kernel
def paint_tiles(
    block: Array,
    first: Array,
    rules: Rules,
    tiling: Tiling,
    canvas: Canvas,
    power: Array,
    model: Array,
) -> None:
    """Fill ``power`` (frequency, trace, kept) and ``model`` (trace, kept) from the tiles that
    touch the kept samples. ``first`` is each trace's first kept absolute index."""
    length, fade, beyond, halo = tiling
    kept = model.shape[1]
    reach = (block.shape[1] - kept) // 2
    inside = np.minimum(np.arange(length + 2 * halo), np.arange(length + 2 * halo)[::-1]) - halo
    share = np.minimum(np.maximum((inside + fade + 0.5) / (2 * fade), 0), 1)
    share = share**2 * (3 - 2 * share)
    power[:] = 0
    model[:] = 0
    for trace in range(len(block)):
        here = first[trace]
        for tile in range((here - fade) // length, (here + kept - 1 + fade) // length + 1):
            offset = tile * length - halo - here  # From a sample of the tile to a kept sample.
            samples = block[trace, reach + offset : reach + offset + len(share)]
            residual = samples.astype(np.float64)
            atoms = pursue(residual, halo - beyond, halo + length + beyond, rules)
            low, high = max(halo - fade, -offset), min(halo + length + fade, kept - offset)
            for t in range(low, high):
                model[trace, t + offset] += share[t] * (samples[t] - residual[t])
            _paint(atoms, canvas, share, low, high, power, trace, offset)


@helper
def _paint(
    atoms: Array,
    canvas: Canvas,
    share: Array,
    low: int,
    high: int,
    power: Array,
    trace: int,
    offset: int,
) -> None:
    omegas, unit_width = canvas
    profile = np.empty(len(share), np.float32)
    for u, omega, width, a, b in atoms:
        start, stop = _support(u, width, len(share))
        start, stop = max(start, low), min(stop, high)
        if start >= stop:
            continue
        top = (a * a + b * b) * (width / unit_width if unit_width else 1.0)
        for t in range(start, stop):
            profile[t - start] = share[t] * top * math.exp(-(((t - u) / width) ** 2))
        for row in range(len(omegas)):
            distance = (omegas[row] - omega) * width
            if abs(distance) < ATOM_REACH:
                height = np.float32(math.exp(-(distance**2)))
                line = power[row, trace, start + offset : stop + offset]
                for t in range(len(line)):
                    line[t] += height * profile[t]


@helper
def _first_guess(residual: Array, quadrature: Array, peak: int, rules: Rules, wave: Array) -> _Fit:
    """Time and frequency from the complex trace at its envelope's peak, then the best scale."""
    turn = 0j
    for t in range(max(peak, 1), min(peak + 2, len(residual))):
        turn += complex(residual[t], quadrature[t]) * complex(residual[t - 1], -quadrature[t - 1])
    omega = max(abs(math.atan2(turn.imag, turn.real)), 1e-3)
    best = _Fit(0.0, float(peak), omega, rules.widest, 0.0, 0.0)
    for scale in _SCALES:
        fit = _project(residual, float(peak), omega, scale * _WIDTH_PER_SCALE / omega, rules, wave)
        if fit.energy <= best.energy:
            break
        best = fit
    # Where two events overlap, the complex trace gives a frequency between theirs.
    for factor in _ASIDE:
        width = _ASIDE_SCALE * _WIDTH_PER_SCALE / (factor * omega)
        fit = _project(residual, float(peak), factor * omega, width, rules, wave)
        if fit.energy > best.energy:
            best = fit
    return best


@helper
def _refine(residual: Array, best: _Fit, rules: Rules, wave: Array) -> _Fit:
    """Gauss-Newton steps. An atom's derivatives by u, ω and ln w are Hermite functions, all but
    orthogonal to it and to each other, so each step is three sums."""
    if best.energy == 0:
        return best
    _trace_out(best.u, best.omega, best.width, len(residual), wave)
    for _ in range(_REFINEMENTS):
        energy, u, omega, width, a, b = best
        low, high = _support(u, width, len(residual))
        samples, cosine, sine = residual[low:high], wave[0, low:high], wave[1, low:high]
        by_u = by_omega = by_width = misfit = 0.0
        for t in range(len(samples)):
            s = (t + low - u) / width
            atom = a * cosine[t] + b * sine[t]
            error = samples[t] - atom
            by_u += error * atom * s
            by_omega += error * (b * cosine[t] - a * sine[t]) * s
            by_width += error * atom * s * s
            misfit += error * error * (cosine[t] ** 2 + sine[t] ** 2)
        promise = 2 * (by_u**2 + by_omega**2 + by_width**2) / energy
        if promise < _SETTLED * misfit + 1e-9 * energy:
            break
        step = min(2 / energy, 0.7 / math.sqrt(promise * energy / 2))
        for _ in range(3):
            moved = min(max(u + step * by_u * width, 0.0), len(residual) - 1.0)
            tuned, widened = omega + step * by_omega / width, width * math.exp(step * by_width)
            fit = _project(residual, moved, tuned, widened, rules, wave)
            if fit.energy > energy:
                best = fit
                break
            step /= 3
        if best.energy - energy < _SETTLED * misfit:
            break
    return best


@helper
def _project(
    residual: Array, u: float, omega: float, width: float, rules: Rules, wave: Array
) -> _Fit:
    """The best atom of this shape, after bringing the shape within bounds. Too near 0 Hz or
    Nyquist its sine would all but vanish, and could take any amplitude."""
    width = min(max(width, _NARROWEST), rules.widest)
    omega = min(max(omega, _LEAST_SCALE * _WIDTH_PER_SCALE / width), math.pi - _NARROWEST / width)
    low, high = _trace_out(u, omega, width, len(residual), wave)
    samples, cosine, sine = residual[low:high], wave[0, low:high], wave[1, low:high]
    on_cos = on_sin = cos_cos = sin_sin = cos_sin = 0.0
    for t in range(len(samples)):
        on_cos += samples[t] * cosine[t]
        on_sin += samples[t] * sine[t]
        cos_cos += cosine[t] * cosine[t]
        sin_sin += sine[t] * sine[t]
        cos_sin += cosine[t] * sine[t]
    determinant = cos_cos * sin_sin - cos_sin**2
    if determinant > 1e-3 * (cos_cos + sin_sin) ** 2:
        a = (on_cos * sin_sin - on_sin * cos_sin) / determinant
        b = (on_sin * cos_cos - on_cos * cos_sin) / determinant
    else:
        a, b = on_cos / cos_cos, 0.0
    return _Fit(a * on_cos + b * on_sin, u, omega, width, a, b)


@helper
def _support(u: float, width: float, size: int) -> tuple[int, int]:
    return max(math.ceil(u - ATOM_REACH * width), 0), min(
        math.floor(u + ATOM_REACH * width) + 1, size
    )


@helper
def _trace_out(u: float, omega: float, width: float, size: int, wave: Array) -> tuple[int, int]:
    """Write the tapered cosine and sine into ``wave``, and return where. From one sample to the
    next a complex Gaussian changes by a factor that itself changes by a constant one."""
    low, high = _support(u, width, size)
    s, rate = low - u, 0.5 / width**2
    value = math.exp(-rate * s * s) * complex(math.cos(omega * s), math.sin(omega * s))
    factor = math.exp(-rate * (2 * s + 1)) * complex(math.cos(omega), math.sin(omega))
    shrink = math.exp(-2 * rate)
    cosine, sine = wave[0, low:high], wave[1, low:high]
    for t in range(len(cosine)):
        cosine[t], sine[t] = value.real, value.imag
        value *= factor
        factor = complex(factor.real * shrink, factor.imag * shrink)
    return low, high


@helper
def _update_quadrature(
    residual: Array, quadrature: Array, low: int, high: int, taps: Array
) -> None:
    half = len(taps) // 2
    quadrature[low:high] = 0
    for lag in range(-half + 1 - half % 2, half + 1, 2):  # The even taps are zero.
        start, stop = max(low, -lag), min(high, len(residual) - lag)
        if start < stop:
            target, source = quadrature[start:stop], residual[start + lag : stop + lag]
            tap = taps[half + lag]
            for t in range(len(target)):
                target[t] += tap * source[t]


@helper
def _update_urgency(
    residual: Array, quadrature: Array, enough: Array, urgency: Array, low: int, high: int
) -> None:
    for t in range(low, high):
        power = residual[t] ** 2 + quadrature[t] ** 2
        urgency[t] = power if power > enough[t] else 0.0


@helper
def _thresholds(power: Array, rules: Rules) -> Array:
    """Local, so that a weak reflection is fitted as well as a strong one above it."""
    far = int(ATOM_REACH * rules.widest)
    enough = np.empty(len(power))
    for t in range(len(power)):
        near = power[max(t - rules.locality, 0) : t + rules.locality + 1]
        around = power[max(t - far, 0) : t + far + 1]
        enough[t] = max(rules.fraction * _mean(near), _FLOOR * _mean(around))
    return enough


@helper
def _mean(values: Array) -> float:
    total = 0.0
    for t in range(len(values)):
        total += values[t]
    return total / len(values)
