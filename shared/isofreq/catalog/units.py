"""Time and depth share one set of numbers.

A metre or a foot stands where a millisecond does, so cycles/km or cycles/kft stand where Hz does.
The library counts in thousands of them: seconds, km or kft.
"""

from typing import NamedTuple

from isofreq.base.frontend import front_end

TYPED_PER_LIBRARY_UNIT = 1000.0


class Units(NamedTuple):
    """How the vertical axis and its frequencies are spelled."""

    z: str
    frequency: str
    tag: str
    """The frequency unit as it stands in a file name."""

    @property
    def library_z(self) -> str:
        return "s" if self.z == "ms" else " or ".join(f"k{z}" for z in self.z.split(" or "))

    @property
    def spoken_z(self) -> str:
        """The unit in which the front end in use takes durations."""
        return self.library_z if front_end().counts_in_seconds else self.z

    def show_z(self, value: float) -> str:
        """A duration in library units, for a message: in the unit of the front end in use."""
        if front_end().counts_in_seconds:
            return f"{value:g} {self.library_z}"
        return self.label_z(value)

    def label_z(self, value: float) -> str:
        """The same for a title, a header or a file's name: always in ms, m or ft."""
        return f"{value * TYPED_PER_LIBRARY_UNIT:g} {self.z}"

    def show_frequency(self, value: float) -> str:
        return f"{value:g} {self.frequency}"

    def spell(self, unit: str) -> str:
        """A unit as declared for time data, such as ``dB/Hz``, in these units."""
        return self.z if unit == "ms" else unit.replace("Hz", self.frequency)


TIME = Units("ms", "Hz", "hz")
METRES = Units("m", "cycles/km", "cpkm")
FEET = Units("ft", "cycles/kft", "cpkft")
DEPTH = Units("m or ft", "cycles/km or /kft", "cpk")
"""For depth data that do not say which."""
UNITS = {units.z: units for units in (TIME, METRES, FEET, DEPTH)}
