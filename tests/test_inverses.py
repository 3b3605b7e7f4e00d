import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import isofreq
from isofreq.catalog import METHODS
from isofreq.catalog.methods import TAPER
from support import DT, assert_same, misfit, seismic, tone

INVERTIBLE = [(name, {}) for name, method in METHODS.items() if method.has_phase]
INVERTIBLE += [("cwt", {"wavelet": "mexican-hat"}), ("gst", {"width": 1, "growth": 2})]


def band_limited(traces):
    """10 to 70 Hz, with its ends brought down to zero first."""
    tapered = traces * signal.windows.tukey(traces.shape[-1], 0.2)
    return signal.sosfiltfilt(
        signal.butter(8, (10, 70), "bandpass", fs=1 / DT, output="sos"), tapered
    )


@pytest.mark.parametrize(("method", "parameters"), INVERTIBLE)
def test_a_band_limited_real_trace_comes_back(real_lines, method, parameters):
    for line in real_lines.values():
        traces = band_limited(line[200:400:100])
        tf = isofreq.decompose(traces, DT, method, band="full", frequency_count=128, **parameters)
        assert misfit(isofreq.invert(tf), traces) < 0.01


@given(
    samples=st.integers(1, 300), seed=st.integers(0, 99), taper=st.sampled_from(list(TAPER.options))
)
def test_any_trace_comes_back_from_the_full_stft_to_rounding(samples, seed, taper):
    trace = np.random.default_rng(seed).standard_normal(samples)
    assert_same(isofreq.invert(isofreq.decompose(trace, DT, band="full", taper=taper)), trace, 2e-6)


@pytest.mark.parametrize(
    ("method", "frequencies", "message"),
    [
        ("stft", [30], "ascending frequencies"),
        ("stft", [5, 10, 90, 95], "leave a hole"),
        ("ssst", [15, 30, 45], "miss what a gather"),
        ("spwvd", None, "has no phase"),
    ],
)
def test_a_picture_that_does_not_hold_the_trace_is_refused(method, frequencies, message):
    tf = isofreq.decompose(seismic(200), DT, method, frequencies=frequencies)
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.invert(tf)


@pytest.mark.parametrize(("method", "parameters"), [("cwt", {}), ("st", {"width": 2})])
def test_the_full_band_has_no_holes_on_finely_sampled_data(method, parameters):
    trace = tone(7.3, 2000, 0.002) * signal.windows.hann(2000)
    assert (
        misfit(
            isofreq.invert(isofreq.decompose(trace, 0.002, method, band="full", **parameters)),
            trace,
        )
        < 0.01
    )
