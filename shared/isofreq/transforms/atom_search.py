"""The search for atoms. Time is in samples, and frequency in radians a sample.

An atom is ``exp(−s²/2w²)·(a·cos ωs + b·sin ωs)`` with ``s = t − u``. For given u, ω and w the best
a and b, which are its amplitude and phase, follow by projection; only those three are searched.
All is in float64: a greedy choice that rounding tips the other way changes every later one.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Doubles, aligned_zeros
from isofreq.compiler import helper, kernel, spliced
from isofreq.compiler.functions import cos_sin, exp
from isofreq.compiler.lanes import (
    LANES,
    Lanes,
    fill,
    greater,
    greatest,
    least,
    lesser,
    load,
    load_one,
    ramp,
    store,
    total,
    where,
    widened,
)

ATOM_REACH = 4.0
"""Standard deviations at which an atom is cut."""
_WIDTH_PER_SCALE = math.pi / math.sqrt(2 * math.log(2))
"""An atom of scale σ is σ periods wide at half height: ``ω·w`` is this many times σ."""
_SCALES = (0.6, 1.0, 1.7, 3.0, 5.0, 9.0, 16.0)
_ASIDE, _ASIDE_SCALE = (0.55, 0.75, 1.35), 1.4
_LEAST_SCALE = 0.5
_NARROWEST = 0.8
_REFINEMENTS = 12
_SETTLED = 0.01
"""Refinement ends when a step promises less than this share of the misfit under the atom."""
_FLOOR = 1e-5
"""Power this far below its surroundings is left: it may be no more than the cut ends of atoms."""

Table = Annotated[Array, np.float64, 2]


class Rules(NamedTuple):
    fraction: float
    """Pursuit ends where the residual's envelope² is below this share of the trace's local mean."""
    widest: float
    density: float
    """The most atoms to a sample."""
    locality: int
    """The local mean reaches this far."""
    hilbert: Doubles
    """Its odd taps; the even ones are zero."""


class Search(NamedTuple):
    """The memory of one pursuit. The samples lie in ``left:right`` of its lines, between zeros."""

    left: int
    right: int
    residual: Doubles
    quadrature: Doubles
    enough: Doubles
    urgency: Doubles
    cosine: Doubles
    """The last atom tried, from its first sample on."""
    sine: Doubles
    atoms: Table
    """(atom, 5): u, ω, w, a, b, in the order found."""

    @classmethod
    def blank(cls, samples: int, rules: Rules) -> "Search":
        left = max(len(rules.hilbert), math.ceil(ATOM_REACH * rules.widest)) + 2 * LANES
        lines = (aligned_zeros(samples + 2 * left, dtype=float) for _ in range(6))
        atoms = np.zeros((int(rules.density * samples) + 1, 5))
        return cls(left, left + samples, *lines, atoms)  # type: ignore[call-arg]


class _Fit(NamedTuple):
    energy: float
    u: float
    omega: float
    width: float
    a: float
    b: float


@kernel
def pursue_all(search: Search, rules: Rules) -> int:
    return pursue(search, search.left, search.right, rules)


@helper
def pursue(search: Search, start: int, stop: int, rules: Rules) -> int:
    """Take atoms out of the residual, starting each from a sample in ``start:stop``; how many."""
    left, right, residual, _, enough, urgency, cosine, sine, atoms = search
    budget, half = int(rules.density * (stop - start)) + 1, len(rules.hilbert)
    assert left >= max(half, ATOM_REACH * rules.widest) + 2 * LANES
    assert left <= start <= stop <= right <= len(residual) - left
    assert budget <= len(atoms)
    _update_quadrature(search, left, right, rules.hilbert)
    _set_thresholds(search, start, stop, rules)
    _update_urgency(search, start, stop)

    count = 0
    while count < budget:
        peak = _most_urgent(urgency, start, stop)
        if urgency[peak] == 0:
            break
        fit = _refine(search, _first_guess(search, peak, rules), rules)
        if not fit.energy > 0.01 * enough[peak]:
            enough[peak], urgency[peak] = urgency[peak] * 2, 0  # Nothing here is like an atom.
            continue
        low, high = support(fit.u, fit.width, left, right)
        for t in range(0, high - low, LANES):
            atom = fit.a * load(cosine, t) + fit.b * load(sine, t)
            store(residual, low + t, load(residual, low + t) - atom)
        for place, value in enumerate(fit[1:]):
            atoms[count, place] = value
        count += 1

        low, high = max(low - half, start - 1, left), min(high + half, stop + 1, right)
        _update_quadrature(search, low, high, rules.hilbert)
        _update_urgency(search, max(low, start), min(high, stop))
    return count


@spliced
def support(u: float, width: float, left: int, right: int) -> tuple[int, int]:
    low, high = math.ceil(u - ATOM_REACH * width), math.floor(u + ATOM_REACH * width) + 1
    return max(low, left), min(high, right)


@spliced
def _first_guess(search: Search, peak: int, rules: Rules) -> _Fit:
    """Time and frequency from the complex trace at its envelope's peak, then the best scale."""
    x, y, along, across = search.residual, search.quadrature, 0.0, 0.0
    for t in range(max(peak, search.left + 1), min(peak + 2, search.right)):
        along += x[t] * x[t - 1] + y[t] * y[t - 1]
        across += y[t] * x[t - 1] - x[t] * y[t - 1]
    omega = max(abs(math.atan2(across, along)), 1e-3)
    best = _Fit(0.0, float(peak), omega, rules.widest, 0.0, 0.0)
    for scale in _SCALES:
        fit = _project(search, float(peak), omega, scale * _WIDTH_PER_SCALE / omega, rules.widest)
        if fit.energy <= best.energy:
            break
        best = fit
    # Where two events overlap, the complex trace gives a frequency between theirs.
    for factor in _ASIDE:
        width = _ASIDE_SCALE * _WIDTH_PER_SCALE / (factor * omega)
        fit = _project(search, float(peak), factor * omega, width, rules.widest)
        if fit.energy > best.energy:
            best = fit
    return best


