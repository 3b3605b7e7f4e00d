"""The seismic itself, balanced."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

import isofreq
from isofreq import synthetics
from support import DT, assert_same, read_segy, seismic, write_segy


def balanced(traces, balance, dt=DT, **others):
    return isofreq.compute(traces, dt, attributes="balanced", balance=balance, **others)["balanced"]


def ripple(before, after, dt, blueing=0.0, band=15):
    """In dB from its mean, at the most, where the input is within ``band`` dB of its peak."""
    frequencies, (old, new) = signal.welch(
        np.array([before, after]), 1 / dt, nperseg=round(0.5 / dt)
    )
    old, new = old.mean(axis=0), new.mean(axis=0)
    inside = (old > old.max() / 10 ** (band / 10)) & (frequencies >= 8) & (frequencies <= 90)
    levels = 10 * np.log10(new[inside] / frequencies[inside] ** (2 * blueing))
    return np.abs(levels - levels.mean()).max()


@pytest.mark.parametrize("blueing", [0, 0.3])
@pytest.mark.parametrize(("dt", "method"), [(0.004, "stft"), (0.002, "modified-b")])
def test_the_spectrum_is_flat_or_rises_as_asked_at_every_time(dt, method, blueing):
    traces = synthetics.earth_like(150, dt=dt, duration=2.5, q=120, noise=0.02).traces
    after = balanced(traces, isofreq.estimate_balance(traces, dt, method), dt, blueing=blueing)
    for start in (0.3, 1.2):
        part = np.s_[:, round(start / dt) : round((start + 1) / dt)]
        assert ripple(traces[part], after[part], dt, blueing) < 2


def test_so_it_is_on_the_real_lines(real_lines):
    for line in real_lines.values():
        after, part = balanced(line, isofreq.estimate_balance(line[::3], DT)), np.s_[:, 150:440]
        assert ripple(line[part], after[part], DT, band=12) < 2


def test_phase_contrasts_and_mutes_are_kept():
    ricker = synthetics.ricker(30, DT)
    trace = synthetics.reflections(0.6, 1.0, ricker, DT, 301)
    trace[:40] = trace[-40:] = 0
    weak, strong = balanced([trace, -5 * trace], isofreq.wavelet_balance(ricker, DT), blueing=0.3)
    assert_same(weak, weak[::-1])
    assert weak.argmax() == 150
    assert_same(strong, -5 * weak)
    assert not weak[:39].any()


@pytest.mark.parametrize(
    ("band", "outside"), [((5, 100), [0, 110, 120]), ((20, 60), [0, 4, 8, 72, 100])]
)
def test_the_trace_is_left_alone_outside_the_band(band, outside):
    balance = isofreq.wavelet_balance(20, DT, band=band)
    response = balanced(np.eye(1, 500, 250)[0] + 1, balance)[150:351] - 1
    gains = 20 * np.log10(np.abs(np.fft.rfft(response, 250)))
    assert np.abs(gains[outside]).max() < 0.5
    assert gains[band[1] - 5] > 15


def test_an_older_balance_serves_too():
    traces = seismic(60, 500)
    older = replace(isofreq.estimate_balance(traces, DT), spectrum=None)
    assert ripple(traces, balanced(traces, older), DT) < ripple(traces, traces, DT) / 2


def test_the_command_draws_the_spectra_and_writes_the_seismic(cli):
    traces = seismic(20, 400)
    write_segy("in.sgy", traces)
    cli("balance", "in.sgy", "a.balance")
    assert Path("a.balance.png").read_bytes().startswith(b"\x89PNG")
    cli(
        "compute",
        "in.sgy",
        "out",
        "--attribute",
        "balanced",
        "--balance",
        "a.balance",
        "--blueing",
        0.2,
    )
    assert_same(read_segy("out/balanced.sgy"), balanced(traces, "a.balance", blueing=0.2))
