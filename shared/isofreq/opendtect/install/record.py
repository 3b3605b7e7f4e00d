"""``install.json``: what is installed. Replacing it is the one step that switches versions."""

import hashlib
import json
import os
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.opendtect.serving.layout import RECORD

FORMAT = "isofreq install"
VERSION = 1


@dataclass(frozen=True)
class Record:
    isofreq: str
    python: str
    """The current environment's interpreter, relative to the prefix."""
    scripts: str
    """Its plugin scripts, likewise."""
    opendtect: str | None
    header_bytes: int | None
    sets_folder: str | None
    """The share folder outside the prefix that has a copy of the attribute sets."""
    files: dict[str, list[str]]
    """Each file written outside the environments, with the checksums that mark it as ours."""

    @classmethod
    def load(cls, prefix: Path) -> "Record | None":
        path = prefix / RECORD
        if not path.exists():
            return None
        try:
            document = json.loads(path.read_bytes())
            if document["format"] != FORMAT:
                raise ValueError
            if document["version"] == VERSION:
                return cls(**{field.name: document[field.name] for field in fields(cls)})
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{path} is not an isofreq install record: move it away, and install again"
            ) from None
        raise InputError(
            f"{path} has format version {document['version']}, and this isofreq reads {VERSION}: "
            "use a newer isofreq"
        )

    def save(self, prefix: Path) -> None:
        document = {"format": FORMAT, "version": VERSION, **asdict(self)}
        with when_complete(prefix / RECORD) as partial, partial.open("w") as file:
            json.dump(document, file, indent=1)
            file.flush()
            os.fsync(file.fileno())

    def is_ours(self, prefix: Path, name: str) -> bool:
        """Whether a file is there as an install wrote it."""
        path = prefix / name
        return path.is_file() and checksum(path.read_bytes()) in self.files.get(name, ())


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
