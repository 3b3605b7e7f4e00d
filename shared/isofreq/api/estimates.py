"""What is taken from the data: a band, a wavelet, a balance, an exponent, and a summary.

Each uses live traces from all over the volume, the same ones however it is ordered or stored.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isofreq.api import jobs
from isofreq.api.other_unit import warn_of_length
from isofreq.api.sources import PathLike, as_seismic, is_several
from isofreq.api.wording import public
from isofreq.base.arrays import Array, is_defined
from isofreq.base.errors import InputError
from isofreq.base.frontend import front_end, tell, warn
from isofreq.catalog import DEPTH, FEET, METHODS, METRES, TIME, Units
from isofreq.catalog.frequencies import Band
from isofreq.catalog.job import AVERAGING, checked_dt
from isofreq.catalog.parameters import look_up
from isofreq.engine import Balance, balancing, spectrum
from isofreq.engine.exponent import most_concentrated
from isofreq.io import wavelets
from isofreq.io.volume import Traces
from isofreq.io.volumes.labels import is_labelled
from isofreq.io.volumes.sampling import AllDead, sample_of
from isofreq.io.volumes.seismic import Seismic

BALANCE_TRACES = 300


@public
def estimate_band(traces: Any, dt: float | None = None) -> tuple[float, float]:
    """Find the band in which traces stand above their noise, and within 25 dB of their peak.

    Parameters
    ----------
    traces, dt
        As for :func:`decompose`, with ``dt`` in seconds. Up to 1,000 traces are used.

    Returns
    -------
    tuple of float
        The low and the high frequency in Hz, which ``band="auto"`` takes too.

    Examples
    --------
    >>> import isofreq
    >>> earth = isofreq.synthetics.earth_like(50)
    >>> low, high = isofreq.estimate_band(earth.traces, earth.dt)
    >>> low < 30 < high
    True
    """
    seismic = as_seismic(traces, dt)
    return spectrum.estimate_band(sample_of(seismic, jobs.SPECTRUM_TRACES).samples, seismic.dt)


@public
def estimate_wavelet(traces: Any, dt: float | None = None) -> Array:
    """Estimate the zero-phase wavelet that has the traces' average spectrum, less the noise.

    It takes the geology to be white on average. Only a well tie can tell a wavelet's phase or its
    polarity.

    Parameters
    ----------
    traces, dt
        As for :func:`decompose`, with ``dt`` in seconds. Up to 1,000 traces are used.

    Returns
    -------
    numpy.ndarray
        Amplitudes at ``dt``, with 1 in the middle. ``source_wavelet="estimate"`` takes the same.

    Examples
    --------
    >>> import isofreq
    >>> earth = isofreq.synthetics.earth_like(50)
    >>> wavelet = isofreq.estimate_wavelet(earth.traces, earth.dt)
    >>> float(wavelet[len(wavelet) // 2])
    1.0
    """
    seismic = as_seismic(traces, dt)
    wavelet = spectrum.estimate_wavelet(
        sample_of(seismic, jobs.SPECTRUM_TRACES).samples, seismic.dt
    )
    if 2 * seismic.shape[1] < len(wavelet):
        warn(
            f"the traces have {seismic.shape[1]} samples, under half of the wavelet's "
            f"{len(wavelet)}, which is too few to show its spectrum: use a longer time range"
        )
    size = 16 * len(wavelet)
    peak = np.fft.rfftfreq(size, seismic.dt)[np.abs(np.fft.rfft(wavelet, size)).argmax()]
    tell(
        f"the wavelet has {len(wavelet)} samples; it peaks at {peak:.3g} {seismic.units.frequency}"
    )
    return wavelet


@public
def save_wavelet(
    wavelet: ArrayLike, path: PathLike, dt: float, *, depth: str | None = None
) -> None:
    """Write a wavelet as columns of time and amplitude, which other packages import too.

    Parameters
    ----------
    wavelet
        Amplitudes with time zero in the middle, as from :func:`estimate_wavelet`.
    path
        The text file to write or replace.
    dt
        The sample interval in seconds.
    depth
        "m" or "ft" for depth data, whose ``dt`` is in km or kft.

    Returns
    -------
    None

    Examples
    --------
    >>> import isofreq
    >>> isofreq.save_wavelet(isofreq.synthetics.ricker(30, 0.004), "ricker.wvlt", 0.004)
    """
    units = _depth_units(depth) or TIME
    samples = jobs.centred(wavelet, checked_dt(dt))
    wavelets.save_wavelet(Path(path), samples, checked_dt(dt), units)


@public
def estimate_balance(
    traces: Any,
    dt: float | None = None,
    method: str = "stft",
    *,
    band: Band = None,
    t0: ArrayLike | None = None,
    averaging: float | None = None,
    depth: str | None = None,
    count: int = BALANCE_TRACES,
    **parameters: Any,
) -> Balance:
    """Estimate the smooth, time-varying average spectrum that a balance divides out.

    It takes the geology to be white on average.

    Parameters
    ----------
    traces, dt, method, band, t0, **parameters
        As for :func:`decompose`: ``dt`` and ``t0`` in seconds, ``band`` in Hz. The balance serves
        only this method with these parameters.
    averaging
        The length of the Hann window along time, in seconds (1).
    depth
        "m" or "ft", for depth data that do not say so.
    count
        The most traces to average.

    Returns
    -------
    Balance
        For the ``balance`` keyword of the other functions, or for :func:`save_balance`.

    Examples
    --------
    >>> import isofreq
    >>> earth = isofreq.synthetics.earth_like(20)
    >>> balance = isofreq.estimate_balance(earth.traces, earth.dt, t0=1.0)
    >>> float(balance.times[0])
    1.0
    """
    if not (isinstance(count, int | np.integer) and count > 0):
        raise InputError(f"count={count} is not allowed: use a whole number from 1")
    jobs.refuse_wavelet_dt(parameters.pop("wavelet_dt", None))
    seismic = as_seismic(traces, dt, t0)
    units, settings = _balance_settings(seismic, method, band, depth, parameters)
    warn_of_length("the averaging", float(AVERAGING.check(averaging) or 0), seismic, 1.0)
    samples, start = sample_of(seismic, count)
    balance = balancing.estimate_balance(
        samples, seismic.dt, method, t0=start, averaging=averaging, **settings
    )
    return _told(replace(balance, units=units), f"the average of {len(samples):,} traces")


@public
def wavelet_balance(
    wavelet: Any,
    dt: Any = None,
    method: str = "stft",
    *,
    band: Band = None,
    depth: str | None = None,
    wavelet_dt: float | None = None,
    **parameters: Any,
) -> Balance:
    """Make the balance for a known wavelet. It holds for all times.

    Parameters
    ----------
    wavelet
        Amplitudes at ``dt``, a Ricker's frequency in Hz, or the path of a text file.
    dt
        The data's sample interval in seconds; or the opened data themselves, which
        ``band="auto"`` needs.
    method, band, **parameters
        As for :func:`decompose`, with ``band`` in Hz.
    depth
        "m" or "ft", for depth data.
    wavelet_dt
        The sample interval of the wavelet's file in seconds, if it does not say.

    Returns
    -------
    Balance
        For the ``balance`` keyword of the other functions, or for :func:`save_balance`.

    Examples
    --------
    >>> import isofreq
    >>> balance = isofreq.wavelet_balance(30, 0.004)
    >>> balance.power.shape
    (64, 1)
    """
    if jobs.is_estimate(wavelet) and not Path(str(wavelet)).exists():
        raise InputError(
            "a balance's wavelet must be a file or a Ricker's frequency: to estimate the balance "
            "from the data, run 'isofreq balance' with no wavelet"
        )
    if isinstance(dt, Seismic) or is_several(dt):
        seismic = as_seismic(dt)
    else:  # The wavelet stands in for the data.
        step = as_seismic(wavelet).dt if dt is None and is_labelled(wavelet) else checked_dt(dt)
        wavelet = jobs.wavelet_at(wavelet, step, _depth_units(depth), wavelet_dt)
        seismic, wavelet_dt = as_seismic(wavelet, step), None
    units, settings = _balance_settings(seismic, method, band, depth, parameters)
    stated = _depth_units(depth) or jobs.stated_units(seismic)
    samples = jobs.wavelet_at(wavelet, seismic.dt, stated, wavelet_dt)
    balance = balancing.wavelet_balance(samples, seismic.dt, method, **settings)
    return _told(replace(balance, units=units), "the wavelet")


@public
def best_exponent(
    traces: Any, dt: float | None = None, *, band: Band = None, **parameters: Any
) -> float:
    """Find the exponent of ``gst`` that gives traces their highest mean concentration.

    After Sejdić, Djurović and Jiang (2008). Choose it once for a survey: an exponent for each
    trace would stripe the maps.

    Parameters
    ----------
    traces, dt, band
        As for :func:`decompose`: ``dt`` in seconds, ``band`` in Hz. Up to 12 traces are used.
    **parameters
        The method's ``width`` and ``growth``.

    Returns
    -------
    float
        From 0.1 to 1, in steps of 0.05. ``exponent="auto"`` takes the same.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.thin_bed()
    >>> 0.1 <= isofreq.best_exponent(model.traces, model.dt, band=(20, 80)) <= 1
    True
    """
    if "exponent" in parameters:
        raise InputError("the exponent is what is sought: leave it out")
    seismic = as_seismic(traces, dt)
    sample = sample_of(seismic, jobs.EXPONENT_TRACES).samples
    return most_concentrated(sample, seismic.dt, jobs.band_for(seismic, band), parameters)


@public
def describe(traces: Any, dt: float | None = None) -> dict[str, str]:
    """Tell how a volume is read and where its spectrum lies, as ``isofreq info`` does.

    Parameters
    ----------
    traces, dt
        As for :func:`decompose`, with ``dt`` in seconds.

    Returns
    -------
    dict
        Facts in words, by heading.

    Examples
    --------
    >>> import isofreq
    >>> model = isofreq.synthetics.channel(size=6)
    >>> isofreq.describe(model.traces, model.dt)["Positions"]
    '36 of 36'
    """
    seismic = as_seismic(traces, dt)
    (count, length), units, (first, last) = seismic.shape, seismic.units, seismic.span
    facts = {"Name": seismic.name, **seismic.volume.facts(), "Traces": f"{count:,}"}
    span = f"{units.show_z(first).split()[0]} to {units.show_z(last)}"
    facts["Samples"] = f"{length:,} at {units.show_z(seismic.dt)}, {span}"
    facts["Nyquist"] = units.show_frequency(0.5 / seismic.dt)
    facts |= _positions(seismic)
    try:
        sample = sample_of(seismic, jobs.SPECTRUM_TRACES)
    except AllDead:
        return facts | {"Amplitudes": "all zero or undefined"}
    return facts | _amplitudes(sample, seismic)


def _positions(seismic: Seismic) -> dict[str, str]:
    if seismic.neighbourhood.is_counted:
        cure = front_end().reworded("give --inline-byte and --crossline-byte")
        return {"Positions": f"no line numbers: a 2-D line, or {cure}"}
    geometry, placed, facts = seismic.geometry, seismic.placed, {}
    inlines, crosslines = (each.numbers for each in geometry.lines(placed))
    for name, numbers in (("Inlines", inlines), ("Crosslines", crosslines)):
        facts[name] = f"{numbers[0]} to {numbers[-1]} ({len(numbers):,})"
    bins = (geometry if seismic.numbers is None else geometry.part(placed)).position_count()
    several = ", with several traces to one" if bins < placed.sum() else ""
    return facts | {"Positions": f"{bins:,} of {len(inlines) * len(crosslines):,}{several}"}


def _amplitudes(sample: Traces, seismic: Seismic) -> dict[str, str]:
    samples, units, defined = sample.samples, seismic.units, is_defined(sample.samples)
    undefined = f"{np.mean(~defined):.1%} of their samples undefined"
    facts = {"Sampled": f"{len(samples):,} live traces, {undefined}"}
    if not np.ptp(np.where(defined, samples, 0), axis=1).any():
        return facts | {"Amplitudes": "constant"}
    facts["Amplitudes"] = f"{samples[defined].min():.6g} to {samples[defined].max():.6g}"
    low, high = spectrum.estimate_band(samples, seismic.dt)
    blend = ", ".join(f"{each:g}" for each in spectrum.propose_frequencies(samples, seismic.dt))
    facts["Band"] = f"{low:g} to {units.show_frequency(high)}"
    return facts | {"For a blend": f"{blend} {units.frequency}"}


def _depth_units(depth: str | None) -> Units | None:
    return None if depth is None else look_up("depth unit", depth, {"m": METRES, "ft": FEET})


def _balance_settings(
    seismic: Seismic, method: str, band: Band, depth: str | None, parameters: dict[str, Any]
) -> tuple[Units, dict[str, Any]]:
    stated = _depth_units(depth)
    units = jobs.units_for(seismic, stated)
    if stated and units not in (stated, DEPTH):
        raise InputError(f"depth={depth!r}, and the traces are in {units.z}: correct one")
    jobs.check_parameters(look_up("method", method, METHODS), [], parameters)
    band = jobs.band_for(seismic, band)
    return stated or units, {"band": band, **jobs.with_exponent(seismic, band, parameters)}


def _told(balance: Balance, source: str) -> Balance:
    peaks = balance.frequencies[balance.power.argmax(axis=0)]
    span = " to ".join(dict.fromkeys(f"{peak:.3g}" for peak in (peaks.min(), peaks.max())))
    tell(f"for {balance.method}, {source} peaks at {span} {balance.units.frequency}")
    return balance
