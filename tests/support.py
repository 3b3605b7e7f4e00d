"""Signals and files that several tests use."""

from pathlib import Path

import numpy as np
import pytest
import segyio
from hypothesis import strategies as st

import isofreq
from isofreq.synthetics import log_reflectivity

ROOT = Path(__file__).parents[1]
DT = 0.004
WELLS = [None, "F02-1", "F03-2", "F03-4"]


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def needs(attribute):
    """What an attribute cannot be computed without, as keywords."""
    if attribute.needs_balance:
        return {"balance": isofreq.wavelet_balance(isofreq.synthetics.ricker(30, DT), DT)}
    return {"stepout": 1} if attribute.needs_neighbours else {}


def well(name):
    """Its reflectivity; None for the random kind."""
    return name and log_reflectivity(np.loadtxt(shared(f"f3/wells/{name}.txt"))[:, 1])


def tone(frequency, samples=1000, dt=DT, phase=0.7):
    return np.cos(2 * np.pi * frequency * dt * np.arange(samples) + phase)


def seismic(*shape, seed=0):
    """Random reflectivity under a 30 Hz Ricker at 4 ms, as float32."""
    noise = np.random.default_rng(seed).laplace(size=shape)
    squared = (np.pi * 30 * DT * np.arange(-16, 17)) ** 2
    wavelet = (1 - 2 * squared) * np.exp(-squared)
    traces = np.apply_along_axis(lambda x: np.convolve(x, wavelet)[16:-16], -1, noise)
    return traces.astype(np.float32)


def assert_same(actual, expected, tolerance=1e-5):
    """Equal, undefined values included, to a share of the largest expected value."""
    scale = np.abs(np.nan_to_num(expected)).max()
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale)


def misfit(actual, expected):
    return np.linalg.norm(actual - expected) / np.linalg.norm(expected)


def write_segy(path, traces, *, dt=4000, format=5, endian="big", ext_headers=0, fields=None):
    """With segyio. A 3-D array gets line numbers from 10 and 100, and bins of 25 by 12.5 m.

    ``fields`` maps a trace header's byte to one value, or to one for each trace.
    """
    flat = traces.reshape(-1, traces.shape[-1])
    columns = {115: flat.shape[1], 117: dt}
    if traces.ndim == 3:
        row, column = np.divmod(np.arange(len(flat)), traces.shape[1])
        columns |= {189: 10 + row, 193: 100 + column, 71: -10}
        columns |= {181: 5_000_000 + 125 * column, 185: 60_000_000 + 250 * row}
    columns = {
        byte: np.broadcast_to(v, len(flat)) for byte, v in (columns | (fields or {})).items()
    }
    spec = segyio.spec()
    spec.samples, spec.tracecount = np.arange(flat.shape[1]), len(flat)
    spec.format, spec.endian, spec.ext_headers = format, endian, ext_headers
    with segyio.create(path, spec) as file:
        file.bin[segyio.BinField.Interval] = dt
        for number, trace in enumerate(flat):
            file.header[number] = {byte: int(values[number]) for byte, values in columns.items()}
            file.trace[number] = trace.astype(file.dtype)
    return Path(path)


def read_segy(path):
    """With segyio; 1e30 becomes NaN."""
    with segyio.open(path, ignore_geometry=True) as file:
        traces = file.trace.raw[:]
    return np.where(traces == np.float32(1e30), np.nan, traces)


def patch(path, byte, value, kind=">i2"):
    """Set a field of a file; bytes count from 1."""
    with Path(path).open("r+b") as file:
        file.seek(byte - 1)
        file.write(value if isinstance(value, bytes) else np.array(value, kind).tobytes())


_JUNK = [b"", b"\n", b'"', b",", b"-", b"0", b"nan", b"inf", b"1e308", b"9" * 30, b"\0", b"\xff"]
damages = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.sampled_from([0, 1, 5, 10**6]),
        st.sampled_from(_JUNK) | st.binary(max_size=4),
    ),
    min_size=1,
    max_size=4,
)


def damaged(content, changes):
    """With this many bytes replaced at each of some places, which are shares of its length."""
    content = content if isinstance(content, bytes) else content.encode()
    for share, count, junk in changes:
        at = int(share * len(content))
        content = content[:at] + junk + content[at + count :]
    return content
