"""``isofreq list``: the methods and the attributes, and the parameters of any one."""

import argparse

from isofreq.base.frontend import flag
from isofreq.catalog import ATTRIBUTES, METHODS, Attribute, Choice, Method, Parameter
from isofreq.catalog.parameters import look_up
from isofreq.cli.options import Adder


def add_to(add: Adder) -> None:
    parser = add("list", "List the methods and the attributes, or the parameters of one.")
    parser.add_argument("name", nargs="?", help="a method or an attribute")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    if arguments.name:
        everything: dict[str, Method | Attribute] = {**METHODS, **ATTRIBUTES}
        entry = look_up("method or attribute", arguments.name, everything)
        print(f"{entry.name}: {entry.summary}")
        for parameter in entry.parameters:
            default, allowed = values_of(parameter)
            print(f"\n  {flag(parameter.name)} {default} ({allowed})\n      {parameter.help}")
            if parameter.name == "exponent":
                print("      'auto' picks it from the data.")
        return
    print("Methods")
    for method in METHODS.values():
        print(f"  {method.name:19}{method.summary}")
    print("\nAttributes")
    for attribute in ATTRIBUTES.values():
        print(f"  {attribute.name:19}{attribute.summary}")
    print("\n'isofreq list NAME' shows the parameters of one.")


def values_of(parameter: Parameter) -> tuple[str, str]:
    """The default and what is allowed, as typed."""
    if isinstance(parameter, Choice):
        return parameter.default, ", ".join(parameter.options)
    default, low, high = map(parameter.typed, (parameter.default, parameter.low, parameter.high))
    return (
        "none" if default is None else f"{default:g}",
        f"{low:g} to {high:g} {parameter.unit}".rstrip(),
    )
