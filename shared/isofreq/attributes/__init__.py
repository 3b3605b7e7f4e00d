"""Spectra in, values out. Attributes know nothing of the transform that made the spectra.

Each is a kernel of ``(tile, spectra, out, **parameters)``. Attributes that share their work share a
kernel, and ``out`` has a row for each, in the catalog's order. 0/0 stands as NaN for undefined.
"""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from isofreq.base.arrays import Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.catalog import ATTRIBUTES, Attribute
from isofreq.compiler import Step


def family(attribute: Attribute) -> list[Attribute]:
    """Those that its kernel computes."""
    own = attribute.code, attribute.source
    return [each for each in ATTRIBUTES.values() if (each.code, each.source) == own]


def reader(
    attribute: Attribute, tile: Tile, spectra: Spectra, out: Plane, values: Mapping[str, Any]
) -> Step:
    """An attribute's kernel, given those of the values that it takes. None is passed as 0."""
    module, name = attribute.code.split(":")
    kernel = getattr(import_module(f"{__name__}.{module}"), name)
    taken = {name: value or 0 for name, value in values.items() if name in kernel.kinds}
    step: Step = kernel.bind(tile, spectra, out, **taken)
    return step
