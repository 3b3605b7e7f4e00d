"""The rules for every file written: never an input, an existing one only on request, and by one
process at a time."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from isofreq.base.errors import InputError


def check_free(targets: Iterable[Path], inputs: Iterable[Path], overwrite: bool) -> None:
    """Refuse, before any work is done, to replace what must stay."""
    sources = [path for path in inputs if path.exists()]
    for target in targets:
        for folder in target.parents:
            if folder.is_file():
                raise InputError(f"{folder} is a file, and a folder is needed: choose another")
        if not target.exists():
            continue
        if any(target.samefile(source) for source in sources):
            raise InputError(f"{target} is an input, and is never replaced: write elsewhere")
        if target.is_dir():
            raise InputError(f"{target} is a folder, and a file's name is needed")
        if not overwrite:
            raise InputError(f"{target} exists: write elsewhere, or replace it with --overwrite")


@contextmanager
def exclusive(lock: Path, refusal: str) -> Iterator[None]:
    """Hold a lock that the system frees however the process ends."""
    with lock.open("ab") as file:
        try:
            _lock(file.fileno())
        except (BlockingIOError, PermissionError):
            raise InputError(refusal) from None
        except OSError:
            pass  # Some network file systems have no locks; that must not stop the work.
        yield


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
