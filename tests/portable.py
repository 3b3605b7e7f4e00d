"""Run the numeric tests with bounds checks, and compiled for AVX2 alone and for plain x86-64."""

import os
import subprocess
import sys
from pathlib import Path

BUILDS = [
    {"ISOFREQ_CHECK_BOUNDS": "1"},
    {"ISOFREQ_PROCESSOR": "x86-64-v3"},
    {"ISOFREQ_PROCESSOR": "x86-64"},
]
NUMERIC = """laws absorption attributes balance band beds deconvolutive fine_sampling inverses lanes
    linear neighbours pursuit quadratic sharpened"""
FILES = [Path(__file__).with_name(f"test_{name}.py") for name in NUMERIC.split()]

if __name__ == "__main__":
    command = [sys.executable, "-m", "pytest", "--quiet", "--numprocesses", "auto", *FILES]
    failed = []
    for build in BUILDS:
        print(build, flush=True)
        failed.append(subprocess.call([*command, *sys.argv[1:]], env=os.environ | build))
    sys.exit(any(failed))
