"""Check an install as the host would use it, and name each problem with its cure."""

import math
import os
import sys
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import TIME, Family, Job
from isofreq.compiler.cache import cache_fault, usable_folder
from isofreq.compiler.launch import compile_all
from isofreq.engine import Balance
from isofreq.io.balance import save_balance
from isofreq.opendtect.install import places, sets
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.install.installer import dialog_python, sets_advice
from isofreq.opendtect.install.record import Record
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.log import latest_problems, own_logs
from isofreq.opendtect.serving.scripts import Script, all_scripts
from isofreq.opendtect.surveys.locate import (
    OpendTect,
    find_opendtect,
    searched_shares,
)
from isofreq.synthetics import atom, reflections, ricker

_TONE, _DT, _MIDDLE = 30.0, 0.004, 500
_SPREAD = 6 / (2 * math.pi * 0.128)
"""The standard deviation of a tone's peak in the default STFT."""
_KNOWN = {
    "amplitude": 1.0,
    "peak-frequency": _TONE,
    "peak-amplitude": 1.0,
    "trough-frequency": math.nan,
    "mean-frequency": _TONE,
    "bandwidth": _SPREAD / math.sqrt(2),
    "sweetness": _TONE**-0.5,
    "c80": _TONE + 0.8416 * _SPREAD,
    "shadow": 0.0,
    "thickness": 500 / _TONE,
    "centroid-of-scale": 6000 / (2 * math.pi * _TONE),
    "rebuilt": 1.0,
    "balanced": 1.0,
    "coherence": 1.0,
}
"""What a unit 30 Hz cosine reads at its crest, in the dialogs' units."""
_LATEST, _DAYS = 5, 7
"""How many logged problems are shown, and from how far back."""
_AGAIN = "run 'isofreq install' again"


class Finding(NamedTuple):
    level: str
    """``ok``, ``note``, ``problem``, or ``logged`` for one that a script has met in OpendTect."""
    text: str


def examine(prefix: Path, opendtect: str | None = None) -> Iterator[Finding]:
    """``opendtect`` is that installation's folder, if it cannot be found."""
    record = Record.load(prefix)
    if record is None:
        raise InputError(
            f"isofreq is not installed in {prefix}: run 'isofreq install', or give --prefix"
        )
    yield Finding("ok", f"isofreq {record.isofreq} is installed in {prefix}")
    try:
        places.check_prefix(prefix, sys.platform)
    except InputError as error:
        yield Finding("problem", str(error))
    if sys.platform == "win32" and not f"{prefix}{dialog_python(prefix)}".isascii():
        cure = "if scripts do not start, put it and its Python in folders with plain names"
        yield Finding("note", f"WMPlugins may misread letters that are not ASCII: {cure}")
    yield from _host_findings(prefix, record, find_opendtect(opendtect, record.opendtect))
    if not (prefix / record.python).exists():
        yield Finding(
            "problem", f"{prefix / record.python} is gone, or the Python behind it: {_AGAIN}"
        )
        return
    for name in record.files:
        if not record.is_ours(prefix, name) and (
            Path(name).exists() or not Path(name).is_absolute()
        ):
            gone = not (prefix / name).exists()
            state = (
                f"is missing: {_AGAIN}" if gone else "has been edited; an upgrade will set it aside"
            )
            yield Finding("problem" if gone else "note", f"{prefix / name} {state}")

    if fault := cache_fault():
        yield Finding("problem", fault)
    else:
        yield Finding("ok", f"new kernels are kept in {usable_folder()[0]}")
        compile_all()
    installed = [each for each in all_scripts() if (prefix / "plugins" / each.name).exists()]
    python = dialog_python(prefix)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = pool.map(
            lambda each: fault_of(each, prefix / "plugins" / each.name, python), installed
        )
        for script, fault in zip(installed, faults, strict=True):
            if fault:
                yield Finding("problem", f"{script.name}: {fault}: {_AGAIN}")
            else:
                yield Finding("ok", f"{script.name} gives the known answer")


def logged() -> list[Finding]:
    """The latest problems that this user's scripts have met."""
    logs = own_logs()
    problems = latest_problems(logs, _LATEST, _DAYS)
    if not problems:
        return [Finding("ok", f"no script has logged a problem for this user in {_DAYS} days")]
    where = Finding("note", f"the latest problems in {' and '.join(map(str, logs))} follow")
    return [where, *(Finding("logged", text) for text in problems)]


