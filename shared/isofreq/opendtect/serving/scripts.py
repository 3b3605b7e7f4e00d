"""The plugin scripts that this copy of the pack ships."""

import runpy
from dataclasses import dataclass
from pathlib import Path

from isofreq.opendtect.serving.plugins import Plugin

PACKAGE = Path(__file__).parents[2]
FOLDER = PACKAGE / "plugins" if (PACKAGE / "plugins").is_dir() else PACKAGE.parents[1] / "plugins"
"""Inside the package in a wheel, at the top of a checkout."""


@dataclass(frozen=True)
class Script:
    name: str
    """Its path under ``plugins``, such as ``transforms/stft.py``."""
    about: str
    plugin: Plugin

    @property
    def path(self) -> Path:
        return FOLDER / self.name


def script(name: str) -> Script:
    found = runpy.run_path(str(FOLDER / name))
    return Script(name, found["__doc__"].strip(), found["plugin"])


def all_scripts() -> list[Script]:
    """Transforms first."""
    folders = FOLDER / "transforms", FOLDER / "attributes", FOLDER / "neighbours"
    paths = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    return [script(path.relative_to(FOLDER).as_posix()) for path in paths]
