"""The search for the pair of reflections that best explains the trace, and how sure it is.

Among other reflections, several thicknesses fit almost equally well. Each gets a likelihood from
its misfit and the variance of the nearby clutter, and the median of that distribution is taken.
It errs less than the best fit does. The spread about it is the first factor of the confidence.
"""

from typing import NamedTuple

import numpy as np

from isofreq.attributes.estimators.bed_wavelet import Basis, Matched, match_to_trace
from isofreq.attributes.reading import NAN
from isofreq.base.arrays import Line, Plane
from isofreq.base.tiles import SLACK, Tile
from isofreq.compiler import helper, kernel, spliced
from isofreq.compiler.functions import clip, exp
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, lesser, load, store, where
from isofreq.transforms.sums import RUN, correlate

_THINNEST = 2
"""Half the thinnest bed that is tried, in fine steps."""
_DOUBTFUL = 0.28
"""In a bed of ordinary thickness, an expected relative error of this size halves the confidence."""
_ORDINARY = 0.4
"""That ordinary thickness, as a share of the thickest. Thinner beds get less confidence, since a
lone reflection looks like a thin bed if the wavelet is slightly wrong."""
_TELLING_NEAR = 5.0
"""A close second reflection is half believed if it explains this many clutter variances."""
_TELLING_FAR = 10.0
"""The same at the far end of the search. More is needed there, since the best of many places
always explains something."""
_POSSIBLE = 0.3
"""The belief in a second reflection that exceeds the clutter, but by no more than chance would."""
_WAVELET_ERROR = 0.003
"""The share of a pair's energy that counts as clutter, since no wavelet is exact."""
_FAINT = 0.25
"""Confidence is 0 if the weaker reflection has under this share of the stronger's amplitude."""
_STRONG = 0.5
"""From this share up, unequal amplitudes cost no confidence."""
_UNEQUAL = 8.0
"""With the anchor on top or base, the weaker of a pair's even and odd parts is expected to have
this many times less energy. That keeps the pick from pairing with a faint bit of clutter."""
_BUSY = 1.5
"""Clutter near a bed may have this many times its usual variance before confidence falls."""
_LEEWAY = 1.4
"""A pair may put this many times as much energy into c as two separate reflections would."""
_TINY = 1e-30


class Grid(NamedTuple):
    phases: int
    """Fine steps to a sample."""
    widest: int
    """The most fine steps from a bed's middle to its top or base."""
    middles: int
    """The most fine steps from the sample to the anchor."""
    side: int
    """Where the bed lies: 1 below the anchor, −1 above it, or 0 around it."""
    shift: int
    """Samples from the anchor to the middle of the thickest bed, on which the search is centred."""
    near: int
    """The search stays within this many samples of its centre."""
    clutter: int
    """Clutter is measured from twice ``near`` up to this many samples away."""
    block: int
    """How many samples share an estimated wavelet, counted from time 0; 0 if one is given."""
    unit: float
    """The thickness of a bed that reaches one fine step either way."""
    least_confidence: float


@kernel
def fit_beds(
    tile: Tile,
    grid: Grid,
    basis: Basis,
    matched: Matched,
    fine: Plane,
    rows: Plane,
    scores: Plane,
    out: Plane,
) -> None:
    """Thickness, the amplitudes of top and base, and confidence."""
    kept, first, half = tile.kept[0], tile.first[0], len(basis.window) // 2
    assert tile.reach >= matched.taps // 2 + grid.clutter + abs(grid.shift)
    assert tile.reach >= half + (grid.block + 1) // 2
    assert abs(grid.side * grid.widest - grid.shift * grid.phases) < grid.phases
    assert fine.shape[1] >= kept + 2 * grid.clutter + SLACK
    assert len(fine) == len(matched.filters) == grid.phases
    assert (
        len(rows) == 2 * (grid.widest + grid.middles) + 1 <= 2 * (grid.near - 1) * grid.phases + 1
    )
    assert scores.shape[1] >= LANES * (grid.widest + 2)
    assert (len(scores), len(out)) == (3, 4)
    assert out.shape[1] >= kept + LANES
    start = 0
    while start < kept:
        stop = kept
        if grid.block:
            top = start - (first + start) % grid.block
            stop, centre = min(top + grid.block, kept), tile.reach + top + grid.block // 2
            match_to_trace(tile.samples[centre - half : centre + half + 1], basis, matched)
        _correlate(tile, start + grid.shift, stop + grid.shift, grid, matched, fine)
        for at in range(0, stop - start, LANES):
            column, centre = start + at, tile.reach + start + at + grid.shift
            clutter = _clutter(tile, centre, fine[0][at:], grid)
            most = _fit(fine, at, clutter, grid, matched.overlap, rows, scores, out, column)
            alone = _alone(tile, centre, fine[0][at:], grid, matched.overlap, clutter, most)
            confidence = load(out[3], column) * alone
            store(out[3], column, confidence)
            if grid.least_confidence:
                sure = confidence >= grid.least_confidence
                for row in range(3):
                    store(out[row], column, where(sure, load(out[row], column), NAN))
        start = stop


