"""The words that kernels are written in, against NumPy, and the checks at a kernel's door."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isofreq.attributes.extrema import peak
from isofreq.base.arrays import Doubles, Line, Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import KernelError, kernel, target
from isofreq.compiler.functions import atan2, cos_sin, exp, log
from isofreq.compiler.lanes import LANES, load, store
from isofreq.engine.program import Output, Program


@kernel
def narrow(x: Line, y: Line, out: Plane) -> None:
    for at in range(0, len(x), LANES):
        a, b = load(x, at), load(y, at)
        for row, value in enumerate((exp(a), log(exp(a)), atan2(a, b), *cos_sin(a))):
            store(out[row], at, value)


@kernel
def wide(x: Doubles, power: Doubles, cosine: Doubles, sine: Doubles) -> None:
    for at in range(0, len(x), LANES):
        real, imaginary = cos_sin(load(x, at))
        store(power, at, exp(load(x, at)))
        store(cosine, at, real)
        store(sine, at, imaginary)


@given(seed=st.integers(0, 999), size=st.sampled_from([1e-3, 1, 80]))
def test_the_elementary_functions_are_numpys(seed, size):
    x, y = np.random.default_rng(seed).uniform(-size, size, (2, 256)).astype(np.float32)
    out, exact = np.empty((5, 256), np.float32), x.astype(float)
    narrow.bind(x, y, out)()
    np.testing.assert_allclose(out[0], np.exp(exact), rtol=3e-7)
    np.testing.assert_allclose(out[1], exact, rtol=3e-7, atol=3e-7)
    np.testing.assert_allclose(out[2:], [np.arctan2(exact, y), np.cos(x), np.sin(x)], atol=5e-7)
    doubles = np.empty((3, 256))
    wide.bind(exact, *doubles)()
    np.testing.assert_allclose(doubles[0], np.exp(exact), rtol=1e-13)
    np.testing.assert_allclose(doubles[1:], [np.cos(exact), np.sin(exact)], atol=1e-13)


@pytest.mark.parametrize("bad", [np.zeros(16), np.zeros(32, "f4")[::2], np.zeros((1, 16), "f4"), 0])
def test_an_array_of_another_kind_never_reaches_a_kernel(bad):
    with pytest.raises(KernelError, match="narrow: y must be contiguous float32 with 1 axes"):
        narrow.bind(np.zeros(16, "f4"), bad, np.zeros((5, 16), "f4"))


def test_sizes_that_do_not_fit_are_refused_and_the_kernel_is_named():
    tile = Tile.blank(0, 128)
    lines, too_short = tile.plane(3), Spectra.blank(Tile.blank(0, 64), [10, 20, 30])
    program = Program(
        tile, [peak.bind(tile, too_short, lines)], lines, [Output(0, lambda: 0)], tile.samples[None]
    )
    with pytest.raises(KernelError, match=r"extrema\.peak was given arrays whose sizes do not fit"):
        program.run(np.ones((1, 100)), 0, slice(None), np.ones(1, "f4"))


@pytest.mark.skipif(not target.CHECKS_BOUNDS, reason="only 'portable' turns bounds checks on")
def test_with_bounds_checks_a_vector_past_the_end_is_caught():
    with pytest.raises(KernelError):
        narrow.bind(*np.zeros((2, LANES + 1), "f4"), np.zeros((5, 2 * LANES), "f4"))()
