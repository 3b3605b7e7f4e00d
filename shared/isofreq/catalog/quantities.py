"""What kind of value an attribute is: its unit, how it scales with the trace, and its colours."""

from typing import NamedTuple


class Colours(NamedTuple):
    """A colour scale. An end that is None follows the values."""

    palette: str
    """The name of a Matplotlib colour map."""
    low: float | None = None
    high: float | None = None
    centred: bool = False
    """Whether zero lies in its middle."""


class Quantity(NamedTuple):
    unit: str
    """As people read it on time data."""
    power: int
    """Multiplying the trace by k multiplies the value by k to this power: 0, 1 or 2. The engine
    scales each tile, and undoes that by this number."""
    needs_signal: bool
    """Whether it is undefined in a mute, where an amplitude is 0."""
    colours: Colours = Colours("viridis")
    is_angle: bool = False
    """Whether it wraps round at ±180°, and so cannot be averaged as a number."""


_DIVERGING = Colours("RdBu_r", centred=True)

AMPLITUDE = Quantity("amplitude", 1, False, Colours("magma", low=0))
SEISMIC = Quantity("amplitude", 1, False, Colours("gray", centred=True))
SIGNED_AMPLITUDE = Quantity("amplitude", 1, False, _DIVERGING)
AMPLITUDE_OF_SIGNAL = AMPLITUDE._replace(needs_signal=True)
"""An amplitude that is read at a frequency, or divided by one, which only a signal has."""
PHASE = Quantity("degrees", 0, True, Colours("twilight", -180, 180), is_angle=True)
FREQUENCY = Quantity("Hz", 0, True)
DURATION = Quantity("ms", 0, True)
SLOPE = Quantity("dB/Hz", 0, True)
RATIO = Quantity("ratio", 0, True)
SIGNED_RATIO = Quantity("ratio", 0, True, _DIVERGING)
ABSORPTION = Quantity("1/Q", 0, True, _DIVERGING)
CONFIDENCE = Quantity("ratio", 0, True, Colours("cividis", 0, 1))
COHERENCE = Quantity("ratio", 0, True, Colours("gray", high=1))
