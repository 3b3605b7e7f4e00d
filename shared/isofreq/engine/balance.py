"""Spectral balancing: divide the wavelet's spectrum out of the decomposition.

One operator serves a whole volume, so amplitude contrasts from trace to trace survive.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog import TIME, Job, Units
from isofreq.catalog.job import WHITENING
from isofreq.compiler import Step
from isofreq.compiler.lanes import LANES
from isofreq.engine.gain import apply_gain


@dataclass(frozen=True, eq=False)
class Balance:
    """The spectrum that white reflectivity would have in one method's decomposition of a volume."""

    method: str
    parameters: Mapping[str, Any]
    dt: float
    units: Units
    frequencies: Array
    times: Array
    """In library units. A known wavelet has one, which stands for all."""
    power: Array
    """(frequency, time), with 1 at each time's peak."""
    spectrum: Array | None = None
    """Like ``power``, but of the traces themselves, unblurred by any method's window."""

    def check_fits(self, job: Job) -> None:
        """Refuse a job whose decomposition this spectrum does not describe."""
        for attribute in job.attributes:
            if not attribute.takes_balance:
                raise InputError(f"{attribute.name} takes no balance: compute it without one")
        if self.dt != job.dt or (self.units == TIME) != (job.units == TIME):
            raise InputError(
                f"the balance is for data at {self.units.show_z(self.dt)}, and these are at "
                f"{job.units.show_z(job.dt)}: make one from these data"
            )
        if not job.uses_method:
            return
        if self.method != job.method.name:
            raise InputError(
                f"the balance is for the method {self.method}, not {job.method.name}: "
                f"make one with {job.method.name}"
            )
        for parameter in job.method.parameters:
            # A parameter newer than the balance had its default when the balance was made.
            stored = self.parameters.get(parameter.name, parameter.default)
            theirs, ours = (
                _shown(parameter.typed(v)) for v in (stored, job.values[parameter.name])
            )
            if theirs != ours:
                raise InputError(
                    f"the balance is for {parameter.name}={theirs}, not {ours}: "
                    "use the same value, or make a balance with this one"
                )


class Gain:
    """A balance with its pre-whitening: ``gain² = (1 + ε) / (power + ε)``, 1 at the peak."""

    def __init__(self, balance: Balance, whitening: float) -> None:
        self._balance = balance
        self._floor = whitening / 100

    @classmethod
    def of(cls, job: Job, balance: Balance | None, whitening: float | None) -> "Gain | None":
        """The gain for a job, checked; None without a balance."""
        if balance is None:
            for name in (each.name for each in job.attributes if each.needs_balance):
                raise InputError(f"{name} needs a balance: make one with 'isofreq balance'")
            if whitening is not None:
                raise InputError("whitening belongs to a balance: give one, or leave it out")
            return None
        balance.check_fits(job)
        return cls(balance, float(WHITENING.check(whitening) or 0))

    def step(self, tile: Tile, frequencies: Sequence[float], spectra: Spectra) -> Step:
        """Balance a decomposition at these frequencies, in place."""
        balance = self._balance
        low, high = balance.frequencies[[0, -1]]
        if min(frequencies) < low * (1 - 1e-6) or max(frequencies) > high * (1 + 1e-6):
            raise InputError(
                f"the balance covers {low:g} to {balance.units.show_frequency(high)}, not "
                f"{min(frequencies):g} to {max(frequencies):g}: stay inside, or make a wider one"
            )
        levels = self._levels(balance.power)
        levels = np.array([np.interp(frequencies, balance.frequencies, at) for at in levels.T])
        knots = balance.times / balance.dt
        indices = np.arange(round(knots[0]) - LANES, round(knots[-1]) + 1 + LANES)
        held = indices.clip(round(knots[0]), round(knots[-1]))
        table = np.exp([np.interp(held, knots, row) for row in levels.T], dtype=np.float32)
        return apply_gain.bind(tile, table, int(indices[0]), spectra)

    def of_traces(self) -> tuple[Array, Array, Array]:
        """Frequencies, times, and the logarithm of the gain there. An older balance has only the
        method's spectrum, which evens the flanks less well."""
        balance = self._balance
        power = balance.power if balance.spectrum is None else balance.spectrum
        return balance.frequencies, balance.times, self._levels(power)

    def _levels(self, power: Array) -> Array:
        return np.log((1 + self._floor) / (power + self._floor)) / 2


def _shown(typed: Any) -> str:
    """To the six digits that survive a dialog's float32."""
    return f"{typed:.6g}" if isinstance(typed, float) else str(typed)
