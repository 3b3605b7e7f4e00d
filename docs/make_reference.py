"""Write reference.md from the catalog: python docs/make_reference.py"""

from collections.abc import Iterable, Iterator
from pathlib import Path

from isofreq.catalog import ATTRIBUTES, METHODS, Family, Parameter
from isofreq.catalog.frequencies import FREQUENCY_COUNT
from isofreq.catalog.job import AVERAGING, WHITENING
from isofreq.cli.options import values_of
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.scripts import all_scripts

PAGE = Path(__file__).with_name("reference.md")
_OPENING = """# Reference

Made from the catalog by `python docs/make_reference.py`. Values are as typed in dialogs and on the
command line, where a parameter is a flag (`--shadow-low 20`). In Python it is a keyword
(`shadow_low=20`), and durations, given or returned, are in seconds.
"""


def page() -> str:
    return "\n".join(_lines()) + "\n"


def _lines() -> Iterator[str]:
    yield _OPENING
    yield "## Methods"
    for method in METHODS.values():
        name, power = method.resolution
        scaling = "multiplies" if power > 0 else "divides"
        yield f"\n### `{method.name}`: {method.title}\n"
        yield f"{method.summary} Resolution {scaling} `{name}`.\n"
        yield from _parameters(method.parameters)

    yield "\n## Attributes\n"
    rows = []
    for each in ATTRIBUTES.values():
        methods = (
            "any"
            if len(each.families) == len(Family)
            else ", ".join(f.value for f in each.families)
        )
        own = ", ".join(f"`{parameter.name}`" for parameter in each.parameters)
        unit = each.quantity.unit
        rows.append([f"`{each.name}`", each.summary, unit, each.source.value, methods, own])
    yield from _table(["Name", "Meaning", "Unit", "Read from", "Methods", "Parameters"], rows)
    yield "\n### Parameters of attributes and balances\n"
    shared = {own.name: own for each in ATTRIBUTES.values() for own in each.parameters}
    yield from _parameters([*shared.values(), FREQUENCY_COUNT, WHITENING, AVERAGING])

    yield "\n## Plugin scripts\n"
    yield "Every dialog ends with the sample interval. The margin is in samples.\n"
    rows = []
    for script in all_scripts():
        plugin = script.plugin
        labels = [
            each.label.split(" (")[0] for each in plugin.fields if each is not fields.INTERVAL
        ]
        rows.append(
            [f"`{script.name}`", ", ".join(plugin.outputs), ", ".join(labels), str(plugin.margin)]
        )
    yield from _table(["Script", "Outputs", "Fields", "Margin"], rows)


def _parameters(parameters: Iterable[Parameter]) -> Iterator[str]:
    rows = [[f"`{each.name}`", *values_of(each), each.help] for each in parameters]
    return _table(["Parameter", "Default", "Allowed", "Meaning"], rows)


def _table(header: list[str], rows: list[list[str]]) -> Iterator[str]:
    for row in (header, ["---"] * len(header), *rows):
        yield f"| {' | '.join(row)} |"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
