"""The manual's examples run, its links lead somewhere, and its reference is current."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from docs import make_reference
from isofreq.synthetics import ricker
from support import DT, ROOT, seismic, write_segy

PAGES = {page.name: page for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}
EXAMPLE = "example.md"


def blocks(page, language):
    return re.findall(
        rf"```{language}\n(.*?)```", PAGES[page].read_text(encoding="utf-8"), re.DOTALL
    )


def pages_with(language):
    return sorted(page for page in PAGES if blocks(page, language) and page != EXAMPLE)


def write_inputs():
    write_segy("in.sgy", seismic(3, 4, 300))
    Path("top.dat").write_text(
        "".join(f"{10 + n // 4} {100 + n % 4} {600 + n}\n" for n in range(12))
    )
    Path("base.dat").write_text(Path("top.dat").read_text().replace(" 6", " 7"))
    np.savetxt("wavelet.txt", ricker(30, DT))


def run_python(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    return names


def run_commands(page, cli):
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert program == "isofreq"
        for written in re.findall(r"Wrote ([^\s,:]+)", cli(*arguments)):
            assert Path(written).stat().st_size > 0


def test_the_reference_is_current():
    assert make_reference.PAGE.read_text(encoding="utf-8") == make_reference.page()


@pytest.mark.parametrize("page", pages_with("python"))
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_inputs()
    names = run_python(page)
    assert names["tf"].amplitude.max() > 0


@pytest.mark.parametrize("page", pages_with("sh"))
def test_the_commands_run(page, cli):
    write_inputs()
    run_commands(page, cli)


def test_the_worked_example_gives_the_same_by_command_and_in_python(cli):
    write_inputs()
    run_commands(EXAMPLE, cli)
    drawn = {path: path.read_bytes() for path in map(Path, ("blend.png", "thickness.png"))}
    for path in drawn:
        path.unlink()
    run_python(EXAMPLE)
    assert drawn == {path: path.read_bytes() for path in drawn}
    assert Path("thickness.dat").read_text() == Path("maps/along-top.dat").read_text()


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", PAGES[page].read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = PAGES[page].parent / (name or page)
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ], link
