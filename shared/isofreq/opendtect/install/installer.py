"""Install, upgrade and uninstall.

A new version is built and proved beside the old one, and takes over when the record is replaced.
Until then nothing that the old one uses has been touched.
"""

import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from isofreq import __version__
from isofreq.base.drafts import can_write, when_complete
from isofreq.base.errors import InputError
from isofreq.io.outputs import exclusive
from isofreq.opendtect.install import environment, help, places, sets
from isofreq.opendtect.install.record import Record, checksum
from isofreq.opendtect.serving.encoding import encode
from isofreq.opendtect.serving.layout import ENVIRONMENTS, RECORD, help_page
from isofreq.opendtect.serving.scripts import Script, all_scripts
from isofreq.opendtect.surveys.locate import OpendTect, searched_shares

_MARK = "made-by-isofreq"
"""In every environment of ours, so that a half-built one is known and can be removed."""
_LOCK = ".install-lock"
_PYTHON_LINK = "bin/python"
_SHARES = ("share", "data")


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
    places.check_visible(prefix, sys.base_prefix, os.environ)
    if wheels and not wheels.is_dir():
        raise InputError(f"{wheels} is not a folder: --wheels takes a folder of wheels")
    with _readable_by_all(), _locked(prefix):
        old = Record.load(prefix)
        folder = prefix / ENVIRONMENTS / f"{__version__}-{time.time_ns():x}"
        python = folder / places.environment_python(sys.platform)
        files = _files(prefix, python, sets_folder)
        _check_room(prefix, files, old)
        with ExitStack() as staged:  # Its files take their names once the record has been saved.
            try:
                folder.mkdir(parents=True)
                (folder / _MARK).touch()
                scripts = environment.build(folder, wheels, say)
                _stage(prefix, files, old, staged, say)
                record = Record(
                    __version__,
                    python.relative_to(prefix).as_posix(),
                    scripts.relative_to(prefix).as_posix(),
                    str(host.root) if host else None,
                    host.header_bytes() if host else None,
                    str(sets_folder) if sets_folder else None,
                    _checksums(files, old),
                )
            except BaseException:
                shutil.rmtree(folder, ignore_errors=True)
                raise
            record.save(prefix)
        # An OpendTect that is open may still be running in the previous environment.
        _remove_environments(prefix, keep=[python, *([prefix / old.python] if old else [])])
    return record


def uninstall(prefix: Path) -> list[Path]:
    """Remove what installs put there. Returns what is left: changed files, or ones in use."""
    record = Record.load(prefix)
    if record is None:
        raise InputError(f"isofreq is not installed in {prefix}: give its folder with --prefix")
    with _locked(prefix):
        for name in record.files:
            if record.is_ours(prefix, name):
                (prefix / name).unlink()
        if (prefix / _PYTHON_LINK).is_symlink():
            (prefix / _PYTHON_LINK).unlink()
        in_use = _remove_environments(prefix, keep=[])
        (prefix / RECORD).unlink()
    paths = [prefix / name for name in record.files]
    ours = {folder for path in paths for folder in path.parents if folder.is_relative_to(prefix)}
    ours |= {path.parent for path in paths} | {prefix / ENVIRONMENTS}
    for folder in sorted(ours, reverse=True):
        with suppress(OSError):
            folder.rmdir()
    return [path for path in (*paths, *in_use) if path.exists()]


def dialog_python(prefix: Path) -> Path:
    """An interpreter for attribute sets to name, at a path that upgrades keep."""
    if sys.platform == "win32":
        return places.in_plain_letters(environment.base_python())
    return prefix / _PYTHON_LINK


def share_folder(prefix: Path, host: OpendTect | None) -> Path | None:
    """A share folder to put the sets in, unless the host already has another install's."""
    shares = searched_shares(host)
    if any(sets.are_in(share) and not sets.are_of(prefix, share) for share in shares):
        return None
    return next((e for e in shares if can_write(e if e.exists() else e.parent)), None)


def sets_advice(prefix: Path) -> str:
    """How to make the sets visible. It never suggests OD_USER_PLUGIN_DIR, which would unload the
    plugins in the user's own ``.od``."""
    by_hand = f"import one from {prefix / 'share' / sets.FOLDER}"
    if os.environ.get("DTECT_APPL_SETUP"):
        return f"have your administrator install with --sets, or {by_hand}"
    return f"start OpendTect with DTECT_APPL_SETUP={prefix}, or {by_hand}"


