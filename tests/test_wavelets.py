"""Wavelet files as other packages write them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq.files.wavelets import read_wavelet
from support import DT, damaged, damages, seismic, shared, write_segy


def ricker(ms):
    square = (np.pi * 30 * ms / 1000) ** 2
    return (1 - 2 * square) * np.exp(-square)


def text(row, head=""):
    times = np.arange(-60, 81, 2)  # Time zero is not the middle.
    rows = [row.format(t=t, s=t / 1000, n=n, a=ricker(t)) for n, t in enumerate(times)]
    return head + "\n".join(rows) + "\n"


FORMS = {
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


@pytest.mark.parametrize("name", ["tilde", "keywords", "amplitude-first"])
def test_the_shared_cases(name):
    assert_is_the_ricker(read_wavelet(shared(f"cases/wavelet-{name}.txt"), DT))


@pytest.mark.parametrize(
    "head", ["# dt = 2 ms", "# Sample interval (s): 0.002", "% sampled at 500 Hz"]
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
