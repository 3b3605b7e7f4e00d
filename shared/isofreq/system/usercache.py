"""A folder for this user's caches, which works with no HOME and beside a read-only install."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from isofreq.system.drafts import can_write


@cache
def user_cache() -> Path | None:
    """A folder that no other user can write to, since it holds machine code; or None."""
    for folder in _candidates():
        with suppress(OSError):
            folder.parent.mkdir(exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
            if is_guarded(folder.lstat()) and can_write(folder):
                return folder
    return None


def is_guarded(status: os.stat_result, *trusted: int) -> bool:
    """Whether only this user, the administrator and these users can write to a file or folder.

    Windows does not tell. There a user's profile is private, and we use no place outside it.
    """
    if sys.platform == "win32":
        return True
    return status.st_uid in (0, os.getuid(), *trusted) and not status.st_mode & 0o022


def _candidates() -> Iterator[Path]:
    with suppress(RuntimeError, KeyError):
        yield Path.home() / ".cache" / "isofreq"
    if sys.platform != "win32":
        import tempfile

        with suppress(OSError):
            yield Path(tempfile.gettempdir()) / f"isofreq-{os.getuid()}"
