"""Write a volume, or a job's layers on it, as SEG-Y: one file to a layer."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from isofreq import __version__
from isofreq.base.arrays import Array, is_defined
from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.base.frontend import warn
from isofreq.catalog import Layer
from isofreq.engine import Recipe
from isofreq.io.outputs import check_free
from isofreq.io.segy import Segy, SegyWriter
from isofreq.io.segy.writer import coordinate_scalar
from isofreq.io.volume import Geometry, chunks, runs_in
from isofreq.io.volumes.checkpoint import Checkpoint
from isofreq.io.volumes.held import as_typed, attribute_named, input_attributes
from isofreq.io.volumes.provenance import provenance
from isofreq.io.volumes.seismic import Piece, Seismic
from isofreq.io.volumes.tally import Tally
from isofreq.io.volumes.workers import Workers

_QUEUED = 64
"""Tasks that wait for each worker, so that all stay busy while the disk is synced. Those on a file
are tiny."""


def compute_to_segy(
    seismic: Seismic,
    recipe: Recipe,
    folder: Path,
    inputs: Sequence[Path],
    undefined: float,
    *,
    workers: Workers,
    overwrite: bool,
    resume: bool,
    progress: Callable[[int], object],
) -> tuple[list[Path], list[float]]:
    """Write ``folder/<layer>.sgy`` for each layer. Returns them, and the share of each that is
    undefined.

    ``inputs`` are files that must never be replaced. ``progress`` hears how many traces were done.
    """
    seismic, writer = _prepared(seismic, undefined)
    if resume and not writer.source:
        raise InputError("a job on an array cannot be resumed: nothing identifies the array")
    layers, runs, origin = recipe.job.layers, seismic.runs(recipe), _origin(seismic)
    headers = {
        folder / f"{layer.name}.sgy": writer.file_header(
            [_title(seismic, layer), *origin, *provenance(recipe), _format(writer)]
        )
        for layer in layers
    }
    size, tally = writer.offset(seismic.shape[0]), Tally.empty(len(layers))
    checkpoint = Checkpoint(folder, _fingerprint(seismic, recipe, [*headers.values()]), headers)

    # Outputs that this same job has already finished do not count as existing files.
    ours = [t for t in headers if resume and _holds(t, headers[t], size, seismic.volume.files())]
    others = [target for target in headers if target not in ours]
    check_free(others, inputs, overwrite)
    if len(ours) == len(headers) and not checkpoint.done and not overwrite:
        return ours, tally.shares
    checkpoint.check(resume=resume, overwrite=overwrite)

    with checkpoint.open(size, resume=resume):
        progress(sum(map(len, runs[: checkpoint.done])))
        left, unit = runs[checkpoint.done :], input_attributes(seismic)["units"]
        write = _WritePiece(writer, recipe, checkpoint.partials, as_typed(unit)[1])
        tasks = (
            (each, _where(seismic, each.run)) for each in seismic.pieces(left, recipe.job.stepout)
        )
        results = workers.map(write, tasks, len(left), ahead=_QUEUED if writer.source else 2)
        with closing(results):  # No thread may write on while the journal is saved.
            for run, counted in zip(left, results, strict=True):
                checkpoint.advance()
                progress(len(run))
                tally += counted
        check_free(others, inputs, overwrite)  # Another job may have taken a name meanwhile.
    _warn_of_import(seismic, writer)
    return list(headers), tally.shares


def copy_to_segy(seismic: Seismic, path: Path, undefined: float) -> None:
    """The samples as they are, but for durations, which are written as people read them."""
    seismic, writer = _prepared(seismic, undefined)
    scale = as_typed(input_attributes(seismic)["units"])[1]
    with when_complete(path) as draft, draft.open("wb") as file:
        interval = f"Sample interval: {seismic.units.label_z(seismic.dt)}"
        lines = [_title(seismic, None), *_origin(seismic), interval, _format(writer)]
        file.write(writer.file_header(lines))
        for run in chunks(seismic.shape):
            numbers = seismic.numbers_in(run)
            samples, start = seismic.read(numbers)
            stored = _records(writer.source, numbers) if writer.source else None
            records = _blank(writer, _where(seismic, run), numbers, stored, start)
            writer.fill(records, np.where(is_defined(samples), scale * samples, np.nan))
            file.write(records.data)
    _warn_of_import(seismic, writer)


@dataclass(frozen=True)
class _WritePiece:
    """Read, compute and write a run of traces. Doing it twice does no harm."""

    writer: SegyWriter
    recipe: Recipe
    partials: Sequence[Path]
    input_scale: float

    def __call__(self, task: tuple[Piece, Geometry | None]) -> Tally:
        (piece, where), source, dt = task, self.writer.source, self.recipe.job.dt
        own, stored = piece.block.own, None
        if source:
            stored = _records(source, piece.block.numbers)
            traces, stored = source.traces_in(stored), stored[own, : source.layout.header_bytes]
        else:
            traces = piece.read()
        layers = piece.layers(self.recipe, traces, typed=True)
        start = traces.start[own] + dt * piece.cut.skipped(traces.start[own], dt)
        records = _blank(self.writer, where, piece.block.numbers[own], stored, start)
        for partial, values, layer in zip(
            self.partials, layers, self.recipe.job.layers, strict=True
        ):
            self.writer.fill(
                records, self.input_scale * values if layer.name == "input" else values
            )
            with partial.open("r+b") as file:
                file.seek(self.writer.offset(piece.run.start))
                file.write(records.data)
        return Tally.of(layers, traces.live[own])


def _prepared(seismic: Seismic, undefined: float) -> tuple[Seismic, SegyWriter]:
    """An array's holes, which have neither coordinates nor samples, are left out."""
    shape = seismic.dt, seismic.units, seismic.shape[1], undefined
    if isinstance(seismic.volume, Segy):
        return seismic, SegyWriter(*shape, seismic.volume)
    if not seismic.shape[0]:
        raise InputError("there are no traces to write")
    numbers = seismic.numbers_in(range(seismic.shape[0]))
    x, y = seismic.geometry.x[numbers], seismic.geometry.y[numbers]
    if (placeless := (x == 0) & (y == 0)).any() and not placeless.all():
        unsure = numbers[placeless]
        parts = (unsure[run.start : run.stop] for run in chunks((len(unsure), seismic.shape[1])))
        holes = [part[~is_defined(seismic.read(part).samples).any(axis=1)] for part in parts]
        seismic = seismic.only(np.setdiff1d(numbers, np.concatenate(holes)))
    scalar = coordinate_scalar(max(abs(x).max(), abs(y).max()))
    return seismic, SegyWriter(*shape, None, scalar, *map(seismic.volume.header, ("cdp", "offset")))


