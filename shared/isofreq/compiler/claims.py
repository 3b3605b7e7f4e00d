"""Let processes share the compiling: each claims a module, and the others wait for its code.

A claim is a lock on one byte of a file in the cache. The system frees it when its process ends, and
a forked child does not inherit it.
"""

import errno
import os
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path
from threading import Lock

_PATIENCE_SECONDS = 90.0
"""After this long the other process is taken to be suspended, and its claim is ignored."""


class Claims:
    """Where there is no folder, or it has no locks, every claim succeeds."""

    def __init__(self, folder: Path | None) -> None:
        self._file: int | None = None
        self._one_thread = Lock()
        self._deadline = time.monotonic() + _PATIENCE_SECONDS
        if folder:
            with suppress(OSError):
                self._file = os.open(folder / "claims", os.O_RDWR | os.O_CREAT, 0o644)

    def take(self, name: str) -> bool:
        """False if another process has it."""
        try:
            self._set(name, held=True)
        except OSError as error:
            is_held = error.errno in (errno.EACCES, errno.EAGAIN)
            return not is_held or time.monotonic() > self._deadline
        return True

    def release(self, name: str) -> None:
        with suppress(OSError):
            self._set(name, held=False)

    def close(self) -> None:
        if self._file is not None:
            os.close(self._file)

    def _set(self, name: str, held: bool) -> None:
        if self._file is None:
            return
        with self._one_thread:
            os.lseek(self._file, zlib.crc32(name.encode()) >> 2, os.SEEK_SET)
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(self._file, msvcrt.LK_NBLCK if held else msvcrt.LK_UNLCK, 1)
            else:
                os.lockf(self._file, os.F_TLOCK if held else os.F_ULOCK, 1)
