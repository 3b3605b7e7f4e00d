"""The data's own band and wavelet, the words on a band that does not suit, and mutes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq import synthetics
from isofreq.catalog import ATTRIBUTES
from isofreq.engine.spectrum import average_spectrum, propose_frequencies
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving.scripts import FOLDER
from support import DT, assert_same, read_segy, seismic, tone, write_segy

SITE_DT = 0.0005
SITE = np.tile(np.pad(synthetics.ricker(250, SITE_DT), 400), (4, 1)) + 1e-3 * seismic(4, 835)


@pytest.mark.parametrize(
    ("frequency", "dt"), [(12, 0.008), (30, 0.004), (30, 0.001), (250, SITE_DT)]
)
def test_white_reflectivity_gives_the_wavelet_and_its_band(frequency, dt):
    ricker, rng = synthetics.ricker(frequency, dt), np.random.default_rng(0)
    traces = np.array([np.convolve(x, ricker, "same") for x in rng.laplace(size=(200, 1500))])
    found = isofreq.estimate_wavelet(synthetics.with_noise(traces, 10), dt)
    assert_same(found, np.pad(ricker, (len(found) - len(ricker)) // 2), 0.04)
    # A Ricker's spectrum is 25 dB down at 0.145 and 2.36 times its peak.
    low, high = isofreq.estimate_band(traces, dt)
    assert (low / frequency, high / frequency) == pytest.approx((0.145, 2.36), abs=0.08)


@pytest.mark.parametrize("wavelet", [synthetics.ricker(22, DT), synthetics.ricker(30, DT)])
def test_noise_that_a_high_cut_left_is_no_part_of_the_wavelet_or_the_band(wavelet):
    white, cut = (
        synthetics.earth_like(300, duration=1.5, wavelet=wavelet, noise=0.3, high_cut=corner)
        for corner in (None, 75)
    )
    # White noise of 30 % RMS has 9 % of the signal's mean power at every frequency.
    signal = average_spectrum(white.truth["clean"], DT).power.mean()
    assert average_spectrum(cut.traces, DT).noise == pytest.approx(0.09 * signal, rel=0.3)
    found, expected = (isofreq.estimate_band(each.traces, DT) for each in (cut, white))
    assert found == pytest.approx(expected, abs=4)
    found, expected = (
        np.abs(np.fft.rfft(isofreq.estimate_wavelet(traces, DT), 250))
        for traces in (cut.traces, cut.truth["clean"])
    )
    assert_same(found / found.max(), expected / expected.max(), 0.08)


def test_a_flat_wavelet_that_reaches_0_hz_is_not_taken_for_noise():
    traces = synthetics.earth_like(100, noise=1e3, high_cut=60).traces
    assert average_spectrum(traces, DT).noise < 1e-3


@pytest.mark.parametrize(
    "estimate", [isofreq.estimate_band, isofreq.estimate_wavelet, propose_frequencies]
)
def test_an_offset_changes_no_estimate(estimate):
    traces = seismic(20, 300)
    traces[:, :40] = 0
    assert_same(estimate(traces + 9 * (traces != 0), DT), estimate(traces, DT), 1e-4)


def test_every_one_of_a_thousand_traces_counts():
    traces = np.where(np.arange(1000)[:, None] % 2, tone(20, 200), tone(70, 200))
    low, high = isofreq.estimate_band(traces, DT)
    assert low < 20 < 70 < high


@pytest.mark.parametrize(
    ("traces", "message"),
    [
        (np.zeros((3, 50)), "dead"),
        (np.ones((3, 50)), "constant"),
        (np.random.default_rng(0).standard_normal((99, 300)), "like that of noise"),
    ],
)
def test_no_wavelet_is_made_of_nothing(traces, message):
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.estimate_wavelet(traces, DT)


def test_the_command_says_when_the_band_misses_the_data_and_auto_finds_it(cli):
    write_segy("in.sgy", SITE, dt=500)
    job = "compute", "in.sgy", "out", "--attribute", "peak-frequency", "--window", 20, "--overwrite"
    assert "of the energy lies outside the band, 5 to 100 Hz, most above it" in cli(*job)
    said = cli(*job, "--band", "auto")
    assert "outside" not in said
    assert read_segy("out/peak-frequency.sgy")[0, 417] == pytest.approx(250, rel=0.03)
    low, high = said.split("--band ")[1].split()[0].split(",")
    assert f"Band:        {low} to {high} Hz" in cli("info", "in.sgy")


def test_a_band_that_suits_gets_no_word_and_one_that_cuts_the_peaks_does(cli):
    write_segy("in.sgy", seismic(4, 400))
    job = "compute", "in.sgy", "out", "--attribute", "peak-frequency", "--overwrite"
    assert "Note" not in cli(*job)
    assert "of the peaks sit on an edge of the band, 5 to 33 Hz" in cli(*job, "--band", "5,33")


@pytest.mark.parametrize("keep", [slice(None), slice(417, 418)])
def test_a_plugin_says_so_once(keep):
    with Host(FOLDER / "attributes/c80.py", z_step=SITE_DT) as host:
        host.run(np.tile(SITE, (20, 1)), keep=keep)
        (line,) = host.log
    assert "of the energy lies outside the band" in line


def test_auto_yields_to_a_methods_lowest_frequency():
    tf = isofreq.decompose(seismic(20, 400), DT, "ssst", band="auto", lowest=9)
    assert tf.frequencies[0] == 9


@given(edge=st.integers(100, 400), method=st.sampled_from(["stft", "cwt", "ssst", "modified-b"]))
def test_frequencies_and_ratios_end_three_samples_into_a_mute(edge, method):
    trace = seismic(700)
    trace[:edge] = trace[edge + 100 : edge + 103] = trace[edge + 200 : edge + 230] = 0
    names = ["peak-frequency", "c80", "relative-shadow", "sweetness", "centroid-of-scale"]
    muted = np.zeros(700, bool)
    muted[: edge - 3] = muted[edge + 203 : edge + 227] = True
    found = isofreq.compute(trace, DT, method, attributes=[*names, "peak-amplitude"])
    assert np.isfinite(found.pop("peak-amplitude")).all()
    for values in found.values():
        assert np.isnan(values[muted]).all()
    np.testing.assert_array_equal(np.isnan(found["centroid-of-scale"]), muted)


def test_a_title_names_the_method_only_if_it_had_a_part():
    for name, attribute in ATTRIBUTES.items():
        own = any(
            part in name
            for part in ("of-scale", "absorption", "coherence", "balanced", "bed-", "input")
        )
        job = isofreq.catalog.Job.build(dt=DT, method="ssst")._replace(attributes=(attribute,))
        assert job.titled("inline 1") == ("inline 1" if own else "inline 1, SSST")
