"""The trace as it is, so that any volume can be cut, sliced and drawn."""

from isofreq.attributes.estimators import Estimator
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Tile
from isofreq.catalog import Job
from isofreq.compiler import Step, kernel
from isofreq.transforms.neighbours.spread import Spread


class Unchanged(Estimator):
    reach = 0

    def __init__(self, job: Job) -> None:
        pass

    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        return [copy_samples.bind(spread.tile, out)]


@kernel
def copy_samples(tile: Tile, out: Plane) -> None:
    assert len(out) == 1
    assert tile.kept[0] <= tile.columns <= out.shape[1]
    for t in range(tile.kept[0]):
        out[0, t] = tile.samples[tile.reach + t]
