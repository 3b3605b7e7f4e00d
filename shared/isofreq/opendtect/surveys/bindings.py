"""Load odbind, which comes with OpendTect and not from PyPI."""

import os
import sys
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.opendtect.surveys.locate import OpendTect

SEISMIC_3D = "Seismic Data"
SEISMIC_2D = "2D Seismic Data"
_LOADING = 60.0
"""Seconds that OpendTect is given to load a survey's 2-D lines."""
_SETTLING = 1.0
"""If no new line appears for this many seconds, the missing ones are taken to have no geometry."""
_POLL = 0.05
"""Seconds between checks."""


def odbind(host: OpendTect | None, module: str) -> Any:
    """One of odbind's modules."""
    if host is None:
        raise InputError("a survey needs OpendTect, and none was found: name it with --opendtect")
    if sys.path[:1] != [str(host.python_folder)]:  # Ahead of another version's on PYTHONPATH.
        sys.path.insert(0, str(host.python_folder))
    os.environ["DTECT_APPL"] = str(host.root)
    try:
        loaded = import_module(f"odbind.{module}")
    except Exception as error:
        raise InputError(
            f"odbind does not load from {host.python_folder} ({error}): "
            "it needs OpendTect 7 or later"
        ) from None
    # Every version heeds these. Only the newest take the same as arguments.
    for kind in vars(loaded).values():
        if isinstance(kind, type) and hasattr(kind, "use_xarray"):
            kind.use_xarray = kind.use_dataframe = False  # type: ignore[attr-defined]
    return loaded


def open_survey(host: OpendTect | None, survey: str | Path) -> tuple[Any, Path]:
    """An odbind Survey and its folder, from that folder or its name in the data root."""
    bindings = odbind(host, "survey")
    folder = Path(survey).absolute()
    if not (folder / ".survey").is_file():
        with suppress(Exception):
            folder = Path(import_module("odpy.common").get_base_datadir()) / survey
    if not (folder / ".survey").is_file():
        raise InputError(f"there is no OpendTect survey at {folder}: give the survey's folder")
    try:
        return bindings.Survey(folder.name, str(folder.parent)), folder
    except ValueError as error:
        raise InputError(f"OpendTect cannot open the survey {folder}: {error}") from None


def stored_at(survey: Any, name: str, group: str) -> Path:
    """An object's file; for 2-D data, a folder. odbind's versions spell the key in two ways."""
    entry = survey.get_object_info(name, group)
    return Path(entry.get("File name") or entry["File_name"])


def loaded_lines(data: Any, folder: Path) -> list[str]:
    """The names of the lines that 2-D data are on, from their odbind object and their folder.

    OpendTect reads a survey's line geometries in a thread of its own, and then lists them in quick
    succession. Until then it denies that the data are on any line. Their files tell on how many.
    """
    count = len({each.name.rpartition("^")[2].partition(".")[0] for each in folder.glob("*^*")})
    names, deadline = list[str](), time.monotonic() + _LOADING
    while True:
        is_late = time.monotonic() > deadline
        if len(found := sorted(filter(None, data.line_names))) > len(names):
            names, deadline, is_late = found, time.monotonic() + _SETTLING, False
        if len(names) >= count:
            return names
        if is_late:
            break
        time.sleep(_POLL)
    title = data.info()["name"]
    if not names:
        raise InputError(f"OpendTect loaded the geometry of no line of {title!r} in {_LOADING:g} s")
    warn(
        f"{title!r} is on {count} lines, and OpendTect has the geometry of {len(names)}: the rest "
        "are left out"
    )
    return names
