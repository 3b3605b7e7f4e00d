"""The engine: from a job to its layers."""

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from isofreq import attributes
from isofreq.attributes import estimators
from isofreq.attributes.estimators import Estimator
from isofreq.base.arrays import Array, Block, Plane
from isofreq.base.undefined import UNDEFINED
from isofreq.catalog import Job, Layer, Source
from isofreq.engine.balance import Balance, Gain
from isofreq.engine.painter import Group, Painter
from isofreq.engine.program import Keep, Output, Program, Request
from isofreq.transforms import Transform
from isofreq.transforms.neighbours.spread import Spread

WHOLE = slice(None)
_MUTE = 0.06
"""The shortest run of exact zeros that counts as a mute, in seconds."""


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
        estimated = {
            _group(layer): layer for layer in job.layers if layer.attribute.source.is_estimated
        }
        others = {
            group: estimators.create(layer.attribute, job, *_extras(layer, gain))
            for group, layer in estimated.items()
        }
        workers: list[Transform | Estimator] = [*(p.transform for p in painters), *others.values()]
        spread = Spread.of(job, max(w.reach for w in workers), max(w.columns for w in workers))
        self.reach = spread.tile.reach
        """How many samples to either side a value depends on."""
        self.repeats_work = job.spread > 1 and any(p.transform.mixes_spectra for p in painters)
        """Whether each neighbour is transformed too, so that several lines at once cost less."""

        # A kernel writes its whole family of attributes, so each member needs a line.
        families = {_group(layer): attributes.family(layer.attribute) for layer in job.layers}
        starts = dict(
            zip(families, accumulate(map(len, families.values()), initial=0), strict=False)
        )
        lines = spread.tile.plane(sum(map(len, families.values())))
        planes = {group: lines[start:][: len(families[group])] for group, start in starts.items()}
        steps = [step for painter in painters for step in painter.steps(spread, planes)]
        steps += [
            step for group, each in others.items() for step in each.steps(spread, planes[group])
        ]
        for_alignment = spread.aligner.reach if spread.aligner else 0

        def reach_of(layer: Layer) -> int:
            own = [each.reach_of(layer) for each in painters if layer.attribute in each.served]
            return (own[0] if own else others[_group(layer)].reach) + for_alignment

        outputs = []
        for layer in job.layers:
            own, titles = layer.attribute, [member.title for member in families[_group(layer)]]
            row = starts[_group(layer)] + titles.index(own.title)
            reach = partial(reach_of, layer)
            outputs.append(Output(row, reach, own.quantity.power, own.quantity.needs_signal))
        self._program = Program(
            spread.tile,
            [*spread.steps, *steps],
            lines,
            outputs,
            spread.traces,
            round(_MUTE / job.dt),
        )
        self._typed = np.array([layer.scale for layer in job.layers], np.float32)

    def run(
        self, traces: Array, first: int | Array = 0, keep: Keep = WHOLE, around: Array | None = None
    ) -> Array:
        """The job's layers for (trace, sample): float32 (layer, result, kept sample).

        ``first`` is the absolute index (time / dt) of ``traces[:, 0]``, one for all or one each.
        Only the samples in ``keep`` are computed. Outside the traces are zeros. Undefined is NaN.

        ``around`` has a row for each result: its spread of traces, inline by inline, with its own
        in the middle and −1 for one that is missing. By default each trace stands alone.
        """
        return self._program.run(traces, first, keep, np.ones_like(self._typed), around)

    def run_typed(
        self, traces: Array, first: int | Array = 0, keep: Keep = WHOLE, around: Array | None = None
    ) -> Array:
        """:meth:`run` in the units that people read: durations in ms, not seconds."""
        return self._program.run(traces, first, keep, self._typed, around)

    def standing(self, traces: Plane, keep: range, reply: Block) -> Callable[[int], None]:
        """:meth:`run_typed` for one spread that is filled anew before each call, at the least cost.

        The call takes ``first``, and fills the kept samples of ``reply``, which is as long as the
        traces. Undefined is 1e30.
        """
        firsts, check = np.zeros(len(traces), np.int64), self._program.check
        around, starts = np.arange(len(traces), dtype=np.int64), np.array([keep.start], np.int64)
        request = Request(traces, firsts, around, starts, len(keep), reply, keep.start, UNDEFINED)
        step = self._program.bind(request, self._typed, 0, 1)

        def call(first: int) -> None:
            firsts.fill(first)
            check(step())

        return call


def _extras(layer: Layer, gain: Gain | None) -> tuple[Any, ...]:
    """What an estimator needs besides the job."""
    if gain and layer.attribute.needs_balance:
        return gain.of_traces()
    return () if layer.frequency is None else (layer.frequency,)


def _group(layer: Layer) -> Group:
    return layer.attribute.code, layer.frequency
