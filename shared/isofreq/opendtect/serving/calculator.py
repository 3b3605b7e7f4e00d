"""From a dialog's values to the reply to each request."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.base.errors import InputError
from isofreq.base.frontend import tell, warn
from isofreq.base.undefined import UNDEFINED
from isofreq.catalog import DEPTH, TIME, Job, Units
from isofreq.engine import Engine
from isofreq.io.balance import load_balance
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.dialog import MAX_MARGIN, Dialog
from isofreq.opendtect.serving.encoding import recover_path
from isofreq.opendtect.serving.interval import NoSafeGuess, stored_interval
from isofreq.opendtect.serving.layout import recorded
from isofreq.opendtect.serving.protocol import Header
from isofreq.opendtect.serving.watch import Watch

_HARMLESS = 0.2
"""In cycles per sample. Every method accepts this frequency, so the others are tried beside it."""


class Calculator:
    """The engine for one dialog's values."""

    def __init__(
        self, dialog: Dialog, document: Mapping[str, Any], header: Header, margins: tuple[int, int]
    ) -> None:
        survey = recover_path(document.get("SurveyDiskLocation", ""), Path())
        units = TIME if header.z_factor > 1 else DEPTH
        typed = fields.read(fields.INTERVAL, document)
        dt = float(typed or _interval(document, survey, header.z_step, units))
        stepout = header.inlines // 2, header.crosslines // 2

        def engine_for(document: Mapping[str, Any]) -> Engine:
            values = dialog.read(document)
            job = _with_wavelet(dialog.job(values, dt, units, stepout), values, survey)
            if balance := _file(values.get("balance"), survey):
                return Engine(job, load_balance(balance), values["whitening"])
            return Engine(job)

        self._blank: list[int] = []
        try:
            self._engine = engine_for(document)
        except InputError:
            self._engine, self._blank = _without_bad_frequencies(dialog, document, dt, engine_for)
        job = self._engine.job
        self._outputs, self._length = header.outputs, 0
        self._before, self._after = margins
        self._watch: Watch | None = Watch(job)

        reach = self._engine.reach
        if reach > min(margins):
            cure = f"set the margin, Z Window, to {reach}"
            if reach > MAX_MARGIN:
                cure = f"OpendTect allows {MAX_MARGIN}: shorten the window or raise the frequency"
            warn(
                f"these values reach {reach} samples, past the margin of {min(margins)}, so slices "
                f"and parts of traces will differ from whole traces: {cure}."
            )
        if missing := dialog.outputs[len(job.layers) :]:
            tell(f"the outputs from {missing[0]} up are at or above Nyquist, and undefined.")

    def reply(self, length: int, first: int, samples: bytes) -> memoryview:
        """The reply to one request. The next call overwrites it."""
        if length != self._length:
            self._prepare(length)
        self._samples[:] = samples
        self._compute(first - self._before)
        for output in self._blank:
            self._layers[output] = UNDEFINED
        if self._watch and not self._watch.add(*self._watched):
            self._watch = None
        return self._reply

    def _prepare(self, length: int) -> None:
        """Set up buffers for requests of this length. Those of a slice or a line nearly all share
        one."""
        traces = np.zeros((self._engine.job.spread, length), np.float32)
        reply = np.full((self._outputs, 1, length), UNDEFINED, np.float32)
        keep, layers = range(self._before, length - self._after), len(self._engine.job.layers)
        self._compute = self._engine.standing(traces, keep, reply[:layers])
        self._samples, self._reply = traces.data.cast("B"), reply.data.cast("B")
        self._watched = traces[len(traces) // 2], reply[:, 0, keep.start : keep.stop]
        self._layers, self._length = reply, length


def _without_bad_frequencies(
    dialog: Dialog,
    document: Mapping[str, Any],
    dt: float,
    engine_for: Callable[[Mapping[str, Any]], Engine],
) -> tuple[Engine, list[int]]:
    """An engine for values that were refused, and the outputs to blank. If something other than a
    frequency is at fault, that is raised."""
    typed = [field for field in fields.FREQUENCIES if field in dialog.fields]
    mended = {**document, **{fields.label(field): {"Value": _HARMLESS / dt} for field in typed}}
    engine, refused = engine_for(mended), []
    for field in typed:
        label = fields.label(field)
        try:
            engine_for(mended | {label: document.get(label, {})})
        except InputError as error:
            warn(f"{error}. The output {field.label} is undefined.")
            refused.append(field)
    # On finely sampled data a method's shortcuts depend on the highest frequency. So a refused one
    # is replaced by an accepted one, which leaves the other outputs as they would be alone.
    for accepted in [field for field in typed if field not in refused][:1]:
        value = {"Value": fields.read(accepted, document)}
        engine = engine_for({**document, **{fields.label(field): value for field in refused}})
    return engine, [dialog.outputs.index(field.label) for field in refused]


def _file(typed: str | None, survey: Path) -> Path | None:
    """The dialog may spell a blank field as the survey's folder."""
    path = recover_path(typed or "", survey)
    return None if path == survey else path


def _with_wavelet(job: Job, values: Mapping[str, Any], survey: Path) -> Job:
    path, frequency = _file(values.get("wavelet_file"), survey), values.get("ricker")
    if path and frequency:
        raise InputError("both a wavelet file and a Ricker wavelet are given: clear one")
    if path:
        from isofreq.io.wavelets import read_wavelet

        try:
            wavelet = read_wavelet(path, job.dt, values["wavelet_dt"], job.units)
        except OSError as error:
            raise InputError(f"the wavelet file {path} cannot be read: {error.strerror}") from None
        tell(wavelet.told(path, job.units) + ".")
        return job._replace(source_wavelet=tuple(wavelet.amplitudes))
    if frequency:
        from isofreq.synthetics.wavelets import ricker

        return job._replace(source_wavelet=tuple(ricker(frequency, job.dt)))
    return job


def _interval(document: Mapping[str, Any], survey: Path, z_step: float, units: Units) -> float:
    """The input's sample interval. The host sends the survey's, which need not be the same."""
    dt = float(f"{z_step if units == TIME else z_step / 1000:.6g}")
    if not (survey.is_absolute() and os.path.isfile(survey / ".survey")):  # noqa: PTH113
        return dt
    try:
        name = document["InputNames"][0]
        stored = stored_interval(survey, name, recorded("opendtect"))
    except NoSafeGuess:
        raise
    except Exception as error:
        warn(
            f"the survey's {units.show_z(dt)} is taken as the sample interval ({error}). If the "
            "input's is another, type it in the field Sample interval."
        )
        return dt
    if stored != dt:
        tell(
            f"the input is taken to be the stored '{name}', at {units.show_z(stored)} and not the "
            f"survey's {units.show_z(dt)}. If it is not that, type its Sample interval."
        )
    return stored
