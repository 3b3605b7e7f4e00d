"""Values at chosen frequencies."""

import numpy as np

from isofreq.attributes.picture import Picture
from isofreq.basics.arrays import Array


def amplitude(picture: Picture) -> Array:
    return picture.amplitude


def phase(picture: Picture) -> Array:
    """Degrees from −180 to 180; undefined where there is no signal."""
    real, imaginary = picture.parts
    return np.where(picture.power > 0, np.degrees(np.arctan2(imaginary, real)), np.nan)


def voice(picture: Picture) -> Array:
    return picture.parts[0]
