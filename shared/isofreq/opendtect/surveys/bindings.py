"""Load odbind, which comes with OpendTect and not from PyPI."""

import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from isofreq.base.errors import InputError
from isofreq.opendtect.surveys.locate import OpendTect

SEISMIC_3D = "Seismic Data"
SEISMIC_2D = "2D Seismic Data"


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
