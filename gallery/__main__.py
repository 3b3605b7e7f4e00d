"""Redraw docs/images and print the measurements: python -m gallery [EXHIBIT ...]"""

import sys
from typing import Any

import numpy as np

from gallery import absorption, beds, cube, lines, signals
from gallery.exhibit import IMAGES, shrink
from isofreq.plotting import figure_of, save

MODELS = (
    beds.wedge,
    beds.crowded_beds,
    beds.thin_bed,
    beds.thin_bed_in_noise,
    beds.channel,
    signals.chirps_and_bursts,
    signals.four_atoms,
    signals.curved_chirps,
    absorption.attenuated_trace,
    absorption.absorbing_lens,
    absorption.stacked_lenses,
    absorption.gas_shadow,
)
LINES = (lines.penobscot, lines.f3, lines.npra, cube.polygonal_faults, cube.faulted_crest)


def shown(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} {shown(each)}" for name, each in value.items())
    return ", ".join(f"{each:.3g}" for each in np.ravel(value))


if __name__ == "__main__":
    if not lines.DATA.exists():
        print(f"The real lines are left as they are: {lines.DATA} is absent")
    for make in MODELS + (LINES if lines.DATA.exists() else ()):
        if sys.argv[1:] and make.__name__ not in sys.argv[1:]:
            continue
        exhibit, path = make(), IMAGES / f"{make.__name__.replace('_', '-')}.png"
        layout: dict[str, Any] = {"columns": exhibit.columns, "size": exhibit.size, "dpi": 80}
        save(figure_of(exhibit.panels, exhibit.title, footnote=exhibit.credit, **layout), path)
        shrink(path)
        print(f"\n{exhibit.title}: {path.name}")
        for name, value in exhibit.measured.items():
            print(f"  {name}: {shown(value)}")
    if lines.DATA.exists() and "repeatability" in (sys.argv[1:] or ["repeatability"]):
        print("\nRepeatability with a step-out of 0, 1 and 2")
        for name, value in cube.repeatability().items():
            print(f"  {name}: {shown(value)}")
