"""The manual's steps for adding a method and an attribute, followed to the letter."""

import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np

from pin import losses
from support import DT, ROOT, assert_same, read_segy, seismic, write_segy

STEP = re.compile(r"`([\w/.]+\.py)`(?:, at the end of `(\w+)`)?:\n\n```py\n(.*?)```", re.DOTALL)


def test_the_examples_give_their_formulas(tmp_path):
    images = shutil.ignore_patterns("*.png")
    for folder in ("shared", "plugins", "tests", "docs"):
        # Wine lacks the call that the default, copy2, makes.
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=images, copy_function=shutil.copy)
    steps = STEP.findall((ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"))
    assert len(steps) == 6
    for name, listing, code in steps:
        if listing:
            text = (tmp_path / name).read_text(encoding="utf-8")
            end = text.index("\n)\n", text.index(f"\n{listing} = (")) + 1
            code = f"{text[:end]}{code},{text[end:]}"
        (tmp_path / name).write_text(code, encoding="utf-8")

    def run(*words):
        settings = os.environ | {"PYTHONPATH": str(tmp_path / "shared")}
        subprocess.run([sys.executable, *words], cwd=tmp_path, env=settings, check=True)

    run("tests/pin.py")
    run("docs/make_reference.py")
    pinned = json.loads((tmp_path / "tests/released/dialogs.json").read_text(encoding="utf-8"))
    assert pinned["attributes/energy.py"]["outputs"] == ["Energy"]
    assert "### `sine`" in (tmp_path / "docs/reference.md").read_text(encoding="utf-8")

    trace = 3e5 * seismic(200)
    write_segy(tmp_path / "in.sgy", trace[None])
    job = "--method sine --attribute energy --band 10,70 --frequency-count 31"
    run("-m", "isofreq", "compute", "in.sgy", "out", *job.split())
    lags, frequencies = DT * np.arange(-16, 17), np.linspace(10, 70, 31)
    window = np.cos(np.pi * lags / 0.128)
    waves = 2 * window / window.sum() * np.exp(-2j * np.pi * np.outer(frequencies, lags))
    expected = sum(np.abs(np.convolve(trace, each, "same")) ** 2 for each in waves) * 2
    assert_same(read_segy(tmp_path / "out/energy.sgy")[0], expected, 1e-3)


def test_pinning_allows_only_what_is_added():
    old = {"a.py": {"outputs": ["A", "B"], "fields": {"F": {"Value": 1}}}}
    assert not losses(old, {"a.py": {"outputs": ["A", "B", "C"], "fields": {"F": {"Value": 1}}}})
    changed = {"a.py": {"outputs": ["B", "A"], "fields": {"G": {"Value": 1}}}}
    assert losses(old, changed) == ["dialogs: a.py: outputs", "dialogs: a.py: fields: F"]
