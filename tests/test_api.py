"""The Python interface, and the package's structure."""

import ast
from graphlib import TopologicalSorter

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


def test_a_decomposition_too_large_for_memory_is_refused_at_once():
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


ROOMS = [
    *("base", "catalog", "compiler", "transforms", "attributes", "engine", "synthetics"),
    *("io", "plotting", "opendtect", "api", "cli"),
]


def imports_by_module():
    """Every module of the package, with those of the package that it imports anywhere."""
    paths = (ROOT / "shared" / "isofreq").rglob("*.py")
    trees = {
        ".".join(path.relative_to(ROOT / "shared").with_suffix("").parts).removesuffix(
            ".__init__"
        ): ast.parse(path.read_text(encoding="utf-8"))
        for path in paths
    }
    return {
        module: {
            full if (full := f"{node.module}.{each.name}") in trees else node.module
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom) and node.module in trees
            for each in node.names
        }
        for module, tree in trees.items()
    }


def test_a_room_imports_only_those_before_it():
    for module, imported in imports_by_module().items():
        if module not in ("isofreq", "isofreq.__main__"):
            allowed = ROOMS[: ROOMS.index(module.split(".")[1]) + 1]
            assert {name.split(".")[1] for name in imported - {"isofreq"}} <= {*allowed}, module


def test_no_modules_import_each_other_in_a_circle():
    assert "isofreq.cli" in TopologicalSorter(imports_by_module()).static_order()
