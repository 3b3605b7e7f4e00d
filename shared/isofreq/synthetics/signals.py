"""Atoms and chirps, and the test signals made of them."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.synthetics.model import Model


def atom(
    times: Array, time: float, frequency: float, *, scale: float = 1.0, phase: float = 0.0
) -> Array:
    """A Morlet atom of height 1.

    Parameters
    ----------
    times
        Of the samples, in seconds.
    time
        Of the atom's centre, in seconds.
    frequency
        In Hz.
    scale
        The width at half height, in periods.
    phase
        At the centre, in degrees.

    Returns
    -------
    ndarray
        A value for each time.

    Examples
    --------
    >>> isofreq.synthetics.atom(np.array([0.1, 0.12]), 0.1, 25).round(2).tolist()
    [1.0, -0.5]
    """
    periods = frequency * (times - time)
    return 2.0 ** (-4 * (periods / scale) ** 2) * np.cos(2 * np.pi * periods + np.radians(phase))


def linear_chirp(times: Array, start: float, end: float) -> Array:
    """A sweep of height 1, whose frequency changes at a steady rate.

    Parameters
    ----------
    times
        Of the samples, in seconds.
    start, end
        The frequency at time 0 and at the last time, in Hz.

    Returns
    -------
    ndarray
        A value for each time.

    Examples
    --------
    >>> sweep = isofreq.synthetics.linear_chirp(np.linspace(0, 1, 1001), 10, 40)
    >>> int(np.count_nonzero(np.diff(sweep > 0)))  # Two crossings to a cycle.
    50
    """
    return np.cos(2 * np.pi * times * (start + (end - start) * times / times[-1] / 2))


def quadratic_chirp(times: Array, start: float, end: float) -> Array:
    """A sweep of height 1, whose frequency changes as the square of time.

    Parameters
    ----------
    times
        Of the samples, in seconds.
    start, end
        The frequency at time 0 and at the last time, in Hz.

    Returns
    -------
    ndarray
        A value for each time.

    Examples
    --------
    >>> sweep = isofreq.synthetics.quadratic_chirp(np.linspace(0, 1, 1001), 10, 40)
    >>> int(np.count_nonzero(np.diff(sweep > 0)))  # Two crossings to a cycle.
    40
    """
    return np.cos(2 * np.pi * times * (start + (end - start) * (times / times[-1]) ** 2 / 3))


def exponential_chirp(times: Array, start: float, end: float) -> Array:
    """A sweep of height 1, whose frequency changes by equal factors in equal times.

    Parameters
    ----------
    times
        Of the samples, in seconds.
    start, end
        The frequency at time 0 and at the last time, in Hz.

    Returns
    -------
    ndarray
        A value for each time.

    Examples
    --------
    >>> sweep = isofreq.synthetics.exponential_chirp(np.linspace(0, 1, 1001), 10, 40)
    >>> int(np.count_nonzero(np.diff(sweep > 0)))  # Two crossings to a cycle.
    43
    """
    rate = np.log(end / start) / times[-1]
    return np.cos(2 * np.pi * start * (np.expm1(rate * times) / rate if rate else times))


def chirps_and_bursts() -> Model:
    """256 samples at 4 ms: chirps that cross between 10 and 55 Hz, and two 9-sample bursts.

    Returns
    -------
    Model
        Its truth has ``bursts``, their samples, and ``frequency``, theirs in Hz.

    Examples
    --------
    >>> isofreq.synthetics.chirps_and_bursts().truth["bursts"]
    (114, 136)
    """
    times, bursts, frequency = 0.004 * np.arange(256), (114, 136), 95.0
    trace = linear_chirp(times, 10, 55) + linear_chirp(times, 55, 10)
    for centre in bursts:
        near = slice(centre - 4, centre + 5)
        trace[near] += 2 * np.cos(2 * np.pi * frequency * times[near])
    return Model(trace, 0.004, {"bursts": bursts, "frequency": frequency})


def four_atoms() -> Model:
    """Morlets at two times and two frequencies, each with a standard deviation of 32 ms.

    Returns
    -------
    Model
        Its truth has ``times`` and ``sigma``, in seconds, and ``frequencies``, in Hz.

    Examples
    --------
    >>> isofreq.synthetics.four_atoms().truth["frequencies"]
    (25.0, 65.0)
    """
    times, centres, frequencies, sigma = 0.004 * np.arange(256), (0.4, 0.6), (25.0, 65.0), 0.032
    width = sigma * np.sqrt(8 * np.log(2))
    atoms = [atom(times, t, f, scale=width * f) for t in centres for f in frequencies]
    truth = {"times": centres, "frequencies": frequencies, "sigma": sigma}
    return Model(np.sum(atoms, axis=0), 0.004, truth)


def curved_chirps() -> Model:
    """2 s at 1 ms: two exponential chirps, and Morlets of 150 Hz at 0.5 s and 25 Hz at 1.6 s.

    Returns
    -------
    Model
        Its truth has ``ridges``, each chirp's frequency at every sample, and ``atoms``, (time,
        frequency).

    Examples
    --------
    >>> isofreq.synthetics.curved_chirps().truth["ridges"][:, 0].tolist()
    [12.0, 45.0]
    """
    times = 0.001 * np.arange(2001)
    sweeps, atoms = ((12.0, 90.0), (45.0, 200.0)), ((0.5, 150.0), (1.6, 25.0))
    parts = [exponential_chirp(times, *sweep) for sweep in sweeps]
    parts += [atom(times, time, frequency, scale=0.15 * frequency) for time, frequency in atoms]
    ridges = [start * (end / start) ** (times / times[-1]) for start, end in sweeps]
    return Model(np.sum(parts, axis=0), 0.001, {"ridges": np.array(ridges), "atoms": atoms})
