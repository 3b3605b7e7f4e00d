"""Spellings, stratal slices, principal components, blends, and the same from Python."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq.catalog.frequencies import parse_frequencies
from isofreq.cli import parser
from isofreq.plotting.blends import Style, blended
from support import DT, assert_same, seismic, write_segy

CUBE = seismic(3, 4, 300)
C80 = isofreq.compute(CUBE, DT, attributes="c80")["c80"].reshape(12, -1)


def horizon(name, z):
    Path(name).write_text(
        "\n".join(f"{10 + n // 4} {100 + n % 4} {each}" for n, each in enumerate(z))
    )


@given(low=st.integers(1, 400), steps=st.integers(0, 60), step=st.integers(1, 50))
def test_a_range_holds_both_its_ends(low, steps, step):
    found = parse_frequencies(f"{low / 10}:{(low + steps * step) / 10}Hz:{step / 10}")
    assert found == [(low + n * step) / 10 for n in range(steps + 1)]
    assert parse_frequencies("10:22:5, 40 hz") == [10, 15, 20, 22, 40]


def test_the_spellings_that_people_type(cli):
    write_segy("in.sgy", CUBE)
    words = "--Method SSQ_STFT --attribute Amplitude,peak_frequency --frequency 20Hz:30Hz:5"
    cli("Compute", "in.sgy", "out", *words.split(), "--window", "96ms", "--frequency_count=70")
    names = ["amplitude-20hz", "amplitude-25hz", "amplitude-30hz", "peak-frequency"]
    assert sorted(path.stem for path in Path("out").iterdir()) == names
    assert isofreq.decompose(CUBE, DT, "CWT", frequencies="10:20:5").frequencies.tolist() == [
        10,
        15,
        20,
    ]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("compute in.sgy out --attribute sweetnes", "did you mean sweetness?"),
        ("compute in.sgy out --method matching-persuit", "did you mean matching-pursuit?"),
        ("compute in.sgy out --frequncy 30", "did you mean --frequency"),
        ("compte in.sgy out", "did you mean compute?"),
        ("compute in.sgy out --frequency 60:10:5", "is no range"),
        ("compute in.sgy out --attribute balanced", "needs a balance"),
        ("slice in.sgy out --time 400 --slices 3", "--base and --slices go together"),
        ("slice in.sgy out --time 400 --statistic rms", "is of a window"),
        (
            "slice in.sgy out --time 400 --above 8 --statistic max --attribute phase",
            "phase has no max",
        ),
        ("plot in.sgy a.png --time 400 --gamma 2", "shapes a blend"),
        ("plot in.sgy a.html", "a page shows slices"),
    ],
)
def test_a_near_miss_is_told_what_to_type(refusal, words, said):
    write_segy("in.sgy", CUBE)
    assert said in refusal(*words.split())


def test_the_full_help_starts_with_the_commands_own_flags():
    text = parser()._subparsers._group_actions[0].choices["slice"].format_full_help()
    assert text.index("--horizon") < text.index("--method") < text.index("--endian")


def test_proportional_slices_run_from_the_top_to_the_base(cli, refusal):
    write_segy("in.sgy", CUBE)
    top, base = 200.0 + 4 * np.arange(12), 400.0 + 20 * np.arange(12)
    base[3], base[5] = 100, np.nan
    horizon("top.dat", top)
    horizon("base.dat", base)
    job = "--slices", 5, "--attribute", "c80"
    cli("slice", "in.sgy", "out", "--horizon", "top.dat", "--base", "base.dat", *job)
    kept = np.delete(np.arange(12), [3, 5])
    maps = isofreq.slices("in.sgy", horizon="top.dat", base="base.dat", count=5, attributes="c80")
    for n in range(5):
        z = (top + (base - top) * n / 4)[kept]
        expected = [
            np.interp(at / 4, np.arange(300), C80[k]) for at, k in zip(z, kept, strict=True)
        ]
        rows = np.loadtxt(f"out/slice-{n + 1}-of-5-from-top-to-base.dat")
        assert_same(rows[:, 4:].T, np.array([z, expected]), 1e-7)
        assert_same(maps.c80.values[n].ravel()[kept], expected)
    assert maps.c80.isnull().sum() == 2 * 5
    horizon("base.dat", top + 100)
    assert "swap them" in refusal(
        "slice", "in.sgy", "x", "--horizon", "base.dat", "--base", "top.dat", *job
    )


@pytest.mark.parametrize("statistic", ["mean", "rms", "max"])
def test_a_window_of_unequal_lengths(cli, statistic):
    write_segy("in.sgy", CUBE)
    window = "--above", 8, "--below", 20, "--statistic", statistic
    cli("slice", "in.sgy", "out", "--time", 400, *window, "--attribute", "c80")
    inside = C80[:, 98:106].astype(float)
    expected = {"mean": inside.mean(1), "rms": np.sqrt((inside**2).mean(1)), "max": inside.max(1)}
    assert_same(np.loadtxt(next(Path("out").glob("*.dat")))[:, 5], expected[statistic])


@given(seed=st.integers(0, 999))
def test_components_are_the_singular_vectors_with_fixed_signs(seed):
    spectra = (
        isofreq.decompose(seismic(60, 40, seed=seed), DT, frequencies="10:60:5")
        .amplitude[..., 20]
        .T
    )
    scores, loadings, shares = isofreq.principal_components(np.c_[spectra, np.full(11, np.nan)])
    centred = spectra - spectra.mean(axis=1, keepdims=True)
    vectors, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    np.testing.assert_allclose(np.abs(loadings @ vectors[:, :3]), np.eye(3), atol=1e-3)
    np.testing.assert_allclose(shares, sizes[:3] ** 2 / np.sum(sizes**2), rtol=1e-4)
    assert_same(scores, np.c_[loadings @ centred, np.full(3, np.nan)])
    assert loadings[0].sum() > 0
    assert loadings[1] @ np.linspace(-1, 1, 11) > 0


def test_components_reach_the_table_with_their_shares_and_loadings(cli):
    write_segy("in.sgy", CUBE)
    cli("slice", "in.sgy", "out", "--time", 400, "--components", "--frequency", "10:60:10")
    found = isofreq.principal_components(
        isofreq.slices("in.sgy", time=0.4, frequencies="10:60:10").amplitude
    )
    assert_same(np.loadtxt("out/at-400ms.dat")[:, -3:].T, found.scores.values.reshape(3, -1))
    assert_same(np.loadtxt("out/at-400ms-loadings.txt")[:, 1:].T, found.loadings.values)
    assert f"pc1 ({100 * found.shares[0]:.1f} %)" in Path("out/at-400ms.dat").read_text()
    cli("plot", "in.sgy", "a.png", "--time", 400, "--components", "--colors", "CMY")


def test_the_controls_of_a_blend():
    values = np.array([1, 2, 4])[:, None] * np.linspace(0.01, 1, 100)
    levels = values / values[:, -1:]
    assert_same(blended(values, Style(clip=100)), levels)
    assert_same(blended(values, Style(100, 2, "all", "cmy")), 1 - np.sqrt(values / 4))
    assert_same(blended(values, Style(clip=80)), np.minimum(levels / 0.802, 1))


def test_a_file_read_in_python_has_its_coordinates_and_gives_the_commands_maps(tmp_path):
    cube = isofreq.read_segy(write_segy(tmp_path / "in.sgy", CUBE, fields={109: 100}))
    assert cube.dims == ("inline", "crossline", "time")
    assert_same(cube.sel(inline=11, crossline=102), CUBE[1, 2])
    assert (cube.time[0], cube.x[0, 1], cube.y[1, 0]) == (0.1, 500_012.5, 6_000_025)
    for source in (cube, tmp_path / "in.sgy"):
        for where in ({"time": 0.5}, {"horizon": np.full((3, 4), 0.5)}):
            assert_same(
                isofreq.slices(source, attributes="c80", **where).c80.values.ravel(), C80[:, 100]
            )
    figure = isofreq.plot_blend(isofreq.slices(cube, time=0.5).amplitude, tmp_path / "a.png")
    assert figure.axes[0].get_aspect() == pytest.approx(25 / 12.5)
    section = isofreq.plot_map(isofreq.compute(cube.sel(inline=10), attributes="c80")["c80"])
    assert_same(section.axes[0].images[0].get_array(), C80[:4].T)


@pytest.mark.parametrize(
    ("name", "times", "attrs"),
    [
        ("time", 0.2 + DT * np.arange(300), {}),
        ("twt", 200 + 4 * np.arange(300), {}),
        ("z", 200 + 4.0 * np.arange(300), {"units": "milliseconds"}),
        ("t", np.arange(200, 1400, 4).astype("m8[ms]"), {}),
    ],
)
def test_a_data_array_in_gives_one_out(name, times, attrs):
    line = xr.DataArray(CUBE[0].T, {name: (name, times, attrs), "cdp": [5, 6, 7, 8]}, (name, "cdp"))
    settings = {"method": "matching-pursuit", "frequencies": [20, 40]}
    expected = isofreq.decompose(CUBE[0], DT, t0=0.2, **settings).amplitude
    for found in (
        isofreq.decompose(line, **settings).amplitude,
        isofreq.compute(line.chunk(cdp=2), attributes="amplitude", **settings)["amplitude"],
    ):
        assert found.dims == ("frequency", name, "cdp")
        assert_same(found.sel(frequency=40, cdp=7), expected[2, 1])
    with pytest.raises(isofreq.InputError, match=r"says 0\.004"):
        isofreq.decompose(line, 0.002)
    with pytest.raises(isofreq.InputError, match="must ascend evenly"):
        isofreq.decompose(line.isel({name: [0, 1, 3]}))
