"""Keep each module's object code, beside the package or else in one of the user's own caches.

A file is named by a key made of all that shapes the code, so processors and versions can share a
folder. It starts with a checksum, and takes its name only when complete.
"""

import hashlib
import os
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from isofreq.base.drafts import when_complete
from isofreq.base.usercache import is_guarded, make_private, user_caches
from isofreq.compiler.sources import key

SHIPPED = Path(__file__).parent / "__pycache__" / "kernels"
_CHECKSUM_BYTES = 32
_PROBE_BYTES = 2**16
"""As large as the largest module's code."""
_UNUSED_SECONDS = 30 * 24 * 3600
_MOST_FILES = 400


def file_name(module: str) -> str:
    return f"{module}-{key(module)}.o"


def find(module: str) -> bytes | None:
    """A module's object code, from the first folder that has it whole and safe."""
    name = file_name(module)
    return next(filter(None, (_read(folder / name) for folder in _folders())), None)


def keep(module: str, code: bytes) -> bool:
    """Store it in the first folder that takes it. Did any?"""
    name = file_name(module)
    return any(_write(folder / name, code) for folder in _folders())


def usable_folder() -> tuple[Path | None, list[str]]:
    """Where new kernels would be kept, found by trying; and why not in each folder before it."""
    refusals = []
    for folder in _folders():
        probe = folder / f".probe-{os.urandom(4).hex()}.partial"
        try:
            _store(probe, bytes(_PROBE_BYTES))
            probe.unlink()
        except OSError as error:
            refusals.append(f"{folder}: {error.strerror or error}")
        else:
            return folder, refusals
    return None, refusals


def cache_fault() -> str | None:
    """If no folder can keep new kernels: why not, and the cure."""
    folder, refusals = usable_folder()
    if folder:
        return None
    return (
        f"no folder can keep compiled kernels, so every start compiles again "
        f"({'; '.join(refusals)}): make room, or set XDG_CACHE_HOME to a folder that only you "
        "can write to"
    )


def _folders() -> Iterator[Path]:
    yield SHIPPED
    for folder in user_caches():
        yield folder / "kernels"


def _read(path: Path) -> bytes | None:
    with suppress(OSError):
        if _is_safe(path.parent):
            with path.open("rb") as file:
                # The open file is judged, not its name, which could be given to another meanwhile.
                if _is_safe(path.parent, os.fstat(file.fileno())):
                    checksum, code = file.read(_CHECKSUM_BYTES), file.read()
                    return code if checksum == _checksum(path, code) else None
    return None


def _write(path: Path, code: bytes) -> bool:
    try:
        _store(path, _checksum(path, code) + code)
    except OSError:
        return False
    with suppress(OSError):
        _prune(path.parent)
    return True


def _store(path: Path, content: bytes) -> None:
    folder = path.parent
    if folder == SHIPPED:
        folder.parent.mkdir(exist_ok=True)
    else:
        make_private(folder.parent)
    folder.mkdir(0o755, exist_ok=True)
    if not _is_safe(folder):
        raise PermissionError("other users can write to it")
    with when_complete(path) as draft:
        draft.touch(0o644)
        draft.write_bytes(content)


def _prune(folder: Path) -> None:
    """Delete kernels, and drafts of them, that have long lain unused or are too many."""
    files = {path: path.stat() for path in folder.iterdir() if path.suffix in (".o", ".partial")}
    used = {path: max(status.st_atime, status.st_mtime) for path, status in files.items()}
    for rank, path in enumerate(sorted(used, key=used.__getitem__, reverse=True)):
        if rank >= _MOST_FILES or used[path] < time.time() - _UNUSED_SECONDS:
            path.unlink(missing_ok=True)


def _is_safe(folder: Path, *files: os.stat_result) -> bool:
    """Whoever owns the package's Python files is trusted already, but only with its own folder."""
    if folder == SHIPPED:
        owner = Path(__file__).stat().st_uid
        return all(is_guarded(status, owner) for status in (folder.lstat(), *files))
    return all(map(is_guarded, (folder.parent.lstat(), folder.lstat(), *files)))


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()
