"""Ready-made attribute sets, in the form of OpendTect's default sets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from isofreq.opendtect.install.places import in_definition
from isofreq.opendtect.serving.encoding import encode
from isofreq.opendtect.serving.scripts import script

FOLDER = "IsofreqAttribs"
"""The host looks in every share folder whose name ends in Attribs."""
_DATE = "2026-12-20T00:00:00Z"


@dataclass(frozen=True)
class Entry:
    name: str
    script: str
    output: int = 0
    values: Mapping[str, str | float] = field(default_factory=dict)


def _blend(title: str, script: str) -> list[Entry]:
    colours = ("red 15 Hz", "green 30 Hz", "blue 45 Hz")
    return [Entry(f"{title} {colour}", script, output) for output, colour in enumerate(colours)]


SETS = {
    "channels (RGB)": [
        *_blend("STFT", "transforms/stft.py"),
        *_blend("Modified B", "transforms/modified_b.py"),
    ],
    "thin beds": [
        Entry("Peak frequency", "attributes/peak.py"),
        Entry("Peak amplitude", "attributes/peak.py", 1),
        Entry("Trough frequency", "attributes/trough.py"),
        Entry("Thickness (needs a balance file)", "attributes/thickness.py"),
        *_blend("Pursuit", "transforms/matching_pursuit.py"),
    ],
    "gas indicators": [
        Entry("Sweetness", "attributes/sweetness.py"),
        Entry("Shadow 15-45 Hz", "attributes/shadow.py"),
        Entry("Relative shadow 15-45 Hz", "attributes/shadow.py", 1),
        *_blend("SSST", "transforms/ssst.py"),
    ],
    "absorption": [
        Entry("Centroid of scale", "attributes/centroid_of_scale.py"),
        Entry("Average frequency", "attributes/moments.py", 1),
        Entry("C80", "attributes/c80.py"),
        Entry("Spectral slope", "attributes/slope.py"),
    ],
}


def set_files(prefix: PurePath, python: PurePath) -> dict[str, str]:
    """The folder's files by name, index included."""
    files, index = {}, []
    for title, entries in SETS.items():
        for kind in ("3D", "2D"):
            name = f"isofreq_{title.split()[0]}_{kind}.attr"
            index.append(f"{kind}.isofreq {title}: {name}")
            keys = attribute_keys(entries, kind, prefix, python)
            files[name] = _document("Attribute definitions", ["Attribute Descriptions", *keys])
    return files | {"index": _document("AttributeSet Table", index)}


def are_in(share: Path) -> bool:
    return (share / FOLDER / "index").exists()


def are_of(prefix: Path, share: Path) -> bool:
    """Whether the sets in a share folder run this install's scripts."""
    scripts = f"{prefix.as_posix()}/plugins/".encode()
    return any(scripts in path.read_bytes() for path in (share / FOLDER).glob("*.attr"))


def attribute_keys(
    entries: list[Entry], kind: str, prefix: PurePath, python: PurePath
) -> list[str]:
    """The x in the input's ID makes the host ask which data to use."""
    keys = [f"Type: {kind}", "0.Definition: Storage id=100010.x output=0"]
    keys += ["0.UserRef: Seismic", "0.Hidden: No"]
    for number, entry in enumerate(entries, 1):
        margin = script(entry.script).plugin.margin
        values = encode({label: {"Value": value} for label, value in entry.values.items()})
        keys += [
            f"{number}.Definition: ExternalAttrib interpfile={in_definition(python)} "
            f"exfile={in_definition(prefix / 'plugins' / entry.script)} "
            f"zmargin=[-{margin},{margin}] encodedpars={values} output={entry.output}",
            f"{number}.UserRef: {entry.name}",
            f"{number}.Hidden: No",
            f"{number}.Input.0: 0",
        ]
    return [*keys, f"MaxNrKeys: {len(entries)}"]


def _document(kind: str, lines: list[str]) -> str:
    return "\n".join(["dTect V6.0", kind, _DATE, "!", *lines, "!", ""])