@spliced
def _refine(search: Search, best: _Fit, rules: Rules) -> _Fit:
    """Gauss-Newton steps. An atom's derivatives by u, ω and ln w are Hermite functions, all but
    orthogonal to it and to each other, so each step is three sums. The atom is left traced out."""
    if best.energy == 0:
        return best
    _project(search, best.u, best.omega, best.width, rules.widest)
    for _ in range(_REFINEMENTS):
        energy, u, omega, width, _, _ = best
        by_u, by_omega, by_width, misfit = _gradient(search, best)
        promise = 2 * (by_u**2 + by_omega**2 + by_width**2) / energy
        if promise < _SETTLED * misfit + 1e-9 * energy:
            break
        step = min(2 / energy, 0.7 / math.sqrt(promise * energy / 2))
        for _ in range(3):
            moved = min(max(u + step * by_u * width, float(search.left)), search.right - 1.0)
            tuned, wider = omega + step * by_omega / width, width * math.exp(step * by_width)
            fit = _project(search, moved, tuned, wider, rules.widest)
            if fit.energy > energy:
                best = fit
                break
            step /= 3
        else:
            _project(search, u, omega, width, rules.widest)
        if best.energy - energy < _SETTLED * misfit:
            break
    return best


@spliced
def _gradient(search: Search, fit: _Fit) -> tuple[float, float, float, float]:
    low, high = support(fit.u, fit.width, search.left, search.right)
    by_u = by_omega = by_width = misfit = _zero()
    per_width = 1 / fit.width
    for t in range(0, high - low, LANES):
        s = (_from(low + t) - fit.u) * per_width
        cosine, sine = load(search.cosine, t), load(search.sine, t)
        atom = fit.a * cosine + fit.b * sine
        error = load(search.residual, low + t) - atom
        by_u += error * s * atom
        by_omega += error * s * (fit.b * cosine - fit.a * sine)
        by_width += error * s * atom * s
        misfit += error * error * (cosine * cosine + sine * sine)
    return total(by_u), total(by_omega), total(by_width), total(misfit)


