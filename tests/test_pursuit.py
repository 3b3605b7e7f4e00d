import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq import transforms
from isofreq.catalog import Job
from isofreq.synthetics import atom, with_noise
from support import DT, assert_same, seismic, tone

TIMES = DT * np.arange(600)
METHOD = "matching-pursuit"


def drawn(row, times=TIMES):
    time, frequency, scale, phase, amplitude = row
    return amplitude * atom(times, time, frequency, scale=scale, phase=phase)


def strongest(trace, count):
    table = isofreq.find_atoms(trace, DT).table
    return np.sort(table[:count], order="time")


def residual_of(traces, **parameters):
    return isofreq.compute(traces, DT, METHOD, attributes="residual", **parameters)["residual"]


atoms = st.tuples(
    st.floats(-0.05, 0.05),
    st.floats(14, 75),
    st.floats(0.8, 2.5),
    st.floats(-179, 179),
    st.floats(0.1, 10),
)


@given(first=atoms, second=atoms)
def test_separated_atoms_come_back(first, second):
    rows = [(0.6 + first[0], *first[1:]), (1.7 + second[0], *second[1:])]
    for found, (time, frequency, scale, phase, amplitude) in zip(
        strongest(sum(map(drawn, rows)), 2), rows, strict=True
    ):
        assert found["time"] == pytest.approx(time, abs=0.001)
        assert found["frequency"] == pytest.approx(frequency, rel=0.01)
        assert found["amplitude"] == pytest.approx(amplitude, rel=0.02)
        assert found["scale"] == pytest.approx(scale, rel=0.02)
        assert found["phase"] == pytest.approx(phase, abs=2)


def test_an_overlapping_pair_is_parted_by_frequency():
    found = strongest(drawn((1.0, 20, 2, 0, 1)) + drawn((1.02, 55, 3, 60, 0.8)), 2)
    np.testing.assert_allclose(found["time"], [1.0, 1.02], atol=0.002)
    np.testing.assert_allclose(found["frequency"], [20, 55], rtol=0.02)
    np.testing.assert_allclose(found["amplitude"], [1, 0.8], rtol=0.05)


def test_a_noisy_pair_comes_back_within_the_noise():
    found = strongest(with_noise(drawn((0.8, 25, 2, 0, 1)) + drawn((1.4, 50, 3, 90, 1)), 3), 2)
    np.testing.assert_allclose(found["time"], [0.8, 1.4], atol=0.004)
    np.testing.assert_allclose(found["frequency"], [25, 50], rtol=0.03)
    np.testing.assert_allclose(found["amplitude"], 1, rtol=0.1)


@given(seed=st.integers(0, 999), samples=st.integers(1, 600))
def test_atoms_and_residual_add_up_to_the_trace_and_so_do_their_energies(seed, samples):
    trace = seismic(samples, seed=seed).astype(float)
    table, rebuilt, residual = isofreq.find_atoms(trace, DT)
    waves = np.array([drawn(row, TIMES[:samples]) for row in table.tolist()])
    assert_same(rebuilt + residual, trace, 1e-12)
    assert_same(waves.sum(axis=0) + residual, trace, 1e-3)  # The kernel cuts atoms at 3e-4.
    assert np.sum(waves**2) + np.sum(residual**2) == pytest.approx(np.sum(trace**2), rel=1e-5)


@pytest.mark.parametrize(
    ("weighting", "height"), [("envelope", 3), ("energy", 3 * np.sqrt(80 / 40))]
)
def test_the_picture_of_an_atom_is_its_own_wvd(weighting, height):
    trace = drawn((1.2, 25, 2, 40, 3))
    values, frequencies, _ = isofreq.wigner_ville(trace, DT)
    found = isofreq.decompose(trace, DT, METHOD, frequencies=frequencies[1:], weighting=weighting)
    assert_same(found.distribution, height**2 * values[1:] / values.max(), 0.002)


