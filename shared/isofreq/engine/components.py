"""Principal components of a map's spectra (Guo, Marfurt and Liu 2009)."""

from typing import Any, NamedTuple

import numpy as np

from isofreq.base.arrays import Array
from isofreq.base.errors import InputError

_PART = 50_000


class Components(NamedTuple):
    scores: Any
    """(component, ...): each spectrum, less the mean one, projected on each loading."""
    loadings: Any
    """(component, frequency), each of unit length."""
    shares: Array
    """Of the spectra's whole variance."""


def components_of(spectra: Array, count: int = 3) -> Components:
    """Of (frequency, ...), with ascending frequencies. Undefined spectra stay undefined.

    A loading's sign is free. The first is made mostly positive, the second to rise with frequency,
    the third to be high at both ends, and so on, so that two maps look alike.
    """
    flat = spectra.reshape(len(spectra), -1)
    if not 1 <= count <= len(flat):
        raise InputError(f"{count} components need as many frequencies, and there are {len(flat)}")
    parts = [flat[:, at : at + _PART] for at in range(0, flat.shape[1], _PART)]
    total, sums, products = 0, np.zeros(len(flat)), np.zeros((len(flat), len(flat)))
    for part in parts:
        defined = part[:, np.isfinite(part).all(axis=0)].astype(float)
        total, sums, products = (
            total + defined.shape[1],
            sums + defined.sum(axis=1),
            products + defined @ defined.T,
        )
    mean = sums / max(total, 1)
    variances, vectors = np.linalg.eigh(products / max(total, 1) - np.outer(mean, mean))
    if not variances[-1] > 1e-10 * (mean @ mean):
        raise InputError("the map's spectra are all alike or undefined: they have no components")

    loadings = vectors.T[::-1][:count]
    shapes = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(flat)), count - 1).T
    loadings = loadings * np.where((loadings * shapes).sum(axis=1) < 0, -1, 1)[:, None]
    scores = np.hstack([(loadings @ (part - mean[:, None])).astype(np.float32) for part in parts])
    shares = np.maximum(variances[::-1][:count], 0) / variances.sum()
    return Components(scores.reshape(count, *spectra.shape[1:]), loadings, shares)
