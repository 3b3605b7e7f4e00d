import json

import numpy as np
import pytest

import isofreq
from isofreq import synthetics
from isofreq.catalog import METHODS
from isofreq.io.wavelets import read_wavelet
from isofreq.opendtect.install.host import Host
from isofreq.opendtect.serving.scripts import FOLDER
from support import DT, assert_same, read_segy, seismic, write_segy

TRACES = seismic(40, 500)


@pytest.fixture(scope="module")
def balance():
    return isofreq.estimate_balance(TRACES, DT)


@pytest.mark.parametrize("method", ["stft", "cwt", "ssst", "modified-b", "matching-pursuit"])
def test_white_reflectivity_comes_out_flat_at_every_time(method):
    model = synthetics.attenuated_trace(traces=200, q=60)
    found = isofreq.estimate_balance(model.traces, model.dt, method, averaging=0.3)
    settings = {"frequencies": [20, 30, 40, 50], "balance": found, "whitening": 0.01}
    power = isofreq.decompose(model.traces, model.dt, method, **settings).amplitude ** 2
    for times in (np.s_[75:175], np.s_[325:425]):
        spectrum = np.sqrt(power[..., times].mean(axis=(0, 2)))
        np.testing.assert_allclose(spectrum / spectrum.mean(), 1, atol=0.12)


@pytest.mark.parametrize("whitening", [0.1, 5])
def test_the_gain_is_one_over_the_wavelets_whitened_spectrum(whitening):
    f, window = np.array([15.0, 30, 60, 90]), 1.0
    known = isofreq.wavelet_balance(synthetics.ricker(30, DT), DT, window=window)
    plain = isofreq.decompose(TRACES[0], DT, frequencies=f, window=window)
    balanced = isofreq.decompose(
        TRACES[0], DT, frequencies=f, window=window, balance=known, whitening=whitening
    )
    power, floor = ((f / 30) ** 2 * np.exp(1 - (f / 30) ** 2)) ** 2, whitening / 100
    expected = np.sqrt((1 + floor) / (power + floor))[:, None] * plain.coefficients
    np.testing.assert_allclose(balanced.coefficients, expected, rtol=0.02, atol=1e-6)


def test_lateral_contrasts_survive(balance):
    found = isofreq.compute(
        [TRACES[0], 3 * TRACES[0]], DT, attributes="peak-amplitude", balance=balance
    )
    assert_same(found["peak-amplitude"][1], 3 * found["peak-amplitude"][0])


def test_the_operator_is_placed_by_absolute_time(balance):
    whole = isofreq.decompose(TRACES[0], DT, balance=balance).amplitude
    late = isofreq.decompose(TRACES[0, 200:], DT, t0=200 * DT, balance=balance).amplitude
    assert_same(late[:, 16:], whole[:, 216:])


def test_dead_muted_and_undefined_traces_do_not_spoil_an_estimate(balance):
    mixed = np.vstack([TRACES, np.zeros((5, 500)), np.full((1, 500), np.nan)])
    assert_same(isofreq.estimate_balance(mixed, DT).power, balance.power)
    assert np.isfinite(isofreq.estimate_balance(np.pad(TRACES, ((0, 0), (900, 0))), DT).power).all()
    with pytest.raises(isofreq.InputError, match="dead"):
        isofreq.estimate_balance(np.zeros((3, 100)), DT)


@pytest.mark.parametrize("method", METHODS)
def test_a_balance_survives_its_file(method, tmp_path):
    made = isofreq.estimate_balance(TRACES[:2], DT, method)
    isofreq.save_balance(made, tmp_path / "b")
    pictures = [
        isofreq.decompose(TRACES[0], DT, method, balance=b).amplitude
        for b in (made, tmp_path / "b")
    ]
    np.testing.assert_array_equal(*pictures)


def test_plugin_command_line_and_python_apply_the_same_balance(cli, tmp_path):
    write_segy("in.sgy", TRACES)
    cli("balance", "in.sgy", "é b.balance", "--window", 300)
    cli(
        "compute",
        "in.sgy",
        "out",
        "--attribute",
        "thickness",
        "--window",
        300,
        "--balance",
        "é b.balance",
        "--whitening",
        2,
    )
    found = isofreq.compute(
        TRACES, DT, attributes="thickness", window=0.3, balance="é b.balance", whitening=2
    )
    assert_same(read_segy("out/thickness.sgy"), 1000 * found["thickness"])
    values = {"Balance file": "é b.balance", "Pre-whitening (%)": 2, "Options": "window=300"}
    with Host(
        FOLDER / "attributes/thickness.py", values, extra={"SurveyDiskLocation": str(tmp_path)}
    ) as host:
        assert_same(host.run(TRACES)[0], 1000 * found["thickness"], 1e-4)
        assert host.log == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"dt": 0.002}, "for data at 0.004 s, and these are at 0.002 s"),
        ({"method": "cwt"}, "for the method stft, not cwt"),
        ({"window": 0.2}, "for window=128, not 200"),
        ({"band": (5, 110)}, "covers 5 to 100 Hz, not 5 to 110"),
        ({"attributes": "centroid-of-scale"}, "takes no balance"),
        ({"balance": None, "whitening": 2}, "whitening belongs to a balance"),
    ],
)
def test_a_balance_that_does_not_fit_is_refused_with_the_reason(balance, settings, message):
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.compute(TRACES, **{"dt": DT, "attributes": "c80", "balance": balance} | settings)


