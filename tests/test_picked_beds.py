"""Bed thickness read where a tracker picks, on data as processing leaves them."""

import numpy as np
import pytest

import isofreq
from gallery.accuracy import bed_model, on_top, picked
from isofreq import synthetics
from support import DT, assert_same

DATA = {
    "ricker": {},
    "ormsby": {"wavelet": synthetics.ormsby((5, 10, 50, 70), DT)},
    "processed": {"high_cut": 70, "offset": 0.5},
}


def pooled(base, clutter, data):
    return np.hstack([on_top(bed_model(base, clutter, seed, **DATA[data])) for seed in (1, 2)])


@pytest.mark.parametrize(
    ("clutter", "base", "limit"),
    [(0.3, -1, 0.1), (0.3, 1, 0.1), (0.3, -0.6, 0.15), (0.5, -1, 0.22), (0.5, 1, 0.22)],
)
@pytest.mark.parametrize("data", DATA)
def test_the_median_error_on_a_picked_top(data, clutter, base, limit):
    assert np.median(pooled(base, clutter, data)[0]) <= limit


def test_a_picked_base_serves_as_well():
    model = bed_model(-1, 0.3)
    truth = model.truth["thickness"]
    found = isofreq.compute(
        model.traces, DT, attributes="bed-thickness", source_wavelet="estimate", anchor="base"
    )["bed-thickness"][np.arange(len(truth)), picked(model, model.truth["middle"] + truth / 2, 1)]
    assert np.median(np.abs(found / truth - 1)) <= 0.1


@pytest.mark.parametrize("data", DATA)
def test_beds_are_trusted_and_lone_reflections_are_not(data):
    assert np.mean(pooled(0, 0.15, data)[2] > 0.5) <= 0.1
    assert np.mean(pooled(-1, 0.15, data)[1] > 0.5) >= 0.7


@pytest.mark.filterwarnings("ignore:the samples have a constant offset")
@pytest.mark.parametrize("wavelet", [None, synthetics.morlet(30, DT, scale=0.6)])
def test_an_offset_changes_no_bed_far_from_the_traces_ends(wavelet):
    traces, names = synthetics.earth_like(4, duration=2).traces, ["bed-top", "bed-confidence"]
    plain, raised = (
        isofreq.compute(traces + offset, DT, attributes=names, source_wavelet=wavelet)
        for offset in (0, 3 * traces.std())
    )
    for name in names:
        assert_same(raised[name][:, 150:350], plain[name][:, 150:350], 0.01)
