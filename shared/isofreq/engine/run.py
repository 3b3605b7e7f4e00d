"""The engine: from a job to its layers."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from isofreq import attributes, estimators, transforms
from isofreq.basics.arrays import Array, Block, Plane
from isofreq.basics.tiles import Picture, Tile
from isofreq.basics.undefined import UNDEFINED
from isofreq.catalog import METHODS, Attribute, Job, Source
from isofreq.catalog.attributes import AMPLITUDE
from isofreq.compiler import Step
from isofreq.engine.balance import Balance, Gain
from isofreq.engine.program import Output, Program, Request
from isofreq.estimators import Estimator
from isofreq.transforms import Transform

WHOLE = slice(None)
_MUTE = 0.06
"""So many seconds of exact zeros are a mute."""


class Engine:
    """A job, set up once and then run on any number of traces. It serves one thread.

    ``whitening`` is the balance's pre-whitening in per cent.
    """

    def __init__(
        self, job: Job, balance: Balance | None = None, whitening: float | None = None
    ) -> None:
        self.job = job
        gain = Gain.of(job, balance, whitening)
        of_method = [each for each in job.attributes if each.source.uses_method]
        of_scales = [each for each in job.attributes if each.source is Source.SCALES]
        painters = [Painter(job, served, gain) for served in (of_method, of_scales) if served]
        estimated = {each.code: each for each in job.attributes if each.source.is_estimated}
        others = {each: estimators.create(each, job) for each in estimated.values()}
        workers: list[Transform | Estimator] = [*(p.transform for p in painters), *others.values()]
        self.reach = max(worker.reach for worker in workers)
        """A value depends on so many samples to either side, and on nothing else."""
        tile = Tile.blank(self.reach, max(worker.columns for worker in workers))

        # A line for all that the kernels write: layers, and what comes with them unasked.
        names = dict.fromkeys(
            (member.name, layer.frequency)
            for layer in job.layers
            for member in attributes.family(layer.attribute)
        )
        lines, rows = tile.plane(len(names)), {name: row for row, name in enumerate(names)}

        def lines_of(attribute: Attribute, frequency: float | None) -> Plane:
            family = attributes.family(attribute)
            return lines[rows[family[0].name, frequency] :][: len(family)]

        steps = [step for painter in painters for step in painter.steps(tile, lines_of)]
        for attribute, estimator in others.items():
            steps += estimator.steps(tile, lines_of(attribute, None))
        outputs = [
            Output(rows[each.name, layer.frequency], each.unit == AMPLITUDE, each.needs_signal)
            for layer in job.layers
            for each in [layer.attribute]
        ]
        self._program = Program(tile, steps, lines, outputs, mute=round(_MUTE / job.dt))
        self._typed = np.array([layer.scale for layer in job.layers], np.float32)

    def run(self, traces: Array, first: int | Array = 0, keep: slice = WHOLE) -> Array:
        """The job's layers for (trace, sample): float32 (layer, trace, kept sample).

        ``first`` is the absolute index (time / dt) of ``traces[:, 0]``, one for all or one each.
        Only the samples in ``keep`` are computed. Outside the traces are zeros. Undefined is NaN.
        """
        return self._program.run(traces, first, keep, np.ones_like(self._typed))

    def run_typed(self, traces: Array, first: int | Array = 0, keep: slice = WHOLE) -> Array:
        """:meth:`run` in the units that people read: durations in ms, not seconds."""
        return self._program.run(traces, first, keep, self._typed)

    def standing(self, trace: Plane, keep: range, reply: Block) -> Callable[[int], None]:
        """:meth:`run_typed` for a trace that is filled anew before each call, at the least cost.

        The call takes ``first``, and fills the kept samples of ``reply``, which is as long as the
        trace. Undefined is 1e30.
        """
        firsts, check = np.zeros(1, np.int64), self._program.check
        request = Request(trace, firsts, keep.start, keep.stop, reply, keep.start, UNDEFINED)
        step, cell = self._program.bind(request, self._typed, 0, 1), firsts.data

        def call(first: int) -> None:
            cell[0] = first
            check(step())

        return call


class Painter:
    """One transform, at each of the frequencies that some attributes read."""

    def __init__(self, job: Job, served: Sequence[Attribute], gain: Gain | None) -> None:
        self._job, self._served = job, served
        sources = {attribute.source for attribute in served}
        # The band comes first, since its readers take its rows as they lie.
        ranged = sources & {Source.BAND, Source.SCALES}
        self._band = [f for source in ranged for f in job.frequencies_of(source)]
        others = sorted(f for source in sources - ranged for f in job.frequencies_of(source))
        self._rows = {f: row for row, f in enumerate(dict.fromkeys([*self._band, *others]))}
        if Source.SCALES in sources:
            method = METHODS["cwt"]
            values = {"wavelet": "morlet", "m": job.values["m"], "c": job.values["c"]}
        else:
            method, values = job.method, job.values_of(job.method)
        self.transform = transforms.create(method, list(self._rows), job.dt, values)
        self._gain = gain

    def steps(
        self, tile: Tile, lines_of: Callable[[Attribute, float | None], Plane]
    ) -> Iterator[Step]:
        job, frequencies = self._job, list(self._rows)
        rebuilds = any(attribute.rebuilds for attribute in self._served)
        phase = any(attribute.needs_phase for attribute in self._served)
        picture = Picture.blank(
            tile, frequencies, phase=job.method.has_phase and (phase or rebuilds)
        )
        band = picture.rows(0, len(self._band))
        yield from self.transform.steps(tile, picture)
        if self._gain:
            yield self._gain.step(tile, frequencies, picture)
        if rebuilds:
            yield from self.transform.rebuilding(tile, band)

        for attribute in {each.code: each for each in self._served}.values():
            values = job.values_of(attribute)
            if attribute.source is Source.FREQUENCIES:
                for frequency in dict.fromkeys(job.frequencies):
                    row, out = self._rows[frequency], lines_of(attribute, frequency)
                    yield attributes.reader(attribute, tile, picture.rows(row, row + 1), out, {})
            elif attribute.source is Source.PAIR:
                low, high = (self._rows[f] for f in job.frequencies_of(Source.PAIR))
                pair = {"low_row": low, "high_row": high}
                yield attributes.reader(attribute, tile, picture, lines_of(attribute, None), pair)
            else:
                yield attributes.reader(attribute, tile, band, lines_of(attribute, None), values)
