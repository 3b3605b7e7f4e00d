"""Build a private environment that holds this copy of the pack, and test it."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

from isofreq.base.errors import InputError
from isofreq.opendtect.install.places import environment_python
from isofreq.opendtect.serving import scripts

REQUIREMENTS = Path(__file__).with_name("requirements.txt")


def base_python() -> Path:
    """The interpreter behind any virtual environment that this process runs in."""
    if sys.prefix == sys.base_prefix:
        return Path(sys.executable)  # Unresolved: Homebrew's link outlasts the version it names.
    return Path(getattr(sys, "_base_executable", sys.executable)).resolve()


def build(folder: Path, wheels: Path | None, say: Callable[[str], None]) -> Path:
    """Returns the folder of the environment's plugin scripts."""
    python = folder / environment_python(sys.platform)
    say(f"Making a private environment in {folder}")
    _run([base_python(), "-m", "venv", folder], "install Python's venv module (python3-venv)")
    say("Installing NumPy, Numba and the other libraries")
    install_libraries(python, wheels)

    # The pack is copied rather than built, which works alike from a checkout and a wheel.
    package = next(folder.glob("[lL]ib/**/site-packages")) / "isofreq"
    for source, target in ((scripts.PACKAGE, package), (scripts.FOLDER, package / "plugins")):
        for file in source.rglob("*"):
            if file.is_file() and "__pycache__" not in file.parts:
                copy = target / file.relative_to(source)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)

    say("Compiling the kernels, and checking every script against a known answer")
    cure = "report this, with the versions of Python and NumPy"
    _run([python, "-I", "-m", "compileall", "-q", package], cure)
    _run([python, "-I", "-m", "isofreq.compiler.launch"], cure)
    _run([python, "-I", "-m", "isofreq.opendtect.install.doctor"], cure)
    return package / "plugins"


def install_libraries(python: Path, wheels: Path | None) -> None:
    source: list[str | Path] = ["--no-index", "--find-links", wheels] if wheels else []
    cure = "check the network, or give a folder of wheels with --wheels"
    if wheels:
        cure = f"fill {wheels} with 'pip wheel', using the same Python version and system"
    pip: list[str | Path] = [
        python,
        "-I",
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ]
    _run([*pip, "--only-binary", ":all:", *source, "--requirement", REQUIREMENTS], cure)


def _run(command: list[str | Path], cure: str) -> None:
    # Numba's settings would send the compiled kernels elsewhere, and pip's the libraries.
    foreign = ("NUMBA_", "PIP_TARGET", "PIP_USER", "PIP_PREFIX", "PYTHON")
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(foreign)
    }
    done = subprocess.run(
        command, env=environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        said = done.stderr.strip() or done.stdout.strip() or "it gave no reason"
        reason = said.splitlines()[-1]
        missing = re.search(r"No matching distribution found for ([\w.-]+)", said)
        if missing and "--no-index" not in command and not re.search("Retrying|not fetch", said):
            python = "Python {}.{} on {}".format(*sys.version_info[:2], sysconfig.get_platform())
            reason = f"{missing[1]} has no wheel for {python}"
            cure = (
                "use an x86-64 Python from 3.10 to 3.14 (3.13 on an Intel Mac), or build the "
                "wheels with 'pip wheel' and give --wheels"
            )
        raise InputError(f"the install failed, and changed nothing ({reason}): {cure}")
