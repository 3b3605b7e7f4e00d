"""Paths that differ between Linux, Windows and macOS. ``platform`` is as in ``sys.platform``."""

import shlex
import sys
from collections.abc import Mapping
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath

from isofreq.base.errors import InputError


def default_prefix(platform: str, environment: Mapping[str, str], python: str = "") -> PurePath:
    """A folder of the user's own. ``python`` is the installation that makes it."""
    variable = "HOME"
    if platform == "win32":
        variable = "USERPROFILE" if _is_from_the_store(python) else "LOCALAPPDATA"
    if not (home := environment.get(variable)):
        raise InputError(f"{variable} is not set, so there is no default folder: give --prefix")
    if platform != "win32":  # On macOS the usual one, Application Support, has a space.
        return PurePosixPath(home, "Library" if platform == "darwin" else ".local/share", "isofreq")
    usual = PureWindowsPath(home, "isofreq")
    # WMPlugins gives UTF-8 to a call that takes the code page, so other letters never arrive.
    return (
        usual
        if home.isascii() or Path(usual).exists()
        else PureWindowsPath(usual.anchor, "isofreq")
    )


def check_visible(prefix: PurePath, python: str, environment: Mapping[str, str]) -> None:
    """The Microsoft Store's Python writes to a private copy of AppData."""
    hidden = filter(None, map(environment.get, ("LOCALAPPDATA", "APPDATA")))
    if _is_from_the_store(python) and any(map(PureWindowsPath(prefix).is_relative_to, hidden)):
        raise InputError(
            f"the Microsoft Store's Python would hide {prefix} from OpendTect: give a --prefix "
            "outside AppData, or use another Python"
        )


def in_plain_letters(path: Path) -> Path:
    """On Windows, the short form of a path that is not ASCII, where the disk keeps one."""
    if sys.platform == "win32" and not str(path).isascii():
        import ctypes

        short = ctypes.create_unicode_buffer(1024)
        if 0 < ctypes.windll.kernel32.GetShortPathNameW(str(path), short, 1024) < 1024:
            return Path(short.value)
    return path


def _is_from_the_store(python: str) -> bool:
    return "windowsapps" in map(str.lower, PureWindowsPath(python).parts)


def check_prefix(prefix: PurePath, platform: str) -> None:
    """Refuse a folder from which the host cannot run a script, or name one in an attribute set."""
    for character in str(prefix):
        if character in '"=`' or (character.isspace() and platform != "win32"):
            what = "a space" if character.isspace() else f"the character {character}"
            raise InputError(
                f"OpendTect cannot run scripts from {prefix}, which has {what} in it: "
                "choose another --prefix"
            )


def environment_python(platform: str) -> str:
    """The interpreter's path inside a virtual environment."""
    return "Scripts/python.exe" if platform == "win32" else "bin/python"


def command_file(python: PurePath, platform: str) -> tuple[str, str]:
    """The path under the prefix, and the text, of the ``isofreq`` command."""
    if platform == "win32":
        return (
            "bin/isofreq.cmd",
            f'@"%~dp0..\\{PureWindowsPath(*python.parts[-4:])}" -I -m isofreq %*\r\n',
        )
    return "bin/isofreq", f'#!/bin/sh\nexec {shlex.quote(str(python))} -I -m isofreq "$@"\n'


def in_definition(path: PurePath) -> str:
    """A path as a value in an attribute's definition."""
    return f'"{path.as_posix()}"' if " " in str(path) else path.as_posix()
