"""``isofreq list``: the methods and the attributes, and the parameters of any one."""

import argparse
import shutil
import textwrap
from collections.abc import Iterable

from isofreq.base.frontend import flag
from isofreq.catalog import ATTRIBUTES, METHODS, Attribute, Method
from isofreq.catalog.advice import ADVISED_AGAINST, RECOMMENDED
from isofreq.catalog.parameters import look_up
from isofreq.cli.options import Adder, values_of

_NAME_COLUMN = 22


def add_to(add: Adder) -> None:
    parser = add("list", "List the methods and the attributes, or the flags of one.")
    parser.add_argument("name", nargs="?", help="a method or an attribute")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if arguments.name:
        everything: dict[str, Method | Attribute] = {**METHODS, **ATTRIBUTES}
        _show_one(look_up("method or attribute", arguments.name, everything))
        return
    _show("What we recommend", RECOMMENDED)
    for title, entries in (("Methods", METHODS), ("Attributes", ATTRIBUTES)):
        advised = [name for name in entries if name not in ADVISED_AGAINST]
        _show(title, [(name, entries[name].summary) for name in advised])
    _show("Not recommended: these are for comparison with published work", ADVISED_AGAINST.items())
    print("'isofreq list NAME' shows the flags of one.")


def _show(title: str, rows: Iterable[tuple[str, str]]) -> None:
    print(title)
    width = shutil.get_terminal_size().columns - 1
    for name, text in rows:
        indents = f"  {name}".ljust(_NAME_COLUMN), " " * _NAME_COLUMN
        print(*textwrap.TextWrapper(width, *indents, break_on_hyphens=False).wrap(text), sep="\n")
    print()


def _show_one(entry: Method | Attribute) -> None:
    print(f"{entry.name}: {entry.summary}")
    if entry.name in ADVISED_AGAINST:
        print(f"Not recommended. {ADVISED_AGAINST[entry.name]}")
    for parameter in entry.parameters:
        default, allowed = values_of(parameter)
        print(f"\n  {flag(parameter.name)} {default} ({allowed})\n      {parameter.help}")
        if parameter.name == "exponent":
            print("      'auto' picks it from the data.")
