"""Learn a stored input's true sample interval, which the host does not send.

odbind is native code and takes a second to load. So it is asked in a process of its own, where no
crash or hang can reach the plugin, and its answer is kept until the survey's files change.
"""

import json
import os
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.base.usercache import user_cache

_PATIENCE = 90.0
"""Seconds for an answer, which includes the wait for a survey's 2-D lines."""
_RETRY = 3600.0
"""Seconds for which a failure to load odbind is remembered. Other failures are not remembered."""


class NoSafeGuess(InputError):
    """The input is stored data whose interval is unknown or varies, so the survey's must not be
    assumed."""


def stored_interval(survey: Path, name: str, recorded_host: str | None) -> float:
    """The stored input's sample interval, in library units. If there is none, the error says
    why."""
    folder = user_cache()
    key = f"{survey}\n{name}\n{recorded_host}\n{sys.prefix}"
    memo = folder and folder / f"interval-{zlib.crc32(key.encode(errors='replace')):08x}.json"
    answer = memo and _remembered(memo, key, survey)
    if not answer:
        answer = _ask(survey, name, recorded_host)
        if memo and answer.get("lasting", "reason" not in answer):
            with suppress(OSError), when_complete(memo) as draft:
                draft.write_text(json.dumps(answer | {"key": key}))
    if "reason" in answer:
        if answer.get("stored"):
            raise NoSafeGuess(f"{answer['reason']}: type this input's in the field Sample interval")
        raise InputError(answer["reason"])
    if not answer["intervals"]:
        raise InputError(f"the input '{name}' is not stored data")
    if len(answer["intervals"]) > 1:
        raise NoSafeGuess(
            f"data named '{name}' are stored at several sample intervals: type this input's in the "
            "field Sample interval, with an attribute for each"
        )
    return float(answer["intervals"][0])


def _remembered(memo: Path, key: str, survey: Path) -> dict[str, Any] | None:
    with suppress(OSError, ValueError, KeyError):
        answer: dict[str, Any] = json.loads(memo.read_bytes())
        if "reason" in answer:
            holds = 0 <= time.time() - memo.stat().st_mtime < _RETRY
        else:
            holds = answer["stamps"] == _stamps(survey, **answer["watched"])
        return answer if holds and answer["key"] == key else None
    return None


def _stamps(survey: Path, names: list[str], files: list[str]) -> list[int]:
    """Checksums and dates that change when the named data do; or with no names, when any data are
    added."""
    index = (survey / "Seismics" / ".omf").read_bytes().replace(b"\r", b"").split(b"\n!\n")[2:]
    if names:
        index = [entry for entry in index if entry.startswith(tuple(map(str.encode, names)))]
    times = [Path(file).stat().st_mtime_ns for file in files if Path(file).exists()]
    return [zlib.crc32(b"".join(index)), *times]


def _ask(survey: Path, name: str, recorded_host: str | None) -> dict[str, Any]:
    import subprocess

    from isofreq.opendtect.surveys.locate import calling_opendtect

    caller = calling_opendtect()
    question = json.dumps([str(survey), name, caller and str(caller.root), recorded_host])
    try:
        command = [sys.executable, "-I", "-m", __name__]
        done = subprocess.run(
            command, input=question.encode(), capture_output=True, timeout=_PATIENCE
        )
        # OpendTect prints to stdout too, and may crash on its way out: go by the answer alone.
        answer: dict[str, Any] = json.loads(done.stdout.rpartition(b"ANSWER")[2].splitlines()[0])
    except (OSError, ValueError, IndexError, subprocess.TimeoutExpired):
        return {"reason": "odbind gave no answer"}
    return answer


def _look_up(
    folder: str, received: str, caller: str | None, recorded_host: str | None
) -> dict[str, Any]:
    from isofreq.opendtect.serving.encoding import recover_name
    from isofreq.opendtect.surveys.bindings import (
        SEISMIC_2D,
        SEISMIC_3D,
        loaded_lines,
        odbind,
        open_survey,
        stored_at,
    )
    from isofreq.opendtect.surveys.locate import find_opendtect

    host = find_opendtect(caller, recorded_host)
    try:
        odbind(host, "survey")
    except InputError as error:
        return {"reason": str(error), "lasting": True}
    survey, _ = open_survey(host, folder)
    names, files, steps = [], [], set()
    # The host may put a stored name in brackets, and a component's after a bar.
    spellings = dict.fromkeys([received, received.strip("[]").partition("|")[0]])
    for group in (SEISMIC_3D, SEISMIC_2D):
        stored = survey.get_object_names(group)
        name = next(filter(None, (recover_name(each, stored) for each in spellings)), None)
        if name is None:
            continue
        names.append(name)
        files.append(str(place := stored_at(survey, name, group)))
        if group == SEISMIC_3D:
            steps.add(odbind(host, "seismic3d").Seismic3D(survey, name).ranges[2][2])
        else:
            data = odbind(host, "seismic2d").Seismic2D(survey, name)
            try:
                loaded_lines(data, place)
            except InputError as error:
                return {"reason": f"{error}, so its interval is not known", "stored": True}
            steps |= {line["z_range"][2] for line in data.line_info()}
    if names and not steps:
        raise InputError(f"odbind gave no interval for '{received}'")
    watched = {"names": names, "files": files}
    intervals = sorted({float(f"{step / 1000:.6g}") for step in steps})
    return {"intervals": intervals, "watched": watched, "stamps": _stamps(Path(folder), **watched)}


if __name__ == "__main__":
    try:
        reply = _look_up(*json.loads(sys.stdin.read()))
    except Exception as error:
        reply = {"reason": str(error)}
    print("\nANSWER" + json.dumps(reply), flush=True)
    os._exit(0)
