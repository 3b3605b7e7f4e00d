"""Compute a job on a SEG-Y file, into one SEG-Y file for each layer."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from isofreq import __version__
from isofreq.catalog import Layer
from isofreq.engine import Recipe
from isofreq.files.outputs import check_free
from isofreq.files.segy import Segy, SegyWriter
from isofreq.files.volume import runs_in
from isofreq.volumes.neighbourhood import Block
from isofreq.volumes.seismic import Seismic
from isofreq.volumes.story import story
from isofreq.volumes.workbench import Workbench
from isofreq.volumes.workers import Workers


def compute_to_segy(
    seismic: Seismic,
    recipe: Recipe,
    writer: SegyWriter,
    folder: Path,
    inputs: Sequence[Path],
    *,
    workers: Workers,
    overwrite: bool,
    resume: bool,
    progress: Callable[[int], object],
) -> list[Path]:
    """Write ``folder/<layer>.sgy`` for each layer. ``progress`` hears how many traces were done.

    ``inputs`` are files that must never be replaced.
    """
    recipe.engine()  # Any fault in the parameters shows before a file is touched.
    source, layers, runs = writer.source, recipe.job.layers, seismic.runs(recipe)
    identity = source.identity()
    headers = {
        folder / f"{layer.name}.sgy": writer.file_header(_text(recipe, layer, writer, identity))
        for layer in layers
    }
    size = writer.offset(source.shape[0])
    bench = Workbench(folder, _fingerprint(source, recipe, list(headers.values())), headers)

    # What this very job has delivered is no obstacle to finishing it.
    ours = [t for t in headers if resume and _holds(t, headers[t], size, source.path)]
    others = [target for target in headers if target not in ours]
    check_free(others, inputs, overwrite)
    if len(ours) == len(headers) and not bench.done and not overwrite:
        return ours
    bench.check(resume=resume, overwrite=overwrite)

    with bench.open(size, resume=resume):
        progress(sum(map(len, runs[: bench.done])))
        left = runs[bench.done :]
        # These tasks are tiny, and a long queue keeps the workers busy while the disk is synced.
        write = _WriteChunk(writer, recipe, bench.partials)
        for count in workers.map(
            write, seismic.blocks(left, recipe.job.stepout), len(left), ahead=64
        ):
            bench.advance()
            progress(count)
        check_free(others, inputs, overwrite)  # Another job may have taken a name meanwhile.
    return list(headers)


@dataclass(frozen=True)
class _WriteChunk:
    """Read, compute and write a run of traces. Doing it twice does no harm."""

    writer: SegyWriter
    recipe: Recipe
    partials: Sequence[Path]

    def __call__(self, block: Block) -> int:
        source = self.writer.source
        runs = runs_in(block.numbers)
        stored = np.concatenate([source.records(int(run[0]), int(run[-1]) + 1) for run in runs])
        layers = block.layers(self.recipe.engine(), source.traces_in(stored))
        first = int(block.numbers[block.own[0]])
        records = self.writer.blank_records(stored[block.own], first)
        for partial, layer in zip(self.partials, layers, strict=True):
            self.writer.fill(records, layer)
            with partial.open("r+b") as file:
                file.seek(self.writer.offset(first))
                file.write(records.data)
        return len(records)


def _text(recipe: Recipe, layer: Layer, writer: SegyWriter, identity: str) -> list[str]:
    return [
        f"isofreq {__version__}: {layer.name} ({layer.unit})",
        f"Input: {writer.source.name}, {identity}",
        *story(recipe),
        f"Samples: IEEE float. Undefined is written as {writer.undefined:g}",
    ]


def _fingerprint(source: Segy, recipe: Recipe, headers: list[bytes]) -> str:
    status = source.path.stat()
    facts = status.st_size, status.st_mtime_ns, source.layout, source.hints, recipe.job.values
    return hashlib.sha256(repr(facts).encode() + b"".join(headers)).hexdigest()[:12]


def _holds(target: Path, header: bytes, size: int, source: Path) -> bool:
    """Whether a file is this job's finished output."""
    if not target.is_file() or target.stat().st_size != size:
        return False
    with target.open("rb") as file:
        return file.read(len(header)) == header and target.stat().st_mtime >= source.stat().st_mtime
