"""The trace as a picture holds it, and what is left over."""

from isofreq.arrays import Array
from isofreq.attributes.picture import Picture


def rebuilt(picture: Picture) -> Array:
    return picture.rebuilt


def residual(picture: Picture) -> Array:
    return picture.trace - picture.rebuilt
