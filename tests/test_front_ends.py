"""Python can do what the command does, in its own words; and both use threads alike."""

import doctest
import inspect
import logging
import re
import subprocess
import sys
import threading
from pathlib import Path

import dask
import numpy as np
import pytest

import isofreq
from isofreq.api.wording import Python
from isofreq.engine import Engine
from isofreq.io import volume
from isofreq.io.volumes import workers
from support import DT, assert_same, seismic, write_segy

CUBE = seismic(3, 4, 300)
FUNCTIONS = {
    f"{module.__name__}.{name}": function
    for module in (isofreq, isofreq.synthetics)
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name))
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_is_documented_and_its_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, arguments = inspect.getdoc(FUNCTIONS[name]), inspect.signature(FUNCTIONS[name]).parameters
    for heading in ["Parameters"] * bool(arguments) + ["Returns", "Examples"]:
        assert f"\n{heading}\n---" in text
    described = " ".join(
        line for line in text.partition("\nReturns")[0].splitlines() if line[:1] != " "
    )
    assert {*arguments} <= {*re.findall(r"\w+", described)}
    example = doctest.DocTestParser().get_doctest(
        text, {"np": np, "isofreq": isofreq}, name, None, 0
    )
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed  # noqa: PT018


@pytest.mark.parametrize(
    ("words", "settings", "said"),
    [
        (
            "--attribute bed-thickness --window 64",
            {"attributes": "bed-thickness", "window": 0.064},
            "window.? does not apply to bed-thickness",
        ),
        (
            "--wavelet-dt 2",
            {"wavelet_dt": 0.002},
            "wavelet.dt.? is the interval of a wavelet's file",
        ),
        (
            "--frequency 30 --band 10,60",
            {"frequencies": 30, "band": (10, 60)},
            "not read over a band",
        ),
        (
            "--frequency 30 --frequency-count 9",
            {"frequencies": 30, "frequency_count": 9},
            "not read over a band",
        ),
        (
            "--attribute absorption --frequency-count 9",
            {"attributes": "absorption", "frequency_count": 9},
            "chooses its own",
        ),
        ("--attribute input --stepout 1", {"attributes": "input", "stepout": 1}, "as they are"),
        ("--band 10,50", {"band": (10, 50)}, "not read over a band"),
    ],
)
def test_an_option_that_would_be_ignored_is_refused_in_each_ones_words(
    refusal, words, settings, said
):
    write_segy("in.sgy", CUBE)
    line = refusal("slice", "in.sgy", "out", "--time", 400, *words.split())
    assert re.search(said, line)
    assert "--" in line
    with pytest.raises(isofreq.InputError, match=said) as error:
        isofreq.slices("in.sgy", time=0.4, **settings)
    assert "--" not in str(error.value)


def test_a_band_and_a_count_choose_the_frequencies_of_slices_pages_and_components(cli):
    write_segy("in.sgy", CUBE)
    ladder = [10, 20, 30, 40, 50]
    maps = isofreq.slices("in.sgy", time=0.4, band=(10, 50), frequency_count=5)
    assert_same(
        maps.amplitude,
        np.moveaxis(isofreq.decompose(CUBE, DT, frequencies=ladder).amplitude[..., 100], -1, 0),
    )
    flags = "--time", 400, "--band", "10,50", "--frequency-count", 5
    cli("slice", "in.sgy", "out", *flags, "--components")
    assert np.loadtxt("out/at-400ms-loadings.txt")[:, 0].tolist() == ladder
    cli("plot", "in.sgy", "map.html", *flags)
    assert '"frequencies": [10.0, 20.0, 30.0, 40.0, 50.0]' in Path("map.html").read_text("utf-8")


def test_python_hears_seconds_and_keywords(refusal):
    write_segy("in.sgy", CUBE)
    assert "0 ms to 1196 ms: check --time" in refusal("slice", "in.sgy", "out", "--time", 9000)
    with pytest.raises(
        isofreq.InputError, match=r"the slice, 400 s, .* 0 s to 1.196 s: check time="
    ):
        isofreq.slices("in.sgy", time=400)


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("replace it with --overwrite or not", "replace it with overwrite=True or not"),
        ("as in --stepout 1,1.", "as in stepout=(1, 1)."),
        (
            "give --z-unit s or --grid if so",
            "give HorizonFile(path, z_unit='s') or HorizonFile(path, grid=...) if so",
        ),
        ("check --inline-byte", "check open_segy(path, inline_byte=...)"),
        ("a/--b.sgy and c--d stay", "a/--b.sgy and c--d stay"),
    ],
)
def test_a_flag_is_reworded_as_its_keyword(flags, keywords):
    assert Python().reworded(flags) == keywords


def test_python_warns_of_the_band_and_takes_from_the_data_what_the_command_does(caplog):
    with pytest.warns(isofreq.InputWarning, match="outside the band.*try band='auto'") as heard:
        isofreq.compute(CUBE, DT, attributes="c80", band=(60, 100))
    assert heard[0].filename == __file__
    trace, exponent = CUBE[0, 0], isofreq.best_exponent(CUBE[0, 0], DT)
    with caplog.at_level(logging.INFO, "isofreq"):
        found = isofreq.decompose(trace, DT, "gst", exponent="auto")
    assert found.parameters["exponent"] == exponent
    assert f"exponent={exponent:g}" in caplog.text
    own, estimated = (
        isofreq.compute(CUBE, DT, attributes="bed-top", source_wavelet=each)["bed-top"]
        for each in (isofreq.estimate_wavelet(CUBE, DT), "estimate")
    )
    assert_same(estimated, own)


def test_a_plain_script_runs_once_however_many_workers_it_has(tmp_path):
    write_segy(tmp_path / "in.sgy", CUBE)
    (tmp_path / "script.py").write_text(
        "import isofreq, isofreq.io.volume as volume\n"
        "volume.CHUNK_SAMPLES = 300\n"
        "print(isofreq.slices('in.sgy', time=0.4, workers=2).amplitude.shape)\n"
    )
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "(3, 3, 4)\n"


def test_a_large_job_takes_all_cores_unless_they_are_shared_out_already(monkeypatch):
    monkeypatch.setattr(volume, "CHUNK_SAMPLES", 4 * 300)
    monkeypatch.setattr(workers, "cores", lambda: 8)
    seen, run = set(), Engine.run
    monkeypatch.setattr(Engine, "run", lambda *a: seen.add(threading.current_thread()) or run(*a))

    def is_threaded(traces=CUBE, **settings):
        seen.clear()
        isofreq.compute(traces, DT, attributes="amplitude", frequencies=30, **settings)
        return seen != {threading.current_thread()}

    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert (is_threaded(), is_threaded(workers=2)) == (False, True)
    monkeypatch.delenv("OMP_NUM_THREADS")
    assert (is_threaded(), is_threaded(workers=1), is_threaded(CUBE[0])) == (True, False, False)
    assert not dask.delayed(is_threaded)().compute(scheduler="threads")


def test_threads_give_the_same_picture():
    traces = seismic(5, 9, 2400)
    one, three = (
        isofreq.decompose(traces, DT, frequencies=[20, 40], stepout=1, workers=n) for n in (1, 3)
    )
    np.testing.assert_array_equal(one.coefficients, three.coefficients)
