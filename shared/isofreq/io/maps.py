"""Values on a surface, as a table that OpendTect imports as a horizon with attributes."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.drafts import when_complete
from isofreq.base.undefined import UNDEFINED

ROWS_AT_ONCE = 10_000


def write_map(path: Path, names: Sequence[str], parts: Iterable[Sequence[Array]]) -> int:
    """A row for each trace that has a z, under a header like that of OpendTect's own exports.

    Each part has the columns x, y, inline, crossline, z and the values, for some traces. ``names``
    are those of z and of the values. Returns the number of rows.
    """
    titles = [f"{n}: {name}" for n, name in enumerate(["X", "Y", "Inline", "Crossline", *names], 1)]
    row = "\t".join(["%.10g", "%.10g", "%d", "%d", "%.8g", *["%.7g"] * (len(names) - 1)]) + "\n"
    count = 0
    with when_complete(path) as partial, partial.open("w", encoding="utf-8") as file:
        file.writelines(f"# {title}\n" for title in (*titles, "- " * 9 + "-"))
        for columns in parts:
            rows = np.column_stack(columns)[~np.isnan(columns[4])]
            rows[~np.isfinite(rows)] = UNDEFINED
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