def test_a_time_balance_is_refused_on_depth_data(balance, refusal):
    isofreq.save_balance(balance, "b")
    write_segy("in.sgy", TRACES)
    assert "at 4 ms, and these are at 4 m:" in refusal(
        "compute", "in.sgy", "out", "--depth", "m", "--balance", "b"
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "format version 2.*upgrade"),
        ({"format": "other"}, "not a balance file"),
        ({"power": [[1]]}, "damaged"),
        ({"times": None}, "damaged"),
    ],
)
def test_a_bad_file_is_refused(balance, tmp_path, change, message):
    path = tmp_path / "b"
    isofreq.save_balance(balance, path)
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(isofreq.InputError, match=message):
        isofreq.load_balance(path)


@pytest.mark.parametrize(
    ("step", "head", "row"),
    [
        (0.004, "", "{a:.8f}"),
        (0.004, "Amplitude\n", "{a:.6e}"),
        (0.002, "time (ms)\tamplitude\n", "{ms:g}\t{a:.8f}"),
        (0.002, "# Sample interval: 2 ms\n", "{a:.8f}"),
        (0.001, "", "{s:.3f},{a:.8f}"),
        (
            0.002,
            "dTect V6.0\nWavelet\nMon 1 Jan 2024\n!\nLength: 69\nSample Rate: 2\n!\n",
            "{a:.8f}",
        ),
    ],
)
def test_a_wavelet_file_gives_the_rickers_own_balance(cli, tmp_path, step, head, row):
    rows = [
        row.format(a=a, s=n * step, ms=1000 * n * step)
        for n, a in enumerate(synthetics.ricker(30, step))
    ]
    (tmp_path / "w.txt").write_text(head + "\n".join(rows))
    write_segy("in.sgy", TRACES)
    cli("balance", "in.sgy", "file.balance", "--wavelet-file", "w.txt")
    cli("balance", "in.sgy", "ricker.balance", "--ricker", 30)
    assert_same(
        *(isofreq.load_balance(f"{name}.balance").power for name in ("file", "ricker")), 1e-3
    )


def test_a_wavelet_with_uneven_times_is_refused(tmp_path):
    (tmp_path / "w.txt").write_text("0 0\n4 1\n12 -1\n16 0\n")
    with pytest.raises(isofreq.InputError, match="not evenly spaced"):
        read_wavelet(tmp_path / "w.txt", DT)


def test_a_spike_does_not_whiten_the_estimate(balance):
    spiked = TRACES.copy()
    spiked[7, [100, 250, 400]] = 1e6
    assert_same(isofreq.estimate_balance(spiked, DT).power, balance.power, 0.08)


@pytest.mark.parametrize("method", ["stft", "ssst", "zam", "b-distribution"])
def test_a_known_wavelet_flattens_white_reflectivity(method):
    known = isofreq.wavelet_balance(synthetics.ricker(30, DT), DT, method)
    tf = isofreq.decompose(
        seismic(40, 2000),
        DT,
        method,
        frequencies=[12, 20, 30, 45, 55],
        balance=known,
        whitening=0.01,
    )
    spectrum = np.sqrt(np.mean(tf.amplitude**2, axis=(0, 2)))
    np.testing.assert_allclose(spectrum / spectrum.mean(), 1, atol=0.06)


def test_a_column_that_may_count_samples_or_ms_is_refused(tmp_path):
    (tmp_path / "w.txt").write_text("0 0\n1 1\n2 -1\n3 0\n")
    with pytest.raises(isofreq.InputError, match="may count samples or ms"):
        read_wavelet(tmp_path / "w.txt", DT)


def test_a_depth_balance_serves_the_command_line_and_python(cli):
    write_segy("in.sgy", TRACES)
    cli("balance", "in.sgy", "b", "--depth", "ft")
    cli("compute", "in.sgy", "out", "--depth", "ft", "--attribute", "c80", "--balance", "b")
    made = isofreq.estimate_balance(TRACES, DT, depth="ft")
    assert_same(
        read_segy("out/c80.sgy"), isofreq.compute(TRACES, DT, attributes="c80", balance=made)["c80"]
    )