def _files(prefix: Path, python: Path, sets_folder: Path | None) -> dict[str, bytes]:
    """By path: relative to the prefix, or absolute if outside it."""
    texts = dict([places.command_file(python, sys.platform)])
    for script in all_scripts():
        texts[f"plugins/{script.name}"] = _launcher(script, prefix)
        texts[help_page(script.name)] = help.page(script)
    for name, text in sets.set_files(prefix, dialog_python(prefix)).items():
        texts |= {f"{share}/{sets.FOLDER}/{name}": text for share in _SHARES}
        if sets_folder and sets_folder not in (prefix / share for share in _SHARES):
            texts[str(sets_folder / sets.FOLDER / name)] = text
    return {name: text.encode() for name, text in texts.items()}


def _launcher(script: Script, prefix: Path) -> str:
    source = Path(__file__).with_name("launcher.py").read_text(encoding="utf-8")
    description = encode(script.plugin.describe(script.name, prefix))
    source = source.replace('DESCRIPTION = ""', f'DESCRIPTION = "{description}"')
    note = "Installed by isofreq. It hands over to the pack's own Python, whichever one starts it."
    # With its interpreter field empty, the host runs the file itself.
    start = "" if sys.platform == "win32" else f"#!{prefix / _PYTHON_LINK}\n"
    return f'{start}"""{script.about}\n\n{note}\n"""' + source.split('"""', 2)[2]


def _check_room(prefix: Path, files: dict[str, bytes], old: Record | None) -> None:
    """Refuse, before the long build, what could not be written or is someone else's."""
    for name in (*files, _PYTHON_LINK):
        path = prefix / name
        nearest = next(folder for folder in path.parents if folder.exists())
        if not (nearest.is_dir() and can_write(nearest)):
            raise InputError(
                f"{nearest} is no folder that you can write to: check --prefix and --sets"
            )
        if not path.exists() or (old and name in old.files):
            continue
        # With the record lost, our files still name us, and our environments are still marked.
        if name == _PYTHON_LINK:
            ours = path.is_symlink() and any((prefix / ENVIRONMENTS).glob(f"*/{_MARK}"))
        else:
            ours = path.is_file() and (sets.FOLDER in name or b"isofreq" in path.read_bytes())
        if not ours:
            raise InputError(
                f"{path} is in the way, and is not isofreq's: move it, or change --prefix"
            )


def _stage(
    prefix: Path,
    files: dict[str, bytes],
    old: Record | None,
    staged: ExitStack,
    say: Callable[[str], None],
) -> None:
    for name, content in files.items():
        path = prefix / name
        if (
            path.exists()
            and path.read_bytes() != content
            and not (old and old.is_ours(prefix, name))
        ):
            copy = path.with_name(f"{path.name}.before-{time.strftime('%Y%m%d-%H%M%S')}")
            shutil.copyfile(path, copy)
            say(f"{path.name} was not as this install left it: kept as {copy}")
        partial = staged.enter_context(when_complete(path))
        partial.write_bytes(content)
        if name.startswith(("bin/", "plugins/")):
            partial.chmod(0o755)
    if sys.platform != "win32":
        link = staged.enter_context(when_complete(prefix / _PYTHON_LINK))
        base = environment.base_python()
        link.symlink_to(base.resolve() if base == prefix / _PYTHON_LINK else base)


def _checksums(files: dict[str, bytes], old: Record | None) -> dict[str, list[str]]:
    """Each file's checksums. Earlier ones are kept, so older files are still known as ours after an
    interruption."""
    known = dict(old.files) if old else {}
    for name, content in files.items():
        known[name] = sorted({*known.get(name, ()), checksum(content)})
    return known


def _remove_environments(prefix: Path, keep: list[Path]) -> list[Path]:
    """Remove our environments except ``keep``. Returns any that remain, since Windows cannot delete
    a running program."""
    folders = [mark.parent for mark in (prefix / ENVIRONMENTS).glob(f"*/{_MARK}")]
    unwanted = [f for f in folders if not any(python.is_relative_to(f) for python in keep)]
    for folder in unwanted:
        shutil.rmtree(folder, ignore_errors=True)
        with suppress(OSError):
            (folder / _MARK).touch()  # If the folder is still there, for the next attempt.
    return [folder for folder in unwanted if folder.exists()]


@contextmanager
def _locked(prefix: Path) -> Iterator[None]:
    if not can_write(nearest := next(each for each in (prefix, *prefix.parents) if each.exists())):
        raise InputError(f"{nearest} is no folder that you can write to: give another --prefix")
    prefix.mkdir(parents=True, exist_ok=True)
    lock = prefix / _LOCK
    with ExitStack() as held:
        held.enter_context(exclusive(lock, f"another install is at work in {prefix}: wait for it"))
        try:
            yield
        finally:
            if sys.platform == "win32":  # It deletes no file that is open.
                held.close()
            with suppress(OSError):
                lock.unlink()


@contextmanager
def _readable_by_all() -> Iterator[None]:
    """An administrator's strict umask would lock the lab out."""
    before = os.umask(0o022)
    try:
        yield
    finally:
        os.umask(before)