def fault_of(script: Script, path: Path, python: str | Path = sys.executable) -> str | None:
    """What is wrong with a script's answer, at its defaults, to a known trace."""
    job = script.plugin.job(script.plugin.read({}), _DT, TIME)
    trace, known_answers = _probe(job)
    # Coherence needs a neighbour, and an exact copy would count as a missing one.
    traces = [trace, 0.9 * trace] if job.attributes[0].needs_neighbours else [trace]
    try:
        with TemporaryDirectory() as folder, Host(path, _needs(job, folder), python=python) as host:
            answers = host.run(traces, keep=slice(_MIDDLE, _MIDDLE + 1))[:, 0, 0]
            if said := [line for line in host.log if "is compiling its kernels" not in line]:
                return f"it says: {said[-1]}"
    except (InputError, OSError) as error:
        return str(error)
    for layer, answer in zip(job.layers, answers, strict=True):
        known = (
            known_answers.get(layer.attribute.name) if layer.frequency in (None, _TONE) else None
        )
        if known is not None and not np.isclose(answer, known, 0.03, 0.002, equal_nan=True):
            return f"{layer.name} reads {answer:.4g} where {known:.4g} is right"
        if layer.attribute.name == "slope" and not answer < 0:
            return f"slope reads {answer:.4g} where the spectrum falls"
    return None


def _needs(job: Job, folder: str) -> dict[str, str]:
    """A balance that changes nothing, for a script that must have one."""
    if not job.attributes[0].needs_balance:
        return {}
    path, axis = Path(folder, "flat.balance"), np.array(job.band)
    save_balance(Balance("stft", {}, _DT, TIME, axis, np.zeros(1), np.ones((2, 1))), path)
    return {fields.BALANCE.label: str(path)}


def _probe(job: Job) -> tuple[Array, Mapping[str, float]]:
    """A test trace, and the correct results at its middle sample."""
    times, middle = _DT * np.arange(2 * _MIDDLE + 1), _DT * _MIDDLE
    if job.attributes[0].takes_wavelet:
        bed = reflections(
            [middle - 0.01, middle + 0.01], [1, -1], ricker(_TONE, _DT), _DT, len(times)
        )
        return bed, {"bed-thickness": 20.0}
    if job.attributes[0].name == "absorption":
        echoes = [middle - 0.2, middle + 0.2]
        absorbed = reflections(
            echoes, 1, ricker(_TONE, _DT), _DT, len(times), absorption=[0, 0.004]
        )
        return absorbed, {"absorption": 0.01}
    # Matching pursuit is calibrated on an atom, not on an endless tone.
    scale = 3 if job.method.family is Family.ATOMIC else math.inf
    return atom(times, middle, _TONE, scale=scale), _KNOWN


def _host_findings(prefix: Path, record: Record, host: OpendTect | None) -> Iterator[Finding]:
    if host is None:
        yield Finding("note", "no OpendTect was found here; if there is one, give --opendtect")
        return
    yield Finding("ok", f"OpendTect is in {host.root}")
    if fault := host.wmplugins_fault():
        yield Finding("problem", f"OpendTect {fault}")
    elif record.header_bytes not in (None, host.header_bytes()):
        yield Finding("problem", f"WMPlugins has changed its protocol since the install: {_AGAIN}")
    if not host.has_python():
        yield Finding(
            "note",
            "OpendTect seems to have no Python environment, so a new attribute's Interpreter is "
            f"empty: type {dialog_python(prefix)} there, and keep a built-in attribute first in "
            "each set; or choose one in Utilities > Installation > Python Settings",
        )
    if not (host.python_folder / "odbind").is_dir():
        yield Finding(
            "note",
            "this OpendTect has no odbind: for a cube that is sampled unlike its survey, type the "
            "Sample interval in the dialog",
        )
    shares = [share for share in searched_shares(host) if sets.are_in(share)]
    if not shares:
        yield Finding("note", f"to see the ready-made attribute sets, {sets_advice(prefix)}")
    for share in (share for share in shares if not sets.are_of(prefix, share)):
        yield Finding(
            "note",
            f"the sets in {share} are another install's: to take them over, "
            f"{_AGAIN} with --sets {share}",
        )


if __name__ == "__main__":
    # The installer proves a new environment with this.
    for shipped in all_scripts():
        if found := fault_of(shipped, shipped.path):
            sys.exit(f"{shipped.name}: {found}")
