"""What the engine asks of a transform."""

from abc import ABC, abstractmethod

from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import Step

_LONGEST_TILE = 8192


class Transform(ABC):
    """A method, set up for a sample interval and for some frequencies in any order."""

    reach: int
    """A value depends on this many samples to either side, and on nothing else."""
    columns: int = 64
    """The tile that suits it. A short one stays in the nearest cache."""
    band: int = 0
    """How many of the first frequencies form a band, which attributes read as one spectrum. These
    may share their work. Each of the rest is computed as if it were alone. Set before ``steps``."""
    exact: bool = False
    """Whether the filters outside the band must run every tap, rather than a short sum."""
    mixes_spectra: bool = False
    """Whether, with a step-out, the neighbours' spectra are mixed rather than their traces."""

    @abstractmethod
    def steps(self, tile: Tile, spectra: Spectra) -> list[Step]:
        """The kernels that paint a tile's spectra. The tile's reach is at least this one's."""

    def rebuilding(self, tile: Tile, band: Spectra) -> list[Step]:
        """Those that then fill ``band.rebuilt``, if the first have not."""
        return []

    def expect_repeats(self) -> None:  # noqa: B027 (most have nothing to gain)
        """The same samples will come again, as those of another trace's neighbour."""


def columns_for(margin: int) -> int:
    """A tile long enough that little work goes to margins that must be worked on too."""
    return max(min(12 * margin, _LONGEST_TILE), Transform.columns)
