"""What the user says of a SEG-Y file."""

from dataclasses import dataclass, fields
from typing import Any

from segyio import TraceField

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import FEET, METRES, TIME, Units
from isofreq.catalog.parameters import Number, look_up, proper_name
from isofreq.io.segy.formats import BY_NAME
from isofreq.io.segy.headers import column

START = Number("start", "Start", "The first sample's time or depth.", None, -32.0, 32.0, "ms")
XY_UNITS = "m", "ft", "degrees", "arcseconds"


@dataclass(frozen=True)
class Hints:
    """Each field overrules the headers, and is named like its flag."""

    dt: float | None = None
    samples: int | None = None
    format: str | None = None
    endian: str | None = None
    units: Units = TIME
    inline_byte: int = TraceField.INLINE_3D
    crossline_byte: int = TraceField.CROSSLINE_3D
    x_byte: int | None = None
    y_byte: int | None = None
    unweighted: bool = False
    start: float | None = None
    xy_unit: str | None = None

    @classmethod
    def of(cls, *, depth: str | None = None, **given: Any) -> "Hints":
        """Make hints from keywords, and check them."""
        for name, value in given.items():
            proper_name("hint", name, [each.name for each in fields(cls) if each.name != "units"])
            if name.endswith("_byte") and value not in range(1, 238):
                raise InputError(f"{name}={value} is not allowed: use a byte from 1 to 237")
        for name, known in (
            ("format", BY_NAME),
            ("endian", ("big", "little")),
            ("xy_unit", XY_UNITS),
        ):
            given |= {name: proper_name(name, given[name], known)} if given.get(name) else {}
        given |= {"start": START.check(given.get("start"))}
        if ("x_byte" in given) != ("y_byte" in given):
            raise InputError("x and y go together: give the byte of each")
        units = TIME if depth is None else look_up("depth unit", depth, {"m": METRES, "ft": FEET})
        return cls(units=units, **given)

    def flags(self) -> list[str]:
        """The command's flags for these hints."""
        given = {k: v for k, v in vars(self).items() if v != getattr(Hints, k) and k != "units"}
        given |= {name: f"{1000 * given[name]:.9g}" for name in ("dt", "start") if name in given}
        given |= {} if self.units == TIME else {"depth": self.units.z}
        pairs = [(f"--{name.replace('_', '-')}", str(value)) for name, value in given.items()]
        return [word for pair in pairs for word in pair if word != "True"]

    def takes(self, byte: int, size: int) -> bool:
        """Whether these bytes hold a line number or a coordinate, against the standard."""
        own = filter(None, (self.inline_byte, self.crossline_byte, self.x_byte, self.y_byte))
        return any(first < byte + size and byte < first + 4 for first in own)

    def short(self, records: Array, byte: int, kind: str, order: str) -> Array:
        """A 2-byte field of the standard; 0 if a line number or a coordinate is there instead."""
        values = column(records, byte, kind, order)
        return 0 * values if self.takes(byte, 2) else values
