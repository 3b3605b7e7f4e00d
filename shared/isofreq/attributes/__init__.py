"""A picture in, values out. Attributes know nothing of the transform that made the picture."""

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any

from isofreq.attributes.picture import Picture
from isofreq.basics.arrays import Array
from isofreq.catalog import Attribute

__all__ = ["Picture", "Reader", "reader"]

Reader = Callable[[Picture], Array]


def reader(attribute: Attribute, values: Mapping[str, Any]) -> Reader:
    """An attribute's function, with its parameters bound."""
    module, name = attribute.code.split(":")
    return partial(getattr(import_module(f"{__name__}.{module}"), name), **values)
