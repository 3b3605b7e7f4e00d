"""One transform, and the attributes that read its decomposition."""

from collections.abc import Iterator, Mapping, Sequence

from isofreq import attributes, transforms
from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra
from isofreq.catalog import METHODS, Attribute, Job, Layer, Source
from isofreq.compiler import Step
from isofreq.engine.balance import Gain
from isofreq.transforms.neighbours.spread import Spread

Group = tuple[str, float | None]
"""Layers that one kernel fills: its code, and the frequency if it is bound to one."""


class Painter:
    """The decomposition has the band's frequencies, and then each that is read by itself."""

    def __init__(self, job: Job, served: Sequence[Attribute], gain: Gain | None) -> None:
        self._job, self.served = job, served
        sources = {attribute.source for attribute in served}
        # The band comes first, since its readers take its rows as they lie.
        ranged = sources & {Source.BAND, Source.SCALES}
        self._band = [f for source in ranged for f in job.frequencies_of(source)]
        others = sorted(f for source in sources - ranged for f in job.frequencies_of(source))
        self._rows = {f: row for row, f in enumerate(dict.fromkeys(others), len(self._band))}
        self._frequencies = [*self._band, *self._rows]
        if Source.SCALES in sources:
            method = METHODS["cwt"]
            values = {"wavelet": "morlet", "m": job.values["m"], "c": job.values["c"]}
        else:
            method, values = job.method, job.values_of(job.method)
        self._create = lambda rows: transforms.create(method, rows, job.dt, values)
        self.transform = self._create(self._frequencies)
        # A balance lifts the weak frequencies and flattens the spectrum. The small errors of shared
        # filters would then move its peak, so each frequency is computed as if it were alone.
        self.transform.band = 0 if gain else len(self._band)
        self._reaches = {tuple(self._frequencies): self.transform.reach}
        self._gain = gain

    def reach_of(self, layer: Layer) -> int:
        """The reach that the transform would have for this layer alone."""
        source = layer.attribute.source
        own = (layer.frequency,) if layer.frequency else self._job.frequencies_of(source)
        if own not in self._reaches:
            self._reaches[own] = self._create(own).reach
        return self._reaches[own]

    def steps(self, spread: Spread, planes: Mapping[Group, Plane]) -> Iterator[Step]:
        job, frequencies, tile = self._job, self._frequencies, spread.source_of(self.transform)
        rebuilds = any(attribute.rebuilds for attribute in self.served)
        phase = job.method.has_phase and (rebuilds or any(each.needs_phase for each in self.served))
        spectra = Spectra.blank(tile, frequencies, phase=phase, rebuilt=rebuilds)
        band = spectra.rows(0, len(self._band))
        yield from spread.painting(self.transform, spectra)
        if self._gain:
            yield self._gain.step(tile, frequencies, spectra)
        if rebuilds:
            yield from self.transform.rebuilding(tile, band)

        for code, attribute in {each.code: each for each in self.served}.items():
            if attribute.source is Source.FREQUENCIES:
                for frequency in dict.fromkeys(job.frequencies):
                    row = spectra.rows(self._rows[frequency], self._rows[frequency] + 1)
                    yield attributes.reader(attribute, tile, row, planes[code, frequency], {})
            elif attribute.source is Source.PAIR:
                low, high = (self._rows[f] for f in job.frequencies_of(Source.PAIR))
                pair = {"low_row": low, "high_row": high}
                yield attributes.reader(attribute, tile, spectra, planes[code, None], pair)
            else:
                yield attributes.reader(
                    attribute, tile, band, planes[code, None], job.values_of(attribute)
                )
