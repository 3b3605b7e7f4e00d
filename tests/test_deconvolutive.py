import numpy as np
import pytest
from scipy import ndimage

import isofreq
from isofreq.catalog import Job
from isofreq.engine import Engine
from isofreq.transforms.lucy_richardson import LucyRichardson
from support import DT, assert_same, seismic

WINDOW = 0.192
SIGMA = WINDOW / 6
TIMES, GRID = DT * np.arange(301), np.arange(0.25, 125, 0.5)
MATCHED = np.exp(-0.5 * ((TIMES - 0.6) / SIGMA) ** 2) * np.cos(2 * np.pi * 60.25 * TIMES)
WVD_WIDTHS = np.array([SIGMA / np.sqrt(2), 1 / (2 * np.sqrt(2) * np.pi * SIGMA)])


def spectra(trace, **parameters):
    settings = {"window": WINDOW, "frequencies": GRID} | parameters
    return isofreq.decompose(trace, DT, "deconvolutive", **settings).distribution


def sharpened_by(sharpen, power):
    plane, kept = power.astype(np.float32), power.shape[1] - 2 * sharpen.reach
    sharpen.step(plane, np.array([kept]))()
    return plane[:, :kept]


def widths(power):
    """In time and in frequency, over those of the matched atom's WVD."""
    marginals = (power.sum(axis=0), TIMES), (power.sum(axis=1), GRID)
    return (
        np.sqrt([np.cov(axis, aweights=weights, ddof=0) for weights, axis in marginals])
        / WVD_WIDTHS
    )


@pytest.mark.parametrize(("iterations", "expected"), [(0, 1.41), (5, 1.06), (10, 1.01), (20, 1.00)])
def test_plain_iterations_restore_the_wvds_width(iterations, expected):
    found = widths(spectra(MATCHED, iterations=iterations, acceleration="none"))
    np.testing.assert_allclose(found, expected, atol=0.025)


def test_six_accelerated_iterations_do_the_work_of_ten_plain_ones():
    plain = widths(spectra(MATCHED, iterations=10, acceleration="none"))
    assert (widths(spectra(MATCHED)) <= plain).all()


def test_a_blur_on_a_mismatched_grid_would_not_restore_frequency():
    """A discrete WVD's frequency step differs from the spectrogram's by a factor of 2. A blur too
    narrow by that factor leaves the atom far too wide, and one too wide makes it falsely sharp."""
    spectrogram = isofreq.decompose(MATCHED, DT, frequencies=GRID, window=WINDOW).distribution

    def sharpened(stretch):
        sharpen = LucyRichardson(WVD_WIDTHS[0] / DT, stretch * WVD_WIDTHS[1] / 0.5, 20, False)
        padded = np.pad(spectrogram, ((0, 0), (sharpen.reach, sharpen.reach)))
        return widths(sharpened_by(sharpen, padded))

    np.testing.assert_allclose(sharpened(1), 1, atol=0.025)
    # Variances subtract: 2 − ¼ of the WVD's is left.
    np.testing.assert_allclose(sharpened(0.5), [1, np.sqrt(1.75)], atol=0.025)
    assert sharpened(2)[1] < 0.6


@pytest.mark.parametrize("accelerated", [False, True])
def test_the_kernel_is_the_literal_iteration(accelerated):
    observed = isofreq.decompose(seismic(500), DT, band="full").distribution
    sharpen = LucyRichardson(3.0, 2.0, 5, accelerated)

    def blur(values, sigmas=(2.0, 3.0), radius=(7, 10)):
        return ndimage.gaussian_filter(values, sigmas, radius=radius, mode="reflect")

    estimate = guess = observed
    steps = []
    for _ in range(5):
        previous, estimate = estimate, guess * blur(observed / blur(guess))
        steps.append((estimate - guess) / observed.sum(axis=0))
        guess = estimate
        if accelerated and len(steps) > 1:
            agreement, size = (
                blur((steps[-2] * step).sum(axis=0), 3.0, 10) for step in steps[:-3:-1]
            )
            guess = np.maximum(
                estimate + (agreement / size).clip(0, 1) * (estimate - previous), estimate / 8
            )
    found = sharpened_by(sharpen, observed)
    assert_same(found, estimate[:, sharpen.reach : -sharpen.reach], 1e-4)


def test_it_is_not_negative_and_keeps_energy():
    traces = np.pad([seismic(301), MATCHED], ((0, 0), (100, 100)))
    power = spectra(traces)
    assert power.min() >= 0
    # The calibration to a cosine is one factor, the same for any trace.
    per_energy = power.sum(axis=(1, 2)) / np.square(traces).sum(axis=1)
    assert per_energy[0] == pytest.approx(per_energy[1], rel=0.01)


def test_it_does_not_ring():
    power = spectra(MATCHED)
    for profile in (power[120], power[:, 150]):
        top, floor = profile.argmax(), 1e-5 * profile.max()
        assert np.diff(profile[: top + 1]).min() > -floor
        assert np.diff(profile[top:]).max() < floor


@pytest.mark.parametrize("iterations", [6, 30])
def test_it_does_not_blow_up_at_a_mute(iterations):
    trace = seismic(600)
    trace[200:400] = 0
    power = spectra(trace, iterations=iterations)
    assert np.isfinite(power).all()
    assert power[:, 215:385].max() < 1e-3 * power.max()
    assert not power[:, 225:375].any()


@pytest.mark.parametrize("iterations", [3, 6, 14])
def test_a_slice_is_the_inline_beside_events_a_thousand_times_stronger(iterations):
    strengths = np.repeat(10 ** np.random.default_rng(2).uniform(-3, 0, 30), 20)
    job = Job.build(dt=DT, method="deconvolutive", parameters={"iterations": iterations})
    engine, trace = Engine(job), strengths * seismic(1, 600)
    whole = engine.run(trace)
    for at in range(3, 600, 41):
        assert_same(engine.run(trace, keep=slice(at, at + 1)), whole[..., at : at + 1], 3e-5)
