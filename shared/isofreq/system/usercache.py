"""A folder for this user's caches, which works with no HOME and beside a read-only install."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def user_cache() -> Path | None:
    """A folder that no other user can write to, since it holds machine code; or None."""
    for folder in _candidates():
        with suppress(OSError):
            folder.parent.mkdir(exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
            if _is_private(folder) and os.access(folder, os.W_OK):
                return folder
    return None


def _candidates() -> Iterator[Path]:
    with suppress(RuntimeError, KeyError):
        yield Path.home() / ".cache" / "isofreq"
    import tempfile

    with suppress(OSError):
        user = "" if sys.platform == "win32" else f"-{os.getuid()}"
        yield Path(tempfile.gettempdir()) / f"isofreq{user}"


def _is_private(folder: Path) -> bool:
    status = folder.lstat()
    return sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & 0o22)
