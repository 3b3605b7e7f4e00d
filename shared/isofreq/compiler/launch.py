"""Compile the modules that the cache lacks, side by side, in processes that end with the work."""

import json
import os
import re
import subprocess
import sys
import time
from collections import deque
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from isofreq.base.errors import KernelError
from isofreq.base.threads import ONE_THREAD, cores
from isofreq.compiler import cache, sources, target
from isofreq.compiler.claims import Claims
from isofreq.compiler.forking import NO_FORK

# It imports the package's modules from the texts that it is sent, and not from their files.
_PROGRAM = """
import gc, importlib.machinery, importlib.util, json, sys

texts = {}

class Sent(importlib.machinery.SourceFileLoader):
    def get_code(self, name):
        return self.source_to_code(texts[name][1].encode("latin-1"), self.path)

    @classmethod
    def find_spec(cls, name, *_):
        if name in texts:
            return importlib.util.spec_from_loader(name, cls(name, texts[name][0]))

gc.disable()
sys.meta_path.insert(0, Sent)
for line in sys.stdin:
    sys.path[:], module, sent = json.loads(line)
    texts.update(sent)
    from isofreq.compiler.build import object_code
    print("\\nobject code:", object_code(module).hex(), "end", flush=True)
"""
_ANSWER = re.compile(rb"object code: (\w+) end")
_MOST_PROCESSES = 8
_POLL_SECONDS = 0.05
_NOTICE = "isofreq is compiling its kernels for this processor. It does so once, in some seconds"
_said: set[str] = set()


class Compiler:
    """A process that runs Numba. It starts when first needed, and serves module after module."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_stopped = False

    def compile(self, module: str) -> bytes:
        """The object code of a module's kernels."""
        texts = {
            name: (str(path), text.decode("latin-1"))
            for name, (path, text) in sources.sources_of(module).items()
        }
        with NO_FORK:  # A child that held the pipes' other ends would keep them open.
            if self._is_stopped:
                raise KernelError("compiling was stopped")
            process = self._process = self._process or _start()
        assert process.stdin
        assert process.stdout
        with suppress(OSError):  # If it has died, it has said why.
            process.stdin.write(json.dumps([[*map(str, sys.path)], module, texts]).encode() + b"\n")
            process.stdin.flush()
        said = []
        for line in process.stdout:
            if answer := _ANSWER.match(line):
                return bytes.fromhex(answer[1].decode())
            said.append(line.decode(errors="replace").rstrip())
        raise KernelError(_failure(module, said, process.wait())) from RuntimeError("\n".join(said))

    def stop(self) -> None:
        """From any thread."""
        with NO_FORK:
            self._is_stopped = True
        if self._process:
            self._process.kill()

    def close(self) -> None:
        self.stop()
        if self._process:
            with suppress(OSError), self._process:
                pass


def compile_missing(modules: Sequence[str]) -> dict[str, bytes]:
    """Each module's object code. What another process is compiling already is waited for."""
    _say_once(_NOTICE)
    # The longest start first, so that all end at about the same time.
    waiting = deque(sorted(modules, key=lambda name: -len(sources.sources_of(name)[name].text)))
    compilers = [Compiler() for _ in range(min(len(modules), cores(), _MOST_PROCESSES))]
    claims = Claims(cache.usable_folder()[0])
    codes: dict[str, bytes] = {}

    def work(compiler: Compiler) -> None:
        while not is_over:
            try:
                module = waiting.popleft()
            except IndexError:
                return
            if code := _unless_claimed(module, compiler, claims):
                codes[module] = code
            else:
                time.sleep(_POLL_SECONDS)
                waiting.append(module)

    pool, is_over = ThreadPoolExecutor(len(compilers)), False
    try:
        list(pool.map(work, compilers))
    finally:
        is_over = True
        for compiler in compilers:
            compiler.stop()
        pool.shutdown()
        for compiler in compilers:
            compiler.close()
        claims.close()
    return codes


def compile_all() -> None:
    """Fill the cache with every kernel of the package."""
    package = Path(__file__).parents[1]
    paths = [path for path in package.rglob("*.py") if b"\n@kernel" in path.read_bytes()]
    names = [".".join(path.relative_to(package.parent).with_suffix("").parts) for path in paths]
    if missing := [name for name in names if not cache.find(import_module(name).__name__)]:
        compile_missing(missing)


def _unless_claimed(module: str, compiler: Compiler, claims: Claims) -> bytes | None:
    name = cache.file_name(module)
    if not claims.take(name):
        return None
    try:
        if code := cache.find(module):
            return code
        code = compiler.compile(module)
        # Code from a Numba that was installed meanwhile must not get the old one's key.
        if sources.libraries() == sources.LIBRARIES and not cache.keep(module, code):
            _say_once(cache.cache_fault() or "a compiled kernel could not be kept")
        return code
    finally:
        claims.release(name)


def _start() -> "subprocess.Popen[bytes]":
    settings = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")} | ONE_THREAD
    settings |= {
        "NUMBA_CPU_NAME": target.PROCESSOR,
        "NUMBA_CPU_FEATURES": target.FEATURES,
        "NUMBA_BOUNDSCHECK": str(int(target.CHECKS_BOUNDS)),
        "NUMBA_OPT": "0",
        "NUMBA_DISABLE_INTEL_SVML": "1",
    }
    return subprocess.Popen(
        [sys.executable, "-I", "-c", _PROGRAM],
        env=settings,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )


def _failure(module: str, said: list[str], status: int) -> str:
    """One line with the cause, and a cure that does not fetch the same Numba again."""
    from importlib import metadata

    errors = [line for line in said if re.match(r"[\w.]*(Error|Exception)\b", line)]
    cause = (errors or [*filter(None, said)] or [f"the compiler ended with status {status}"])[-1]
    if status < 0 and not said:
        return f"compiling {module} was stopped by signal {-status}: is the memory full?"
    try:
        numba = f"Numba {metadata.version('numba')}"
    except metadata.PackageNotFoundError:
        numba = "no Numba"
    return (
        f"{module} does not compile with {numba} ({cause}): install one that isofreq was tested "
        f'with, by pip install --force-reinstall "{target.TESTED_NUMBA}", and start again'
    )


def _say_once(text: str) -> None:
    with suppress(OSError, ValueError), NO_FORK:
        if text not in _said and sys.stderr:
            _said.add(text)
            print(f"Note: {text}.", file=sys.stderr, flush=True)


if __name__ == "__main__":
    compile_all()
