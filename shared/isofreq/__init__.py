"""Spectral decomposition and spectral attributes for OpendTect, SEG-Y and Python.

Names load on first use, so that a plugin can describe its dialog without importing NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from isofreq.errors import InputError

if TYPE_CHECKING:
    from isofreq.api import compute, decompose
    from isofreq.decomposition import Decomposition

__version__ = "1.0.0"
__all__ = ["Decomposition", "InputError", "compute", "decompose"]

_HOMES = {
    "Decomposition": "decomposition",
    "compute": "api",
    "decompose": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'isofreq' has no attribute {name!r}")
    return getattr(import_module(f"isofreq.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
