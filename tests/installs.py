"""An install whose environment borrows this one's libraries, and so takes a second."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import isofreq


def borrowing_build(folder, wheels, say):
    """With the isofreq that is running, which may be an earlier release."""
    if os.name == "nt":  # An embedded Python has no venv.
        site = folder / "Lib/site-packages"
        site.mkdir(parents=True)
        (folder / "Scripts").mkdir()
        for file in filter(Path.is_file, Path(sys.base_prefix).iterdir()):
            shutil.copy(file, folder / "Scripts")
        (folder / "pyvenv.cfg").write_text(f"home = {sys.base_prefix}\n")
    else:
        import venv

        venv.create(folder, symlinks=True)
        site = next(folder.glob("lib/*/site-packages"))
    source, libraries = Path(isofreq.__file__).parents[1], sysconfig.get_path("purelib")
    (site / "borrowed.pth").write_text(f"{source}\nimport site; site.addsitedir({libraries!r})")
    return shutil.copytree(source.parent / "plugins", site / "plugins", copy_function=shutil.copy)


def run(*command, **settings):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
