"""Link modules' object code into this process, once each, whichever threads ask."""

import os
from threading import Lock
from typing import Any

from llvmlite import binding

from isofreq.base.errors import KernelError
from isofreq.compiler import cache
from isofreq.compiler.forking import NO_FORK
from isofreq.compiler.target import machine

_loading = Lock()
"""Held while modules are loaded, which is for seconds if they must be compiled."""
_expected: set[str] = set()
_linkers: dict[str, Any] = {}
"""Each holds a module's code in memory."""


def expect(module: str) -> None:
    """The module will be needed. All that are expected are loaded, and so compiled, together."""
    if module not in _linkers:
        with NO_FORK:
            _expected.add(module)


def address_of(module: str, symbol: str) -> int:
    if module not in _linkers:
        with _loading:
            _load(module)
    with NO_FORK:
        address: int = _linkers[module].get_function_address(symbol)
    if not address:
        raise KernelError(f"{module} has changed since this program started: start it again")
    return address


def _load(needed: str) -> None:
    with NO_FORK:
        modules = {needed, *_expected} - _linkers.keys()
        _expected.clear()
    codes = {module: cache.find(module) for module in modules}
    if missing := [module for module, code in codes.items() if not code]:
        with NO_FORK:
            from isofreq.compiler.launch import compile_missing
        codes |= compile_missing(missing)
    with NO_FORK:
        for module, code in codes.items():
            linker = binding.create_mcjit_compiler(binding.parse_assembly(""), machine())
            linker.add_object_file(binding.ObjectFileRef.from_data(code))
            linker.finalize_object()
            _linkers[module] = linker


def _after_fork() -> None:
    """The thread that was loading does not exist in the child."""
    global _loading
    _loading = Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
