"""Compile kernels with Numba, and keep the machine code, in a read-only install too.

Only :mod:`simd` and the ``_*_numba`` modules import this, and only their methods import those.
"""

import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from isofreq.system.usercache import user_cache

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"fastmath": True, "error_model": "numpy", "nogil": True}


def helper(function: Function) -> Function:
    """A helper that only kernels call. It is cached with them."""
    return cast(Function, numba.njit(**_OPTIONS)(function))


def spliced(function: Function) -> Function:
    """A helper so small and hot that it must be copied into its callers."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """A function that Python calls. Its arguments must be finite."""
    shipped = Path(function.__code__.co_filename).parent / "__pycache__"
    if _is_writable(shipped):
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    if (folder := user_cache()) is None:
        return helper(function)

    # Numba will not read a cache that it cannot write. So the user gets a copy of what the install
    # compiled, to which a workstation with another processor adds its own code on first use.
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        compiled: Any = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = usual
    stem = f"{function.__module__.rpartition('.')[2]}.{function.__name__}-"
    for source in sorted(shipped.glob(stem + "*.nb[ci]")):
        copy = Path(compiled.stats.cache_path) / source.name
        if not copy.exists():
            with suppress(OSError):
                draft = copy.with_suffix(f".{os.getpid()}")
                shutil.copyfile(source, draft)
                draft.replace(copy)
    return cast(Function, compiled)


@cache
def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
