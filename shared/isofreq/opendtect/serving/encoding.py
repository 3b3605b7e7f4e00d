"""The percent-encoded JSON of the command line, and the damage that the host does to it.

The host doubles backslashes. It also encodes bytes above 127 as if they were negative, which turns
any non-ASCII letter into control characters and stray quotes. That cannot be undone from the text
alone, but a damaged name can be recognised among the names that exist.
"""

import json
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from isofreq.base.errors import InputError

# A quote ends a string only if JSON goes on from it: to another string, a value, or a bracket.
_NEXT_STRING = r"%2C(?:%20)?%22(?!%2C|%3A|%5D|%7D)"
_GOES_ON = (
    rf"{_NEXT_STRING}|%3A(?:%20)?(?:%22|%5B|%7B|%2D|\d|true|false)|(?:%5D|%7D)+(?:{_NEXT_STRING}|$)"
)
_ESCAPE = "%5C%5C(?:%5C%5C|%22)"
_STRING = rf"%22((?:{_ESCAPE}|(?!{_ESCAPE})%..|[^%])*?)%22(?={_GOES_ON})"


def encode(document: dict[str, Any]) -> str:
    """A description, as the host wants to read it."""
    return quote(json.dumps(document, separators=(",", ":")), safe="")


def encode_as_host(text: str) -> str:
    """Text as the host writes it, faults included."""
    return "".join(map(_as_host, text.encode("utf-8", "surrogateescape")))


def decode(argument: str) -> dict[str, Any]:
    """The host's argument. Damaged strings stay damaged; all else is whole."""
    for attempt in (lambda: argument, lambda: re.sub(_STRING, _escape_quotes, argument)):
        try:
            document = json.loads(unquote(attempt()), strict=False)
        except (ValueError, RecursionError):
            continue
        if isinstance(document, dict):
            return document
    raise InputError("the values from the dialog cannot be read: keep its text fields to ASCII")


def recover_name(received: str, names: Iterable[str]) -> str | None:
    """The one name that would have arrived as ``received``."""
    matches = [name for name in names if received in (name, _as_received(name))]
    return matches[0] if len(matches) == 1 else None


def recover_path(received: str, folder: Path) -> Path:
    """The file that the user meant; a relative one lies under ``folder``."""
    text = re.sub(r"\\+", r"\\", received)
    if received.startswith("\\\\"):
        text = "\\" + text  # A network share does start with two.
    literal = folder / text
    if os.path.exists(literal):  # noqa: PTH110 (damage can make a name too long to ask about)
        return literal
    anchor = Path(text).anchor
    matches = list(_matching(Path(anchor) if anchor else folder, text[len(anchor) :]))
    return matches[0] if len(matches) == 1 else literal


def _matching(folder: Path, rest: str) -> Iterator[Path]:
    """The paths whose garbled form is ``rest``. Garbling can produce a slash, so whole names are
    tried against its start."""
    try:
        entries = list(folder.iterdir())
    except (OSError, ValueError):
        entries = [folder / re.split(r"[/\\]", rest)[0]]  # Passable, perhaps, though not listable.
    for entry in entries:
        for name in {_as_received(entry.name), _as_received(_as_saved(entry.name))}:
            if rest == name and os.path.exists(entry):  # noqa: PTH110
                yield entry
            elif rest.startswith((name + "/", name + "\\")) and os.path.isdir(entry):  # noqa: PTH112
                yield from _matching(entry, rest[len(name) + 1 :])


def _as_saved(name: str) -> str:
    """A dialog's value is garbled a second time when it is saved: invalid hex digits become 0."""
    return unquote(re.sub(r"[(-/]", "0", encode_as_host(name)))


def _as_received(name: str) -> str:
    return unquote(encode_as_host(name))


def _as_host(byte: int) -> str:
    if byte >= 128:
        return "%" + chr(39 + byte // 16) + (chr(39 + byte % 16) if byte % 16 else "0")
    if chr(byte).isalnum():
        return chr(byte)
    return f"%{byte:02X}" * (2 if chr(byte) == "\\" else 1)


def _escape_quotes(string: re.Match[str]) -> str:
    def escaped(token: re.Match[str]) -> str:
        return "%5C%22" if token[0].endswith("%22") else token[0]

    return "%22" + re.sub(r"(?:%5C){4}|(?:%5C%5C)?%22", escaped, string[1]) + "%22"
