"""Matching pursuit's atoms, as a table."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from isofreq.api.sources import as_trace
from isofreq.api.wording import public
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError
from isofreq.catalog import Job
from isofreq.transforms.atom_search import Search, pursue_all
from isofreq.transforms.pursuit import HALF_HEIGHT_WIDTH, rules_for


class Atoms(NamedTuple):
    table: Array
    """A record for each atom, in the order found: ``time`` (s), ``frequency`` (Hz), ``scale``
    (periods at half height), ``phase`` (degrees) and ``amplitude`` (the envelope's height).
    ``pandas.DataFrame`` takes it as it is."""
    rebuilt: Array
    residual: Array


@public
def find_atoms(
    trace: ArrayLike, dt: float | None = None, *, t0: float | None = None, **parameters: Any
) -> Atoms:
    """Decompose one trace into Morlet atoms, each as :func:`isofreq.synthetics.atom` makes it.

    This is one pursuit over the whole trace, so the atoms' energies and the residual's add up to
    the trace's. The method ``matching-pursuit`` works in tiles, and near their edges it may
    choose other atoms.

    Parameters
    ----------
    trace, dt, t0
        One trace, as for :func:`decompose`. ``dt`` and ``t0`` are in seconds.
    **parameters
        ``residual``, ``longest`` and ``density``, as for the method ``matching-pursuit``.

    Returns
    -------
    Atoms
        The ``table`` of atoms, the trace ``rebuilt`` from them, and the ``residual``.

    Examples
    --------
    >>> import numpy as np
    >>> import isofreq
    >>> trace = isofreq.synthetics.atom(0.004 * np.arange(200), 0.4, 30)
    >>> strongest = isofreq.find_atoms(trace, 0.004).table[0]
    >>> round(float(strongest["time"]), 2), round(float(strongest["frequency"]))
    (0.4, 30)
    """
    if parameters.get("weighting") is not None:
        raise InputError("weighting changes only how atoms become spectra: leave it out")
    samples, dt, t0 = as_trace(trace, dt, t0, "matching pursuit")
    job = Job.build(dt=dt, method="matching-pursuit", parameters=parameters)
    rules = rules_for(job.dt, **{k: v for k, v in job.values.items() if k != "weighting"})
    search = Search.blank(len(samples), rules)
    residual = search.residual[search.left : search.right]
    residual[:] = samples
    u, omega, width, a, b = search.atoms[: pursue_all.bind(search, rules)()].T
    columns = {
        "time": t0 + (u - search.left) * job.dt,
        "frequency": omega / (2 * np.pi * job.dt),
        "scale": HALF_HEIGHT_WIDTH * width * omega / (2 * np.pi),
        "phase": np.degrees(np.arctan2(-b, a)),
        "amplitude": np.hypot(a, b),
    }
    table = np.empty(len(u), [(name, float) for name in columns])
    for name, column in columns.items():
        table[name] = column
    return Atoms(table, samples - residual, residual)
