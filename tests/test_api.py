"""The Python interface, and the package's structure."""

import ast

import dask.array as da
import numpy as np
import pytest
from dask.callbacks import Callback

import isofreq
from support import DT, ROOT, assert_same, seismic


def test_compute_and_decompose_agree_and_leave_the_input_alone():
    traces = seismic(2, 3, 100)
    traces.flags.writeable = False
    tf = isofreq.decompose(traces, dt=DT, method="ssst", frequencies=[15, 30, 45], t0=1.0)
    found = isofreq.compute(
        traces,
        dt=DT,
        method="ssst",
        attributes=["amplitude", "voice", "c80"],
        frequencies=[15, 30, 45],
    )
    assert_same(found["amplitude"], tf.amplitude)
    assert_same(found["voice"], tf.voice)
    assert found["c80"].shape == traces.shape
    assert tf.frequencies.tolist() == [15, 30, 45]
    assert tf.times[[0, -1]] == pytest.approx([1, 1 + 99 * DT])


def test_views_lists_masks_and_no_traces_are_taken():
    traces = seismic(4, 200)
    expected = isofreq.decompose(traces, DT).amplitude
    for same in (traces.tolist(), np.asfortranarray(traces), traces.astype(">f4")):
        assert_same(isofreq.decompose(same, np.float32(DT)).amplitude, expected)
    masked = np.ma.masked_array(traces, np.arange(800).reshape(4, 200) == 100)
    assert np.isnan(isofreq.decompose(masked, DT).amplitude[0, :, 100]).all()
    assert isofreq.compute(traces[:0], DT, attributes="c80")["c80"].shape == (0, 200)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"traces": 1j * np.ones(9)}, "real numbers, not complex"),
        ({"traces": 3.0}, "no samples"),
        ({"traces": [[1, 2], [3]]}, "differ in length"),
        ({"method": "fft"}, "no method 'fft': use one of stft"),
        ({"attributes": ["peak"]}, "no attribute 'peak'"),
        ({"attributes": []}, "no attribute was asked for"),
        ({"attributes": "phase", "method": "wvd"}, "wvd gives no phase: use one of stft"),
        ({"frequencies": [20]}, "c80 is not read at chosen frequencies"),
        ({"window": 128}, "window=128 is not allowed: use 0.0001 to 10 s"),
        ({"window": 0.008}, "spans 2 samples"),
        ({"frequency_count": 10**6}, "a whole number from 3 to 2048"),
        ({"method": "st", "band": (0.001, 50)}, "2,048 is the most"),
        ({"method": "st", "attributes": "shadow", "shadow_low": 0.001}, "32,768 is the most"),
        ({"t0": [1, 2, 3]}, "t0 must be one time"),
        ({"t0": np.nan}, "t0=nan is not allowed"),
    ],
)
def test_bad_input_is_named(settings, message):
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.compute(**{"traces": seismic(50), "dt": DT, "attributes": "c80"} | settings)


def test_a_picture_too_large_for_memory_is_refused_at_once():
    with pytest.raises(isofreq.InputError, match="would take 715 GB"):
        isofreq.decompose(np.broadcast_to(np.float32(0), (10**6, 1500)), DT)


@pytest.mark.parametrize("t0", [0.4, np.linspace(0, 1, 24).reshape(4, 6)])
def test_a_dask_array_stays_lazy_and_gives_the_same(t0):
    traces, started = seismic(4, 6, 200), []
    settings = {"attributes": ["amplitude", "c80"], "frequencies": [20, 40], "t0": t0}
    with Callback(start=started.append):
        lazy = isofreq.compute(
            da.from_array(traces, (2, 4, 50)), DT, "matching-pursuit", **settings
        )
    assert not started
    for name, expected in isofreq.compute(traces, DT, "matching-pursuit", **settings).items():
        assert isinstance(lazy[name], da.Array)
        assert lazy[name].shape == expected.shape
        assert_same(lazy[name].compute(), expected)


def test_every_public_name_loads():
    assert all(callable(getattr(isofreq, name)) for name in isofreq.__all__)


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("basics", ""),
        ("system", ""),
        ("catalog", ""),
        ("compiler", "system"),
        ("attributes", "catalog compiler"),
        ("transforms", "catalog compiler"),
        ("neighbours", "catalog compiler transforms"),
        ("estimators", "catalog compiler transforms attributes neighbours"),
        ("engine", "catalog compiler transforms attributes neighbours estimators"),
        ("files", "system catalog engine"),
        ("volumes", "__version__ system catalog engine files"),
    ],
)
def test_imports_point_one_way(package, allowed):
    used = set()
    for path in (ROOT / "shared" / "isofreq" / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "isofreq":
                used |= set(node.module.split(".")[1:2] or [each.name for each in node.names])
    assert used <= {package, "basics", *allowed.split()}
