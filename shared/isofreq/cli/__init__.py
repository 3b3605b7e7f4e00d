"""The ``isofreq`` command: it parses, calls the Python interface, and prints.

That interface loads on first use, so ``--help`` needs no library.
"""

import argparse
import codecs
import errno
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn, TextIO

from isofreq import __version__
from isofreq.base.errors import InputError
from isofreq.base.frontend import FrontEnd, speaking_to
from isofreq.base.threads import ONE_THREAD
from isofreq.catalog.parameters import advice, did_you_mean
from isofreq.cli import balance, compute, demo, info, listing, plot, setup, slices, wavelet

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


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # So -1e30 and -100,300 are values.

    def format_help(self) -> str:
        """A command's own flags come first, and those that correct a file last."""
        self._action_groups.sort(key=lambda group: str(group.title).startswith(("where", "in an")))
        places = [action for action in self._actions if not action.option_strings]
        if not any(action.choices for action in places):
            names = [f"[{each.dest}]" if each.nargs == "?" else each.dest for each in places]
            self.usage = " ".join(["%(prog)s", *names, "[flags]"])
        return super().format_help()

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Flags may be typed in any case, and with _ for -."""
        words = [self._respelled(word) for word in (sys.argv[1:] if args is None else args)]
        commands = next(
            (
                action.choices
                for action in self._actions
                if action.choices and not action.option_strings
            ),
            None,
        )
        if commands and words and not words[0].startswith("-"):
            words[0] = words[0].lower()
            if words[0] not in commands:
                self.error(f"there is no command {words[0]!r}: {advice(words[0], list(commands))}")
        found, unknown = super().parse_known_args(words, namespace)
        for name in (word.partition("=")[0] for word in unknown if word.startswith("--")):
            if near := did_you_mean(name, self._option_string_actions):
                self.error(f"there is no flag {name}: {near}")
        return found, unknown

    def _respelled(self, word: str) -> str:
        name, equals, value = word.partition("=")
        name = name.lower().replace("_", "-").replace("--color", "--colour")
        return name + equals + value if name in self._option_string_actions else word

    def error(self, message: str) -> NoReturn:
        see = " See" if message.endswith("?") else "; see"
        self.exit(2, f"isofreq: {message}{see} '{self.prog} --help'\n")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="isofreq", description="Spectral decomposition of seismic data.")
    top.add_argument("--version", action="version", version=f"isofreq {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        # No abbreviations: a flag added later would break a script that uses one.
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    for module in _COMMANDS:
        module.add_to(add)
    return top


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or says in one line what went wrong and what to do."""
    if "numpy" not in sys.modules:
        # The commands bring a thread for each core. OMP_NUM_THREADS is the user's limit on those.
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
    except InputError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(_explained(error))
    except MemoryError:
        return _fail("the machine ran out of memory: use fewer --workers, or fewer frequencies")
    except RuntimeError as error:
        from isofreq.compiler import KernelError

        if not isinstance(error, KernelError):
            raise
        return _fail(str(error))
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
