"""Wavelet files as other packages write them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq.catalog import METRES, TIME
from isofreq.io.wavelets import read_wavelet
from support import DT, damaged, damages, seismic, shared, write_segy


def ricker(ms):
    square = (np.pi * 30 * ms / 1000) ** 2
    return (1 - 2 * square) * np.exp(-square)


def text(row, head=""):
    times = np.arange(-60, 81, 2)  # Time zero is not the middle.
    rows = [row.format(t=t, s=t / 1000, n=n, a=ricker(t)) for n, t in enumerate(times)]
    return head + "\n".join(rows) + "\n"


JASON = '"* - 1 line with sample interval"\n"*"\n"wavelet", "none", "time", "{}"\n'
FORMS = {
    "landmark": text("{a:.7f}", "Landmark ASCII Wavelet\n71\n31\n2.00\n"),
    "landmark, decimal commas": text("{a:.7f}", "Landmark ASCII Wavelet\n71\n31\n2\n").replace(
        ".", ","
    ),
    "landmark on one line": text("{a:.7f}", "Landmark ASCII Wavelet, A-1\n71 31 2.0\n"),
    "landmark, explained": text("{a:.7f}", "Landmark ASCII Wavelet\n71 samples\n31 ! zero\n2 ms\n"),
    "landmark from 0": text("{a:.7f}", "Landmark ASCII Wavelet\n71\n30\n2\n"),
    "jason in msec": text("{a:.7f}", JASON.format("msec") + "-60\n2\n71\n"),
    "syntool with counts": text(
        "{n} {a:.7f}", "Total Samples: 71\nSample Interval: 2\nTime Zero Sample: 30\n--------\n"
    ),
    "hampson-russell with a history": text(
        "{a:.7f}",
        "#STRATA_WHIST\nSample rate 4 ms\nLength: 200\n100\n#STRATA_WPARAMS\n~SR 2\n~TZ 31\n",
    ),
    "petrel with a description": text(
        "{n} {a:.7f}", "WAVELET-TFS: -60 ms\nSAMPLE-RATE: 2 ms\nWAVELET-DESC\nLength: 140\nEOH\n"
    ),
    "petrel in seconds": text("{s:.3f} {a:.7f}", "WAVELET-TFS -0.06\nSAMPLE-RATE 0.002\nEOH\n"),
    "a start in a comment": text("{a:.7f}", "# dt = 2 ms\n# Start time (ms) = -60\n"),
    "two entries on a line": text("{a:.7f}", "# dt = 2 ms, start time = -60\n"),
    "the start first on a line": text("{a:.7f}", "# start time = -60 ms  dt = 2 ms\n"),
    "comments below": text("{a:.7f}", "") + "# dt = 2 ms\n# start time = -60\n",
    "a zero sample in a comment": text("{a:.7f}", "# dt = 2 ms\n# zero sample: 31\n"),
    "jason": text("{a:.7f}", JASON.format("ms") + "-60\n2.00\n71\n"),
    "jason in seconds": text("{a:.7f}", JASON.format("s") + "-0.06\n0.002\n71\n"),
    "syntool": text("{t} {a:.7f}", "Total Samples: 71\nSample Interval: 2\n--------\n"),
    "hampson-russell": text("{a:.7f}", "# Strata wavelet\n~SR 2.000000\n~TZ 31\n~NS 71\n~PR 0\n"),
    "petrel": text(
        "{n} {a:.7f}", "WAVELET-NAME w\nWAVELET-TFS -60\nSAMPLE-RATE 2\nWAVELET-DESC\nEOH\n"
    )
    + "EOD\n",
    "opendtect": text(
        "{a:.7f}",
        "dTect V7.0\nWavelet\ndate\n!\nLength: 71\nIndex First Sample: -30\nSample Rate: 2\n!\n",
    ),
    "ms": text("{t} {a:.7f}"),
    "seconds": text("{s},{a:.7f}"),
    "amplitude first": text("{a:.7f}\t{t}"),
    "named": text("{a:.7f};{s}", "Amplitude;Time (s)\n").replace(".", ","),
}


def read(tmp_path, content, *more):
    path = tmp_path / "w.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_wavelet(path, DT, *more)


def assert_is_the_ricker(wavelet):
    times = 4 * (np.arange(len(wavelet.amplitudes)) - len(wavelet.amplitudes) // 2)
    np.testing.assert_allclose(wavelet.amplitudes, ricker(times), atol=2e-3)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_wavelet(tmp_path, form):
    assert_is_the_ricker(wavelet := read(tmp_path, FORMS[form]))
    assert wavelet.interval == pytest.approx(0.002)


@pytest.mark.parametrize("name", ["tilde", "keywords", "amplitude-first", "landmark", "jason"])
def test_the_shared_cases(name):
    assert_is_the_ricker(read_wavelet(shared(f"cases/wavelet-{name}.txt"), DT))


@pytest.mark.parametrize(
    "head",
    ["# dt = 2 ms", "# dt = 2000 us", "# Sample interval (s): 0.002", "% sampled at 500 Hz"],
)
def test_a_comment_may_state_the_interval(tmp_path, head):
    assert read(tmp_path, text("{a:.7f}", head + "\n")).interval == pytest.approx(0.002)


@pytest.mark.parametrize(
    "content",
    [text("{a:.7f}", "PAS_ECH 2\n"), text("{a:.7f};{t} ms"), text("{a:.7f},", "amplitude,time\n")],
)
def test_what_is_not_understood_ends_in_no_guess(tmp_path, content):
    with pytest.raises(isofreq.InputError, match="--wavelet-dt"):
        read(tmp_path, content)
    assert read(tmp_path, content, 0.002).interval == 0.002


def test_a_landmark_wavelet_whose_zero_counts_from_0_is_centred(tmp_path):
    samples = "\n".join(f"{each:.7f}" for each in ricker(np.arange(-60, 61, 2)))
    assert_is_the_ricker(read(tmp_path, "Landmark ASCII Wavelet\n61\n30\n2\n" + samples))


def test_a_turned_wavelet_whose_zero_counts_from_0_is_centred_too(tmp_path):
    samples = "\n".join(f"{t * ricker(t):.7f}" for t in np.arange(-60, 61, 4))
    found = read(tmp_path, "Landmark ASCII Wavelet\n31\n15\n4\n" + samples).amplitudes
    np.testing.assert_allclose(found, -found[::-1], atol=1e-6)


@pytest.mark.parametrize("start", ["", "# start time = 0\n", "# Start: 1200 ms\n"])
def test_a_time_zero_that_is_guessed_is_said_to_be(tmp_path, start):
    wavelet = read(tmp_path, text("{a:.7f}", "# dt = 2 ms\n" + start))
    assert wavelet.zero == "time zero is not stated, and is taken to be sample 36 of 71"


@pytest.mark.parametrize(
    ("content", "wrong", "right"),
    [
        (FORMS["jason"].replace('"time", "ms"', '"depth", "m"'), TIME, METRES),
        (text("{t}\t{a:.7f}", "# depth (m)\tamplitude\n"), TIME, METRES),
        (text("{a:.7f}", "# dt = 2 m\n"), TIME, METRES),
        (FORMS["jason"], METRES, TIME),
    ],
)
def test_a_wavelet_of_the_other_domain_is_refused(tmp_path, content, wrong, right):
    with pytest.raises(isofreq.InputError, match="and the data are not"):
        read(tmp_path, content, None, wrong)
    assert read(tmp_path, content, None, right).interval == 0.002
    assert read(tmp_path, content, 0.002, wrong).interval == 0.002


def test_a_depth_wavelet_is_refused_on_a_file_in_time_and_not_on_a_bare_array(tmp_path):
    path, traces = tmp_path / "w.txt", seismic(2, 300)
    path.write_text(text("{t}\t{a:.7f}", "# depth (m)\tamplitude\n"))
    write_segy(tmp_path / "in.sgy", traces)
    asked = {"attributes": "bed-thickness", "source_wavelet": path}
    with pytest.raises(isofreq.InputError, match="is in depth, and the data are not"):
        isofreq.compute(tmp_path / "in.sgy", **asked)
    with pytest.raises(isofreq.InputError, match="is in depth, and the data are not"):
        isofreq.wavelet_balance(path, isofreq.open_segy(tmp_path / "in.sgy"))
    assert np.isfinite(isofreq.compute(traces, DT, **asked)["bed-thickness"]).any()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (FORMS["landmark"].replace("\n31\n", "\n310\n"), "time zero at sample 310 of 71"),
        (FORMS["jason"].replace("\n-60\n", "\n1000\n"), "outside the wavelet"),
        (FORMS["landmark"].rpartition("\n-")[0], "has 70 samples, and says 71"),
        (FORMS["jason"].replace("2.00", "0"), "should have its start, interval and count"),
        (text("{t} {a:.7f}").replace("-60", "(60)"), "line 1 has .60., .* as -60"),
        ("0.01-\n0.4-\n1\n0.4-\n0.01-\n", "line 1 has 0.01-, .* as -0.01"),
    ],
)
def test_what_is_damaged_is_refused_with_its_cause(tmp_path, content, said):
    with pytest.raises(isofreq.InputError, match=said):
        read(tmp_path, content, 0.002)


def some_wavelet(seed):
    """Of any phase, scale and precision, and tapered or cut off in noise."""
    rng = np.random.default_rng(seed)
    times = rng.choice([1, 2, 4]) * np.arange(-(half := rng.integers(15, 60)), half + 1)
    turned = np.fft.rfft(ricker(times * rng.uniform(0.8, 1.6))) * np.exp(6.3j * rng.random())
    wavelet = np.fft.irfft(turned, len(times)) + rng.choice([0, 0.02]) * rng.normal(size=len(times))
    scale, form = rng.choice([1, 30_000]), rng.choice([".4f", ".6f", ".7e"])
    return "".join(f"{scale * each:{form}}\n" for each in wavelet), len(times)


@pytest.mark.parametrize("head", ["{n}", "2", "{n} 31 2.00", "-60 2 {n}", "2.0 -60", "1 {n} 4 0"])
def test_bare_numbers_of_another_layout_are_never_samples(tmp_path, head):
    for seed in range(20):
        samples, count = some_wavelet(seed)
        with pytest.raises(isofreq.InputError, match=r"at line 1 .* do not look like samples"):
            read(tmp_path, head.format(n=count).replace(" ", "\n") + "\n" + samples, 0.002)


@pytest.mark.parametrize("head", ["2", "0.002", "0\n2"])
def test_a_bare_interval_is_no_sample_of_a_wavelet_in_whole_numbers(tmp_path, head):
    samples = "".join(f"\n{30_000 * each:.0f}" for each in ricker(np.arange(-80, 81, 2)))
    with pytest.raises(isofreq.InputError, match=r"at line 1 .* do not look like samples"):
        read(tmp_path, head + samples)


def test_samples_are_not_taken_for_a_header(tmp_path):
    abrupt = np.exp(-np.arange(40) / 5) * np.cos(np.arange(40))
    columns = [
        abrupt,
        np.rint(1000 * ricker(np.arange(-60, 61, 4))),
        np.arange(21) == 10,
        [1, -2, 1],
    ]
    contents = ["".join(f"{each:.6g}\n" for each in column) for column in columns]
    for content in [*contents, *(some_wavelet(seed)[0] for seed in range(100))]:
        assert read(tmp_path, content).interval == DT


def test_the_interval_used_is_printed(cli, tmp_path):
    write_segy("in.sgy", seismic(4, 300))
    (tmp_path / "w.txt").write_text(FORMS["hampson-russell"])
    assert "w.txt is read at 2 ms" in cli("balance", "in.sgy", "b", "--wavelet-file", "w.txt")


@given(form=st.sampled_from(sorted(FORMS)), changes=damages)
def test_a_damaged_file_gives_a_wavelet_or_an_input_error(tmp_path, form, changes):
    try:
        wavelet = read(tmp_path, damaged(FORMS[form], changes))
    except isofreq.InputError:
        return
    assert np.isfinite(wavelet.amplitudes).all()
    assert wavelet.interval > 0
