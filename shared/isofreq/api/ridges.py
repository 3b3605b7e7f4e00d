"""Follow the strongest lines through a decomposition."""

import numpy as np

from isofreq.api.decomposition import Decomposition
from isofreq.base.arrays import Array
from isofreq.base.errors import InputError

_FAINTEST = 1e-3
"""Amplitudes under this share of the largest all count alike."""
_PER = 0.004
"""Staying on a ridge is rewarded by the second, not by the sample."""


def track_ridges(
    tf: Decomposition, count: int = 1, *, penalty: float = 2.0, width: float = 16.0
) -> Array:
    """Follow the strongest lines through the decomposition of one trace.

    Each is the path with the most log-amplitude, less a penalty for moving. A band about it is then
    cleared, and the next is sought.

    Parameters
    ----------
    tf
        From :func:`decompose`, of one trace.
    count
        How many ridges to find.
    penalty
        What a path loses for every Hz that it moves.
    width
        Of the band that is cleared, in Hz.

    Returns
    -------
    numpy.ndarray
        (ridge, time): the frequency of each at every sample, in Hz. The lowest ridge is first.

    Examples
    --------
    >>> import numpy as np
    >>> import isofreq
    >>> tone = np.cos(2 * np.pi * 30 * 0.004 * np.arange(200))
    >>> tf = isofreq.decompose(tone, 0.004, frequencies="10:60:1")
    >>> float(isofreq.track_ridges(tf)[0, 100])
    30.0
    """
    amplitude, frequencies = tf.unlabelled().amplitude.astype(float), tf.frequencies
    if amplitude.ndim != 2:
        raise InputError(f"ridges are tracked in one trace, not in {amplitude.shape[:-2]} of them")
    if not amplitude.max() > 0:
        raise InputError("the decomposition is empty or has undefined values, so it has no ridge")
    if not (count >= 1 and count % 1 == 0 and 0 <= penalty < np.inf and width > 0):
        raise InputError(
            f"count={count}, penalty={penalty:g} and width={width:g} must be positive, "
            "and count whole"
        )
    rewards = tf.dt / _PER * np.log(np.maximum(amplitude / amplitude.max(), _FAINTEST))
    moves = penalty * np.abs(frequencies[:, None] - frequencies)
    ridges = []
    for _ in range(int(count)):
        ridges.append(frequencies[_best_path(rewards, moves)])
        rewards[np.abs(frequencies[:, None] - ridges[-1]) <= width / 2] = rewards.min()
    return np.array(sorted(ridges, key=lambda ridge: float(ridge.mean())))


def _best_path(rewards: Array, moves: Array) -> Array:
    """Viterbi's algorithm: a row for each column."""
    rows, samples = rewards.shape
    came_from = np.zeros((samples, rows), np.intp)
    best = rewards[:, 0]
    for t in range(1, samples):
        options = best - moves
        came_from[t] = options.argmax(axis=1)
        best = options[np.arange(rows), came_from[t]] + rewards[:, t]
    path = np.full(samples, best.argmax())
    for t in range(samples - 1, 0, -1):
        path[t - 1] = came_from[t, path[t]]
    return path
