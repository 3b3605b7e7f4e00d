"""What a script has to say, in the host's log and in a small one of the user's own.

The host shows no message in its windows, and can lose a script's lines.
"""

import os
import re
import sys
import time
from contextlib import suppress
from pathlib import Path

from isofreq.base.errors import InputError
from isofreq.base.frontend import FrontEnd
from isofreq.base.usercache import is_guarded, user_cache, user_caches

NAME = "opendtect.log"
_OLDER = "opendtect.old.log"
_MOST_BYTES = 100_000
"""Above this size the log is renamed, and a new one begun."""
_LONGEST = 1000
"""Characters of a message that are kept."""
_TIME = "%Y-%m-%d %H:%M:%S"
_PROBLEM = re.compile(r"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) problem (.*)")


class Log(FrontEnd):
    """Writes each distinct message once, to both logs."""

    def __init__(self, script: str) -> None:
        self._name = Path(script).stem
        self._said: set[str] = set()
        self.input = ""
        """The name of the data, once it is known."""

    def reworded(self, message: str) -> str:
        return message.replace("--wavelet-dt", "the field Wavelet's interval")

    def warn(self, message: str) -> None:
        self._say("problem", message)

    def tell(self, message: str) -> None:
        self._say("note", message)

    def fault(self, error: Exception) -> None:
        cause = str(error)
        if not isinstance(error, InputError):
            cause = f"{type(error).__name__}: {error}; run 'isofreq doctor'"
        self.warn(f"{cause}. The output is undefined.")

    def _say(self, level: str, message: str) -> None:
        if message in self._said:
            return
        self._said.add(message)
        text = " ".join(self.reworded(message).split())
        subject = f"{self._name} on {self.input!r}" if self.input else self._name
        with suppress(OSError):
            _append(f"{time.strftime(_TIME)} {level} {subject}: {text[:_LONGEST]}\n")
        with suppress(OSError):
            print(f"isofreq {self._name}: {text}", file=sys.stderr, flush=True)


def own_logs() -> list[Path]:
    """This user's log files. OpendTect passes no environment variables to a script, so the script's
    cache folder may differ from a terminal's."""
    folders = list(user_caches())
    if sys.platform != "win32":
        import pwd

        with suppress(KeyError):
            folders.append(Path(pwd.getpwuid(os.getuid()).pw_dir, ".cache", "isofreq"))
        folders.append(Path("/tmp", f"isofreq-{os.getuid()}"))
    logs = []
    for folder in dict.fromkeys(folders):
        with suppress(OSError):
            if is_guarded(folder.lstat()):
                logs += [folder / name for name in (_OLDER, NAME) if (folder / name).is_file()]
    return logs


def latest_problems(logs: list[Path], count: int, days: float) -> list[str]:
    """The last ``count`` distinct problems, oldest first, each with the time when it was last
    seen."""
    found, since = [], time.strftime(_TIME, time.localtime(time.time() - days * 86_400))
    for path in logs:
        with suppress(OSError):
            lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
            found += [match.groups() for line in lines if (match := _PROBLEM.fullmatch(line))]
    latest: dict[str, str] = {}
    for when, text in sorted((e for e in found if e[0] >= since), key=lambda each: each[0]):
        latest.pop(text, None)
        latest[text] = when
    return [f"{when} {text}" for text, when in latest.items()][-count:]


def _append(line: str) -> None:
    """Append a line in a single write, since several scripts run at once."""
    if (folder := user_cache()) is None:
        return
    with suppress(OSError):
        if (folder / NAME).stat().st_size > _MOST_BYTES:
            (folder / NAME).replace(folder / _OLDER)
    with (folder / NAME).open("ab", buffering=0) as file:
        file.write(line.encode(errors="replace"))
