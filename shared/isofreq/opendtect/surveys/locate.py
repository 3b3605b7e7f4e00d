"""Find OpendTect, and the WMPlugins in it. Standard library only."""

import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath

from isofreq.base.errors import InputError

GET_WMPLUGINS = (
    "add 'WMPlugins' in OpendTect's installation manager (Utilities > Installation > Update), or "
    "get it from https://github.com/waynegm/OpendTect-Plugins"
)
OLDEST_WMPLUGINS = "7.0.5"
_CLIENT = "bin/python/wmpy/extattrib.py"
_LIBRARY_FOLDERS, _LIBRARIES = ("bin/*/Release", "../Frameworks"), (".so", ".dll", ".dylib")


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
        """Called ``data`` in OpendTect 7.0."""
        share, data = self.resources / "share", self.resources / "data"
        return data if data.is_dir() and not share.is_dir() else share

    def has_python(self) -> bool:
        """Whether this user's OpendTect has a Python environment, rather than the system's."""
        with suppress(OSError, TypeError):
            settings = Path(settings_folder(), "settings_python").read_bytes()  # type: ignore[arg-type]
            if source := re.search(rb"Python Source: *(\w+)", settings):
                return source[1] != b"System"
        beside = self.root.parent.parent if self.root.name == "Contents" else self.root.parent
        named = os.environ.get("DTECT_PYTHON_INTERNAL") or (self.share / "Python_envs.txt").exists()
        return bool(named) or any(beside.glob("*/envs"))

    def wmplugins(self) -> Path | None:
        """The folder from which it loads WMPlugins: the user's own, or else the installation's."""
        own = os.environ.get("OD_USER_PLUGIN_DIR") or settings_folder()
        folders = filter(None, (own, os.environ.get("OD_APPL_PLUGIN_DIR"), self.resources))
        return next((Path(each) for each in folders if os.path.isfile(Path(each, _CLIENT))), None)  # noqa: PTH113

    def header_bytes(self) -> int | None:
        """The size of the header that its WMPlugins sends; None without WMPlugins."""
        folder = self.wmplugins()
        return (44 if b"nrZ" in (folder / _CLIENT).read_bytes() else 40) if folder else None

    def wmplugins_fault(self) -> str | None:
        """What is wrong with its WMPlugins, if anything. The files state no version, so the library
        is searched for strings that only later versions contain."""
        if (folder := self.wmplugins()) is None:
            return f"lacks WMPlugins, which runs the scripts: {GET_WMPLUGINS}"
        places = [folder.glob(f"{inside}/*ExternalAttrib.*") for inside in _LIBRARY_FOLDERS]
        code = b"".join(path.read_bytes() for path in chain(*places) if path.suffix in _LIBRARIES)
        for word, lack in (
            (b"encodedpars", "cannot run the scripts"),
            (b"SurveyDiskLocation", "drops a dialog's options and the survey's path"),
        ):
            if code and word not in code:
                return f"has a WMPlugins that {lack}: update it to {OLDEST_WMPLUGINS} or later"
        return None


def settings_folder() -> Path | None:
    """OpendTect's folder for this user, from which it also loads plugins."""
    if named := _variable("DTECT_SETTINGS"):
        return Path(named)
    home = _variable("DTECT_HOME") or os.environ.get("HOME") or os.environ.get("USERPROFILE")
    return Path(home, ".od") if home else None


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
    if sys.platform != "linux":
        return None
    try:
        program = Path(f"/proc/{os.getppid()}/exe").readlink()
    except OSError:
        return None
    return next(filter(None, map(OpendTect.at, program.parents)), None)


def searched_shares(host: OpendTect | None) -> list[Path]:
    """The share folders in which the host looks for default attribute sets."""
    name = host.share.name if host else "share"
    named = [
        name == "share" and os.environ.get("OD_USER_PLUGIN_DIR"),
        _variable("DTECT_APPL_SETUP"),
    ]
    added = [Path(folder, name).absolute() for folder in named if folder]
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
    yield from filter(None, [_variable("DTECT_APPL")])
    # The host puts its own bin/python on the path of the scripts that it starts.
    for entry in filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)):
        if Path(entry, "odbind").is_dir():
            yield from list(Path(entry).parents)[1:3]
    try:
        from odpy.common import getODSoftwareDir

        by_odpy = getODSoftwareDir()
    except Exception:  # Absent, or written for another Python.
        by_odpy = None
    yield from filter(None, (by_odpy, remembered))
    for place in map(Path, usual_places(sys.platform, os.environ)):
        yield from sorted(place.glob("*"), key=_version, reverse=True)
        yield place


def _variable(name: str) -> str | None:
    """An OpendTect environment variable. On Windows its DTECT_WIN... form takes precedence."""
    return os.environ.get(name.replace("_", "_WIN", 1)) or os.environ.get(name)


def _version(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", folder.name)]
