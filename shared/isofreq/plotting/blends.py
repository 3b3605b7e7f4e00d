"""From values to colours: the user's choices, the ends of a scale, and three values as one."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog.blends import CLIP, COLOURS, GAMMA, SCALING
from isofreq.catalog.parameters import did_you_mean

UNDEFINED_COLOUR = "#d9d2c5"
DEFAULT_CLIP = float(CLIP.default or 100)


class Style(NamedTuple):
    """The catalog has the meaning of the first four. None leaves a choice to the attribute."""

    clip: float | None = None
    gamma: float = 1.0
    scaling: str = "each"
    colours: str = "rgb"
    limits: tuple[float, float] | None = None
    """The values at the two ends of the scale, in the unit that the picture shows."""
    colour_map: str | None = None

    @classmethod
    def checked(cls, **given: Any) -> "Style":
        given = {name: value for name, value in given.items() if value is not None}
        for name in ("clip", "scaling"):
            if "limits" in given and name in given:
                raise InputError(f"--limits fixes the scale: leave out --{name}")
        checks: dict[str, Any] = {each.name: each.check for each in (CLIP, GAMMA, SCALING, COLOURS)}
        checks |= {"limits": _checked_limits, "colour_map": _checked_colour_map}
        return cls(**{name: checks[name](value) for name, value in given.items()})

    @property
    def percentile(self) -> float:
        return self.clip or DEFAULT_CLIP

    @property
    def names(self) -> tuple[str, str, str]:
        return ("Red", "Green", "Blue") if self.colours == "rgb" else ("Cyan", "Magenta", "Yellow")

    def mix(self, levels: Array) -> Array:
        """Levels from 0 to 1 as lights, or as inks on white."""
        return levels if self.colours == "rgb" else 1 - levels


def ends_of(values: Array, style: Style, *, from_zero: bool = True) -> Array:
    """(3, 2): where each colour of a blend of (3, ...) starts and saturates. Amplitudes count from
    zero; anything else, such as coherence, from the low end of its own values."""
    if style.limits:
        return np.array([style.limits] * 3)
    if from_zero and not (values < 0).any():
        ends = np.array([(0, top_of(channel, style.percentile)) for channel in values])
    else:
        ends = np.array([span_of(channel, style.percentile) for channel in values])
    if style.scaling == "all":
        ends[:] = ends[:, 0].min(), ends[:, 1].max()
    return ends


def blended(values: Array, style: Style, ends: Array | None = None) -> Array:
    """(3, ...) as the same of red, green and blue."""
    ends = ends_of(values, style) if ends is None else ends
    levels = [
        np.clip((channel - low) / (high - low or 1), 0, 1) ** (1 / style.gamma)
        for channel, (low, high) in zip(values, ends.tolist(), strict=True)
    ]
    return style.mix(np.array(levels))


def top_of(values: Array, percentile: float) -> float:
    return tops_of(values, [percentile])[0]


def tops_of(values: Array, percentiles: Sequence[float]) -> list[float]:
    """Of the sizes that are not zero, or a sparse picture would saturate."""
    sizes = np.sort(np.abs(values[np.isfinite(values) & (values != 0)]))
    if not sizes.size:
        return [1.0] * len(percentiles)
    return [float(each) for each in np.percentile(sizes, percentiles, overwrite_input=True)]


def span_of(values: Array, percentile: float) -> tuple[float, float]:
    defined = values[np.isfinite(values)]
    low, high = np.percentile(defined, (100 - percentile, percentile)) if defined.size else (0, 1)
    return float(low), float(high)


def _checked_limits(given: Any) -> tuple[float, float]:
    try:
        low, high = (np.nan, np.nan) if isinstance(given, str) else map(float, given)
    except (TypeError, ValueError):
        low = high = np.nan
    if not -np.inf < low < high < np.inf:
        raise InputError("--limits must be two numbers, the lower and then the higher")
    return low, high


def _checked_colour_map(given: Any) -> str:
    """Matplotlib's own spelling of a name in any case."""
    if isinstance(given, str) and given in colormaps:
        return given
    known = {name.lower(): name for name in colormaps}
    if not isinstance(given, str) or given.lower() not in known:
        cure = did_you_mean(str(given), known) or "name one of Matplotlib's, such as viridis"
        raise InputError(f"there is no colour map {given!r}: {cure}")
    return known[given.lower()]
