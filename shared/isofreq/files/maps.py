"""Values on a surface, as a table that OpendTect imports as a horizon with attributes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from isofreq.arrays import Array
from isofreq.files.outputs import when_complete
from isofreq.files.volume import Geometry

UNDEFINED = 1e30


def write_map(
    path: Path, geometry: Geometry, z: Array, values: Array, names: Sequence[str]
) -> None:
    """A row for each trace that has a z, under a header like that of OpendTect's own exports.

    ``names`` are those of z and of the rows of ``values``.
    """
    columns = [geometry.x, geometry.y, geometry.inline, geometry.crossline, z, *values]
    rows = np.nan_to_num(np.column_stack([each[~np.isnan(z)] for each in columns]), nan=UNDEFINED)
    titles = [f"{n}: {name}" for n, name in enumerate(["X", "Y", "Inline", "Crossline", *names], 1)]
    formats = ["%.2f", "%.2f", "%d", "%d", "%.8g", *["%.7g"] * len(values)]
    with when_complete(path) as partial:
        np.savetxt(partial, rows, formats, "\t", header="\n".join([*titles, "- " * 9 + "-"]))
