"""From a dialog's values to the reply to each request."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.base.errors import InputError
from isofreq.base.undefined import UNDEFINED
from isofreq.catalog import DEPTH, TIME, Job, Units
from isofreq.engine import Engine
from isofreq.io.balance import load_balance
from isofreq.opendtect.serving.dialog import Dialog
from isofreq.opendtect.serving.encoding import recover_path
from isofreq.opendtect.serving.interval import Ambiguous, stored_interval
from isofreq.opendtect.serving.layout import recorded
from isofreq.opendtect.serving.protocol import Header
from isofreq.opendtect.serving.watch import Watch

MAX_MARGIN = 1000
Say = Callable[[str], None]


class Calculator:
    """The engine for one dialog's values. ``say`` writes a line to the host's log."""

    def __init__(
        self,
        dialog: Dialog,
        document: Mapping[str, Any],
        header: Header,
        margins: tuple[int, int],
        say: Say,
    ) -> None:
        values = dialog.read(document)
        survey = recover_path(document.get("SurveyDiskLocation", ""), Path())
        units = TIME if header.z_factor > 1 else DEPTH
        dt = values["dt"] or _interval(document, survey, header.z_step, units, say)
        stepout = header.inlines // 2, header.crosslines // 2
        job = _with_wavelet(dialog.job(values, dt, units, stepout), values, survey, say)
        if balance := _file(values.get("balance"), survey):
            self._engine = Engine(job, load_balance(balance), values["whitening"])
        else:
            self._engine = Engine(job)
        self._outputs, self._length = header.outputs, 0
        self._before, self._after = margins
        self._watch = Watch(job, say) if job.is_banded else None

        reach = self._engine.reach
        if reach > min(margins):
            cure = f"set the margin, Z Window, to {reach}"
            if reach > MAX_MARGIN:
                cure = f"the host allows {MAX_MARGIN}, so shorten the window or raise the frequency"
            say(
                f"these values reach {reach} samples, past the margin of {min(margins)}, so slices "
                f"and parts of traces will differ from whole traces: {cure}."
            )
        if missing := dialog.outputs[len(job.layers) :]:
            say(f"the outputs from {missing[0]} up are at or above Nyquist, and undefined.")

    def reply(self, length: int, first: int, samples: bytes) -> memoryview:
        """It lasts until the next."""
        if length != self._length:
            self._prepare(length)
        self._samples[:] = samples
        self._compute(first - self._before)
        if self._watch and not self._watch.add(*self._watched):
            self._watch = None
        return self._reply

    def _prepare(self, length: int) -> None:
        """The requests of a slice or a line are nearly all of one length."""
        traces = np.zeros((self._engine.job.spread, length), np.float32)
        reply = np.full((self._outputs, 1, length), UNDEFINED, np.float32)
        keep, layers = range(self._before, length - self._after), len(self._engine.job.layers)
        self._compute = self._engine.standing(traces, keep, reply[:layers])
        self._samples, self._reply = traces.data.cast("B"), reply.data.cast("B")
        self._watched = traces[len(traces) // 2], reply[:, 0, keep.start : keep.stop]
        self._length = length


def _file(typed: str | None, survey: Path) -> Path | None:
    """The dialog may spell a blank field as the survey's folder."""
    path = recover_path(typed or "", survey)
    return None if path == survey else path


def _with_wavelet(job: Job, values: Mapping[str, Any], survey: Path, say: Say) -> Job:
    path, frequency = _file(values.get("wavelet_file"), survey), values.get("ricker")
    if path and frequency:
        raise InputError("both a wavelet file and a Ricker wavelet are given: clear one")
    if path:
        from isofreq.io.wavelets import read_wavelet

        try:
            wavelet = read_wavelet(path, job.dt, values["wavelet_dt"])
        except OSError as error:
            raise InputError(f"the wavelet file {path} cannot be read: {error.strerror}") from None
        except InputError as error:
            raise InputError(
                str(error).replace("--wavelet-dt", "the field Wavelet's interval")
            ) from None
        say(wavelet.told(path, job.units) + ".")
        return job._replace(source_wavelet=tuple(wavelet.amplitudes))
    if frequency:
        from isofreq.synthetics.wavelets import ricker

        return job._replace(source_wavelet=tuple(ricker(frequency, job.dt)))
    return job


def _interval(
    document: Mapping[str, Any], survey: Path, z_step: float, units: Units, say: Say
) -> float:
    """The input's sample interval. The host sends the survey's, which need not be the same."""
    dt = float(f"{z_step if units == TIME else z_step / 1000:.6g}")
    if not (survey.is_absolute() and os.path.isfile(survey / ".survey")):  # noqa: PTH113
        return dt
    try:
        name = document["InputNames"][0]
        stored = stored_interval(survey, name, recorded("opendtect"))
    except Ambiguous:
        raise
    except Exception as error:
        say(
            f"the survey's {units.show_z(dt)} is taken as the sample interval ({error}). If the "
            "input's is another, type it in the field Sample interval."
        )
        return dt
    if stored != dt:
        say(
            f"the input is taken to be the stored '{name}', at {units.show_z(stored)} and not the "
            f"survey's {units.show_z(dt)}. If it is not that, type its Sample interval."
        )
    return stored
