"""Pin new scripts, fields and options in released/dialogs.json: python tests/pin.py

It only adds. It refuses any change that would break an attribute set that a user has saved.
"""

import json
import sys
from pathlib import Path

from isofreq.opendtect.serving.scripts import all_scripts

PINNED = Path(__file__).parent / "released" / "dialogs.json"


def dialogs():
    """Each script's outputs, and each field's type, default and options."""
    described = {each.name: each.plugin.describe(each.name) for each in all_scripts()}
    return {
        name: {
            "outputs": document["Output"],
            "stepout": "StepOut" in document,
            "fields": {k: v for k, v in document.items() if isinstance(v, dict) and "Type" in v},
        }
        for name, document in described.items()
    }


def losses(old, new, place="dialogs"):
    """The places where ``new`` is more than ``old`` with keys added and lists made longer."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [p for key in old for p in losses(old[key], new.get(key), f"{place}: {key}")]
    is_longer = isinstance(old, list) and isinstance(new, list) and new[: len(old)] == old
    return [] if is_longer or new == old else [place]


def as_text(value, depth=0):
    """A line for each field."""
    if depth == 3 or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    lines = [f"{' ' * (depth + 1)}{as_text(k)}: {as_text(v, depth + 1)}" for k, v in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"


if __name__ == "__main__":
    old, new = json.loads(PINNED.read_text(encoding="utf-8")), dialogs()
    if lost := losses(old, new):
        sys.exit("\n".join(["Saved attribute sets rely on these, which have changed:", *lost]))
    PINNED.write_text(as_text(old | new) + "\n", encoding="utf-8")