@spliced
def _correlate(
    tile: Tile, start: int, stop: int, grid: Grid, matched: Matched, fine: Plane
) -> None:
    """``fine[p, grid.clutter + t]`` is c, p fine steps after the column ``start + t``."""
    origin = tile.reach + start - grid.clutter - matched.taps // 2
    for phase in range(grid.phases):
        unused = grid.clutter - grid.near if phase else 0
        for t in range(unused, stop - start + 2 * grid.clutter - unused, RUN):
            one, two = correlate(
                tile.samples, origin + t, 1, matched.filters[phase][: matched.taps]
            )
            store(fine[phase], t, one)
            store(fine[phase], t + LANES, two)


@spliced
def _clutter(tile: Tile, centre: int, c: Line, grid: Grid) -> Lanes:
    """The variance of c, clear of the bed. Mutes and samples off the trace do not count."""
    energy = live = fill(0)
    for distance in range(2 * grid.near, grid.clutter + 1):
        for t in (-distance, distance):
            value = load(c, grid.clutter + t)
            energy += value * value
            live += where(load(tile.samples, centre + t) == 0, 0, 1)
    return energy / greater(live, max(grid.clutter - 2 * grid.near, 1))


@helper
def _fit(
    fine: Plane,
    at: int,
    clutter: Lanes,
    grid: Grid,
    overlap: Line,
    rows: Plane,
    scores: Plane,
    out: Plane,
    column: int,
) -> Lanes:
    """Fills a vector of ``out``, and returns how much the pair explains."""
    centre, single = len(rows) // 2, fill(0)
    for row in range(len(rows)):
        step = row - centre + grid.side * grid.widest - grid.shift * grid.phases
        c = load(fine[step % grid.phases], grid.clutter + at + step // grid.phases)
        store(rows[row], 0, c)
        single = greater(c * c, single)
    # Expecting no reflection far stronger than the strongest keeps thin odd pairs from blowing up.
    damping = clutter / (single + _TINY)
    explained, middles = scores[0], scores[1]
    for k in range(_THINNEST, grid.widest + 1):
        energy, middle = _best_middle(rows, k, overlap[k], damping, grid)
        store(explained, LANES * k, energy)
        store(middles, LANES * k, middle)

    half, agreement, most = _likely(explained, scores[2], clutter, grid.widest)
    middle = r = top = base = fill(0)
    for k in range(_THINNEST, grid.widest + 1):
        middle = where(half >= k - 0.5, load(middles, LANES * k), middle)
        r += _tent(half - k) * overlap[k]
    for row in range(len(rows)):
        top += _tent(middle - half - (row - centre)) * load(rows[row], 0)
        base += _tent(middle + half - (row - centre)) * load(rows[row], 0)
    least = greater(lesser(damping, 0.5), 1e-3)
    even, odd = (
        (top + base) / (2 * greater(1 + r, least)),
        (top - base) / (2 * greater(1 - r, least)),
    )

    gain = greater(most - single / (1 + damping), 0) / (clutter + _WAVELET_ERROR * most + _TINY)
    telling = _telling(gain, half * (1 / grid.widest))
    ratio = abs(abs(even) - abs(odd)) / (abs(even) + abs(odd) + _TINY)
    matching = clip((ratio - _FAINT) * (1 / (_STRONG - _FAINT)), 0, 1)
    resolved = clip((0.7 - r) * 2, 0, 1) * clip((grid.widest - half) * 0.5, 0, 1)
    confidence = agreement * telling * matching * resolved
    store(out[0], column, where(single > 0, half * grid.unit, NAN))
    store(out[1], column, even + odd)
    store(out[2], column, even - odd)
    store(out[3], column, where(single > 0, clip(confidence, 0, 1), NAN))
    return most


@spliced
def _telling(gain: Lanes, distance: Lanes) -> Lanes:
    """From 0 to 1: the belief in a second reflection that explains ``gain`` times the clutter's
    variance, at a ``distance`` that is a share of the thickest bed."""
    odds = gain / (_TELLING_NEAR + (_TELLING_FAR - _TELLING_NEAR) * distance)
    beyond_chance = 1 - 1 / (1 + odds * odds * odds)
    return _POSSIBLE * clip(0.6 * gain - 0.3, 0, 1) + (1 - _POSSIBLE) * beyond_chance


@spliced
def _alone(
    tile: Tile, centre: int, c: Line, grid: Grid, overlap: Line, clutter: Lanes, most: Lanes
) -> Lanes:
    """From 1 down to 0 as a stronger event, or the edge of a mute, comes near: the side lobes of
    either look like a bed."""
    span, energy, lopsided, ringing = 2 * grid.near, fill(0), fill(0), -1.0
    for t in range(-span, span + 1):
        energy += load(c, grid.clutter + t) * load(c, grid.clutter + t)
        lopsided += where(load(tile.samples, centre + t) == 0, np.sign(t), 0)
    for k in range(grid.widest + 1):
        ringing += 2 * overlap[k] ** 2
    own = most * (ringing * 2 / grid.phases) + _TINY
    others = (energy - (2 * span + 1) * _BUSY * clutter) / own - _LEEWAY
    return clip(1 - 2 * others, 0, 1) * clip(1.5 - abs(lopsided) * (4 / span), 0, 1)


@spliced
def _best_middle(rows: Plane, k: int, r: float, damping: Lanes, grid: Grid) -> tuple[Lanes, Lanes]:
    """The most that a pair ``k`` steps to either side explains, and where its middle then is."""
    last, anchored = grid.middles, grid.side * (k - grid.widest)
    per_even, per_odd = 0.5 / (damping + (1.0001 + r)), 0.5 / (damping + (1.0001 - r))
    per_lesser_even = 0.5 / (_UNEQUAL * damping + (1.0001 + r))
    per_lesser_odd = 0.5 / (_UNEQUAL * damping + (1.0001 - r))
    best = before = after = previous = fill(-1)
    middle, just_found = fill(0), fill(0) > 0
    for m in range(-last, last + 1, 2):
        at = (len(rows) // 2 + anchored + m) * rows.shape[1]
        top, base = load(rows, at - k * rows.shape[1]), load(rows, at + k * rows.shape[1])
        even, odd = (top + base) * (top + base), (top - base) * (top - base)
        if grid.side:
            energy = greater(
                even * per_even + odd * per_lesser_odd, even * per_lesser_even + odd * per_odd
            )
        else:
            energy = even * per_even + odd * per_odd
        after, just_found = where(just_found, energy, after), energy > best
        middle, before = where(just_found, m, middle), where(just_found, previous, before)
        best, previous = greater(energy, best), energy
    shift, rise = _vertex(before, best, after)
    inside = abs(middle) < last
    return best + where(inside, rise, 0), middle + anchored + where(inside, 2 * shift, 0)


@spliced
def _likely(
    explained: Line, weights: Line, clutter: Lanes, last: int
) -> tuple[Lanes, Lanes, Lanes]:
    """The likely half thickness, the likelihood's share that agrees, and the most explained."""
    most = before = after = previous = fill(-1)
    mode, just_found = fill(0), fill(0) > 0
    for k in range(_THINNEST, last + 1):
        energy = load(explained, LANES * k)
        after, just_found = where(just_found, energy, after), energy > most
        mode, before = where(just_found, k, mode), where(just_found, previous, before)
        most, previous = greater(energy, most), energy
    sharpness, whole = 0.5 / (clutter + 1e-5 * most + _TINY), fill(0)
    for k in range(_THINNEST, last + 1):
        weight = exp(greater((load(explained, LANES * k) - most) * sharpness, -30))
        store(weights, LANES * k, weight)
        whole += weight

    median, below = fill(_THINNEST - 0.5), fill(0)
    for k in range(_THINNEST, last + 1):
        weight = load(weights, LANES * k)
        median, below = median + clip((0.5 * whole - below) / weight, 0, 1), below + weight
    # On clean data the likelihood is narrower than a step, and only a parabola finds its place.
    vertex = mode + where((mode > _THINNEST) & (mode < last), _vertex(before, most, after)[0], 0)
    half = clip(vertex + (median - vertex) * clip(whole - 2, 0, 1), _THINNEST, last)
    spread = fill(0)
    for k in range(_THINNEST, last + 1):
        spread += load(weights, LANES * k) * lesser(abs(half - k), half)
    doubt = spread / (whole * half * _DOUBTFUL) * (_ORDINARY * last / half)
    return half, 1 / (1 + doubt * doubt), most


@spliced
def _vertex(before: Lanes, top: Lanes, after: Lanes) -> tuple[Lanes, Lanes]:
    """Where a parabola through three values peaks, and how far above the middle one."""
    shift = 0.5 * (after - before) / (2 * top - before - after + _TINY)
    return shift, 0.25 * (after - before) * shift


@spliced
def _tent(distance: Lanes) -> Lanes:
    return greater(1 - abs(distance), 0)
