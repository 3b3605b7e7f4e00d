"""Keep each module's object code, beside the package or else in the user's own cache.

A file is named by a key made of all that shapes the code, so processors and versions can share a
folder. It starts with a checksum, and takes its name only when complete.
"""

import hashlib
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import llvmlite

from isofreq.compiler import target
from isofreq.system.drafts import when_complete
from isofreq.system.usercache import is_guarded, user_cache

_ROOM = Path(__file__).parent
SHIPPED = _ROOM / "__pycache__" / "kernels"
_IMPORT = re.compile(rb"^from ([\w.]+) import (\([^)]*|.*)", re.MULTILINE)
_CHECKSUM = 32


def object_code(module: str) -> bytes:
    """From the cache, or else compiled now, and kept if there is anywhere to keep it."""
    name = f"{module}-{key(module)}.o"
    for folder in _folders():
        if code := _read(folder / name):
            return code
    from isofreq.compiler.launch import compiled

    code = compiled(module)
    any(_write(folder / name, code) for folder in _folders())
    return code


def key(module: str) -> str:
    home = Path(sys.modules[module].__file__ or "")
    root = home.parents[module.count(".")]
    sources = sorted(_sources(home, root, set()) | {*_ROOM.glob("*.py")})
    facts = (target.TRIPLE, target.PROCESSOR, target.FEATURES, target.CHECKS_BOUNDS, _compiler())
    digest = hashlib.sha256(repr(facts).encode())
    for source in sources:
        digest.update(_text(source))
    return digest.hexdigest()[:24]


@cache
def _compiler() -> tuple[object, ...]:
    """The versions of Python, llvmlite and Numba, the last without importing it."""
    spec = find_spec("numba")
    numba = spec and spec.origin and Path(spec.origin).with_name("_version.py").read_bytes()
    return sys.version_info[:2], llvmlite.__version__, numba


def _sources(source: Path, root: Path, seen: set[Path]) -> set[Path]:
    """A file, and all under ``root`` that it takes names from, directly or not."""
    seen.add(source)
    for imported in _imports(source, root):
        if imported not in seen:
            _sources(imported, root, seen)
    return seen


@cache
def _imports(source: Path, root: Path) -> list[Path]:
    own, found = {"isofreq", source.relative_to(root).parts[0]}, []
    for module, names in _IMPORT.findall(_text(source)):
        parts = module.decode().split(".")
        if parts[0] in own:
            path = root.joinpath(*parts)
            inside = [path / f"{name}.py" for name in re.findall(r"\w+", names.decode())]
            found += [path / "__init__.py", *inside] if path.is_dir() else [path.with_suffix(".py")]
    return [path for path in found if path.is_file()]


@cache
def _text(source: Path) -> bytes:
    return source.read_bytes()


def _folders() -> Iterator[Path]:
    yield SHIPPED
    if folder := user_cache():
        yield folder / "kernels"


def _read(path: Path) -> bytes | None:
    with suppress(OSError), path.open("rb") as file:
        # The open file is judged, not its name, which could be given to another meanwhile.
        if _is_safe(path.parent, os.fstat(file.fileno())):
            checksum, code = file.read(_CHECKSUM), file.read()
            return code if checksum == _checksum(path, code) else None
    return None


def _write(path: Path, code: bytes) -> bool:
    with suppress(OSError):
        path.parent.mkdir(0o755, parents=True, exist_ok=True)
        if _is_safe(path.parent):
            with when_complete(path) as draft:
                draft.touch(0o644)
                draft.write_bytes(_checksum(path, code) + code)
            return True
    return False


def _is_safe(folder: Path, *files: os.stat_result) -> bool:
    """Whoever owns the package's Python files is trusted already, but only with its own folder."""
    also = [Path(__file__).stat().st_uid] if folder == SHIPPED else []
    return all(is_guarded(status, *also) for status in (folder.lstat(), *files))


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()
