"""Earth models from the literature on spectral decomposition, at normal incidence."""

import numpy as np

from isofreq.base.arrays import Array
from isofreq.synthetics.model import Model
from isofreq.synthetics.propagation import reflections, with_noise
from isofreq.synthetics.wavelets import gaussian_derivative, minimum_phase, morlet, ricker

_SAND, _SHALE = 3050 * 2.2, 3300 * 2.4
_SAND_TOP = (_SAND - _SHALE) / (_SAND + _SHALE)


def wedge(*, dt: float = 0.002) -> Model:
    """Sand in shale under a 40 Hz Ricker: 100 traces, 0 ms thick at the 10th and 52 at the last.

    Parameters
    ----------
    dt
        The sample interval, in seconds.

    Returns
    -------
    Model
        Its truth has ``top``, ``thickness`` for each trace, and ``wavelet``.

    Examples
    --------
    >>> model = isofreq.synthetics.wedge()
    >>> tuned = np.abs(model.traces).max(axis=1).argmax()
    >>> float(model.truth["thickness"][tuned].round(3))
    0.01
    """
    thickness = np.maximum(np.arange(1, 101) - 10, 0) * 0.052 / 90
    wavelet = ricker(40, dt)
    traces = _bed(0.120, thickness, _SAND_TOP, wavelet, dt, round(0.3 / dt) + 1)
    return Model(traces, dt, {"top": 0.120, "thickness": thickness, "wavelet": wavelet})


def thin_bed(*, dt: float = 0.002) -> Model:
    """Equal and opposite reflections at 120 and 140 ms under a 30 Hz Morlet of scale 0.6.

    Parameters
    ----------
    dt
        The sample interval, in seconds.

    Returns
    -------
    Model
        One trace. Its truth has ``top`` and ``base``, in seconds.

    Examples
    --------
    >>> model = isofreq.synthetics.thin_bed()
    >>> float(model.times[model.traces.argmin()])
    0.14
    """
    trace = _bed(0.120, np.array(0.020), 1.0, morlet(30, dt, scale=0.6), dt, round(0.26 / dt) + 1)
    return Model(trace, dt, {"top": 0.120, "base": 0.140})


def thin_bed_in_noise(*, decibels: float | None = 30.0, dt: float = 0.002, seed: int = 0) -> Model:
    """An equal and opposite pair of reflections, 10 ms apart, under a 30 Hz Ricker.

    Parameters
    ----------
    decibels
        The signal-to-noise ratio, or None for no noise.
    dt
        The sample interval, in seconds.
    seed
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Model
        One trace. Its truth has ``middle``, in seconds.

    Examples
    --------
    >>> isofreq.synthetics.thin_bed_in_noise(decibels=20).truth["middle"]
    0.25
    """
    trace = _bed(0.245, np.array(0.010), 1.0, ricker(30, dt), dt, round(0.5 / dt) + 1)
    if decibels is not None:
        trace = with_noise(trace, 10 ** (decibels / 20), seed=seed)
    return Model(trace, dt, {"middle": 0.250})


def channel(
    *, size: int = 64, thickest: float = 0.012, dt: float = 0.004, snr: float = 10.0, seed: int = 0
) -> Model:
    """A meandering sand channel in a cube, under a 30 Hz Ricker.

    It thins to a 2 ms sheet beyond its banks. Gently folded layers lie above and below.

    Parameters
    ----------
    size
        The number of inlines, and of crosslines.
    thickest
        On the channel's axis, in seconds. Tuning is at 0.013.
    dt
        The sample interval, in seconds.
    snr
        The traces' RMS amplitude over the noise's.
    seed
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Model
        Its truth has ``middle`` and the map of ``thickness``, in seconds.

    Examples
    --------
    >>> isofreq.synthetics.channel(size=8).traces.shape
    (8, 8, 101)
    """
    inline, crossline = np.meshgrid(*[np.linspace(0, 1, size)] * 2, indexing="ij")
    # Langbein and Leopold's meander: the river's heading swings as a sine of the distance along it.
    along = np.linspace(0, 3.2, 500)
    heading = 1.5 * np.sin(2 * np.pi * along / 1.15) + 0.3 * np.sin(2 * np.pi * along / 2.9)
    axis = -0.2 + 0.25j + np.cumsum(np.exp(1j * heading)) * along[1]
    distance = np.abs((crossline + 1j * inline)[..., None] - axis).min(axis=-1)
    thickness = 0.002 + (thickest - 0.002) * np.maximum(1 - (distance / 0.075) ** 2, 0)

    wavelet, samples, middle = ricker(30, dt), round(0.4 / dt) + 1, 0.2
    traces = _bed(middle - thickness / 2, thickness, _SAND_TOP, wavelet, dt, samples)
    fold = 0.008 * np.sin(4 * inline + 3 * crossline)[..., None]
    layers = np.array([0.04, 0.085, 0.31, 0.36]) + fold
    traces += reflections(layers, [0.05, -0.04, 0.05, -0.06], wavelet, dt, samples)
    return Model(with_noise(traces, snr, seed=seed), dt, {"middle": middle, "thickness": thickness})


