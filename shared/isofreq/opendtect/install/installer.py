"""Install, upgrade and uninstall.

A new version is built and proved beside the old one, and takes over when the record is replaced.
Until then nothing that the old one uses has been touched.
"""

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from isofreq import __version__
from isofreq.errors import InputError
from isofreq.files.outputs import exclusive, when_complete
from isofreq.opendtect.install import environment, help, places, sets
from isofreq.opendtect.install.record import Record, checksum
from isofreq.opendtect.layout import ENVIRONMENTS, RECORD, help_page
from isofreq.opendtect.locate import OpendTect
from isofreq.opendtect.scripts import Script, all_scripts

_MARK = "made-by-isofreq"
"""In every environment of ours, so that a half-built one is known and can be removed."""
_LOCK = ".install-lock"
_PYTHON_LINK = "bin/python"


def install(
    prefix: Path,
    *,
    host: OpendTect | None,
    sets_folder: Path | None,
    wheels: Path | None,
    say: Callable[[str], None],
) -> Record:
    """Install into ``prefix``, or upgrade what is there."""
    places.check_prefix(prefix, sys.platform)
    if wheels and not wheels.is_dir():
        raise InputError(f"{wheels} is not a folder: --wheels takes a folder of wheels")
    with _readable_by_all(), _locked(prefix):
        old = Record.load(prefix)
        folder = prefix / ENVIRONMENTS / f"{__version__}-{time.time_ns():x}"
        python = folder / places.environment_python(sys.platform)
        files = _files(prefix, python, sets_folder)
        _check_not_foreign(prefix, files, old)
        try:
            folder.mkdir(parents=True)
            (folder / _MARK).touch()
            scripts = environment.build(folder, wheels, say)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise

        # Earlier checksums stay: if this is interrupted, older files are still known as ours.
        known = dict(old.files) if old else {}
        for name, content in files.items():
            known[name] = sorted({*known.get(name, ()), checksum(content)})
        record = Record(
            __version__,
            python.relative_to(prefix).as_posix(),
            scripts.relative_to(prefix).as_posix(),
            str(host.root) if host else None,
            host.header_bytes() if host else None,
            str(sets_folder) if sets_folder else None,
            known,
        )
        record.save(prefix)
        for name, content in files.items():
            with when_complete(prefix / name) as partial:
                partial.write_bytes(content)
                if name.startswith("bin/"):
                    partial.chmod(0o755)
        if sys.platform != "win32":
            with when_complete(prefix / _PYTHON_LINK) as partial:
                partial.symlink_to(environment.base_python())
        # A session that is open may still be running in the previous environment.
        _remove_environments(prefix, keep=[python, *([prefix / old.python] if old else [])])
    return record


def uninstall(prefix: Path) -> list[Path]:
    """Remove what installs put there. Returns the files kept because someone has changed them."""
    record = Record.load(prefix)
    if record is None:
        raise InputError(f"isofreq is not installed in {prefix}: give its folder with --prefix")
    with _locked(prefix):
        for name in record.files:
            if record.is_ours(prefix, name):
                (prefix / name).unlink()
        if (prefix / _PYTHON_LINK).is_symlink():
            (prefix / _PYTHON_LINK).unlink()
        _remove_environments(prefix, keep=[])
        (prefix / RECORD).unlink()
    paths = [prefix / name for name in record.files]
    ours = {folder for path in paths for folder in path.parents if folder.is_relative_to(prefix)}
    ours |= {path.parent for path in paths} | {prefix / ENVIRONMENTS}
    for folder in sorted(ours, reverse=True):
        with suppress(OSError):
            folder.rmdir()
    return [path for path in paths if path.exists()]


def dialog_python(prefix: Path) -> Path:
    """An interpreter for attribute sets to name, at a path that upgrades keep."""
    return environment.base_python() if sys.platform == "win32" else prefix / _PYTHON_LINK


def share_folder(host: OpendTect | None) -> Path | None:
    """A share folder that the host searches for default sets and this user can write to."""
    named = [os.environ.get(name) for name in ("OD_USER_PLUGIN_DIR", "DTECT_APPL_SETUP")]
    candidates = [Path(folder, "share").absolute() for folder in named if folder]
    for share in [*candidates, *([host.share] if host else [])]:
        if os.access(share if share.exists() else share.parent, os.W_OK):
            return share
    return None


def _files(prefix: Path, python: Path, sets_folder: Path | None) -> dict[str, bytes]:
    """By path: relative to the prefix, or absolute if outside it."""
    texts = dict([places.command_file(python, sys.platform)])
    for script in all_scripts():
        texts[f"plugins/{script.name}"] = _launcher(script)
        texts[help_page(script.name)] = help.page(script)
    for name, text in sets.set_files(prefix, dialog_python(prefix)).items():
        texts[f"share/{sets.FOLDER}/{name}"] = text
        if sets_folder and sets_folder != prefix / "share":
            texts[str(sets_folder / sets.FOLDER / name)] = text
    return {name: text.encode() for name, text in texts.items()}


def _launcher(script: Script) -> str:
    source = Path(__file__).with_name("launcher.py").read_text(encoding="utf-8")
    note = "Installed by isofreq. It hands over to the pack's own Python, whichever one starts it."
    return f'"""{script.about}\n\n{note}\n"""' + source.split('"""', 2)[2]


def _check_not_foreign(prefix: Path, files: dict[str, bytes], old: Record | None) -> None:
    """The sets' folder is named after us, so another install's copy there may be replaced."""
    for name in (*files, _PYTHON_LINK):
        path = prefix / name
        ours = old and (name in old.files or (name == _PYTHON_LINK and path.is_symlink()))
        if path.exists() and not ours and path.parent.name != sets.FOLDER:
            raise InputError(f"{path} is in the way, and is not isofreq's: choose another --prefix")


def _remove_environments(prefix: Path, keep: list[Path]) -> None:
    for mark in (prefix / ENVIRONMENTS).glob(f"*/{_MARK}"):
        if not any(python.is_relative_to(mark.parent) for python in keep):
            shutil.rmtree(mark.parent, ignore_errors=True)


@contextmanager
def _locked(prefix: Path) -> Iterator[None]:
    prefix.mkdir(parents=True, exist_ok=True)
    with exclusive(prefix / _LOCK, f"another install is at work in {prefix}: wait for it"):
        try:
            yield
        finally:
            with suppress(OSError):
                (prefix / _LOCK).unlink()


@contextmanager
def _readable_by_all() -> Iterator[None]:
    """An administrator's strict umask would lock the lab out."""
    before = os.umask(0o022)
    try:
        yield
    finally:
        os.umask(before)