def test_two_atoms_have_no_cross_term():
    trace = drawn((1.0, 30, 1.5, 0, 1)) + drawn((1.3, 30, 1.5, 0, 1))
    assert isofreq.decompose(trace, DT, METHOD).amplitude[:, 280:295].max() < 1e-3


def test_an_endless_tone_reads_its_frequency_and_ripples_about_one():
    found = isofreq.compute(tone(37.3), DT, METHOD, attributes=["peak-frequency", "peak-amplitude"])
    np.testing.assert_allclose(found["peak-frequency"][200:-200], 37.3, atol=0.5)
    np.testing.assert_allclose(found["peak-amplitude"][200:-200], 1, atol=0.5)


def test_weak_reflections_below_strong_ones_are_fitted_as_well():
    trace = seismic(1200) * np.where(np.arange(1200) < 400, 1e4, 1)
    for residual in (residual_of(trace), isofreq.find_atoms(trace, DT).residual):
        assert np.sum(residual[600:] ** 2) < 0.01 * np.sum(trace[600:] ** 2)


def test_the_default_leaves_at_most_one_per_cent_of_any_real_trace(real_lines):
    for line in real_lines.values():
        traces = line[5::10].astype(float)
        assert (np.sum(residual_of(traces) ** 2, axis=1) <= 0.01 * np.sum(traces**2, axis=1)).all()


@pytest.mark.parametrize(
    "trace",
    [
        np.random.default_rng(0).standard_normal(600),
        1.0 * (np.arange(600) % 97 == 0),
        np.ones(600),
        (-1.0) ** np.arange(600),
        seismic(600).clip(-0.5, 0.5),
    ],
    ids=["noise", "spikes", "constant", "nyquist", "clipped"],
)
def test_it_ends_on_what_is_no_sum_of_atoms(trace):
    table, _, residual = isofreq.find_atoms(trace, DT)
    assert len(table) <= 150 * 600 * DT + 1
    assert table["amplitude"].max() < 3 * np.abs(trace).max()
    for left in (residual, residual_of(trace)):
        assert np.sum(left**2) < 0.05 * np.sum(trace**2)


def test_the_jump_across_tile_edges_is_no_larger_than_elsewhere():
    job, traces = Job.build(dt=DT, method=METHOD), seismic(40, 1200)
    length, fade, *_ = transforms.create(job.method, [30], DT, job.values).tiling
    settings = {"attributes": ["amplitude", "residual"], "frequencies": [15, 30, 45]}
    # The tiles slide over the same traces, so that the traces' own jumps count everywhere alike.
    jumps = np.zeros((2, length))
    for shift in range(0, length, 10):
        found = isofreq.compute(traces, DT, METHOD, t0=shift * DT, **settings)
        for total, values in zip(jumps, found.values(), strict=True):
            steps = np.abs(np.diff(values[..., length - 1 : -length]))
            total += np.roll(steps.reshape(-1, length).mean(axis=0), shift)
    near = np.abs((np.arange(length) + length // 2) % length - length // 2) <= fade
    for total in jumps:
        assert total[0] <= total[~near].max()
        assert total[near].mean() <= 1.02 * total[~near].mean()


def test_pieces_agree_when_the_trace_starts_between_two_samples():
    trace = seismic(900)
    whole, piece = (
        isofreq.decompose(trace[n:], DT, METHOD, frequencies=30, t0=1.002 + n * DT).amplitude
        for n in (0, 101)
    )
    assert_same(piece[:, 250:], whole[:, 351:])


@pytest.mark.parametrize(("start", "nearest"), [(0.0015, 0.0), (0.0025, 0.004), (-0.0015, 0.0)])
def test_a_start_between_samples_takes_the_tiles_of_the_nearest_one(start, nearest):
    def amplitude(t0):
        return isofreq.decompose(seismic(400), DT, "matching-pursuit", t0=t0).amplitude

    np.testing.assert_array_equal(amplitude(start), amplitude(nearest))
    assert not np.allclose(amplitude(start), amplitude(nearest - DT), rtol=1e-3)
