"""Redraw the manual's pictures of the real cube, and its page: python -m gallery.manual

The page needs Chromium, on the path or named by CHROMIUM.
"""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from gallery.cube import CREDIT, CUBE
from gallery.exhibit import IMAGES, shrink
from gallery.horizon import write_horizon
from isofreq.cli import main

_JOB = "--horizon top.dat --offset 16 --window 80 --stepout 1,1"
_BLEND = f"{_JOB} --frequency 25,42.5,62.5 --rgb --clip 98 --gamma 0.7"
_FLAGS = {
    "blend.png": _BLEND,
    "section.png": f"{_BLEND} --inline 450 --range 400,685 --overlay",
    "thickness.png": "--horizon top.dat --attribute bed-thickness --anchor top "
    "--source-wavelet estimate --stepout 1,1 --limits 5,25",
    "stratal.png": "--horizon top.dat --base base.dat --slices 6 --frequency 40 --window 80",
    "page.html": f"{_JOB} --frequency 5:110:2.5 --clip 98 --gamma 0.7",
}
_HANDLES = (8, 15, 23)
"""The places of the blend's frequencies among the page's."""


def photograph(page: Path, picture: Path) -> None:
    with sync_playwright() as driver:
        browser = os.environ.get("CHROMIUM") or shutil.which("chromium")
        tab = driver.chromium.launch(executable_path=browser).new_page()
        tab.set_viewport_size({"width": 1200, "height": 640})
        tab.goto(page.absolute().as_uri())
        tab.wait_for_selector("body[aria-busy=false]")
        tab.evaluate("rows => { chosen.blend = rows; return update(); }", list(_HANDLES))
        tab.mouse.move(300, 220)
        tab.screenshot(path=picture)


def redraw() -> None:
    """In the current folder, so that the page shows short names."""
    shutil.copyfile(CUBE, "cube.sgy")
    write_horizon("top.dat")
    write_horizon("base.dat", shift=50)
    for name, flags in _FLAGS.items():
        if main(["plot", "cube.sgy", name, *flags.split(), "--xy-unit", "m", "--credit", CREDIT]):
            raise SystemExit(1)
        picture = IMAGES / Path(name).with_suffix(".png")
        if name.endswith(".html"):
            photograph(Path(name), picture)
        else:
            shutil.copyfile(name, picture)
        shrink(picture, palette=name == "stratal.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        redraw()
        os.chdir(IMAGES)
