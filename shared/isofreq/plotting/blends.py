"""Three values as one colour."""

from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.catalog.blends import CLIP, COLOURS, GAMMA, SCALING


class Style(NamedTuple):
    """The catalog has each one's meaning."""

    clip: float = 99.5
    gamma: float = 1.0
    scaling: str = "each"
    colours: str = "rgb"

    @classmethod
    def checked(cls, **given: object) -> "Style":
        return cls(*(each.check(given.get(each.name)) for each in (CLIP, GAMMA, SCALING, COLOURS)))  # type: ignore[arg-type]

    @property
    def names(self) -> tuple[str, str, str]:
        return ("Red", "Green", "Blue") if self.colours == "rgb" else ("Cyan", "Magenta", "Yellow")

    def mix(self, levels: Array) -> Array:
        """Levels from 0 to 1 as lights, or as inks on white."""
        return levels if self.colours == "rgb" else 1 - levels


def blended(values: Array, style: Style, *, from_zero: bool = True) -> Array:
    """(3, ...) as the same of red, green and blue. Amplitudes count from zero; anything else, such
    as coherence, from the low end of its own values."""
    if from_zero:
        ends = np.array([(0, top_of(channel, style.clip)) for channel in values])
    else:
        ends = np.array([span_of(channel, style.clip) for channel in values])
    if style.scaling == "all":
        ends[:] = ends[:, 0].min(), ends[:, 1].max()
    levels = [
        np.clip((channel - low) / (high - low or 1), 0, 1) ** (1 / style.gamma)
        for channel, (low, high) in zip(values, ends.tolist(), strict=True)
    ]
    return style.mix(np.array(levels))


def top_of(values: Array, percentile: float) -> float:
    """Taken among the values that are not zero, or a sparse picture would saturate."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.percentile(sizes, percentile)) if sizes.size else 1.0


def span_of(values: Array, percentile: float) -> tuple[float, float]:
    defined = values[np.isfinite(values)]
    low, high = np.percentile(defined, (100 - percentile, percentile)) if defined.size else (0, 1)
    return float(low), float(high)
