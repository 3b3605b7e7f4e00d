"""A hidden folder of unfinished outputs, from which an interrupted job goes on."""

import os
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.io.outputs import exclusive

_PREFIX = ".isofreq-unfinished-"
_SAVE_EVERY = 1.0
"""Seconds; an interruption loses no more work than this."""


class Checkpoint:
    """``fingerprint`` identifies the job. ``headers`` maps each output file to its first bytes."""

    def __init__(self, folder: Path, fingerprint: str, headers: Mapping[Path, bytes]) -> None:
        self._folder = folder.absolute() / (_PREFIX + fingerprint)
        self._headers = headers
        self._journal = self._folder / "chunks-done"
        self._saved_at = time.monotonic()
        self.partials = [self._folder / f"{target.name}.partial" for target in headers]
        try:
            self.done = int(self._journal.read_text())
        except (OSError, ValueError):
            self.done = 0

    def check(self, *, resume: bool, overwrite: bool) -> None:
        """Refuse to discard or ignore unfinished work, unless the user asked for that."""
        if self.done and not (resume or overwrite):
            raise InputError(
                f"this job was interrupted in {self._folder.parent}: finish it with --resume, or "
                "start it again with --overwrite"
            )
        others = sorted({*self._folder.parent.glob(_PREFIX + "*")} - {self._folder})
        if resume and not self.done and others:
            raise InputError(
                f"the job left in {others[0]} had another input or other options: repeat its "
                "command exactly, or leave out --resume"
            )

    @contextmanager
    def open(self, size: int, *, resume: bool) -> Iterator[None]:
        """Work inside the block; when it ends well, the outputs take their names."""
        self._folder.mkdir(parents=True, exist_ok=True)
        refusal = f"this job is already running in {self._folder.parent}: wait for it, or stop it"
        try:
            with exclusive(self._folder / "lock", refusal):
                if not (resume and self.done and self._is_intact(size)):
                    self._start(size)
                try:
                    yield
                finally:
                    self.save()
                self._deliver()
        except Exception as error:
            if not self.done and str(error) != refusal:
                shutil.rmtree(self._folder, ignore_errors=True)
            raise
        shutil.rmtree(self._folder, ignore_errors=True)

    def advance(self) -> None:
        """Count the next chunk as written."""
        self.done += 1
        if time.monotonic() - self._saved_at > _SAVE_EVERY:
            self.save()

    def _is_intact(self, size: int) -> bool:
        """Whether the unfinished files can be resumed. A missing one may have been renamed just
        before a kill."""
        delivering = (self._folder / "delivering").exists()
        files = [
            target if delivering and not partial.exists() else partial
            for partial, target in zip(self.partials, self._headers, strict=True)
        ]
        return all(file.exists() and file.stat().st_size == size for file in files)

    def _start(self, size: int) -> None:
        self.done = 0
        for stale in (self._journal, self._folder / "delivering", *self.partials):
            stale.unlink(missing_ok=True)
        needed, free = size * len(self.partials), shutil.disk_usage(self._folder).free
        if needed > free:
            raise InputError(
                f"the disk is too full: the results take {needed / 1e6:,.0f} MB and "
                f"{self._folder.parent} has {free / 1e6:,.0f} MB free. Make room, "
                "or write elsewhere"
            )
        for partial, header in zip(self.partials, self._headers.values(), strict=True):
            with partial.open("wb") as file:
                file.write(header)
                file.truncate(size)

    def save(self) -> None:
        """Samples reach the disk before the journal says so, or a power cut could leave holes."""
        done = self.done
        for partial in filter(Path.exists, self.partials):
            with partial.open("r+b") as file:
                os.fsync(file.fileno())
        with when_complete(self._journal) as draft:
            draft.write_text(str(done))
        self._saved_at = time.monotonic()

    def _deliver(self) -> None:
        (self._folder / "delivering").touch()
        for partial, target in zip(self.partials, self._headers, strict=True):
            if partial.exists():
                partial.replace(target)
