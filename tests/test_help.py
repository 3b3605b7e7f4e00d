"""What the command tells a newcomer: its help, its list, and notes on a mistaken unit."""

import re
import shlex
import subprocess
import sys
import warnings
from argparse import SUPPRESS
from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq.catalog import ATTRIBUTES, METHODS
from isofreq.catalog.advice import ADVISED_AGAINST
from isofreq.cli import parser
from support import DT, ROOT, assert_same, seismic, write_segy

COMMANDS = parser()._subparsers._group_actions[0].choices
CUBE = seismic(3, 4, 300)


@pytest.mark.parametrize("name", COMMANDS)
def test_help_fits_one_screen_and_full_help_has_every_flag(name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    command = COMMANDS[name]
    lines = command.format_help().splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    unlisted = {*command._option_string_actions} - {
        *re.split(r"[ ,\n]", command.format_full_help())
    }
    assert unlisted <= {"--wavelet-file", "--ricker", "--help-all"}
    assert all(action.help for action in command._actions)


def test_help_needs_no_library():
    words = [sys.executable, "-X", "importtime", "-m", "isofreq", "plot", "--help-all"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    assert done.stdout.startswith("usage: isofreq plot")
    assert "--gamma" in done.stdout
    assert "numpy" not in done.stderr


@pytest.mark.parametrize("name", [name for name, each in COMMANDS.items() if each.everyday])
def test_the_examples_in_the_help_run(name, cli):
    row, column = np.divmod(np.arange(12), 4)
    write_segy("in.sgy", CUBE, fields={9: 10 + row, 21: 100 + column})
    np.savetxt("top.dat", np.c_[10 + row, 100 + column, 600 + row], "%d")
    np.savetxt("wavelet.txt", isofreq.synthetics.ricker(30, DT))
    first, second = (cli(name, *shlex.split(each)) for each in COMMANDS[name].examples)
    assert all(re.search("Wrote |Inlines: +10 to 12", said) for said in (first, second))


def test_a_wavelet_has_one_spelling_and_the_old_ones_still_work(cli, refusal):
    write_segy("in.sgy", CUBE)
    for flag in ("--source-wavelet", "--ricker"):
        cli("balance", "in.sgy", flag[2:], flag, 30)
        assert_same(isofreq.load_balance(flag[2:]).power, isofreq.wavelet_balance(30, DT).power)
    assert COMMANDS["balance"]._option_string_actions["--ricker"].help == SUPPRESS
    for flag in ("--wavelet-file", "--wavelet"):
        line = refusal("plot", "in.sgy", "a.png", "--attribute", "bed-thickness", flag, "w.txt")
        assert "--source-wavelet" in line


def test_the_list_leads_with_advice_and_ends_with_what_the_manual_advises_against(cli):
    advice, methods, attributes, against, _ = cli("list").split("\n\n")
    listed = [
        re.findall(r"^  (\S+)", part, re.MULTILINE) for part in (methods, attributes, against)
    ]
    assert sorted(name for part in listed for name in part) == sorted({**METHODS, **ATTRIBUTES})
    assert listed[2] == [*ADVISED_AGAINST]
    named = ",".join(re.findall(r"--(?:method|attribute) ([\w,-]*\w)", advice)).split(",")
    assert {*named} <= {*listed[0], *listed[1]}
    manual = (ROOT / "docs" / "which-method.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in manual for name in (*named, *ADVISED_AGAINST))
    assert "--window 128 (0.1 to 10000 ms)" in cli("list", "stft")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--time 0.23", "the time is taken as 0.23 ms. If you meant 0.23 s, give 230"),
        ("--time 400 --offset -0.016", "If you meant -0.016 s, give -16"),
        ("--time 400 --below 0.04", "If you meant 0.04 s, give 40"),
        ("--time 0 --range 0,0.9", "If you meant 0.9 s, give 900"),
        ("--time 8 --offset 1 --average 8 --range 0,12 --window 48", ""),
    ],
)
def test_the_command_notes_seconds(cli, words, said):
    write_segy("in.sgy", CUBE)
    notes = cli("slice", "in.sgy", "out", "--frequency", 30, *words.split())
    assert said in notes
    assert ("If you meant" in notes) == bool(said)
    assert list(Path("out").glob("*.dat"))


def test_python_notes_milliseconds():
    traces = seismic(2, 1500)
    with pytest.warns(isofreq.InputWarning, match=r"If you meant 4 ms, give 0\.004"):
        isofreq.slices(traces, dt=DT, time=1, offset=4)
    for wrong, meant in (({"time": 1, "offset": 16}, "0.016"), ({"time": 230}, "0.23")):
        noted = pytest.warns(isofreq.InputWarning, match=f"give {meant}$")
        with noted, pytest.raises(isofreq.InputError, match="misses the traces"):
            isofreq.slices(traces, dt=DT, **wrong)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        isofreq.slices(traces, dt=DT, time=5, offset=0.3, above=0.5, window=1)
