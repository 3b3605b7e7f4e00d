"""The trace as a picture holds it, and what is left over."""

from isofreq.attributes.picture import Picture
from isofreq.basics.arrays import Array


def rebuilt(picture: Picture) -> Array:
    return picture.rebuilt


def residual(picture: Picture) -> Array:
    return picture.trace - picture.rebuilt
