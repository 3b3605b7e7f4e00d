"""Every method on the real lines."""

from functools import cache
from pathlib import Path

import numpy as np

import isofreq
from gallery.exhibit import Exhibit
from isofreq.base.arrays import Array
from isofreq.catalog import METHODS
from isofreq.io.segy import Segy
from isofreq.plotting import Axis, Image
from isofreq.plotting.frames import z_axis

DATA = Path(__file__).parents[2] / "shared" / "data"
DT = 0.004
_FINE = np.arange(5, 100.1, 0.5)


@cache
def real_lines() -> dict[str, Array]:
    """300 traces of each."""
    return {
        "penobscot": Segy.open(DATA / "penobscot_xl1155.sgy").read(150, 450).samples,
        "f3": np.loadtxt(DATA / "f3_inline362.txt")[300:600, 2:],
        "npra": Segy.open(DATA / "31_81_PR.sgy").read(100, 400).samples,
    }


def penobscot() -> Exhibit:
    credit, x = (
        "Penobscot 3D, Nova Scotia Department of Energy, CC BY-SA",
        Axis("Inline", 1150 + np.arange(300)),
    )
    return _compared("Penobscot, crossline 1155", real_lines()["penobscot"], x, 1.4, credit)


def f3() -> Exhibit:
    credit, x = (
        "F3, Netherlands, dGB Earth Sciences and TNO, CC BY-SA",
        Axis("Crossline", 600 + np.arange(300)),
    )
    return _compared("F3, inline 362", real_lines()["f3"], x, 0.4, credit)


def npra() -> Exhibit:
    credit, x = (
        "NPRA line 31-81, US Geological Survey, public domain",
        Axis("Trace", 101 + np.arange(300)),
    )
    return _compared("NPRA, line 31-81", real_lines()["npra"], x, 1.2, credit)


def _compared(title: str, traces: Array, x: Axis, start: float, credit: str) -> Exhibit:
    """1.2 s of each method at 30 Hz. Entropy is of that stretch of every 30th trace."""
    shown = slice(round(start / DT), round((start + 1.2) / DT))
    y = z_axis(start, DT, shown.stop - shown.start)
    panels, measured = [Image("Seismic", traces[:, shown], x, y, "seismic")], {}
    for name, method in METHODS.items():
        tf = isofreq.decompose(traces, DT, name, frequencies=(15, 30, 45))
        sharpness = isofreq.renyi_entropy(
            isofreq.decompose(traces[::30, shown], DT, name, frequencies=_FINE)
        )
        measured[name] = {"entropy": sharpness.mean(), "steadiness": isofreq.steadiness(tf).mean()}
        panels.append(Image(method.title, tf.amplitude[:, 1, shown], x, y))
    return Exhibit(f"{title}, at 30 Hz", panels, measured, 3, (4.8, 2.3), credit)
