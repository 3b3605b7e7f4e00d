"""A damaged balance file is refused as it is read."""

import json

import pytest

import isofreq
from support import ROOT

SOUND = json.loads((ROOT / "tests/released/version-1.balance").read_bytes())


@pytest.mark.parametrize(
    "change",
    [
        {"parameters": {"taper": "gauss:an"}},
        {"parameters": {"window": "x"}},
        {"dt": 10**400},
        {"power": [[0.1, -0.2], [1.0, 1.0], [0.25, 0.04], [0.01, 0.001]]},
        {"power": [[0.1, 0.2], [1.0, 100.0], [0.25, 0.04], [0.01, 0.001]]},
        {"times": [-1e308, 1e308]},
        {"frequencies": [5, 20, 60, float("inf")]},
    ],
)
def test_a_value_that_cannot_be_is_damage(tmp_path, change):
    (tmp_path / "b").write_text(json.dumps(SOUND | change))
    with pytest.raises(isofreq.InputError, match="is damaged"):
        isofreq.load_balance(tmp_path / "b")


def test_endless_brackets_are_no_balance(tmp_path):
    (tmp_path / "b").write_text("[" * 100_000)
    with pytest.raises(isofreq.InputError, match="is not a balance file"):
        isofreq.load_balance(tmp_path / "b")
