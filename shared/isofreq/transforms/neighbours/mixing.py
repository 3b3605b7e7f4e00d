"""The weighted mean of aligned neighbours: of their samples, or of their spectra."""

from isofreq.base.arrays import Line, Plane
from isofreq.base.tiles import Spectra, Tile
from isofreq.compiler import kernel, spliced
from isofreq.compiler.lanes import LANES, Lanes, fill, greater, load, some, sqrt, store, where
from isofreq.transforms.neighbours.alignment import Alignment, later_by
from isofreq.transforms.sums import is_muted


@kernel
def mix_traces(tile: Tile, found: Alignment, mixed: Tile) -> None:
    """A mute stays a mute."""
    start, middle = tile.reach - mixed.reach, len(found.traces) // 2
    assert mixed.reach <= found.margin
    assert start >= found.farthest + 2
    assert len(mixed.samples) >= tile.kept[0] + 2 * mixed.reach + LANES
    for t in range(0, tile.kept[0] + 2 * mixed.reach, LANES):
        at, own = found.margin - mixed.reach + t, load(tile.samples, start + t)
        change = fill(0)
        for n in range(len(found.traces)):
            weight = load(found.weights[n], at)
            if n != middle and some(weight > 0):
                lag = load(found.lags[n], at)
                change += weight * (later_by(found.traces[n], start + t, lag, found.farthest) - own)
        mean = own + change / _all_weights(found, at)
        store(mixed.samples, t, where(is_muted(tile.samples, start + t), 0, mean))


@kernel
def mix_spectra(
    tile: Tile, found: Alignment, n: int, theirs: Spectra, shares: Plane, spectra: Spectra
) -> None:
    """Add neighbour n's amplitudes, which start ``farthest`` columns early. Call it for each in
    turn; after the last, the sum is made power again."""
    kept, span = tile.kept[0], 2 * found.farthest + 1
    assert len(theirs.power) == len(spectra.power)
    assert min(theirs.power.shape[1] - span, spectra.power.shape[1]) >= kept + LANES - 1
    assert len(shares) == span
    assert shares.shape[1] >= kept + LANES
    first, last = span, 0  # The whole lags that are in use.
    for at in range(0, kept, LANES):
        lag, weight = (
            load(found.lags[n], found.margin + at),
            load(found.weights[n], found.margin + at),
        )
        weight /= _all_weights(found, found.margin + at)
        for step in range(span):
            share = weight * greater(1 - abs(lag - (step - found.farthest)), 0)
            store(shares[step], at, share)
            if some(share > 0):
                first, last = min(first, step), max(last, step + 1)
    for row in range(len(spectra.power)):
        source, target = theirs.power[row], spectra.power[row]
        _root(source, kept + span - 1)
        for at in range(0, kept, LANES):
            amplitude = load(target, at) if n else fill(0)
            for step in range(first, last):
                amplitude += load(source, at + step) * load(shares, step * shares.shape[1] + at)
            store(target, at, amplitude * amplitude if n == len(found.lags) - 1 else amplitude)


@spliced
def _root(line: Line, count: int) -> None:
    for at in range(0, count, LANES):
        store(line, at, sqrt(load(line, at)))


@spliced
def _all_weights(found: Alignment, at: int) -> Lanes:
    whole = fill(0)
    for n in range(len(found.weights)):
        whole += load(found.weights[n], at)
    return whole
