"""The low-frequency shadow: energy at a low frequency that a high one lacks."""

from isofreq.attributes.picture import Picture
from isofreq.basics.arrays import Array


def shadow(picture: Picture, **pair: float) -> Array:
    """The picture's two rows are the pair."""
    low, high = picture.amplitude
    return low - high


def relative_shadow(picture: Picture, **pair: float) -> Array:
    low, high = picture.amplitude
    return (low - high) / (low + high)
