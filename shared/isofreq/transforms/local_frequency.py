"""The analysis behind the sharpened transforms: Gaussian filters that also tell where, in time and
frequency, each coefficient's energy really lies.

Each filter C has a twin D, made with the window's derivative. The local frequency lies
``Re(D/C)`` standard deviations above the filter's own, and the local time ``−Im(D/C)`` standard
deviations later. The filters' frequencies follow from the parameters and the sample interval alone,
so what lands at one frequency never depends on which others were asked for.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array, Indices, Line, Plane
from isofreq.base.errors import InputError
from isofreq.catalog.limits import MAX_FREQUENCIES, check_table, samples_within
from isofreq.transforms.filters import (
    GAUSSIAN_REACH,
    ROLL_OFF,
    from_response,
    gaussians,
    with_roll_off,
)

FARTHEST = 3.0
"""Standard deviations by which a coefficient may move. Only the faintest would go farther."""
CELLS = 32
"""Cells to a radius, in the tables that tell which targets are near a frequency."""
_CLEAR = 2.0
"""A filter this many standard deviations from 0 Hz and Nyquist is all but deaf beyond them."""

Sigma = Callable[[Array], Array]
"""The window's standard deviation in time, at each frequency."""


def gather_radius(gather: float) -> float:
    """Where the gathering weight ``(1 − (Δf/radius)²)³`` is 0. It is ½ at half of ``gather``."""
    return gather / 2 / (1 - 0.5 ** (1 / 3)) ** 0.5


def gather_area(gather: float) -> float:
    """The weight's integral over frequency."""
    return 32 / 35 * gather_radius(gather)


class Landing(NamedTuple):
    """Where the filters' coefficients may land, as the kernels take it."""

    sources: Plane
    """(filter, 4): its frequency and spread, and the limits of where it may land, in radii."""
    targets: Line
    """Ascending, in radii; then some that nothing is near, for vectors to overshoot into."""
    rows: Indices
    """Each target's row in the spectra."""
    first_near: Indices
    """For each cell of frequency, the first target within a radius,"""
    last_near: Indices
    """and the one after the last."""


class Twins(NamedTuple):
    """Twin filters and the frequencies that gather from them."""

    filters: list[Array]
    """Every C, and then every D."""
    landing: Landing

    @property
    def reach(self) -> int:
        return max(map(len, self.filters)) - 1


def twins_for(
    targets: Array,
    dt: float,
    sigma: Sigma,
    *,
    gather: float,
    lowest: float = 0.0,
    energy: bool = False,
) -> Twins:
    """The filters whose coefficients can land near any of ``targets``.

    They are weighted so that a unit cosine's coefficients, or with ``energy`` their squared moduli,
    add up to 1.
    """
    radius, nyquist = gather_radius(gather), 0.5 / dt
    centres = _centres(sigma, gather, lowest, nyquist)
    spreads = 1 / (2 * np.pi * sigma(centres))
    weights = _weights(centres, spreads / np.sqrt(2 if energy else 1), lowest, nyquist)
    low = np.clip(centres - FARTHEST * spreads, 0, nyquist)
    high = np.clip(centres + FARTHEST * spreads, 0, nyquist)
    used = ((low < targets[:, None] + radius) & (high > targets[:, None] - radius)).any(axis=0)
    check_table(4 * GAUSSIAN_REACH * sigma(centres[used]).sum() / dt)

    pairs = [_design(centre, float(sigma(centre)), dt) for centre in centres[used]]
    gains = np.sqrt(weights[used]) if energy else weights[used]
    filters = [pair[n] * gain for n in (0, 1) for pair, gain in zip(pairs, gains, strict=True)]
    rows = np.argsort(targets)
    ascending, cells = targets[rows] / radius, np.arange(nyquist / radius * CELLS + 2) / CELLS
    landing = Landing(
        (np.column_stack([centres, spreads, low, high])[used] / radius).astype(np.float32),
        np.append(ascending, np.full(16, -2)).astype(np.float32),
        rows,
        np.searchsorted(ascending, cells - 1),
        np.searchsorted(ascending, cells + 1 + 1 / CELLS),
    )
    return Twins(filters, landing)


def _centres(sigma: Sigma, gather: float, lowest: float, nyquist: float) -> Array:
    """Close enough for the window, so that sums are integrals, and for the gathering weight, since
    an impulse's coefficients stay where they are. Filters centred past 0 Hz or Nyquist still
    catch tones inside, and may thin out."""

    def spread(frequency: float) -> float:
        return 1 / (2 * np.pi * float(sigma(np.array(frequency))))

    def step(frequency: float) -> float:
        outside = (frequency / nyquist) ** 8 + min(frequency / spread(frequency), 0) ** 2
        for_gather = 0.65 * gather * (1 + outside)
        return float(1 / np.hypot(1 / spread(frequency), 1 / for_gather))

    centres = [lowest or (0.5 - FARTHEST) * spread(0.0)]
    while len(centres) < 2 or centres[-1] - FARTHEST * spread(centres[-1]) < nyquist:
        if len(centres) > MAX_FREQUENCIES:
            raise InputError(
                f"these parameters need over {MAX_FREQUENCIES:,} filters up to Nyquist: widen "
                f"gather from {gather:g}, or shorten the window"
            )
        centres.append(centres[-1] + step(centres[-1]))
    return np.array(centres)


def _weights(centres: Array, spreads: Array, lowest: float, nyquist: float) -> Array:
    weights = np.gradient(centres) / (spreads * np.sqrt(2 * np.pi))
    # Where the spread grows with frequency the sum is a little over 1. Read it clear of the ends.
    tones = np.clip(centres, max(2 * lowest, spreads[0]), nyquist)
    return weights / (np.exp(-0.5 * ((tones[:, None] - centres) / spreads) ** 2) @ weights)


def _design(centre: float, sigma: float, dt: float) -> tuple[Array, Array]:
    """A filter that reaches past 0 Hz or Nyquist is rolled off there. It would else hear a tone's
    mirror image too, and place both wrongly."""
    spread = 1 / (2 * np.pi * sigma)
    hears_zero = centre < _CLEAR * spread
    if not hears_zero and centre + _CLEAR * spread < 0.5 / dt:
        (taps,) = gaussians(np.array([centre]), np.array([sigma]), dt)
        return taps, taps * -1j * dt * np.arange(len(taps)) / sigma

    roll_on = min(spread * dt / 2, ROLL_OFF) if hears_zero else None
    half = with_roll_off(samples_within(GAUSSIAN_REACH * sigma, dt), roll_on or ROLL_OFF)

    def design(power: int) -> Array:
        def response(frequencies: Array) -> Array:
            distance = (frequencies - centre) / spread
            return distance**power * np.exp(-0.5 * distance**2)

        return from_response(response, half, dt, roll_on=roll_on)

    return design(0), design(1)
