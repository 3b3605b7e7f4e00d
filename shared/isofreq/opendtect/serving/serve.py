"""Answer ``-c``: one reply to every request, whatever happens.

If a script dies, the host repeats its last good trace to the end of the cube and reports success.
So every fault here becomes one line in the host's log, and undefined output.
"""

import os
import struct
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from isofreq.basics.errors import InputError
from isofreq.basics.undefined import UNDEFINED
from isofreq.catalog import DEPTH, TIME, Units
from isofreq.opendtect.serving.dialog import Dialog
from isofreq.opendtect.serving.encoding import decode, recover_path
from isofreq.opendtect.serving.interval import Ambiguous, stored_interval
from isofreq.opendtect.serving.layout import recorded
from isofreq.opendtect.serving.protocol import Channel, Header
from isofreq.system.threads import ONE_THREAD

MAX_MARGIN = 1000


class Log:
    """The host's log. Each line is said once."""

    def __init__(self, script: str) -> None:
        self._name = Path(script).stem
        self._said: set[str] = set()

    def say(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            with suppress(OSError):
                print(f"isofreq {self._name}:", *text.split(), file=sys.stderr, flush=True)

    def fault(self, error: Exception) -> None:
        cause = str(error)
        if not isinstance(error, InputError):
            cause = f"{type(error).__name__}: {error}; run 'isofreq doctor'"
        self.say(f"{cause}. The output is undefined.")


def serve(plugin: Dialog, argument: str, script: str) -> None:
    """Reply to the host until it leaves."""
    os.environ.update(ONE_THREAD)  # The host brings its own threads.
    channel, log = Channel.take_stdio(), Log(script)
    header = channel.read_header()
    if header is None:
        return
    margins, calculator = (0, 0), None
    try:
        document = decode(argument)
        margins = _margins(document)
        calculator = _Calculator(plugin, document, header, margins, log)
    except Exception as error:
        log.fault(error)

    with suppress(BrokenPipeError):
        for length, first, samples in channel.requests(
            header, sum(margins), recorded("header_bytes")
        ):
            reply = None
            try:
                reply = calculator and calculator.reply(length, first, samples)
            except Exception as error:
                log.fault(error)
            channel.reply(reply or struct.pack("=f", UNDEFINED) * header.outputs * length)


def _margins(document: Mapping[str, Any]) -> tuple[int, int]:
    start, stop = document.get("ZSampMargin", {}).get("Value", (0, 0))
    if start > 0 or stop < 0:
        raise InputError(
            f"the margin {start} to {stop} leaves out the sample itself: set Z Window above 0"
        )
    return -int(start), int(stop)


def _interval(
    document: Mapping[str, Any], survey: Path, z_step: float, units: Units, log: Log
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
        log.say(
            f"the survey's {units.show_z(dt)} is taken as the sample interval ({error}). If the "
            "input's is another, type it in the field Sample interval."
        )
        return dt
    if stored != dt:
        log.say(
            f"the input is taken to be the stored '{name}', at {units.show_z(stored)} and not the "
            f"survey's {units.show_z(dt)}. If it is not that, type its Sample interval."
        )
    return stored


class _Calculator:
    """The engine for one dialog's values. NumPy is first imported here, where a fault is caught."""

    def __init__(
        self,
        plugin: Dialog,
        document: Mapping[str, Any],
        header: Header,
        margins: tuple[int, int],
        log: Log,
    ) -> None:
        values = plugin.read(document)
        survey = recover_path(document.get("SurveyDiskLocation", ""), Path())
        units = TIME if header.z_factor > 1 else DEPTH
        dt = values["dt"] or _interval(document, survey, header.z_step, units, log)
        job = plugin.job(values, dt, units)

        from isofreq.engine import Engine
        from isofreq.files.balance import load_balance

        balance = recover_path(values.get("balance", ""), survey)
        if balance == survey:  # The field is blank, which the dialog may spell as that folder.
            self._engine = Engine(job)
        else:
            self._engine = Engine(job, load_balance(balance), values["whitening"])
        self._outputs, self._length = header.outputs, 0
        self._before, self._after = margins

        reach = self._engine.reach
        if reach > min(margins):
            cure = f"set the margin, Z Window, to {reach}"
            if reach > MAX_MARGIN:
                cure = f"the host allows {MAX_MARGIN}, so shorten the window or raise the frequency"
            log.say(
                f"these values reach {reach} samples, past the margin of {min(margins)}, so slices "
                f"and parts of traces will differ from whole traces: {cure}."
            )
        if missing := plugin.outputs[len(job.layers) :]:
            log.say(f"the outputs from {missing[0]} up are at or above Nyquist, and undefined.")

    def reply(self, length: int, first: int, samples: bytes) -> memoryview:
        """It lasts until the next."""
        if length != self._length:
            self._prepare(length)
        self._samples[:] = samples
        self._compute(first - self._before)
        return self._reply

    def _prepare(self, length: int) -> None:
        """The requests of a slice or a line are nearly all of one length."""
        import numpy as np

        trace = np.zeros((1, length), np.float32)
        reply = np.full((self._outputs, 1, length), UNDEFINED, np.float32)
        keep, layers = range(self._before, length - self._after), len(self._engine.job.layers)
        self._compute: Callable[[int], None] = self._engine.standing(trace, keep, reply[:layers])
        self._samples, self._reply = trace.data.cast("B"), reply.data.cast("B")
        self._length = length
