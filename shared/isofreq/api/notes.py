"""Warnings of a result that may mislead."""

from collections.abc import Iterator, Sequence

import numpy as np

from isofreq.api.jobs import reads_band
from isofreq.base.arrays import Array, is_defined
from isofreq.base.frontend import tell, warn
from isofreq.catalog import Attribute, Job
from isofreq.catalog.attributes import LEAST_CONFIDENCE
from isofreq.engine import Recipe
from isofreq.engine.band_warnings import band_warnings
from isofreq.engine.trace_warnings import trace_warnings
from isofreq.io.volume import read_some
from isofreq.io.volumes.seismic import Piece, Seismic

_CHECKED = 16
"""Traces whose spectra are held against the band."""
_FAINT = 1e-3
"""A sample under this share of its trace's largest has no peak frequency worth a word."""
_MOSTLY = 0.5
TRUSTED = 0.5
"""A value with this confidence or more can be relied on."""
_NO_NOTCH = "where the spectrum has no notch between its peak and the top of the band"
_NO_NEIGHBOUR = "on a trace with no live neighbour within --stepout"
_CAUSES = {
    "trough-frequency": _NO_NOTCH,
    "trough-amplitude": _NO_NOTCH,
    "thickness": "where the spectrum has no prominent peak inside the band",
    "quality-factor": "where the spectrum is a single line",
    "slope": (
        "where the top quarter of the band, which it takes for noise, is within 15 dB of the peak "
        "(try a wider --band)"
    ),
    "absorption": "where a window is nearly empty, or too little of its band is above the noise",
    "coherence": _NO_NEIGHBOUR,
    "voice-coherence": _NO_NEIGHBOUR,
}
"""Where an attribute is undefined on live samples, whatever its parameters."""


def warn_of_band(seismic: Seismic, recipe: Recipe, layers: Array | None = None) -> None:
    """Of a band that does not suit the traces, and of what processing left in them.

    ``layers`` are the job's results on all the traces, if they are at hand.
    """
    job, total = recipe.job, seismic.shape[0]
    if not total:
        return
    # One at random from each stretch: a fixed stride could fall on one crossline throughout.
    edges = np.arange(min(_CHECKED, total) + 1) * total // min(_CHECKED, total)
    places = np.random.default_rng(0).integers(edges[:-1], edges[1:])
    numbers = places if seismic.numbers is None else seismic.numbers[places]
    samples = seismic.read(numbers).samples
    for _, words in trace_warnings(job, samples):
        warn(words)
    if not any(reads_band(job.method, each) for each in job.attributes):
        return
    if layers is not None:
        layers = layers[:, places]
    elif any(layer.name == "peak-frequency" for layer in job.layers):
        block = seismic.neighbourhood.block(numbers, job.stepout)
        traces = read_some(seismic.volume, block.numbers)
        layers = Piece(range(0), block, traces, seismic.cut).layers(recipe, traces)
    if layers is not None:
        sizes = np.where(is_defined(samples), np.abs(samples), 0)
        layers = np.where(sizes > _FAINT * sizes.max(axis=1, keepdims=True), layers, np.nan)
    for _, words in band_warnings(job, samples, layers):
        warn(f"{words}: try --band auto")


def warn_if_undefined(job: Job, shares: Sequence[float], otherwise: str) -> None:
    """``shares`` are what is undefined of each layer. ``otherwise`` is a cause that all share."""
    for attribute in job.attributes:
        own = [n for n, layer in enumerate(job.layers) if layer.attribute is attribute]
        if (share := max(shares[n] for n in own)) > _MOSTLY:
            amount = "all" if share == 1 else f"{min(share, 0.99):.0%}"
            causes = [*_causes(job, attribute), otherwise]
            warn(f"{amount} of {attribute.name} is undefined. That happens {'; '.join(causes)}")


def tell_trusted_share(confidence: Array) -> None:
    defined = confidence[~np.isnan(confidence)]
    if defined.size:
        tell(
            f"{np.mean(defined >= TRUSTED):.0%} of the thicknesses can be trusted, with a "
            f"confidence of {TRUSTED:g} or more. Their picture fades where confidence is low"
        )


def _causes(job: Job, attribute: Attribute) -> Iterator[str]:
    """Where an attribute is undefined, the likeliest cause first."""
    if LEAST_CONFIDENCE in attribute.parameters and (least := job.values["least_confidence"]):
        yield f"where bed-confidence is under --least-confidence {least:g}"
    if attribute.name == "absorption":
        half = job.units.show_z(job.values["separation"] / 2)
        yield f"within {half} (half of --separation) of a trace's end or a mute"
    if attribute.name in _CAUSES:
        yield _CAUSES[attribute.name]
    if attribute.quantity.needs_signal and attribute.name != "absorption":
        yield "in mutes"
