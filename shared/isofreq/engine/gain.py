"""Apply a gain that varies with frequency and time to a picture."""

from isofreq.base.arrays import Plane
from isofreq.base.tiles import Picture, Tile
from isofreq.compiler import kernel
from isofreq.compiler.lanes import LANES, load, store


@kernel
def apply_gain(tile: Tile, table: Plane, first: int, picture: Picture) -> None:
    """``table`` is amplitude gain, (frequency, sample), from the absolute index ``first`` on.

    It starts and ends with a vector's worth of one value, which holds beyond.
    """
    assert len(table) == len(picture.power)
    assert table.shape[1] >= LANES
    assert tile.columns <= picture.power.shape[1]
    for row in range(len(table)):
        for at in range(0, tile.kept[0], LANES):
            index = min(max(tile.first[0] + at - first, 0), table.shape[1] - LANES)
            gain = load(table[row], index)
            store(picture.power[row], at, load(picture.power[row], at) * (gain * gain))
            if len(picture.real):
                store(picture.real[row], at, load(picture.real[row], at) * gain)
                store(picture.imaginary[row], at, load(picture.imaginary[row], at) * gain)
