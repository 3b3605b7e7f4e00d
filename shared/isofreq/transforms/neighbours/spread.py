"""The tile of a trace, with those of its neighbours."""

from functools import cached_property

from isofreq.base.arrays import Plane, aligned_zeros
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog import Job
from isofreq.compiler import Step
from isofreq.transforms import Transform
from isofreq.transforms.margins import widened
from isofreq.transforms.neighbours.alignment import Aligner, Alignment
from isofreq.transforms.neighbours.mixing import mix_spectra, mix_traces


class Spread:
    """``reach`` is what the work needs of aligned traces; aligning them takes more.

    What is asked of it adds to ``steps``, which must run before those that use the result.
    """

    def __init__(self, aligner: Aligner | None, reach: int, columns: int) -> None:
        self.aligner, self._reach = aligner, reach
        self.steps: list[Step] = []
        if aligner:  # The margins must be aligned too, so a longer tile pays.
            reach, columns = reach + aligner.reach, max(columns, min(8 * reach, 1024))
        blank = Tile.blank(reach, columns)
        count = len(aligner.offsets) if aligner else 1
        self.traces: Plane = aligned_zeros(count, len(blank.samples))
        self.tiles = [blank._replace(samples=samples) for samples in self.traces]
        self.tile = self.tiles[count // 2]

    @classmethod
    def of(cls, job: Job, reach: int, columns: int) -> "Spread":
        aligner = Aligner(job.stepout, job.steepest, job.dt) if job.spread > 1 else None
        return cls(aligner, reach, columns)

    @cached_property
    def alignment(self) -> Alignment:
        assert self.aligner
        found, step = self.aligner.steps(self.tile, self.traces, self._reach)
        self.steps.append(step)
        return found

    @cached_property
    def mixed(self) -> Tile:
        """The trace with its neighbours mixed in."""
        if not self.aligner:
            return self.tile
        samples = Tile.blank(self._reach, self.tile.columns).samples
        mixed = self.tile._replace(samples=samples, reach=self._reach)
        step = mix_traces.bind(self.tile, self.alignment, mixed)
        self.steps.append(step)
        return mixed

    def painting(self, transform: Transform, spectra: Spectra) -> list[Step]:
        """The steps that paint the spectra with the neighbours' help."""
        if not (self.aligner and transform.mixes_spectra):
            return transform.steps(self.mixed, spectra)
        transform.expect_repeats()
        wider, widening = widened(self.tile, self.aligner.farthest)
        theirs = Spectra.blank(wider, spectra.frequencies.tolist())
        shares = self.tile.plane(2 * self.aligner.farthest + 1)
        # The rebuilt trace comes from the middle trace alone.
        steps = [*(transform.steps(self.tile, spectra) if len(spectra.rebuilt) else []), widening]
        for n, samples in enumerate(self.traces):
            steps += transform.steps(wider._replace(samples=samples), theirs)
            steps.append(mix_spectra.bind(self.tile, self.alignment, n, theirs, shares, spectra))
        return steps

    def source_of(self, transform: Transform) -> Tile:
        """The trace that a transform's decomposition stands for."""
        return self.tile if transform.mixes_spectra else self.mixed
