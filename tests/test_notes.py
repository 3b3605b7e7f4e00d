"""What the command says of a result that may mislead."""

import logging
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq import synthetics
from isofreq.api import notes
from support import DT, seismic, write_segy

BEDS = synthetics.earth_like((4, 5), thickness=np.linspace(0.002, 0.024, 5), clutter=0.15).traces
ON_TOP = "slice", "in.sgy", "out", "--horizon", "top.dat", "--attribute", "bed-thickness"


@pytest.fixture
def survey(cli):
    write_segy("in.sgy", BEDS)
    Path("top.dat").write_text("".join(f"{10 + n // 5} {100 + n % 5} 492\n" for n in range(20)))


def heard(traces, **settings):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        isofreq.compute(traces, DT, **settings)
    return " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize("flags", ["", "--anchor top", "--anchor middle", "--offset 8"])
def test_a_horizon_with_neither_anchor_nor_offset_gets_a_word(cli, survey, flags):
    assert ("give --anchor top or --anchor base" in cli(*ON_TOP, *flags.split())) == (not flags)


@pytest.mark.parametrize("least", [0, 0.7])
def test_the_trusted_share_is_that_of_the_confidence(cli, survey, least):
    sure = isofreq.compute(BEDS, DT, attributes="bed-confidence", anchor="top")["bed-confidence"]
    share = np.mean(sure[..., 123] >= 0.5)
    assert 0 < share < 1
    said = cli(*ON_TOP, "--anchor", "top", "--least-confidence", least)
    assert f"{share:.0%} of the thicknesses can be trusted" in said


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (
            "bed-thickness --least-confidence 0.99",
            "bed-confidence is under --least-confidence 0.99",
        ),
        ("absorption --separation 1100", "half of --separation (1100 ms) of a trace's end"),
        ("slope --band 10,45", "within 15 dB of the peak (try a wider --band)"),
        ("trough-frequency --band 10,30", "no notch"),
    ],
)
@pytest.mark.parametrize(
    "command",
    ["compute in.sgy out", "slice in.sgy out --time 300", "plot in.sgy a.png --inline 11"],
)
def test_a_result_that_is_mostly_undefined_says_so_and_why(cli, survey, command, flags, cause):
    said = cli(*command.split(), "--attribute", *flags.split())
    (line,) = re.findall(rf"(?:all|\d\d%) of {flags.split()[0]} is undefined.*", said)
    assert cause in line


def test_so_it_does_of_lone_traces_and_of_mutes_and_of_nothing_else(cli):
    traces = seismic(1, 5, 300)
    traces[:, 1::2] = traces[..., :200] = 0
    write_segy("in.sgy", traces)
    said = cli("compute", "in.sgy", "a", "--attribute", "coherence", "--stepout", 1)
    assert "all of coherence is undefined. That happens on a trace with no live neighbour" in said
    said = cli("compute", "in.sgy", "b", "--attribute", "c80,peak-amplitude")
    assert re.findall(r"6\d% of (\S+) is undefined. That happens in mutes", said) == ["c80"]
    assert "peak-amplitude is undefined" not in said


def test_a_small_trusted_share_is_not_rounded_to_none(caplog):
    caplog.set_level(logging.INFO, "isofreq")
    notes.tell_trusted_share(np.r_[0.9, np.zeros(400), np.nan])
    assert "under 1% of the thicknesses" in caplog.text


@pytest.mark.parametrize(
    "settings",
    [
        {"attributes": "bed-thickness"},
        {"attributes": "bed-thickness", "least_confidence": 0.3},
        {"attributes": ["c80", "bed-thickness", "bed-confidence"]},
    ],
)
def test_a_volume_is_told_its_trusted_share(survey, caplog, settings):
    caplog.set_level(logging.INFO, "isofreq")
    volume = isofreq.open_segy("in.sgy", inlines=(10, 12))
    isofreq.save_volumes(volume, "out", **settings)
    sure = isofreq.compute(BEDS[:3], DT, attributes="bed-confidence")["bed-confidence"]
    assert f"15 traces, {np.mean(sure >= 0.5):.0%} of the thicknesses can be trusted" in caplog.text
    assert ("compute bed-confidence too" in caplog.text) == (
        settings == {"attributes": "bed-thickness"}
    )


def test_an_offset_gets_a_word_where_it_moves_a_number():
    traces = seismic(6, 400) / seismic(6, 400).std()
    traces[:, :100] = 0
    raised = traces - 0.6 * (traces != 0)
    said = heard(raised, attributes=["absorption", "amplitude"], frequencies=15)
    assert re.search(r"constant offset of 0.6, .* can shift amplitude: subtract it", said)
    assert "offset" not in heard(raised, attributes="absorption")
    assert not heard(traces + 0.05, attributes="c80")
    with pytest.warns(isofreq.InputWarning, match="constant offset"):
        isofreq.estimate_balance(raised, DT)


@pytest.mark.parametrize("high_cut", [None, 70, 90, 105])
def test_so_does_a_high_cut(high_cut):
    traces = synthetics.earth_like(9, noise=0.1, high_cut=high_cut).traces
    assert ("as after a high cut" in heard(traces, attributes="slope")) == bool(high_cut)
    assert ("absorption can read too low" in heard(traces, attributes="absorption")) == bool(
        high_cut
    )
    assert "high cut" not in heard(traces, attributes="absorption", band=(8, 40))
    assert not heard(traces, attributes="c80")


def test_the_real_lines_have_no_offset(real_lines):
    for line in real_lines.values():
        assert not heard(line[::40], attributes="amplitude", frequencies=30)
