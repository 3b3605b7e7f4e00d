"""Folders for this user's caches, which work with no HOME and beside a read-only install."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from isofreq.base.drafts import can_write


@cache
def user_cache() -> Path | None:
    """The first of the user's folders that can be written, and by nobody else; or None."""
    for folder in user_caches():
        with suppress(OSError):
            make_private(folder)
            if is_guarded(folder.lstat()) and can_write(folder):
                return folder
    return None


def user_caches() -> Iterator[Path]:
    """The folders to try, best first. They need not exist."""
    if chosen := _chosen_home():
        yield chosen / "isofreq"
    with suppress(RuntimeError, KeyError):
        yield Path.home() / ".cache" / "isofreq"
    if sys.platform != "win32":
        import tempfile

        with suppress(OSError):
            yield Path(tempfile.gettempdir()) / f"isofreq-{os.getuid()}"


def make_private(folder: Path) -> None:
    """Create one of the user's folders. A home folder that does not exist is not created."""
    folder.parent.mkdir(parents=folder.parent == _chosen_home(), exist_ok=True)
    folder.mkdir(mode=0o700, exist_ok=True)


def is_guarded(status: os.stat_result, *trusted: int) -> bool:
    """Whether only this user, the administrator and these users can write to a file or folder.

    Windows does not tell. There a user's profile is private, and we use no place outside it.
    """
    if sys.platform == "win32":
        return True
    return status.st_uid in (0, os.getuid(), *trusted) and not status.st_mode & 0o022


def _chosen_home() -> Path | None:
    """``XDG_CACHE_HOME``, which counts only if it is absolute."""
    path = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return path if path.is_absolute() and sys.platform != "win32" else None
