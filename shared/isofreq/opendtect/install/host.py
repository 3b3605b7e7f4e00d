"""The host's side of the protocol: run a plugin script as OpendTect would, without OpendTect."""

import json
import os
import struct
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Timer
from types import TracebackType
from typing import Any

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.base.undefined import UNDEFINED
from isofreq.engine.grids import around_in
from isofreq.opendtect.serving.encoding import decode, encode_as_host
from isofreq.opendtect.serving.protocol import HEADER, REQUEST

ENVIRONMENT = None if os.name == "nt" else {"IFS": " \t\n", "PATH": "/usr/bin:/bin"}
"""The whole environment that OpendTect gives a script on Linux. It has no HOME."""
_PATIENCE = 300.0
"""Seconds for one answer; the first may have to compile."""


class ScriptError(InputError):
    """A script died, hung, or spoke out of turn."""


def describe(script: Path, python: str | Path = sys.executable) -> dict[str, Any]:
    """The script's answer to ``-g``."""
    done = subprocess.run(
        [python, script, "-g"], env=ENVIRONMENT, capture_output=True, text=True, timeout=_PATIENCE
    )
    if done.returncode:
        raise ScriptError(f"{script} cannot describe itself: {_last_line(done.stderr)}")
    return decode(done.stdout.strip())


class Host:
    """One running script. Use it in a ``with`` block.

    ``values`` are by label, as typed. ``z_step`` is in seconds, or with ``depth`` in m or ft.
    ``extra`` replaces keys of the argument, such as ``SurveyDiskLocation``.
    """

    def __init__(
        self,
        script: Path,
        values: Mapping[str, Any] | None = None,
        *,
        z_step: float = 0.004,
        depth: bool = False,
        margin: int | None = None,
        stepout: tuple[int, int] | None = None,
        header_bytes: int = 44,
        python: str | Path = sys.executable,
        extra: Mapping[str, Any] | None = None,
    ) -> None:
        document = describe(script, python)
        self.outputs: list[str] = document["Output"]
        self.margin: int = document["ZSampMargin"]["Value"][1] if margin is None else margin
        document["ZSampMargin"] = {"Value": [-self.margin, self.margin]}
        self.stepout = stepout or tuple(document.get("StepOut", {}).get("Value", (0, 0)))
        for label, value in (values or {}).items():
            document[label]["Value"] = value if isinstance(value, str) else float(np.float32(value))
        document |= {"Survey": "", "SurveyDiskLocation": "", "InputNames": [""], **(extra or {})}
        argument = encode_as_host(json.dumps(document, separators=(",", ":"), ensure_ascii=False))

        factors = (1.0, 1e3) if depth else (1e3, 1e6)
        size = [2 * n + 1 for n in self.stepout]
        self._header = HEADER.pack(
            size[0] * size[1], 1, len(self.outputs), *size, z_step, 25.0, 25.0, *factors
        )
        self._sends_nrz = header_bytes > HEADER.size
        self._script = script
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (closed in __exit__)
        self._process = subprocess.Popen(
            [python, script, "-c", argument],
            env=ENVIRONMENT,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
        )

    def run(
        self, traces: Array | Sequence[Array], first: int = 0, keep: slice = slice(None)
    ) -> Array:
        """Send each trace's kept samples with their margins: (output, trace, kept), NaN for 1e30.

        ``first`` is the absolute index of a trace's first sample. The traces are a line or a cube.
        """
        grid = np.asarray(traces, np.float32)
        samples, around = grid.reshape(-1, grid.shape[-1]), around_in(grid.shape[:-1], self.stepout)
        around = np.where(around < 0, np.arange(len(around))[:, None], around)  # As the host does.
        start, stop, _ = keep.indices(samples.shape[1])
        left, right = start - self.margin, stop + self.margin
        inside = samples[:, max(left, 0) : right]
        outside = max(-left, 0), max(right - samples.shape[1], 0)
        pieces = np.pad(np.where(np.abs(inside) < UNDEFINED, inside, 0), ((0, 0), outside))
        length = pieces.shape[1]
        result = np.empty((len(self.outputs), len(pieces), stop - start), np.float32)
        if self._header and self._sends_nrz:
            self._header += struct.pack("=i", samples.shape[1])
        watchdog = Timer(_PATIENCE + len(pieces), self._process.kill)
        watchdog.start()
        try:
            for number, spread in enumerate(around.tolist()):
                request = REQUEST.pack(length, first + start, 1, number + 1)
                reply = self._exchange(request + b"".join([pieces[n] for n in spread]), length)
                result[:, number] = reply[:, self.margin : length - self.margin]
        finally:
            watchdog.cancel()
        result[result == np.float32(UNDEFINED)] = np.nan
        return result

    @property
    def log(self) -> list[str]:
        """What the script has written to the host's log."""
        self._log.seek(0)
        return self._log.read().decode(errors="replace").splitlines()

    def _exchange(self, request: bytes, length: int) -> Array:
        assert self._process.stdin
        assert self._process.stdout
        with suppress(OSError):  # A dead script shows in its reply.
            self._process.stdin.write(self._header + request)
            self._process.stdin.flush()
        self._header = b""
        size = 4 * len(self.outputs) * length
        reply = self._process.stdout.read(size)
        if len(reply) < size:
            raise ScriptError(f"{self._script} stopped: {_last_line(chr(10).join(self.log))}")
        return np.frombuffer(reply, np.float32).reshape(-1, length)

    def __enter__(self) -> "Host":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self._process.kill()  # As the host does.
        with suppress(OSError):
            self._process.communicate()
        self._log.close()


def _last_line(text: str) -> str:
    return (text.strip().splitlines() or ["it gave no reason"])[-1]
