"""Memory and time of the commands that hold something for every trace. It needs 5 GB of disk."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import table
from benchmarks.scale import watch
from isofreq.io.segy.headers import set_column

_SAMPLES, _CROSSLINES = 50, 1000
_COMMANDS = {
    "info": "info cube.sgy",
    "slice at a time": "slice cube.sgy out --time 100 --frequency 30 --overwrite",
    "slice on a horizon": "slice cube.sgy out --horizon lines.dat --frequency 30 --overwrite",
    "the same by x and y": "slice cube.sgy out --horizon xy.dat --frequency 30 --overwrite",
    "plot a blend": "plot cube.sgy map.png --horizon lines.dat --rgb --overwrite",
}


def main(millions: tuple[float, ...] = (1, 10)) -> None:
    found: dict[str, list[str]] = {name: [] for name in _COMMANDS}
    with tempfile.TemporaryDirectory() as folder:
        least = dict(_measure(Path(folder), 0.01))
        for count in millions:
            for name, (seconds, memory) in _measure(Path(folder), count):
                each = (memory - least[name][1]) / 1e6 / count
                found[name] += [f"{seconds:.0f}", f"{memory / 1e6:.0f}", f"{each:.0f}"]
    header = [f"{n:g} M: {what}" for n in millions for what in ("s", "MB", "MB a million")]
    rows = ([name, *row] for name, row in found.items())
    table("The main process, beyond its size for 10,000 traces", ["Command", *header], rows)


def _measure(folder: Path, millions: float) -> Iterator[tuple[str, tuple[float, int]]]:
    _write(folder, round(millions * 1e6 / _CROSSLINES))
    for name, words in _COMMANDS.items():
        seconds, main = watch([sys.executable, "-m", "isofreq", *words.split()], folder)
        yield name, (seconds, main)


def _write(folder: Path, inlines: int) -> None:
    header, records = np.zeros((1, 3600), "u1"), np.zeros((_CROSSLINES, 240 + 4 * _SAMPLES), "u1")
    for byte, value in ((3217, 4000), (3221, _SAMPLES), (3225, 5)):
        set_column(header, byte, "i2", value)
    records[:, 240:].view(">f4")[:] = np.random.default_rng(0).normal(size=(_CROSSLINES, _SAMPLES))
    crossline = 1 + np.arange(_CROSSLINES)
    with (
        (folder / "cube.sgy").open("wb") as cube,
        (folder / "lines.dat").open("w") as lines,
        (folder / "xy.dat").open("w") as xy,
    ):
        cube.write(header.data)
        for inline in (np.full(_CROSSLINES, n + 1) for n in range(inlines)):
            x, y = 500_000 + 20 * crossline - 15 * inline, 6_000_000 + 15 * crossline + 20 * inline
            for byte, values in ((181, x), (185, y), (189, inline), (193, crossline)):
                set_column(records, byte, "i4", values)
            cube.write(records.data)
            z = 100 + 20 * np.sin(inline / 50) * np.cos(crossline / 70)
            for file, columns in ((lines, (inline, crossline, z)), (xy, (x, y, z))):
                file.write("%d %d %.2f\n" * _CROSSLINES % tuple(np.ravel(columns, "F").tolist()))
