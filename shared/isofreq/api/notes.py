"""Warnings of a result that may mislead."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from isofreq.api.jobs import reads_band
from isofreq.base.arrays import Array, is_defined
from isofreq.base.frontend import tell, warn
from isofreq.catalog import ATTRIBUTES, Attribute, Job
from isofreq.catalog.parameters import Number
from isofreq.catalog.quantities import SEISMIC
from isofreq.engine import Recipe
from isofreq.engine.band_warnings import band_warnings
from isofreq.engine.trace_warnings import trace_warnings
from isofreq.io.volume import read_some
from isofreq.io.volumes.held import attribute_named
from isofreq.io.volumes.seismic import Piece, Seismic

_CHECKED = 16
"""The number of traces that are sampled for these checks."""
_FAINT = 1e-3
"""Samples under this share of their trace's largest are left out of the check of the peaks."""
_MOSTLY = 0.5
"""Warn if more than this share of a result is undefined."""
TRUSTED = 0.5
"""A value with this confidence or more can be relied on."""


def warn_of_band(seismic: Seismic, recipe: Recipe, layers: Array | None = None) -> None:
    """Warn of a band that does not suit the traces, and of an offset or a high cut in them. Say so
    if they are a result, and not seismic.

    ``layers`` are the job's results on all the traces, if they are at hand.
    """
    if not seismic.shape[0]:
        return
    job, (places, numbers) = recipe.job, _sampled(seismic)
    samples = seismic.read(numbers).samples
    held = attribute_named(seismic.volume.holds()[0])
    is_analysed = any(each.name != "input" for each in job.attributes)
    if held and held.quantity is not SEISMIC and is_analysed:
        tell(
            f"{seismic.name} holds {held.name}, which is now analysed as if it were seismic. To "
            "use its values as they are, give --attribute input"
        )
    for _, words in trace_warnings(job, samples):
        warn(words)
    if not any(reads_band(job.method, each) for each in job.attributes):
        return
    if layers is not None:
        layers = layers[:, places]
    elif any(each.is_peak for each in job.attributes):
        layers = _layers(seismic, recipe, numbers)
    if layers is not None:
        sizes = np.where(is_defined(samples), np.abs(samples), 0)
        layers = np.where(sizes > _FAINT * sizes.max(axis=1, keepdims=True), layers, np.nan)
    for _, words in band_warnings(job, samples, layers):
        warn(f"{words}: try --band auto")


def warn_if_undefined(job: Job, shares: Sequence[float], otherwise: str) -> None:
    """``shares`` is each layer's undefined share. ``otherwise`` is a cause common to all."""
    for attribute in job.attributes:
        own = [n for n, layer in enumerate(job.layers) if layer.attribute is attribute]
        if (share := max(shares[n] for n in own)) > _MOSTLY:
            amount = "all" if share == 1 else f"{min(share, 0.99):.0%}"
            causes = [*_causes(job, attribute), otherwise]
            warn(f"{amount} of {attribute.name} is undefined. That happens {'; '.join(causes)}")


def tell_trusted_share(confidence: Array) -> None:
    """For a map or a section."""
    if share := _trusted_share(confidence):
        tell(f"{share}. A picture of them fades where confidence is low")


def tell_of_confidence(seismic: Seismic, recipe: Recipe) -> None:
    """For a volume: the trusted share in a few of its traces, and how to see which values."""
    job = recipe.job
    attribute = next((each for each in job.attributes if each.confidence), None)
    if attribute is None or not seismic.shape[0]:
        return
    confidence = ATTRIBUTES[attribute.confidence]
    alone = Recipe(job._replace(attributes=(confidence,)), recipe.balance, recipe.whitening)
    numbers = _sampled(seismic)[1]
    if share := _trusted_share(_layers(seismic, alone, numbers)):
        advice = (
            f". To see which, compute {confidence.name} too, or blank the rest with "
            f"--least-confidence {TRUSTED:g}"
        )
        is_shown = confidence in job.attributes or job.values["least_confidence"]
        tell(f"in a sample of {len(numbers)} traces, {share}{'' if is_shown else advice}")


def _trusted_share(confidence: Array) -> str:
    """In words, or empty if no value is defined."""
    defined = confidence[~np.isnan(confidence)]
    if not defined.size:
        return ""
    share = np.mean(defined >= TRUSTED)
    amount = "under 1%" if 0 < share < 0.01 else f"{share:.0%}"
    return f"{amount} of the thicknesses can be trusted, with a confidence of {TRUSTED:g} or more"


def _sampled(seismic: Seismic) -> tuple[Array, Array]:
    """A few traces from all over: their places among those chosen, and their numbers."""
    total = seismic.shape[0]
    # One at random from each stretch: a fixed stride could fall on one crossline throughout.
    edges = np.arange(min(_CHECKED, total) + 1) * total // min(_CHECKED, total)
    places = np.random.default_rng(0).integers(edges[:-1], edges[1:])
    return places, places if seismic.numbers is None else seismic.numbers[places]


def _layers(seismic: Seismic, recipe: Recipe, numbers: Array) -> Array:
    block = seismic.neighbourhood.block(numbers, recipe.job.stepout)
    traces = read_some(seismic.volume, block.numbers)
    return Piece(range(0), block, traces, seismic.cut).layers(recipe, traces)


def _causes(job: Job, attribute: Attribute) -> Iterator[str]:
    """Where an attribute is undefined, the likeliest cause first."""
    shown = {
        each.name: job.units.show_z(value) if each.unit == "ms" else f"{value:g}"
        for each in attribute.parameters
        if isinstance(each, Number) and (value := job.values[each.name])
    }
    for cause in attribute.undefined:
        if {*re.findall(r"{(\w+)}", cause)} <= shown.keys():
            yield cause.format(**shown)
    if attribute.quantity.needs_signal:
        yield "in mutes"
