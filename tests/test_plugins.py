"""The real scripts, as processes."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq.catalog import ATTRIBUTES, METHODS, TIME
from isofreq.opendtect.install.host import Host, describe
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.encoding import encode_as_host
from isofreq.opendtect.serving.scripts import FOLDER, all_scripts, script
from support import DT, assert_same, needs, read_segy, seismic, shared, tone, write_segy

SCRIPTS = all_scripts()
each_script = pytest.mark.parametrize("each", SCRIPTS, ids=lambda each: each.name)
TRACES = seismic(2, 420)
STFT, PEAK = FOLDER / "transforms/stft.py", FOLDER / "attributes/peak.py"


def default_job(each, dt=DT):
    return each.plugin.job(each.plugin.read({}), dt, TIME)


@each_script
def test_plugin_command_line_and_python_agree_on_inlines_and_slices(each, cli):
    job, first, settings, flags, values = default_job(each), 130, {}, [], {}
    names = [attribute.name for attribute in job.attributes]
    if any(attribute.source.is_chosen for attribute in job.attributes):
        settings, flags = (
            {"frequencies": job.frequencies},
            ["--frequency", ",".join(map(str, job.frequencies))],
        )
    if job.attributes[0].needs_balance:
        isofreq.save_balance(needs(job.attributes[0])["balance"], "a.balance")
        settings, flags = {"balance": "a.balance"}, ["--balance", "a.balance"]
        values = {"Balance file": str(Path("a.balance").absolute())}
    found = isofreq.compute(
        TRACES,
        DT,
        job.method.name,
        attributes=names,
        t0=first * DT,
        stepout=job.stepout,
        **settings,
    )
    python = np.concatenate([each.reshape(2, -1, 420).swapaxes(0, 1) for each in found.values()])
    python = python * np.array([layer.scale for layer in job.layers])[:, None, None]

    write_segy("in.sgy", TRACES, fields={109: 4 * first})
    flags += [
        "--method",
        job.method.name,
        "--attribute",
        ",".join(names),
        "--stepout",
        job.stepout[1],
    ]
    cli("compute", "in.sgy", "out", *flags)
    with Host(each.path, values) as host:
        inline, time_slice = host.run(TRACES, first), host.run(TRACES, first, slice(209, 210))
        assert host.log == []
    for layer, expected, whole, one in zip(job.layers, python, inline, time_slice, strict=True):
        assert_same(read_segy(f"out/{layer.name}.sgy"), expected)
        assert_same(whole, expected, 1e-4)
        np.testing.assert_allclose(
            one, expected[:, 209:210], atol=1e-4 * np.nanmax(np.abs(expected))
        )


@each_script
def test_describing_imports_no_numpy_and_fits_a_windows_command_line(each):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", each.path, "--getpar"], capture_output=True, text=True
    )
    assert done.returncode == 0
    assert "isofreq.catalog" in done.stderr
    assert "numpy" not in done.stderr
    assert len(encode_as_host(str(describe(each.path)))) < 6000


@each_script
def test_running_imports_neither_numba_nor_scipy(each):
    command = [sys.executable, "-X", "importtime", each.path, "-c", "%7B%7D"]
    done = subprocess.run(
        command, input=shared("host/time-slice.stdin").read_bytes(), capture_output=True
    )
    assert b"isofreq.engine" in done.stderr
    assert not any(heavy in done.stderr for heavy in (b"scipy", b"numba", b"matplotlib"))


def test_every_method_and_attribute_has_a_script():
    jobs = {each.name: default_job(each) for each in SCRIPTS}
    assert {job.method.name for name, job in jobs.items() if name.startswith("transforms/")} == set(
        METHODS
    )
    served = {attribute.name for job in jobs.values() for attribute in job.attributes}
    assert served | set(fields.COMPONENT.options) == set(ATTRIBUTES) - {"input"}


@pytest.mark.parametrize("method", METHODS)
def test_a_higher_resolution_narrows_a_tone_with_every_method(method):
    plugin, widths = script("attributes/moments.py").plugin, []
    for resolution in (0.8, 2):
        values = plugin.read({"Method": {"Value": METHODS[method].title}}) | {
            "resolution": resolution
        }
        # Squeezing leaves a single tone as narrow as can be, and pursuit reads two as beats.
        trace = tone(30) + tone(37) * (method != "matching-pursuit")
        job = plugin.job(values, DT, TIME)
        tf = isofreq.decompose(trace, DT, method, frequencies=[30, 33.5, 37], **job.values)
        power = np.abs(tf.distribution[:, 300:-300].mean(axis=1))
        widths.append(power[1] / (power[0] + power[2]))
    assert widths[1] < widths[0]


def test_fields_and_options_reach_the_method():
    values = {
        "Method": "STFT",
        "Options": "taper = Hann; frequency-count=96",
        "Band from (Hz or 1/km)": 12.5,
    }
    values |= {"Resolution (time < 1 < frequency)": 1.5, "Band to (Hz or 1/km)": 1e30}
    found = isofreq.compute(
        TRACES,
        DT,
        attributes="peak-frequency",
        taper="hann",
        window=0.192,
        band=(12.5, 100),
        frequency_count=96,
    )
    with Host(PEAK, values) as host:
        assert_same(host.run(TRACES)[0], found["peak-frequency"], 1e-4)
    with Host(
        STFT, {"Component": "Voice", "Frequency 2 (Hz or 1/km)": 22.1, "Window (ms or m)": 96}
    ) as host:
        assert_same(
            host.run(TRACES)[1],
            isofreq.decompose(TRACES, DT, frequencies=22.1, window=0.096).voice[:, 0],
        )


def test_on_depth_data_frequencies_are_per_km_and_thickness_is_a_distance():
    with Host(FOLDER / "attributes/thickness.py", z_step=5.0, depth=True) as host:
        np.testing.assert_allclose(host.run([tone(20, 200, 0.005)])[0, 0, 50:-50], 25, rtol=0.01)


def test_the_default_band_fits_8_ms_data():
    with Host(PEAK, {"Sample interval (ms or m, 0 = auto)": 8}) as host:
        np.testing.assert_allclose(host.run([tone(33, 200, 0.008)])[0, 0, 50:-50], 33, atol=0.5)
        assert host.log == []


@pytest.mark.parametrize(
    ("path", "values", "said"),
    [
        (STFT, {"Window (ms or m)": -5}, "window=-5 is not allowed: use 0.1 to 10000 ms"),
        (STFT, {"Sample interval (ms or m, 0 = auto)": 4000}, "dt=4000 is not allowed"),
        (STFT, {"Balance file": "/no/such.balance"}, "such.balance cannot be read"),
        (PEAK, {"Band from (Hz or 1/km)": 60, "Band to (Hz or 1/km)": 20}, "60 to 20 Hz, is empty"),
        (PEAK, {"Options": "fenêtre=3"}, "is not understood"),
        (PEAK, {"Options": "window=96,5"}, "with a decimal point"),
        (PEAK, {"Method": "Wavelet packets"}, "no method 'wavelet packets'"),
    ],
)
def test_a_bad_value_gives_one_log_line_and_undefined_and_the_process_lives(path, values, said):
    with Host(path, values) as host:
        assert np.isnan(host.run(TRACES)).all()
        assert np.isnan(host.run(TRACES)).all()
        (line,) = host.log
    assert said in line


def test_a_short_margin_computes_with_what_is_there_and_says_once_what_to_type():
    with Host(STFT, {"Window (ms or m)": 400}, margin=10) as host:
        expected = isofreq.decompose(TRACES, DT, frequencies=[15, 30, 45], window=0.4).amplitude
        assert_same(host.run(TRACES), expected.swapaxes(0, 1))
        (line,) = host.log
    assert "set the margin, Z Window, to 50" in line


def test_the_ladder_is_undefined_only_from_nyquist_up():
    with Host(FOLDER / "attributes/spectrum.py", z_step=0.01) as host:
        found = host.run([tone(25, 100, 0.01)])[:, 0, 50]
        (line,) = host.log
        assert host.outputs[int(np.nanargmax(found))] == "25 Hz"
    assert np.isnan(found).tolist() == [False] * 9 + [True] * 11
    assert "from 50 Hz up" in line


def test_a_survey_that_cannot_be_looked_into_leaves_the_plugin_working(tmp_path):
    (tmp_path / ".survey").write_text("not one")
    with Host(PEAK, extra={"SurveyDiskLocation": str(tmp_path), "InputNames": ["in"]}) as host:
        np.testing.assert_allclose(host.run([tone(30, 200)])[0, 0, 50:-50], 30, atol=0.5)
        (line,) = host.log
    assert "type it in the field Sample interval" in line
