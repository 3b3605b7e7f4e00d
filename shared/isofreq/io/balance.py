"""The balance file: JSON, with a format version. Durations are in library units (seconds)."""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from isofreq.base.drafts import when_complete
from isofreq.base.errors import InputError
from isofreq.catalog import METHODS
from isofreq.catalog.units import UNITS
from isofreq.engine.balance import Balance

FORMAT = "isofreq balance"
VERSION = 1
_MAX_BYTES = 64 * 2**20
_MAX_SAMPLES = 1_000_000
_LARGEST = 1e7
"""No frequency or time is so large."""


def save_balance(balance: Balance, path: str | os.PathLike[str]) -> None:
    """Write a balance, for the command, the dialogs or a later program.

    Parameters
    ----------
    balance
        From :func:`estimate_balance` or :func:`wavelet_balance`.
    path
        The file to write or replace. It is JSON, with times in seconds and frequencies in Hz.

    Returns
    -------
    None

    Examples
    --------
    >>> import isofreq
    >>> isofreq.save_balance(isofreq.wavelet_balance(30, 0.004), "saved.balance")
    """
    document = {
        "format": FORMAT,
        "version": VERSION,
        "method": balance.method,
        "parameters": dict(balance.parameters),
        "dt": balance.dt,
        "z_unit": balance.units.z,
        "frequencies": balance.frequencies.tolist(),
        "times": balance.times.tolist(),
        "power": balance.power.tolist(),
    }
    if balance.spectrum is not None:  # Optional, so that files pass between releases both ways.
        document["spectrum"] = balance.spectrum.tolist()
    lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items()]
    with when_complete(Path(path)) as partial:
        partial.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def load_balance(path: str | os.PathLike[str]) -> Balance:
    """Read a balance that ``isofreq balance`` or :func:`save_balance` wrote.

    Parameters
    ----------
    path
        The file.

    Returns
    -------
    Balance
        With its ``frequencies`` in Hz, and its ``dt`` and ``times`` in seconds.

    Examples
    --------
    >>> import isofreq
    >>> isofreq.save_balance(isofreq.wavelet_balance(30, 0.004), "loaded.balance")
    >>> isofreq.load_balance("loaded.balance").method
    'stft'
    """
    try:
        with Path(path).open("rb") as file:
            document = json.loads(file.read(_MAX_BYTES))
    except OSError as error:
        raise InputError(f"the balance file {path} cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{path} is not a balance file: make one with 'isofreq balance'")
    if document.get("version") != VERSION:
        raise InputError(
            f"{path} has format version {document.get('version')}, and this isofreq reads "
            f"{VERSION}: upgrade isofreq"
        )
    try:
        return _from_document(document)
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the balance file {path} is damaged ({error}): make it again") from None


def _from_document(document: dict[str, Any]) -> Balance:
    frequencies, times, power = (
        np.array(document[key], float) for key in ("frequencies", "times", "power")
    )
    dt = float(document["dt"])
    for axis in (frequencies, times):
        if not (np.abs(axis) < _LARGEST).all():
            raise ValueError("an axis is out of range")
        if axis.ndim != 1 or not axis.size or not (np.diff(axis) > 0).all():
            raise ValueError("an axis does not ascend")
    if not times[-1] - times[0] < _MAX_SAMPLES * dt:
        raise ValueError("its times do not fit its sample interval")
    spectrum = np.array(document["spectrum"], float) if "spectrum" in document else None
    for table in (power, power if spectrum is None else spectrum):
        if table.shape != (len(frequencies), len(times)) or not ((table >= 0) & (table <= 1)).all():
            raise ValueError("its power does not fit its axes")
    method, parameters = str(document["method"]), dict(document["parameters"])
    for parameter in METHODS[method].parameters if method in METHODS else ():
        parameter.typed(parameters.get(parameter.name, parameter.default))  # As a job will.
    return Balance(
        method, parameters, dt, UNITS[document["z_unit"]], frequencies, times, power, spectrum
    )
