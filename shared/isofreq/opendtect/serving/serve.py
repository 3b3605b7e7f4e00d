"""Answer ``-c``: one reply to every request, whatever happens.

If a script dies, the host repeats its last good trace to the end of the cube and reports success.
So every fault here becomes one line in the logs, and undefined output.
"""

import os
import struct
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from isofreq.base.errors import InputError
from isofreq.base.frontend import speaking_to
from isofreq.base.threads import ONE_THREAD
from isofreq.base.undefined import UNDEFINED
from isofreq.opendtect.serving.dialog import Dialog
from isofreq.opendtect.serving.encoding import decode
from isofreq.opendtect.serving.layout import recorded
from isofreq.opendtect.serving.log import Log
from isofreq.opendtect.serving.protocol import Channel


def serve(plugin: Dialog, argument: str, script: str) -> None:
    """Reply to the host until it leaves."""
    os.environ.update(ONE_THREAD)  # The host brings its own threads.
    channel, log = Channel.take_stdio(), Log(script)
    with speaking_to(log):
        _answer(plugin, argument, channel, log)


def _answer(plugin: Dialog, argument: str, channel: Channel, log: Log) -> None:
    header = channel.read_header()
    if header is None:
        return
    margins, calculator = (0, 0), None
    try:
        document = decode(argument)
        log.input = ", ".join(map(str, document.get("InputNames", ())))
        margins = _margins(document)
        # NumPy and the kernels are first imported here, where a fault is caught.
        from isofreq.opendtect.serving.calculator import Calculator

        calculator = Calculator(plugin, document, header, margins)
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
