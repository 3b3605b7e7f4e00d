"""Find OpendTect, and the WMPlugins in it. Standard library only."""

import os
import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath

from isofreq.basics.errors import InputError

GET_WMPLUGINS = (
    "add 'WMPlugins' in OpendTect's installation manager (Utilities > Installation > Update), or "
    "get it from https://github.com/waynegm/OpendTect-Plugins"
)
_PLUGIN_FOLDERS = ("OD_USER_PLUGIN_DIR", "OD_APPL_PLUGIN_DIR")


@dataclass(frozen=True)
class OpendTect:
    root: Path

    @classmethod
    def at(cls, folder: str | Path) -> "OpendTect | None":
        """The installation in this folder, if there is one. On macOS it is inside the bundle."""
        for root in (Path(folder), Path(folder, "Contents")):
            if os.path.isdir(root / "relinfo") or os.path.isdir(root / "Resources" / "relinfo"):  # noqa: PTH112
                return cls(root.absolute())
        return None

    @property
    def resources(self) -> Path:
        return self.root / "Resources" if (self.root / "Resources").is_dir() else self.root

    @property
    def python_folder(self) -> Path:
        """Where odpy and odbind are."""
        return self.resources / "bin" / "python"

    @property
    def share(self) -> Path:
        """Called ``data`` before OpendTect 7.1."""
        share, data = self.resources / "share", self.resources / "data"
        return data if data.is_dir() and not share.is_dir() else share

    def header_bytes(self) -> int | None:
        """The size of the header that its WMPlugins sends; None without WMPlugins."""
        added = [Path(os.environ[name]) for name in _PLUGIN_FOLDERS if os.environ.get(name)]
        for folder in (*added, self.resources):
            module = folder / "bin" / "python" / "wmpy" / "extattrib.py"
            if module.is_file():
                return 44 if b"nrZ" in module.read_bytes() else 40
        return None


def find_opendtect(
    named: str | Path | None = None, remembered: str | None = None
) -> OpendTect | None:
    """The installation that the user names, or else the first that can be found.

    One ``remembered`` from the install comes after those that the environment points to, and before
    those in the usual places.
    """
    if named is None:
        return next(filter(None, map(OpendTect.at, _leads(remembered))), None)
    if found := OpendTect.at(named):
        return found
    raise InputError(f"{named} is no OpendTect installation: name the folder that holds 'relinfo'")


def calling_opendtect() -> OpendTect | None:
    """The installation whose program started this process, where the system tells (Linux)."""
    try:
        program = Path(f"/proc/{os.getppid()}/exe").readlink()
    except OSError:
        return None
    return next(filter(None, map(OpendTect.at, program.parents)), None)


def searched_shares(host: OpendTect | None) -> list[Path]:
    """The share folders in which the host looks for default attribute sets."""
    named = [os.environ.get(name) for name in ("OD_USER_PLUGIN_DIR", "DTECT_APPL_SETUP")]
    added = [Path(folder, "share").absolute() for folder in named if folder]
    return [*added, *([host.share] if host else [])]


def usual_places(platform: str, environment: Mapping[str, str]) -> list[PurePath]:
    """Folders in which OpendTect's installer puts its versions."""
    if platform == "win32":
        parents = [
            environment.get(name) for name in ("ProgramFiles", "LOCALAPPDATA", "USERPROFILE")
        ]
        return [PureWindowsPath(parent, "OpendTect") for parent in (*parents, "C:\\") if parent]
    parents = [environment.get("HOME")]
    parents += ["/Applications"] if platform == "darwin" else ["/opt", "/usr/local", "/apps"]
    names = ("OpendTect", "opendtect")
    return [PurePosixPath(parent, name) for parent in parents if parent for name in names]


def _leads(remembered: str | None) -> Iterator[str | Path]:
    # The host puts its own bin/python on the path of the scripts that it starts.
    for entry in filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)):
        if Path(entry, "odbind").is_dir():
            yield from list(Path(entry).parents)[1:3]
    try:
        from odpy.common import getODSoftwareDir

        by_odpy = getODSoftwareDir()
    except Exception:  # Absent, or written for another Python.
        by_odpy = None
    yield from filter(None, (by_odpy, os.environ.get("DTECT_APPL"), remembered))
    for place in map(Path, usual_places(sys.platform, os.environ)):
        yield from sorted(place.glob("*"), key=_version, reverse=True)
        yield place


def _version(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", folder.name)]
