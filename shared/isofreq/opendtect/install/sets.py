"""Ready-made attribute sets, in the form of OpendTect's default sets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from isofreq.opendtect.install.places import in_definition
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.dialog import MAX_MARGIN
from isofreq.opendtect.serving.encoding import encode
from isofreq.opendtect.serving.scripts import script

FOLDER = "IsofreqAttribs"
"""The host looks in every share folder whose name ends in Attribs."""
_DATE = "2026-12-20T00:00:00Z"
_FIRST = (
    "1.Definition: Energy gate=[-28,28] dograd=No output=0",
    "1.UserRef: Energy (built in)",
    "1.Hidden: No",
    "1.Input.0: 0",
)
"""The attribute window opens on a set's first attribute. If that is an external one, and its
interpreter is not OpendTect's own, WMPlugins resets its values to their defaults, or crashes."""


@dataclass(frozen=True)
class Entry:
    name: str
    script: str
    output: int = 0
    values: Mapping[str, str | float] = field(default_factory=dict)
    stepout: tuple[int, int] | None = None
    margin: int | None = None
    """In samples. It is set where these values need more than the script's margin at 1 ms."""


def _blend(title: str, script: str) -> list[Entry]:
    """No name holds a frequency, which the user may change."""
    colours = ("red", "green", "blue")
    return [Entry(f"{title} {colour}", script, output) for output, colour in enumerate(colours)]


def _outputs(
    script_name: str, values: Mapping[str, str | float] | None = None, margin: int | None = None
) -> list[Entry]:
    values, titles = values or {}, script(script_name).plugin.outputs
    suffix = f" ({values['Method']})" if "Method" in values else ""
    return [
        Entry(title + suffix, script_name, n, values, margin=margin)
        for n, title in enumerate(titles)
    ]


def _beds() -> list[Entry]:
    """The names say why much of a map may be blank."""
    sure, likely = (
        _outputs(
            "attributes/bed.py",
            {"Anchor (what was picked)": "Top of the bed", "Least confidence (0 to 1)": least},
        )
        for least in (0.5, 0.2)
    )
    *estimates, confidence = sure
    return [
        *(replace(each, name=f"{each.name} (blank unless sure)") for each in estimates),
        confidence,
        replace(likely[0], name=f"{likely[0].name} (blank unless likely)"),
    ]


SETS = {
    "channels (RGB)": [
        *_blend("STFT", "transforms/stft.py"),
        *_blend("Deconvolutive", "transforms/deconvolutive.py"),
    ],
    "thin beds": [
        *_beds(),
        *_outputs("attributes/peak.py", {"Method": "Modified B"}),
    ],
    "gas indicators": [
        *_outputs("attributes/sweetness.py"),
        *_outputs("attributes/shadow.py"),
        *_outputs("attributes/peak.py", {"Method": "SSST"}, MAX_MARGIN),
    ],
    "absorption": [
        *_outputs("attributes/absorption.py"),
        *_outputs("attributes/centroid_of_scale.py"),
    ],
    "edges (RGB)": [
        Entry(f"Coherence{colour}", "attributes/coherence.py", output)
        for output, colour in enumerate(("", " red", " green", " blue"))
    ],
}
"""Chosen from the table in docs/which-method.md."""


def set_files(prefix: PurePath, python: PurePath) -> dict[str, str]:
    """The folder's files by name, index included."""
    files, index = {}, []
    for title, entries in SETS.items():
        for kind in ("3D", "2D"):
            name = f"isofreq_{title.split()[0]}_{kind}.attr"
            index.append(f"{kind}.isofreq {title}: {name}")
            keys = attribute_keys(entries, kind, prefix, python, _FIRST)
            files[name] = _document("Attribute definitions", ["Attribute Descriptions", *keys])
    return files | {"index": _document("AttributeSet Table", index)}


def are_in(share: Path) -> bool:
    return (share / FOLDER / "index").exists()


def are_of(prefix: Path, share: Path) -> bool:
    """Whether the sets in a share folder run this install's scripts."""
    scripts = f"{prefix.as_posix()}/plugins/".encode()
    return any(scripts in path.read_bytes() for path in (share / FOLDER).glob("*.attr"))


def attribute_keys(
    entries: list[Entry], kind: str, prefix: PurePath, python: PurePath, first: Sequence[str] = ()
) -> list[str]:
    """The x in the input's ID makes the host ask which data to use."""
    keys = [f"Type: {kind}", "0.Definition: Storage id=100010.x output=0"]
    keys += ["0.UserRef: Seismic", "0.Hidden: No", *first]
    for number, entry in enumerate(entries, 1 + bool(first)):
        plugin = script(entry.script).plugin
        # One dialog serves a whole set, and a field with no saved value keeps what it last showed.
        typed = {fields.label(each): fields.describe(each)["Value"] for each in plugin.fields}
        values = encode(
            {label: {"Value": value} for label, value in (typed | {**entry.values}).items()}
        )
        margin, stepout = entry.margin or plugin.margin, entry.stepout or plugin.stepout
        beside = f"stepout={stepout[0] * (kind == '3D')},{stepout[1]} " if stepout else ""
        keys += [
            f"{number}.Definition: ExternalAttrib interpfile={in_definition(python)} "
            f"exfile={in_definition(prefix / 'plugins' / entry.script)} "
            f"zmargin=[-{margin},{margin}] {beside}encodedpars={values} output={entry.output}",
            f"{number}.UserRef: {entry.name}",
            f"{number}.Hidden: No",
            f"{number}.Input.0: 0",
        ]
    return [*keys, f"MaxNrKeys: {len(entries) + bool(first)}"]


def _document(kind: str, lines: list[str]) -> str:
    return "\n".join(["dTect V6.0", kind, _DATE, "!", *lines, "!", ""])
