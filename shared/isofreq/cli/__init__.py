"""The ``isofreq`` command: it parses, calls the Python interface, and prints.

That interface loads on first use, so ``--help`` needs no library.
"""

import argparse
import codecs
import errno
import os
import sys
from collections.abc import Sequence
from typing import Any, TextIO

from isofreq import __version__
from isofreq.base.errors import InputError, KernelError
from isofreq.base.frontend import FrontEnd, speaking_to
from isofreq.base.threads import ONE_THREAD
from isofreq.cli import balance, compute, demo, info, listing, plot, setup, slices, wavelet
from isofreq.cli.parsing import Parser

_COMMANDS = (compute, slices, plot, balance, wavelet, info, listing, demo, setup)
_SPELLINGS = str.maketrans(
    {"−": "-", "±": "+-", "·": "*", "²": "^2", "∫": "integral of ", "σ": "sigma", "β": "beta"}
)


class _Console(FrontEnd):
    """Says each thing once."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def warn(self, message: str) -> None:
        self._say(f"Note: {message}", sys.stderr)

    def tell(self, message: str) -> None:
        self._say(message, sys.stdout)

    def _say(self, line: str, stream: TextIO) -> None:
        if line not in self._said:
            self._said.add(line)
            print(line, file=stream)


def parser() -> argparse.ArgumentParser:
    more = "'isofreq COMMAND --help' shows a command's everyday flags, with examples."
    top = Parser(prog="isofreq", description="Spectral decomposition of seismic data.", epilog=more)
    top.add_argument("--version", action="version", version=f"isofreq {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, summary: str, **guide: Any) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, **guide)

    for module in _COMMANDS:
        module.add_to(add)
    return top


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or says in one line what went wrong and what to do."""
    if "numpy" not in sys.modules:
        # We start a thread for each core ourselves. OMP_NUM_THREADS is the user's limit on those.
        os.environ.update({k: v for k, v in ONE_THREAD.items() if k != "OMP_NUM_THREADS"})
    codecs.register_error("isofreq-spell", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="isofreq-spell")
    arguments = parser().parse_args(argv)
    try:
        with speaking_to(_Console()):
            arguments.run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        cure = "; add --resume to finish the job" if getattr(arguments, "resumable", False) else ""
        return _fail(f"interrupted{cure}", 130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, KernelError) as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(_explained(error))
    except MemoryError:
        return _fail("the machine ran out of memory: use fewer --workers, or fewer frequencies")
    return 0


def _spelled(error: Any) -> tuple[str, int]:
    """A pipe on Windows has a code page, which lacks our symbols and perhaps a file's letters."""
    lacking = error.object[error.start : error.end].translate(_SPELLINGS)
    return lacking.encode("ascii", "backslashreplace").decode(), error.end


def _explained(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return (
            f"the disk is full or the file too large ({error.strerror}): make room and run it "
            "again; compute goes on with --resume"
        )
    cures = {errno.ENOENT: "check the name", errno.EACCES: "check its permissions"}
    where = f"{error.filename}: " if error.filename else ""
    return f"{where}{error.strerror or error}: {cures.get(error.errno or 0, 'check the path')}"


def _fail(message: str, status: int = 1) -> int:
    print("isofreq:", *message.splitlines(), file=sys.stderr)
    return status
