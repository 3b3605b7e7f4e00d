"""Compute a job on a survey's data, and store its layers as the components of new data.

odbind deletes old data as it opens the new. So all is computed first, into a checkpoint in the
survey's folder: a job that fails has replaced nothing, and one that is killed can go on.
"""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, cast

import numpy as np

from isofreq import __version__
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.engine import Recipe
from isofreq.io.volumes.checkpoint import Checkpoint
from isofreq.io.volumes.provenance import provenance
from isofreq.io.volumes.seismic import Piece, Seismic
from isofreq.io.volumes.tally import Tally
from isofreq.io.volumes.workers import Workers
from isofreq.opendtect.surveys.stored import Cube, Stored

Jobs = Sequence[tuple[Seismic, Recipe]]
_CHECKED = 307


def compute_in_survey(
    jobs: Jobs,
    name: str,
    *,
    workers: Workers,
    overwrite: bool,
    resume: bool,
    progress: Callable[[int], object],
) -> tuple[list[str], list[float]]:
    """``jobs`` are on one cube, or on lines of one 2-D data set. Says what was stored, and what
    share of each layer is undefined."""
    volumes = [
        cast(Stored, each.volume).cut_to(each.numbers, each.starts[0], each.shape[1])
        for each, _ in jobs
    ]
    survey, group = volumes[0].survey, volumes[0].group
    components = [layer.name for layer in jobs[0][1].job.layers]
    for seismic, recipe in jobs:
        recipe.engine()
        if [layer.name for layer in recipe.job.layers] != components:
            raise InputError(f"{seismic.name} would have other outputs: give --frequency")
    name = name.strip()  # odbind crashes on a name that OpendTect would trim.
    if not name:
        raise InputError("the result has no name: give one")
    if name.casefold() == volumes[0].title.casefold():
        raise InputError(f"{name!r} is the input, and is never replaced: choose another name")

    runs = [(seismic, recipe, run) for seismic, recipe in jobs for run in seismic.runs(recipe)]
    sizes = [4 * len(components) * seismic.shape[1] * len(run) for seismic, _, run in runs]
    checkpoint = Checkpoint(survey.folder, _fingerprint(jobs, name), {Path("layers"): b""})
    checkpoint.check(resume=resume, overwrite=overwrite)
    killed_while_storing = resume and checkpoint.done == len(runs)
    if survey.bound.has_object(name, group) and not (overwrite or killed_while_storing):
        raise InputError(f"{name!r} exists: choose another name, or give --overwrite")

    tally = Tally.empty(len(components))
    with checkpoint.open(sum(sizes), resume=resume):
        progress(sum(len(run) for *_, run in runs[: checkpoint.done]))
        with checkpoint.partials[0].open("r+b") as spool:
            spool.seek(sum(sizes[: checkpoint.done]))
            left = runs[checkpoint.done :]
            tasks = (
                (recipe, *each.pieces([run], recipe.job.stepout)) for each, recipe, run in left
            )
            for layers, undefined in workers.map(_compute, tasks, len(left)):
                tally += undefined
                spool.write(layers.data)
                spool.flush()
                checkpoint.advance()
                progress(len(layers))
            checkpoint.save()
            spool.seek(0)
            others = {*survey.names(group)}
            _store(volumes, name, components, spool)
        checkpoint.partials[0].unlink()
    # OpendTect numbers a name whose file name is taken.
    name = min({*survey.names(group)} - others, default=name)
    kind = "cube" if isinstance(volumes[0], Cube) else "2-D data"
    return [f"the {kind} {name!r}, with {', '.join(components)}"], tally.shares


def _compute(task: tuple[Any, ...]) -> tuple[Array, Tally]:
    """(trace, layer, sample), from a recipe and a piece."""
    recipe, piece = cast(tuple[Recipe, Piece], task)
    traces = piece.read()
    layers = piece.layers(recipe, traces, typed=True)
    return np.ascontiguousarray(layers.swapaxes(0, 1)), Tally.of(
        layers, traces.live[piece.block.own]
    )


def _store(volumes: list[Stored], name: str, components: list[str], spool: BinaryIO) -> None:
    def layers(length: int, count: int) -> list[Array]:
        raw = spool.read(4 * count * len(components) * length)
        data = np.frombuffer(raw, np.float32).reshape(count, len(components), length)
        # odbind keeps no reference to a copy that it makes, so make them here.
        return [np.ascontiguousarray(layer) for layer in data.swapaxes(0, 1)]

    try:
        made = volumes[0].create(name, components)
    except (TypeError, NameError) as error:
        raise InputError(f"OpendTect cannot make {name!r}: {error}") from None
    try:
        with made:
            for volume in volumes:
                volume.put(made, partial(layers, volume.shape[1]))
    except BaseException:
        with suppress(Exception):
            volumes[0].survey.bound.remove_object(name, volumes[0].group)
        raise


def _fingerprint(jobs: Jobs, name: str) -> str:
    """Identifies the job. A sample of the input's traces stands for its contents."""
    digest = hashlib.sha256(f"{__version__} {name}".encode())
    for seismic, recipe in jobs:
        facts = seismic.name, seismic.shape, seismic.dt, provenance(recipe), recipe.job.values
        words = *seismic.volume.flags(), *seismic.part_flags
        some = np.unique(np.linspace(0, seismic.volume.shape[0] - 1, _CHECKED).astype(int))
        digest.update(repr((facts, words)).encode() + seismic.read(some).samples.tobytes())
    return digest.hexdigest()[:12]
