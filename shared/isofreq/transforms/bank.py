"""A bank of zero-phase complex filters. Every linear transform is one.

The filters run in the time domain: tap by tap, or as the short sums of ``factoring``. Unlike an
FFT, this computes only the samples wanted, and keeps a mute exactly zero.
"""

from collections.abc import Sequence
from functools import cached_property

from isofreq.base.arrays import Array
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog.limits import check_table
from isofreq.compiler import Step, kernel
from isofreq.compiler.lanes import LANES
from isofreq.transforms.base import Transform
from isofreq.transforms.factoring import ACCURACY, Group, separately, together
from isofreq.transforms.network import Network, climb, columns_of, network_of, sum_group
from isofreq.transforms.sums import GROUP, can_paint, paint


class FilterBank(Transform):
    """``C(t) = Σ x(t + n)·taps(n)``. Each filter is given for n ≥ 0; ``taps(−n) = taps(n)*``."""

    def __init__(self, filters: Sequence[Array], *, exact: bool = False) -> None:
        self.filters, self.exact = filters, exact
        self.reach = max(map(len, filters)) - 1
        self.columns = columns_of(self.reach)
        check_table(2 * sum(map(len, filters)))

    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        assert len(spectra.power) == len(self.filters)
        return [filter_tile.bind(tile, network_of(self._groups, tile, self.reach), spectra)]

    @cached_property
    def _groups(self) -> list[Group]:
        band = together(self.filters[: self.band], ACCURACY) if self.band else []
        singles = [[number] for number in range(self.band, len(self.filters))]
        return band + separately(self.filters, singles, 0 if self.exact else ACCURACY)


@kernel
def filter_tile(tile: Tile, network: Network, spectra: Spectra) -> None:
    assert can_paint(spectra, tile)
    climb(tile, 0, network)
    for at in range(0, tile.kept[0], LANES):
        for group in range(len(network.filters)):
            real, imaginary = sum_group(network, group, at)
            for n in range(GROUP):
                if network.filters[group, n] >= 0:
                    paint(spectra, network.filters[group, n], at, real[n], imaginary[n])
