"""Values on a surface, as a table that OpendTect imports as a horizon with attributes."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from isofreq.basics.arrays import Array
from isofreq.basics.undefined import UNDEFINED
from isofreq.files.volume import Geometry
from isofreq.system.drafts import when_complete

_ROWS = 10_000


def write_map(
    path: Path,
    geometry: Geometry,
    z: Callable[[slice], Array],
    values: Sequence[Array],
    names: Sequence[str],
) -> int:
    """A row for each trace that has a z, under a header like that of OpendTect's own exports.

    ``z`` gives it for some traces, in library units. ``names`` are those of z and of the rows of
    ``values``. Returns the number of rows.
    """
    titles = [f"{n}: {name}" for n, name in enumerate(["X", "Y", "Inline", "Crossline", *names], 1)]
    row = "\t".join(["%.10g", "%.10g", "%d", "%d", "%.8g", *["%.7g"] * len(values)]) + "\n"
    count = 0
    with when_complete(path) as partial, partial.open("w", encoding="utf-8") as file:
        file.writelines(f"# {title}\n" for title in (*titles, "- " * 9 + "-"))
        for part in (slice(at, at + _ROWS) for at in range(0, len(geometry.x), _ROWS)):
            here = geometry.part(part)
            columns = here.x, here.y, here.inline, here.crossline, 1000 * z(part)
            rows = np.column_stack([*columns, *(each[part] for each in values)])
            rows = np.nan_to_num(rows[~np.isnan(columns[-1])], nan=UNDEFINED)
            file.write(row * len(rows) % tuple(rows.ravel().tolist()))
            count += len(rows)
    return count


def write_loadings(
    path: Path, frequencies: Sequence[float], unit: str, loadings: Array, shares: Array
) -> None:
    """A row for each frequency, and a column for each principal component."""
    names = [f"pc{n} ({100 * share:.2f} % of the variance)" for n, share in enumerate(shares, 1)]
    with when_complete(path) as partial:
        header = "\t".join([f"frequency ({unit})", *names])
        np.savetxt(partial, np.column_stack([frequencies, *loadings]), "%.7g", "\t", header=header)
