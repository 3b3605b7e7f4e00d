"""Earlier releases, from git's history."""

import io
import subprocess
import zipfile
from pathlib import Path

FIRST = "55c888d"
SECOND = "f5f3b2b"


def unpack(commit, folder):
    """False where there is no git, or a history without that commit."""
    command = ["git", "-C", Path(__file__).parents[1], "archive", "--format=zip", commit]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return False
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return True
