"""Set up ``.venv`` in this checkout, then run something in it.

python install_scripts/bootstrap.py demo
python install_scripts/bootstrap.py test [pytest's arguments]
python install_scripts/bootstrap.py lint
python install_scripts/bootstrap.py declare
python install_scripts/bootstrap.py portable
python install_scripts/bootstrap.py wine [pytest's arguments]
python install_scripts/bootstrap.py benchmark [its arguments]
python install_scripts/bootstrap.py gallery
python install_scripts/bootstrap.py newest|oldest [pytest's arguments]
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
REQUIREMENTS = ROOT / "pyproject.toml", ROOT / "shared/isofreq/opendtect/install/requirements.txt"

PACK = ["--editable", "."]
FOR_TESTS = ["--editable", ".[test]"]
PEERS = ["--editable", ".[peers]"]
# tftb asks for an older NumPy than it needs, and would drag the others down with it.
TFTB = ["--no-deps", "tftb==0.2.0"]

TASKS = {
    "demo": ([PACK], [["-m", "isofreq", "demo"]]),
    "test": ([FOR_TESTS], [["-m", "pytest", "--numprocesses", "auto", "--dist", "loadfile"]]),
    "lint": (
        [FOR_TESTS],
        [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]],
    ),
    "declare": ([PACK], [["tests/pin.py"], ["docs/make_reference.py"]]),
    "portable": ([FOR_TESTS], [["tests/portable.py"]]),
    "wine": ([PACK], [["tests/wine.py"]]),
    "benchmark": ([FOR_TESTS, PEERS, TFTB], [["-m", "benchmarks"]]),
    "gallery": ([PACK], [["-m", "gallery"]]),
    "newest": ([FOR_TESTS], [["tests/versions.py", "newest"]]),
    "oldest": ([FOR_TESTS], [["tests/versions.py", "oldest"]]),
}


def run(*command: "str | Path") -> None:
    status = subprocess.call(command, cwd=ROOT)
    if status:
        sys.exit(status)


def ensure(requirement: "list[str]") -> None:
    """Install it, unless that was done for these very requirements."""
    stamp = VENV / ("installed-" + "".join(filter(str.isalnum, requirement[-1])))
    wanted = b"".join(path.read_bytes() for path in REQUIREMENTS) + os.fsencode(ROOT)
    if not stamp.exists() or stamp.read_bytes() != wanted:
        print("Installing", requirement[-1], "into", VENV, flush=True)
        run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirement)
        stamp.write_bytes(wanted)


def main() -> None:
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("isofreq needs Python 3.10 or later: run this with a newer one")
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    if not (PYTHON.exists() and any(VENV.glob("installed-*"))):
        run(sys.executable, "-m", "venv", "--clear", VENV)
    requirements, commands = TASKS[sys.argv[1]]
    for requirement in requirements:
        ensure(requirement)
    for command in commands:
        run(PYTHON, *command, *sys.argv[2:])


if __name__ == "__main__":
    main()
