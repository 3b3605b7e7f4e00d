"""The published findings, on the measurements that the gallery shows."""

import numpy as np
import pytest

from gallery import absorption, beds, signals


def falls(values):
    return (np.diff(values) < 0).all()


def test_a_wedge_tunes_thinner_at_higher_frequencies():
    measured = beds.wedge().measured
    assert falls(measured["tuning by energy, ms"])
    assert measured["tuning by energy, ms"][1] == pytest.approx(12, abs=1)
    # Read by envelope, a brighter spot at 24 ms outshines the first at 80 Hz.
    assert falls(measured["tuning by envelope, ms"][:3])
    assert measured["tuning by envelope, ms"][1] == pytest.approx(12, abs=2)


def test_a_thin_bed_is_one_event_at_20_hz_and_two_at_80():
    measured = beds.thin_bed().measured
    assert measured["deep pursuit, 20 Hz, ms"] == pytest.approx([130], abs=2)
    assert measured["deep pursuit, 80 Hz, ms"] == pytest.approx([120, 140], abs=2)


def test_the_modified_b_locates_a_thin_bed_most_sharply_without_cross_terms():
    measured = beds.thin_bed_in_noise().measured
    for state in ("clean", "30 dB"):
        ours = measured[f"{state}, modified-b"]
        assert ours["peak, ms"] == pytest.approx(250, abs=2)
        assert ours["negative"] < 0.1 * measured[f"{state}, wvd"]["negative"]
        for other in ("stft", "cwt", "st"):
            assert ours["width, ms"] < 0.85 * measured[f"{state}, {other}"]["width, ms"]


def test_towards_a_channels_axis_amplitude_rises_and_frequency_falls():
    measured = beds.channel().measured
    assert falls(-measured["peak-amplitude"])
    assert falls(measured["peak-frequency"])


def test_deconvolution_parts_bursts_that_the_spectrogram_merges():
    measured = signals.chirps_and_bursts().measured
    # Rayleigh's criterion: a dip to 81 % of the power parts two peaks.
    assert measured["stft, midway over the bursts"] ** 2 > 0.81
    assert measured["deconvolutive, midway over the bursts"] ** 2 < 0.5


def test_deconvolution_has_the_wvds_sharpness_and_none_of_its_cross_terms():
    measured = signals.four_atoms().measured
    for width in ("width, ms", "width, Hz"):
        assert measured["deconvolutive"][width] == pytest.approx(measured["wvd"][width], rel=0.05)
    assert measured["wvd"]["cross-terms"] > 1
    assert measured["deconvolutive"]["cross-terms"] < 0.01


def test_the_ssst_is_the_sharpest_at_both_ends_of_the_band():
    measured = signals.curved_chirps().measured
    for width in ("width at 25 Hz", "width at 150 Hz"):
        assert measured["ssst"][width] < 0.6 * min(measured["st"][width], measured["stft"][width])
    assert measured["ssst"]["entropy"] < measured["st"]["entropy"] - 1


def test_absorption_lowers_frequencies_though_white_noise_lifts_all_but_the_peak():
    measured = absorption.attenuated_trace().measured
    for name in ("peak-frequency", "average-frequency", "c80"):
        assert falls(measured[f"clean, {name}"])
    assert falls(measured["signal-to-noise 2, peak-frequency"])
    assert falls(-measured["signal-to-noise 2, c80"])


def test_the_centroid_of_scale_is_high_under_an_absorbing_lens():
    measured = absorption.absorbing_lens().measured
    above, *under = measured["through the lens, ms"] / measured["beside the lens, ms"]
    assert above == pytest.approx(1, abs=0.02)
    assert min(under) > 2


def test_stacked_lenses_show_in_the_order_of_their_absorption():
    measured = absorption.stacked_lenses().measured
    assert falls([measured[f"rise across Q = {q}, ms"] for q in (15, 25, 45, 150)])
    assert measured["rise across Q = 15, ms"] > 2 * measured["rise across Q = 50, ms"]


def test_gas_casts_a_shadow_and_the_ssst_parts_two_sands():
    measured = absorption.gas_shadow().measured
    expected = np.exp(-np.pi * np.array([18, 50]) * 0.040 * (1 / 5 - 1 / 200))
    np.testing.assert_allclose(
        measured["under gas over beside it, 18 and 50 Hz"], expected, rtol=0.1
    )
    assert len(measured["two sands, st at 35 Hz, ms"]) == 1
    assert measured["two sands, ssst at 35 Hz, ms"] == pytest.approx([320, 400], abs=12)
