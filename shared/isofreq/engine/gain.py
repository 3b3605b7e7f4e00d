"""Apply a gain that varies with frequency and time to a decomposition."""

from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel
from isofreq.compiler.lanes import LANES, load, store


@kernel
def apply_gain(tile: Tile, table: Plane, first: int, spectra: Spectra) -> None:
    """``table`` is amplitude gain, (frequency, sample), from the absolute index ``first`` on.

    It starts and ends with a vector's worth of one value, which holds beyond.
    """
    assert len(table) == len(spectra.power)
    assert table.shape[1] >= LANES
    assert tile.columns <= spectra.power.shape[1]
    for row in range(len(table)):
        for at in range(0, tile.kept[0], LANES):
            index = min(max(tile.first[0] + at - first, 0), table.shape[1] - LANES)
            gain = load(table[row], index)
            store(spectra.power[row], at, load(spectra.power[row], at) * (gain * gain))
            if len(spectra.real):
                store(spectra.real[row], at, load(spectra.real[row], at) * gain)
                store(spectra.imaginary[row], at, load(spectra.imaginary[row], at) * gain)