def _where(seismic: Seismic, run: range) -> Geometry | None:
    """The positions to write, or None if the input's headers have them. A part of an unnumbered
    line keeps the whole line's trace numbers."""
    if isinstance(seismic.volume, Segy) and (
        seismic.numbers is None or not seismic.neighbourhood.is_stacked
    ):
        return None
    return seismic.geometry.part(seismic.numbers_in(run))


def _blank(
    writer: SegyWriter, where: Geometry | None, numbers: Array, stored: Array | None, start: Array
) -> Array:
    if where is None:
        assert writer.source
        assert stored is not None
        where = writer.source.geometry_in(stored)
    return writer.blank_records(where._replace(start=start), numbers, stored)


def _records(source: Segy, numbers: Array) -> Array:
    runs = [source.records(int(run[0]), int(run[-1]) + 1) for run in runs_in(numbers)]
    return runs[0] if len(runs) == 1 else np.concatenate(runs)


def _title(seismic: Seismic, layer: Layer | None) -> str:
    """The first line of the text header, from which a reader learns what the samples are."""
    name, unit = (layer.name, layer.unit) if layer else ("input", "")
    if name == "input":
        held = input_attributes(seismic)
        name = held["attribute"] if attribute_named(held["attribute"]) else name
        unit = as_typed(held["units"])[0]
    return f"isofreq {__version__}: {name} ({unit})"


def _origin(seismic: Seismic) -> list[str]:
    volume = seismic.whole.volume
    if not isinstance(volume, Segy):
        return [f"Input: {seismic.name}"]
    words = [*volume.hints.flags(), *seismic.part_flags]
    return [
        f"Input: {volume.name}, {volume.identity()}",
        *[f"Read with: {' '.join(words)}"] * bool(words),
    ]


def _format(writer: SegyWriter) -> str:
    return f"Samples: IEEE float. Undefined is written as {writer.undefined:.9g}"


def _warn_of_import(seismic: Seismic, writer: SegyWriter) -> None:
    for untold in writer.cautions(seismic.read(seismic.numbers_in(range(1))).start[0]):
        warn(f"on importing into OpendTect: type {untold}")


def _fingerprint(seismic: Seismic, recipe: Recipe, headers: list[bytes]) -> str:
    """A fingerprint that identifies this job when it is resumed."""
    files = [(s.st_size, s.st_mtime_ns, s.st_ino) for s in map(Path.stat, seismic.volume.files())]
    facts = files, seismic.shape, recipe.job.values, list(map(len, seismic.runs(recipe)[:1]))
    return hashlib.sha256(repr(facts).encode() + b"".join(headers)).hexdigest()[:12]


def _holds(target: Path, header: bytes, size: int, sources: list[Path]) -> bool:
    """Whether a file is this job's finished output. The header tells the job and how the input was
    read. An input that was moved or copied into place keeps its old date, but not its ctime."""
    if not target.is_file() or target.stat().st_size != size:
        return False
    states = [status for path in sources for status in (path.stat(), path.lstat())]
    changed = max(time for status in states for time in (status.st_mtime_ns, status.st_ctime_ns))
    with target.open("rb") as file:
        return file.read(len(header)) == header and target.stat().st_mtime_ns >= changed
