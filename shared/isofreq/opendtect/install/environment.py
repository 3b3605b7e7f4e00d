"""Build a private environment that holds this copy of the pack, and prove it."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from isofreq.errors import InputError
from isofreq.opendtect import scripts
from isofreq.opendtect.install.places import environment_python

REQUIREMENTS = (
    "matplotlib>=3.7",
    "numba>=0.60",
    "numpy>=2.0",
    "scipy>=1.13",
    "segyio>=1.9.12",
    "threadpoolctl>=3.1",
    "tqdm>=4.60",
    "xarray>=2023.1",
)
"""As in pyproject.toml, which is not there in an installed pack."""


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
    _run([python, "-I", "-m", "isofreq.opendtect.doctor"], cure)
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
    _run([*pip, "--only-binary", ":all:", *source, *REQUIREMENTS], cure)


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
        reason = (done.stderr.strip() or done.stdout.strip() or "it gave no reason").splitlines()[
            -1
        ]
        raise InputError(f"the install failed, and changed nothing ({reason}): {cure}")
