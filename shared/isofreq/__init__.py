"""Spectral decomposition and spectral attributes for OpendTect, SEG-Y and Python.

The public names are listed in ``__init__.pyi``, where type checkers read them too. They load on
first use, so that a plugin can describe its dialog without importing NumPy.
"""

import re
from functools import cache
from importlib import import_module
from typing import Any

__version__ = "1.2.0"


@cache
def _homes() -> dict[str, str]:
    """The module of each public name."""
    with open(f"{__file__}i", encoding="utf-8") as stub:  # noqa: PTH123 (pathlib is slow to load)
        found = re.findall(r"^from (isofreq\.\S+) import (\w+) as", stub.read(), re.MULTILINE)
    return {name: module for module, name in found}


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return sorted(_homes())
    if name in ("catalog", "synthetics"):
        return import_module(f"isofreq.{name}")
    if name in _homes():
        return getattr(import_module(_homes()[name]), name)
    raise AttributeError(f"module 'isofreq' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_homes(), "synthetics"})
