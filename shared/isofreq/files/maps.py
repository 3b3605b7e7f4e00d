"""Values on a surface, as a table that OpendTect imports as a horizon with attributes."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.undefined import UNDEFINED
from isofreq.files.volume import Geometry
from isofreq.system.drafts import when_complete

_ROWS = 50_000


def write_map(
    path: Path, geometry: Geometry, z: Array, values: Array, names: Sequence[str]
) -> None:
    """A row for each trace that has a z, under a header like that of OpendTect's own exports.

    ``names`` are those of z and of the rows of ``values``.
    """
    columns = [geometry.x, geometry.y, geometry.inline, geometry.crossline, z, *values]
    titles = [f"{n}: {name}" for n, name in enumerate(["X", "Y", "Inline", "Crossline", *names], 1)]
    formats = ["%.10g", "%.10g", "%d", "%d", "%.8g", *["%.7g"] * len(values)]
    picked = np.flatnonzero(~np.isnan(z))
    with when_complete(path) as partial, partial.open("w", encoding="utf-8") as file:
        file.writelines(f"# {title}\n" for title in (*titles, "- " * 9 + "-"))
        for start in range(0, len(picked), _ROWS):
            rows = np.column_stack([each[picked[start : start + _ROWS]] for each in columns])
            np.savetxt(file, np.nan_to_num(rows, nan=UNDEFINED), formats, "\t")
