"""The engine: from a job to its layers."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from isofreq import attributes, transforms
from isofreq.attributes import Picture
from isofreq.basics.arrays import Array, trim
from isofreq.catalog import METHODS, Job, Source
from isofreq.catalog.attributes import AMPLITUDE
from isofreq.engine.balance import Balance, Gain
from isofreq.engine.tiles import Tiler

WHOLE = slice(None)


class Engine:
    """A job, set up once and then run on any number of traces. It serves one thread.

    ``whitening`` is the balance's pre-whitening in per cent.
    """

    def __init__(
        self, job: Job, balance: Balance | None = None, whitening: float | None = None
    ) -> None:
        self.job = job
        gain = Gain.of(job, balance, whitening)
        sources = list(dict.fromkeys(attribute.source for attribute in job.attributes))
        groups = [source for source in sources if source is not Source.SCALES], [Source.SCALES]
        self._painters = [_Painter(job, group, gain) for group in groups if {*group} & {*sources}]
        self.reach = max(painter.transform.reach for painter in self._painters)
        """A value depends on so many samples to either side, and on nothing else."""

        layers = job.layers
        self._readers = []
        for attribute in job.attributes:
            own = [index for index, layer in enumerate(layers) if layer.attribute is attribute]
            read = attributes.reader(attribute, job.values_of(attribute))
            self._readers.append((read, attribute.source, slice(own[0], own[-1] + 1)))
        self._typed = [(at, layer.scale) for at, layer in enumerate(layers) if layer.scale != 1]
        self._tiler = Tiler(
            self._work,
            [layer.attribute.unit == AMPLITUDE for layer in layers],
            reach=self.reach,
            rows=max(painter.transform.rows for painter in self._painters),
            least_samples=max(painter.transform.least_samples for painter in self._painters),
        )

    def run(self, traces: Array, first: int | Array = 0, keep: slice = WHOLE) -> Array:
        """The job's layers for (trace, sample): float32 (layer, trace, kept sample).

        ``first`` is the absolute index (time / dt) of ``traces[:, 0]``, one for all or one each.
        Only the samples in ``keep`` are computed. Outside the traces are zeros. Undefined is NaN.
        """
        return self._tiler.run(traces, first, keep)

    def run_typed(self, traces: Array, first: int | Array = 0, keep: slice = WHOLE) -> Array:
        """:meth:`run` in the units that people read: durations in ms, not seconds."""
        result = self.run(traces, first, keep)
        for layer, scale in self._typed:
            result[layer] *= scale
        return result

    def _work(self, block: Array, first: Array, layers: Array) -> None:
        pictures: dict[Source, Picture] = {}
        for painter in self._painters:
            pictures |= painter.paint(trim(block, self.reach - painter.transform.reach), first)
        for read, source, own in self._readers:
            layers[own] = read(pictures[source]).reshape(-1, *layers.shape[1:])


class _Painter:
    """One transform, whose rows are shared out among the sources that attributes read."""

    def __init__(self, job: Job, sources: Sequence[Source], gain: Gain | None) -> None:
        axes = [job.frequencies_of(source) for source in sources]
        edges = pairwise(accumulate(map(len, axes), initial=0))
        self._shares = [
            (source, np.array(axis), slice(*edge))
            for source, axis, edge in zip(sources, axes, edges, strict=True)
        ]
        frequencies = [frequency for axis in axes for frequency in axis]
        if Source.SCALES in sources:
            method = METHODS["cwt"]
            values = {"wavelet": "morlet", "m": job.values["m"], "c": job.values["c"]}
        else:
            method, values = job.method, job.values_of(job.method)
        self.transform = transforms.create(method, frequencies, job.dt, values)
        self._gain = gain and gain.at(frequencies)
        self._has_phase = method.has_phase
        served = [attribute for attribute in job.attributes if attribute.source in sources]
        self._keeps_phase = any(attribute.needs_phase for attribute in served)
        self._rebuilds = any(attribute.rebuilds for attribute in served)

    def paint(self, block: Array, first: Array) -> dict[Source, Picture]:
        analysis = self.transform.analyse(block, first)
        values = analysis.values
        if self._gain:
            self._gain.apply(values, first)
        if self._has_phase:
            spare = None if self._keeps_phase or self._rebuilds else values
            squares = np.multiply(values, values, out=spare)  # np.square has no AVX loop.
            power = np.add(squares[0], squares[1], out=squares[0])
        else:
            power = np.maximum(values, 0, out=values) if analysis.signed else values

        pictures = {}
        for source, frequencies, rows in self._shares:
            picture = pictures[source] = Picture(frequencies, power[rows])
            if self._keeps_phase:
                picture.parts = values[:, rows]
            if self._rebuilds and source is Source.BAND:
                picture.trace = trim(block, self.transform.reach).ravel()
                picture.rebuilt = self.transform.rebuild(analysis, rows)
        return pictures
