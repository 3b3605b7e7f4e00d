"""The commands and the dialog's values that make what a page shows.

The page adds the frequencies, the slice and the colours that its user chooses, and a name.
"""

import os
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from isofreq.api.jobs import BalanceLike
from isofreq.catalog import Choice
from isofreq.catalog.job import WHITENING
from isofreq.catalog.stepout import STEEPEST
from isofreq.engine import Recipe
from isofreq.io.horizons import HorizonFile
from isofreq.io.volumes.arrays import ArrayVolume
from isofreq.io.volumes.provenance import flags
from isofreq.io.volumes.surfaces import Surfaces
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.plugins import ANY_METHOD_MARGIN

_STAND_INS = ("SEISMIC", "HORIZON", "BASE", "BALANCE")
"""Placeholders in a command, for arrays that were given in Python and have no file."""


def instructions(
    surfaces: Surfaces, recipes: Sequence[Recipe], balance: BalanceLike, credit: str
) -> dict[str, Any]:
    seismic = surfaces.seismic
    name, *source = (
        ["SEISMIC"] if isinstance(seismic.volume, ArrayVolume) else seismic.volume.flags()
    )
    source += seismic.part_flags
    file = Path(balance) if isinstance(balance, str | os.PathLike) else None
    where = surfaces.flags()
    if credit:
        where += [f"--credit={credit}"] if credit.startswith("-") else ["--credit", credit]
    methods = []
    for recipe in recipes:
        job, method = [*source, *flags(recipe.job)], recipe.job.method.name
        if recipe.balance:
            job += ["--balance", str(file or "BALANCE")]
        if recipe.whitening is not None:
            job += ["--whitening", f"{recipe.whitening:.10g}"]
        methods.append(
            {
                "picture": _quoted([*where, *job]),
                "volumes": _quoted(job),
                "name": method,
                "dialog": _dialog(recipe, file),
            }
        )
    return {
        "source": _quoted([name]),
        "methods": methods,
        "caveats": _caveats(surfaces, [name, *where, *job]),
        "displays": [_display(surfaces, which) for which in range(surfaces.count)],
    }


def _quoted(words: list[str]) -> str:
    """For the shell of the machine that makes the page."""
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join(words)


def _dialog(recipe: Recipe, balance: Path | None) -> dict[str, Any]:
    """The script, the labels of its three frequencies, and its other values by label."""
    job = recipe.job
    script, values = f"transforms/{job.method.name.replace('-', '_')}.py", {}
    options = []
    for parameter in job.method.parameters:
        value = job.values[parameter.name]
        values[fields.label(parameter)] = typed = parameter.typed(value)
        if value != parameter.default:
            options.append(f"{parameter.name}={value if isinstance(parameter, Choice) else typed}")
    if job.spread > 1:
        script = "neighbours/frequencies.py"
        values = {
            "Stepout": "{}, {}".format(*job.stepout),
            "Method": job.method.title,
            fields.label(fields.OPTIONS): " ".join(options),
            fields.label(STEEPEST): STEEPEST.typed(job.steepest),
        }
    margin = ANY_METHOD_MARGIN if job.spread > 1 else job.method.margin
    if (reach := recipe.engine().reach) > margin:
        values["Z Window"] = reach
    if recipe.balance:
        values[fields.label(fields.BALANCE)] = str(balance.absolute() if balance else "BALANCE")
        values[fields.label(WHITENING)] = WHITENING.typed(WHITENING.check(recipe.whitening))
    labels = [fields.label(field) for field in fields.FREQUENCIES]
    return {"script": f"plugins/{script}", "labels": labels, "values": values}


def _display(surfaces: Surfaces, which: int) -> str:
    """Where the dialog's outputs give the page's map, since no field of it can say so."""
    window = surfaces.window
    if surfaces.is_interval or window.above or window.below or window.snap:
        return (
            f"These give the amplitude at each sample, and the map is {surfaces.title(which)}"
            f"{', at the nearest sample' if window.snap else ''}. No dialog takes that: "
            "'isofreq slice' writes it as a table that OpendTect imports."
        )
    return f"Display the outputs {'on ' if surfaces.base else ''}{surfaces.title(which)}."


def _caveats(surfaces: Surfaces, words: list[str]) -> list[str]:
    """Why a command cannot be run as it stands."""
    caveats = []
    if missing := [name for name in _STAND_INS if name in words]:
        caveats.append(
            f"The page was made in Python, with no file for {' and '.join(missing)}: "
            "write one, and put its name there."
        )
    files = [level.source for level in (surfaces.top, surfaces.base) if level]
    described = [replace(f, path=Path(), name=None) for f in files if isinstance(f, HorizonFile)]
    if len(described) == 2 and described[0] != described[1]:
        caveats.append(
            "The command reads both horizons with the same flags, and these two need different "
            "ones: write them alike first."
        )
    return caveats
