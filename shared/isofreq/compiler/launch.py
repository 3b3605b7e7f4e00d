"""Run the compiler in a process of its own, which takes its memory and its settings with it."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

from isofreq.compiler import target
from isofreq.compiler.cache import object_code
from isofreq.compiler.kernels import KernelError
from isofreq.system.threads import ONE_THREAD, cores

_PROGRAM = """
import json, sys
sys.path[:], module = json.load(sys.stdin)
from isofreq.compiler.build import main
main(module)
"""
_AT_ONCE = 8


def compiled(module: str) -> bytes:
    """The object code of a module's kernels."""
    settings = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")} | ONE_THREAD
    settings |= {
        "NUMBA_CPU_NAME": target.PROCESSOR,
        "NUMBA_CPU_FEATURES": target.FEATURES,
        "NUMBA_BOUNDSCHECK": str(int(target.CHECKS_BOUNDS)),
        "NUMBA_OPT": "0",
        "NUMBA_DISABLE_INTEL_SVML": "1",
    }
    question = json.dumps([list(map(str, sys.path)), module]).encode()
    done = subprocess.run(
        [sys.executable, "-I", "-c", _PROGRAM], input=question, env=settings, capture_output=True
    )
    if done.returncode or not done.stdout:
        error = KernelError(f"{module} does not compile: install isofreq and Numba again")
        raise error from RuntimeError(done.stderr.decode(errors="replace"))
    return done.stdout


def compile_all() -> None:
    """Fill the cache with every kernel of the package."""
    package = Path(__file__).parents[1]
    sources = [path for path in package.rglob("*.py") if b"\n@kernel" in path.read_bytes()]
    modules = [".".join(path.relative_to(package.parent).with_suffix("").parts) for path in sources]
    with ThreadPoolExecutor(min(cores(), _AT_ONCE)) as pool:
        list(pool.map(object_code, [import_module(module).__name__ for module in modules]))


if __name__ == "__main__":
    compile_all()
