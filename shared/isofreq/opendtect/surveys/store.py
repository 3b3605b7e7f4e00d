"""Compute a job on a survey's data, and store its layers as the components of new data.

odbind deletes old data as it opens the new. So all is computed first, into a workbench in the
survey's folder: a job that fails has replaced nothing, and one that is killed can go on.
"""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np

from isofreq import __version__
from isofreq.basics.arrays import Array
from isofreq.basics.errors import InputError
from isofreq.engine import Recipe
from isofreq.files.volume import Traces, read_some
from isofreq.opendtect.surveys.stored import Cube, Line
from isofreq.volumes.neighbourhood import Block
from isofreq.volumes.seismic import Seismic
from isofreq.volumes.story import story
from isofreq.volumes.workbench import Workbench
from isofreq.volumes.workers import Workers

Jobs = Sequence[tuple[Seismic, Recipe]]


def compute_in_survey(
    jobs: Jobs,
    name: str,
    *,
    workers: Workers,
    overwrite: bool,
    resume: bool,
    progress: Callable[[int], object],
) -> str:
    """``jobs`` are on one cube, or on lines of one 2-D data set. Says what was stored."""
    volumes = [cast("Cube | Line", seismic.volume) for seismic, _ in jobs]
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
    bench = Workbench(survey.folder, _fingerprint(jobs, name), {Path("layers"): b""})
    bench.check(resume=resume, overwrite=overwrite)
    killed_while_storing = resume and bench.done == len(runs)
    if survey.bound.has_object(name, group) and not (overwrite or killed_while_storing):
        raise InputError(f"{name!r} exists: choose another name, or give --overwrite")

    with bench.open(sum(sizes), resume=resume):
        progress(sum(len(run) for *_, run in runs[: bench.done]))
        with bench.partials[0].open("r+b") as spool:
            spool.seek(sum(sizes[: bench.done]))
            left = runs[bench.done :]
            for layers in workers.map(_compute, (_task(*each) for each in left), len(left)):
                spool.write(layers.data)
                spool.flush()
                bench.advance()
                progress(len(layers))
            bench.save()
            spool.seek(0)
            others = {*survey.names(group)}
            _store(volumes, name, components, spool)
        bench.partials[0].unlink()
    # OpendTect numbers a name whose file name is taken.
    name = min({*survey.names(group)} - others, default=name)
    return f"the cube {name!r}" if isinstance(volumes[0], Cube) else f"the 2-D data {name!r}"


def _task(seismic: Seismic, recipe: Recipe, run: range) -> tuple[Recipe, Block, Traces]:
    block = seismic.block(np.arange(run.start, run.stop), recipe.job.stepout)
    return recipe, block, read_some(seismic.volume, block.numbers)


def _compute(task: tuple[Recipe, Block, Traces]) -> Array:
    """(trace, layer, sample)."""
    recipe, block, traces = task
    return np.ascontiguousarray(block.layers(recipe.engine(), traces).swapaxes(0, 1))


def _store(volumes: list[Cube | Line], name: str, components: list[str], spool: BinaryIO) -> None:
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
    """The input's sample of traces stands for its contents."""
    digest = hashlib.sha256(f"{__version__} {name}".encode())
    for seismic, recipe in jobs:
        facts = seismic.name, seismic.shape, seismic.dt, story(recipe), recipe.job.values
        digest.update(repr(facts).encode() + seismic.sample.samples.tobytes())
    return digest.hexdigest()[:12]