@spliced
def _project(search: Search, u: float, omega: float, width: float, widest: float) -> _Fit:
    """The best atom of this shape, after bringing the shape within bounds. Too near 0 Hz or
    Nyquist its sine would all but vanish, and could take any amplitude."""
    width = min(max(width, _NARROWEST), widest)
    omega = min(max(omega, _LEAST_SCALE * _WIDTH_PER_SCALE / width), math.pi - _NARROWEST / width)
    low, high = support(u, width, search.left, search.right)
    on_cos = on_sin = cos_cos = sin_sin = mixed = _zero()
    rate = -0.5 / width**2
    # The tone is worked out for one vector, and turned from each to the next.
    real, imaginary = cos_sin(omega * (_from(low) - u))
    turn_cos, turn_sin = math.cos(omega * LANES), math.sin(omega * LANES)
    for t in range(0, high - low, LANES):
        times = _from(low + t)
        taper = where(times < high, exp(rate * (times - u) * (times - u)), 0)
        cosine, sine, samples = taper * real, taper * imaginary, load(search.residual, low + t)
        store(search.cosine, t, cosine)
        store(search.sine, t, sine)
        on_cos, on_sin = on_cos + samples * cosine, on_sin + samples * sine
        cos_cos, sin_sin = cos_cos + cosine * cosine, sin_sin + sine * sine
        mixed += cosine * sine
        real, imaginary = (
            real * turn_cos - imaginary * turn_sin,
            real * turn_sin + imaginary * turn_cos,
        )
    c, s, cc, ss, cs = total(on_cos), total(on_sin), total(cos_cos), total(sin_sin), total(mixed)
    determinant = cc * ss - cs**2
    if determinant > 1e-3 * (cc + ss) ** 2:
        a, b = (c * ss - s * cs) / determinant, (s * cc - c * cs) / determinant
    else:
        a, b = c / cc, 0.0
    return _Fit(a * c + b * s, u, omega, width, a, b)


@spliced
def _update_quadrature(search: Search, low: int, high: int, taps: Doubles) -> None:
    for t in range(low, high, 2 * LANES):
        one = two = _zero()
        for n in range(len(taps)):
            at, tap = t + 2 * n + 1 - len(taps), load_one(taps, n)
            one += load(search.residual, at) * tap
            two += load(search.residual, at + LANES) * tap
        store(search.quadrature, t, where(_from(t) < search.right, one, 0))
        store(search.quadrature, t + LANES, where(_from(t + LANES) < search.right, two, 0))


@spliced
def _update_urgency(search: Search, low: int, high: int) -> None:
    for t in range(low, high, LANES):
        power = _power(search, t)
        urgency = where(power > load(search.enough, t), power, 0)
        store(search.urgency, t, where(_from(t) < high, urgency, load(search.urgency, t)))


@spliced
def _most_urgent(urgency: Doubles, start: int, stop: int) -> int:
    top = _zero()
    for t in range(start, stop, LANES):
        top = greater(where(_from(t) < stop, load(urgency, t), 0), top)
    highest, first = greatest(top), _zero() + (stop - 1)
    for t in range(start, stop, LANES):
        first = lesser(where(load(urgency, t) == highest, _from(t), first), first)
    return int(least(first))


@spliced
def _set_thresholds(search: Search, start: int, stop: int, rules: Rules) -> None:
    """Local, so that a weak reflection is fitted as well as a strong one above it."""
    power = search.urgency  # Which is not in use yet.
    for t in range(search.left, search.right, LANES):
        store(power, t, _power(search, t))
    for t in range(start, stop, LANES):
        near = _mean(search, power, t, rules.locality)
        around = _mean(search, power, t, int(ATOM_REACH * rules.widest))
        store(search.enough, t, greater(rules.fraction * near, _FLOOR * around))


@spliced
def _mean(search: Search, values: Doubles, t: int, half: int) -> Lanes:
    before, after = load(values, t), _zero()
    for n in range(1, half + 1):
        before, after = before + load(values, t - n), after + load(values, t + n)
    count = lesser(_from(t + half + 1), search.right) - greater(_from(t - half), search.left)
    return (before + after) / count


@spliced
def _power(search: Search, t: int) -> Lanes:
    x, y = load(search.residual, t), load(search.quadrature, t)
    return x * x + y * y


@spliced
def _from(first: int) -> Lanes:
    return widened(ramp()) + first


@spliced
def _zero() -> Lanes:
    return widened(fill(0))
