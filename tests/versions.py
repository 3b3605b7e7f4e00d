"""Run the numeric tests with other libraries: python tests/versions.py newest|oldest

``newest`` takes the latest Numba, past our cap; if all passes, the cap can be raised in
requirements.txt and compiler/target.py. ``oldest`` takes every lower bound, and needs Python 3.10
to 3.12. Either has an environment of its own inside ``.venv``.
"""

import re
import subprocess
import sys
from pathlib import Path

from isofreq.opendtect.install.environment import REQUIREMENTS
from isofreq.opendtect.install.places import environment_python
from portable import FILES

ROOT = Path(__file__).parents[1]
LOWER_BOUNDS = re.findall(r"^(\w+)>=([\d.]+)", REQUIREMENTS.read_text(), re.MULTILINE)
CHOICES = {
    "newest": ["--upgrade", "numba", "llvmlite"],
    "oldest": [*map("==".join, LOWER_BOUNDS), "--editable", ".[test]"],
}

if __name__ == "__main__":
    choice, *arguments = sys.argv[1:]
    folder = ROOT / ".venv" / choice
    python = folder / environment_python(sys.platform)
    install = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    show = "import numba, matplotlib.pyplot, xarray; print('Numba', numba.__version__)"
    for command in (
        [sys.executable, "-m", "venv", folder],
        [*install, "--editable", ".[test]"],
        [*install, *CHOICES[choice]],
        [python, "-c", show],
        [python, "-m", "pytest", "--quiet", *(arguments or FILES)],
    ):
        if status := subprocess.call(command, cwd=ROOT):
            sys.exit(status)
