"""Matching pursuit with Morlet atoms (Wang 2007), and the decomposition that the atoms make.

A greedy choice depends on all that was chosen before it, so pursuit has no reach of its own. It is
given one by running in tiles fixed to the absolute sample index, each with a halo, whose results
fade into each other. Any piece of a trace then gives the values that the whole trace does.
"""

import math

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog.limits import samples_within
from isofreq.compiler import Step
from isofreq.transforms.analytic import hilbert_taps
from isofreq.transforms.atom_memory import Memory
from isofreq.transforms.atom_painting import Brush, Tiling, paint_tiles, shares
from isofreq.transforms.atom_search import ATOM_REACH, Rules, Search
from isofreq.transforms.base import Transform, columns_for

HALF_HEIGHT_WIDTH = math.sqrt(8 * math.log(2))
"""Of a Gaussian, in standard deviations."""
_UNIT_LENGTH = 0.040
"""Weighted by energy, an atom this many seconds wide at half height reads its envelope."""


def rules_for(dt: float, *, residual: float, longest: float, density: float) -> Rules:
    """The parameters, counted in samples."""
    length = samples_within(longest, dt)
    if length < 4:
        raise InputError(
            f"longest spans {longest / dt:.3g} samples: it must span 4 or more, which is "
            f"{4000 * dt:g} ms (m, ft) here"
        )
    return Rules(
        fraction=residual / 100,
        widest=longest / dt / HALF_HEIGHT_WIDTH,
        density=density * dt,
        locality=round(0.3 * length),
        hilbert=hilbert_taps(max(length // 2, 8)),
    )


class MatchingPursuit(Transform):
    """Each atom adds its own Wigner-Ville distribution, a Gaussian in time and in frequency.

    Such a distribution's height goes as the atom's energy, which is its envelope squared times its
    length. Weighting by envelope leaves the length out, so that amplitudes are the trace's own.

    Mixing neighbouring traces does not steady it: a little noise still tips its greedy choices. So
    each neighbour has its own pursuit, and their spectra are mixed, which averages those choices.
    """

    mixes_spectra = True

    def __init__(self, frequencies: Array, dt: float, *, weighting: str, **rules: float) -> None:
        self._unit_width = _UNIT_LENGTH / dt / HALF_HEIGHT_WIDTH if weighting == "energy" else 0.0
        self._rules = rules_for(dt, **rules)
        length = rules["longest"] / dt
        fade, beyond = math.ceil(0.16 * length), math.ceil(0.48 * length)
        halo = beyond + math.ceil(ATOM_REACH * self._rules.widest)
        self.tiling = Tiling(round(2.4 * length), fade, beyond, halo)
        self._omegas = np.append(2 * np.pi * dt * frequencies, np.full(16, -1e3)).astype(np.float32)
        self._memory = Memory.blank(used=False)
        self.reach = samples_within(dt * (self.tiling.length + fade + halo), dt)
        self.columns = columns_for(self.reach)

    def expect_repeats(self) -> None:
        self._memory = Memory.blank(used=True)

    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        """They rebuild the trace too: it is the sum of all the atoms, whatever the band."""
        search = Search.blank(self.tiling.length + 2 * self.tiling.halo, self._rules)
        share = shares(self.tiling, search)
        room = np.zeros_like(share), np.zeros_like(self._omegas)
        brush = Brush(self._omegas, self._unit_width, share, *room)
        return [
            paint_tiles.bind(tile, self._rules, self.tiling, search, self._memory, brush, spectra)
        ]
