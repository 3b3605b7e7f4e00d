"""Paths that differ between Linux, Windows and macOS. ``platform`` is as in ``sys.platform``."""

import shlex
from collections.abc import Mapping
from pathlib import PurePath, PurePosixPath, PureWindowsPath

from isofreq.basics.errors import InputError


def default_prefix(platform: str, environment: Mapping[str, str]) -> PurePath:
    """A folder of the user's own. On macOS the usual one, Application Support, has a space."""
    variable = "LOCALAPPDATA" if platform == "win32" else "HOME"
    if not environment.get(variable):
        raise InputError(f"{variable} is not set, so there is no default folder: give --prefix")
    if platform == "win32":
        return PureWindowsPath(environment[variable], "isofreq")
    inside = "Library" if platform == "darwin" else ".local/share"
    return PurePosixPath(environment[variable], inside, "isofreq")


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
    """Inside a virtual environment."""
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
