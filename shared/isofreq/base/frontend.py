"""Who hears our messages: the user of a dialog, of the command, or of Python.

Messages are written for the command. They name flags in full, as in ``--z-unit s``, and show
durations through :meth:`Units.show_z`. The Python interface rewords them.
"""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from isofreq.base.errors import InputWarning


class FrontEnd:
    counts_in_seconds = False
    """Whether durations are in s, km or kft, rather than in ms, m or ft."""

    def reworded(self, message: str) -> str:
        return message

    def warn(self, message: str) -> None:
        """Warn of a result that may mislead."""
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("isofreq."):
            level, frame = level + 1, frame.f_back
        warnings.warn(self.reworded(message), InputWarning, stacklevel=level)

    def tell(self, message: str) -> None:
        """Report a value that was taken from the data, or suggest a better option."""
        import logging

        logging.getLogger("isofreq").info(self.reworded(message))


PLAIN = FrontEnd()
_CURRENT = ContextVar("front end", default=PLAIN)


def front_end() -> FrontEnd:
    return _CURRENT.get()


@contextmanager
def speaking_to(listener: FrontEnd) -> Iterator[None]:
    token = _CURRENT.set(listener)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def warn(message: str) -> None:
    front_end().warn(message)


def tell(message: str) -> None:
    front_end().tell(message)


def flag(name: str) -> str:
    """The command's flag for a keyword or a parameter."""
    return "--" + name.replace("_", "-")