def attenuated_trace(
    *, traces: int = 1, q: float = 50.0, snr: float | None = None, dt: float = 0.002, seed: int = 0
) -> Model:
    """1 s of random reflectivity under a 40 Hz minimum-phase wavelet, in rock of constant Q.

    Parameters
    ----------
    traces
        How many. They are independent.
    q
        The rock's quality factor.
    snr
        The traces' RMS amplitude over the noise's, or None for no noise.
    dt
        The sample interval, in seconds.
    seed
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    Model
        (trace, sample). Its truth has ``q``.

    Examples
    --------
    >>> isofreq.synthetics.attenuated_trace(traces=3, q=30).traces.shape
    (3, 501)
    """
    times = np.arange(0, 1 + dt / 2, dt)
    responses = reflections(
        times[:, None], 1.0, minimum_phase(40, dt), dt, len(times), absorption=times[:, None] / q
    )
    section = np.random.default_rng(seed).laplace(0, 0.03, (traces, len(times))) @ responses
    return Model(with_noise(section, snr, seed=seed + 1) if snr else section, dt, {"q": q})


def absorbing_lens() -> Model:
    """Four layers, with a lens of Q = 10 in the second at traces 30 to 40 of 80.

    Returns
    -------
    Model
        Its truth has ``reflections``, the times of the three interfaces, and ``q``, (trace, layer).

    Examples
    --------
    >>> isofreq.synthetics.absorbing_lens().truth["q"][34].tolist()
    [400.0, 10.0, 50.0, 50.0]
    """
    return _layered([(1, 30, 40, 10.0)])


def stacked_lenses() -> Model:
    """The layers of :func:`absorbing_lens`, with three lenses.

    In the second layer Q is 45 at traces 15 to 20, and 25 at traces 40 to 45. In the third it is
    15, under the first lens.

    Returns
    -------
    Model
        Its truth is as for :func:`absorbing_lens`.

    Examples
    --------
    >>> isofreq.synthetics.stacked_lenses().truth["q"][16].tolist()
    [400.0, 45.0, 15.0, 50.0]
    """
    return _layered([(1, 15, 20, 45.0), (1, 40, 45, 25.0), (2, 15, 20, 15.0)])


def gas_shadow(*, layers: int = 1, q: float = 5.0, dt: float = 0.002) -> Model:
    """Bright gas sands in the middle third of 60 traces, under a 35 Hz Ricker.

    Parameters
    ----------
    layers
        One or two sands. They are 40 ms thick and 80 ms apart, top to top.
    q
        Their quality factor where they hold gas.
    dt
        The sample interval, in seconds.

    Returns
    -------
    Model
        Its truth has ``tops``; ``below``, the time of a reflection beneath them; and ``gas``, which
        traces have it.

    Examples
    --------
    >>> int(isofreq.synthetics.gas_shadow(layers=2).truth["gas"].sum())
    20
    """
    gas = (np.arange(60) >= 20) & (np.arange(60) < 40)
    tops, below, thick = 0.3 + 0.08 * np.arange(layers), 0.6, 0.040
    times = np.array([0.12, *(tops[:, None] + [0, thick]).ravel(), below, 0.78])
    sands = np.where(gas[:, None], 0.2, 0.04) * np.tile([-1, 1], layers)
    coefficients = np.hstack([np.full((60, 1), 0.08), sands, np.tile([0.1, -0.08], (60, 1))])
    in_sand = np.clip(times[:, None] - tops, 0, thick).sum(axis=1)
    absorption = (times - in_sand) / 200 + in_sand / np.where(gas, q, 200.0)[:, None]
    samples = round(0.9 / dt) + 1
    traces = reflections(times, coefficients, ricker(35, dt), dt, samples, absorption=absorption)
    return Model(traces, dt, {"tops": tops, "below": below, "gas": gas})


def _bed(
    top: float | Array, thickness: Array, strength: float, wavelet: Array, dt: float, samples: int
) -> Array:
    times = np.stack(np.broadcast_arrays(top, top + thickness), axis=-1)
    return reflections(times, [strength, -strength], wavelet, dt, samples)


def _layered(lenses: list[tuple[int, int, int, float]]) -> Model:
    """Lenses are (layer from 0, first and last trace from 1, Q). Layers are 250 ms thick."""
    dt, thick = 0.001, 0.25
    velocity = np.array([2000.0, 2300.0, 2450.0, 2600.0])  # Density is the same throughout.
    q = np.tile([400.0, 150.0, 50.0, 50.0], (80, 1))
    for layer, first, last, value in lenses:
        q[first - 1 : last, layer] = value
    times = thick * np.arange(1, 4)
    coefficients = np.diff(velocity) / (velocity[1:] + velocity[:-1])
    absorption = np.cumsum(thick / q[:, :3], axis=1)
    wavelet = gaussian_derivative(75, dt)
    traces = reflections(times, coefficients, wavelet, dt, 1001, absorption=absorption)
    return Model(traces, dt, {"reflections": times, "q": q})
