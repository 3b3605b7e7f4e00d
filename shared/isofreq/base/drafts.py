"""A file takes its name only when it is complete."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def when_complete(target: Path) -> Iterator[Path]:
    """A hidden path to write to, which takes the target's name if the block ends well."""
    target.parent.mkdir(parents=True, exist_ok=True)
    # Not the process's number: threads share one, and so may machines that share the folder.
    partial = target.with_name(f".{target.name}.{os.urandom(4).hex()}.partial")
    try:
        yield partial
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def can_write(folder: Path) -> bool:
    """By trying, once: on Windows ``os.access`` ignores permissions, and ``tempfile`` retries."""
    probe = folder / f".isofreq-{os.urandom(4).hex()}"
    try:
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True
