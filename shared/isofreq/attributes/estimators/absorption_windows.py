"""The spectrum of a window about each sample, less the window's own mean.

The mean is taken over the live samples, and subtracted only from them. So a constant offset in the
trace changes nothing, even where the window holds the edge of a mute or the trace's end.
"""

from typing import NamedTuple

import numpy as np

from isofreq.base.arrays import Block, Line, Plane, aligned_zeros
from isofreq.base.tiles import Tile
from isofreq.catalog.limits import check_table
from isofreq.compiler import kernel, spliced
from isofreq.compiler.lanes import LANES, Lanes, Mask, fill, load, store, where
from isofreq.transforms.filters import modulated
from isofreq.transforms.sums import GROUP, RUN, in_groups, weigh

_TAPERED = 0.7
"""The share of the window's length that is tapered."""
_MUTE = 0.2
"""A window lies in a mute if the trace is constant from its centre to this share of its half."""


class Window(NamedTuple):
    shape: Line
    """From the centre out. One more sample is read, to tell whether the last is in a mute."""
    cosines: Block
    sines: Block
    """(group, lag, frequency in the group)."""
    mute: int
    """This many equal samples beside the centre are a mute."""
    live: Line
    """For each of a tile's samples 1, or 0 in a run of zeros."""
    folded: Plane
    """For each lag, the sums of the two samples that far from the centre, and their differences."""

    @classmethod
    def of(cls, half: int, frequencies: Line, tile: Tile) -> "Window":
        """``frequencies`` are in cycles a sample."""
        check_table(2 * half * len(frequencies))
        flanks = np.clip((np.arange(half) / half - 1) / _TAPERED + 1, 0, 1)
        shape = np.cos(np.pi / 2 * flanks) ** 2
        taps = np.array([modulated(shape, float(each), 1.0) for each in frequencies])
        # Near 0 Hz the mean takes some of the power. White noise must read the same in every row.
        whole = np.c_[taps[:, :0:-1].conj(), taps]
        weights = np.r_[shape[:0:-1], shape] / (2 * shape.sum() - shape[0])
        left = whole - whole.sum(axis=1, keepdims=True) * weights
        taps *= (np.linalg.norm(whole, axis=1) / np.linalg.norm(left, axis=1))[:, None]
        taps[:, 0] /= 2  # Folding counts the centre sample twice.
        return cls(
            shape.astype(np.float32),
            in_groups(taps.real),
            in_groups(taps.imag),
            max(round(_MUTE * half), min(half, 6)),
            aligned_zeros(len(tile.samples)),
            aligned_zeros(2, RUN * half),
        )


@kernel
def add_window(own: Tile, theirs: Tile, window: Window, first: bool, sums: Plane) -> None:
    """Start the sums with the trace's own window, or add a neighbour's, unless it is a copy.

    Under each frequency's power lie two more rows: the window's energy, and its moment in time.
    Both are 0 if the trace's own window is centred in a mute, or off the trace.
    """
    half, rows = len(window.shape), len(sums) - 2
    assert own.reach == theirs.reach >= half >= window.mute
    assert len(window.live) >= len(theirs.samples)
    assert window.folded.shape == (2, RUN * half)
    assert rows <= GROUP * len(window.cosines) < rows + GROUP
    assert own.columns <= sums.shape[1]
    _mark_live(theirs, window.live)
    for at in range(0, own.kept[0], RUN):
        one = _fold(own, theirs, window, first, sums, at, 0)
        two = _fold(own, theirs, window, first, sums, at, LANES)
        for group in range(len(window.cosines)):
            real = weigh(window.cosines[group], 0, half, window.folded[0])
            imaginary = weigh(window.sines[group], 1, half, window.folded[1])
            for n in range(min(GROUP, rows - GROUP * group)):
                x, y, line = real[n], imaginary[n], sums[GROUP * group + n]
                _add(line, at, x[0] * x[0] + y[0] * y[0], one, first)
                _add(line, at + LANES, x[1] * x[1] + y[1] * y[1], two, first)


@spliced
def _mark_live(tile: Tile, live: Line) -> None:
    """A single zero counts as live: integer samples are often exactly 0."""
    for t in range(1, tile.kept[0] + 2 * tile.reach, LANES):
        beside = (load(tile.samples, t - 1) == 0) | (load(tile.samples, t + 1) == 0)
        store(live, t, where((load(tile.samples, t) == 0) & beside, 0, 1))


@spliced
def _fold(
    own: Tile, theirs: Tile, window: Window, first: bool, sums: Plane, at: int, lane: int
) -> Mask:
    """Fills a vector of ``folded``, and adds to energy and moment. Returns which columns count."""
    centre, half, samples = own.reach + at + lane, len(window.shape), theirs.samples
    # Measured from the centre sample, so that a large offset costs no digits.
    level = load(samples, centre)
    area = excess = difference = fill(0)
    for n in range(1 - half, half):
        value = load(samples, centre + n)
        weight = load(window.live, centre + n) * window.shape[abs(n)]
        area, excess = area + weight, excess + weight * (value - level)
        difference += abs(value - load(own.samples, centre + n))
    before = after = fill(0)
    for n in range(1, window.mute + 1):
        before += abs(load(samples, centre - n) - level)
        after += abs(load(samples, centre + n) - level)

    mean, energy, moment = level + excess / (area + 1e-30), fill(0), fill(0)
    for n in range(half):
        later = (load(samples, centre + n) - mean) * load(window.live, centre + n)
        earlier = (load(samples, centre - n) - mean) * load(window.live, centre - n)
        store(window.folded[0], RUN * n + lane, later + earlier)
        store(window.folded[1], RUN * n + lane, later - earlier)
        squared = window.shape[n] * window.shape[n]
        energy += (later * later + earlier * earlier) * (squared if n else 0.5)
        moment += (later * later - earlier * earlier) * (squared * n)

    counts = (before > 0) & (after > 0)
    if not first:
        counts &= (difference > 0) & (load(sums[-2], at + lane) > 0)
    _add(sums[-2], at + lane, energy, counts, first)
    _add(sums[-1], at + lane, moment, counts, first)
    return counts


@spliced
def _add(line: Line, at: int, term: Lanes, counts: Mask, first: bool) -> None:
    store(line, at, where(counts, term, 0) + (fill(0) if first else load(line, at)))
