"""The text that a module's kernels are compiled from, and the key that names the result.

The text is read once, as the module is imported. The compiler is given that text, not the files, so
an upgrade under a running process changes neither its kernels nor what it stores.
"""

import hashlib
import re
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from isofreq.compiler import target

_COMPILER = Path(__file__).parent
_IMPORT = re.compile(rb"^from ([\w.]+) import (\([^)]*|.*)", re.MULTILINE)


class Source(NamedTuple):
    path: Path
    text: bytes


@cache
def sources_of(module: str) -> dict[str, Source]:
    """By name: a module, all that it takes from its own package or ours, and the compiler."""
    home = Path(sys.modules[module].__file__ or "")
    roots = {module.partition(".")[0]: home.parents[module.count(".")]}
    roots["isofreq"] = _COMPILER.parents[1]
    found: dict[str, Source] = {}

    def add(name: str) -> None:
        root = roots.get(name.partition(".")[0])
        if root and name not in found and (source := _source(root, name)):
            found[name] = source
            for imported, names in _imports(source.text):
                add(imported)
                if imported in found and found[imported].path.stem == "__init__":
                    for each in names:
                        add(f"{imported}.{each}")

    add(module)
    return found | _compiler_sources()


def key(module: str) -> str:
    """A hash of all that shapes the module's object code."""
    processor = target.TRIPLE, target.PROCESSOR, target.FEATURES, target.CHECKS_BOUNDS
    digest = hashlib.sha256(repr((processor, sys.version_info[:2], LIBRARIES)).encode())
    for _, source in sorted(sources_of(module).items()):
        digest.update(source.text)
    return digest.hexdigest()[:24]


def libraries() -> list[bytes]:
    """The files in which Numba and llvmlite now state their versions. Numba is slow to import."""
    specs = [find_spec(name) for name in ("numba", "llvmlite")]
    paths = [Path(spec.origin).with_name("_version.py") for spec in specs if spec and spec.origin]
    return [path.read_bytes() for path in paths if path.is_file()]


LIBRARIES = libraries()
"""As they were when this process started to use them."""


@cache
def _compiler_sources() -> dict[str, Source]:
    names = [f"{__package__}.{path.stem}" for path in _COMPILER.glob("[a-z]*.py")]
    return {name: source for name in names if (source := _source(_COMPILER.parents[1], name))}


@cache
def _source(root: Path, name: str) -> Source | None:
    """None if the name is no module's."""
    stem = root.joinpath(*name.split("."))
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            return Source(path, path.read_bytes())
    return None


@cache
def _imports(text: bytes) -> list[tuple[str, list[str]]]:
    """Each module that a text takes names from, with those that could be modules themselves."""
    return [
        (module.decode(), re.findall(r"\b[a-z]\w*", names.decode()))
        for module, names in _IMPORT.findall(text)
    ]
