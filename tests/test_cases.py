"""The shared files that stand for other packages' habits. Each holds the same cube or horizon."""

import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import isofreq
from support import read_segy, shared


@pytest.fixture
def table(cli):
    def run(cube="cube.sgy", horizon="horizon.dat", *flags):
        cube, horizon = shared(f"cases/{cube}"), shared(f"cases/{horizon}")
        told = cli(
            "slice", cube, "out", "--horizon", horizon, "--frequency", 30, "--overwrite", *flags
        )
        return np.loadtxt(re.search(r"Wrote (.*\.dat)", told)[1])

    return run


def test_the_plain_files_give_what_they_were_made_of(table):
    x, y, inline, crossline, z, amplitude = table().T
    np.testing.assert_array_equal(
        [x, y], [500_000 + 25 * (crossline - 201), 6e6 + 25 * (inline - 101)]
    )
    np.testing.assert_array_equal(z, 300 + 4 * (inline - 101) + 12 * (crossline - 201))
    np.testing.assert_allclose(amplitude, amplitude[0], rtol=1e-5)


@pytest.mark.parametrize(
    "case",
    [
        "cube.sgy horizon.zmap",
        "cube.sgy horizon-remark.zmap",
        "cube.sgy horizon-points.txt",
        "cube.sgy horizon-in-depth.dat --z-unit ms",
        "cube.sgy horizon-in-depth.dat --depth m",
        "receivers.sgy horizon.dat",
        "cube.sgy horizon-iesx.dat",
        "cube.sgy horizon-two-attributes.dat --columns inline,crossline,z",
        "lines-at-181.sgy horizon.dat --inline-byte 181 --crossline-byte 185",
        "lines-at-181.sgy horizon.zmap --inline-byte 181 --crossline-byte 185 --x-byte 73 --y-byte 77",  # noqa: E501
        "lines-at-9.sgy horizon.dat --inline-byte 9 --crossline-byte 21",
        "weighted.sgy horizon.dat",
        "junk-counts.sgy horizon.dat",
        "extra-header.sgy horizon.dat",
        "cube.su horizon.dat",
    ],
)
def test_the_same_table(table, case):
    np.testing.assert_allclose(table(*case.split()), table(), rtol=1e-6)


def test_what_is_ambiguous_names_its_flag(table, refusal):
    command = "slice", shared("cases/cube.sgy"), "out", "--horizon"
    assert "--columns" in refusal(*command, shared("cases/horizon-two-attributes.dat"))
    assert "Top (24 picks), Base (24 picks)" in refusal(
        *command, shared("cases/horizon-two-names.dat")
    )
    assert "line 2" in refusal(*command, shared("cases/horizon-damaged.csv"))
    in_depth = *command, shared("cases/horizon-in-depth.dat")
    assert "is in m of depth" in refusal(*in_depth)
    assert "is in m (" in refusal(*in_depth, "--depth", "ft")
    top = table("cube.sgy", "horizon-two-names.dat", "--horizon-name", "Top")
    np.testing.assert_array_equal(top, table()[:24])


def test_dead_traces_are_undefined_and_plot_chooses_a_live_inline(table, cli, monkeypatch):
    path = shared("cases/dead-inline.sgy")
    dead, found = ~read_segy(path).any(axis=1), table("dead-inline.sgy")
    assert dead.any()
    np.testing.assert_array_equal(found[:, -1], np.where(dead, 1e30, table()[:, -1]))
    maps = isofreq.slices(isofreq.open_segy(path), time=0.35, frequencies=30)
    np.testing.assert_array_equal(np.isnan(maps["amplitude"]).values.ravel(), dead)
    titles = []
    monkeypatch.setattr(
        Figure,
        "savefig",
        lambda self, to, **_: titles.append(self.get_suptitle()) or Path(to).touch(),
    )
    cli("plot", path, "p.png")
    assert float(re.search(r"inline (\d+)", titles[0])[1]) in found[~dead, 2]


def test_energy_outside_the_band_is_pointed_out(cli):
    told = cli("compute", shared("cases/site-survey.sgy"), "out", "--attribute", "peak-frequency")
    assert "--band" in told


def test_a_long_interval_comes_in_and_goes_out(cli):
    cli("compute", shared("cases/interval-40ms.sgy"), "out", "--frequency", 5, "--window", 800)
    raw = Path("out/amplitude-5hz.sgy").read_bytes()
    assert raw[3216:3218] == raw[3716:3718] == (40_000).to_bytes(2, "big")
