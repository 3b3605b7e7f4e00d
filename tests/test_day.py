"""What an interpreter meets in a day's work: options that do nothing, and errors that mislead."""

import warnings

import pytest

import isofreq
from support import DT, seismic, write_segy

CUBE = seismic(3, 4, 300)


@pytest.fixture
def survey(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_segy("in.sgy", CUBE, fields={193: [100, 102, 104, 106] * 3})


@pytest.mark.parametrize(
    ("flags", "idle", "user"),
    [
        ("absorption --stepout 1,1 --steepest 2", "--steepest", "amplitude"),
        ("bed-top,bed-confidence --velocity 2500", "--velocity", "bed-thickness"),
    ],
)
def test_a_parameter_that_changes_nothing_is_named(cli, survey, flags, idle, user):
    command = ["compute", "in.sgy", "out", "--overwrite", "--attribute", *flags.split()]
    assert f"{idle} has no part in" in cli(*command)
    assert "has no part" not in cli(*command, "--attribute", user)


def test_a_statistic_needs_a_window_in_python_too():
    asked = {"dt": DT, "time": 0.6, "attributes": "input", "statistic": "rms"}
    with pytest.raises(isofreq.InputError, match="is of a window"):
        isofreq.plot(CUBE, **asked)
    with pytest.warns(isofreq.InputWarning, match="is of a window"):
        maps = isofreq.slices(CUBE, **asked)
    assert maps["input"].values == pytest.approx(abs(CUBE[..., 150]), rel=1e-5)


@pytest.mark.parametrize(
    "words",
    [
        "a.png --time 600 --rgb",
        "a.png --time 600 --components",
        "a.png --trace 2",
        "a.html --time 600",
        "a.html --time 600 --frequency 62,70,78",
    ],
)
def test_every_picture_finds_the_exponent_in_the_band_that_was_given(cli, survey, words):
    expected = isofreq.best_exponent(CUBE, DT, band=(60, 80))
    assert expected != isofreq.best_exponent(CUBE, DT)
    method = "--method", "gst", "--exponent", "auto", "--band", "60,80"
    said = cli("plot", "in.sgy", *words.split(), *method)
    assert f"--exponent {expected:g}\n" in said


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("plot in.sgy a.png --crossline 103", "100 to 106, and the nearest are 102 and 104"),
        ("plot in.sgy a.png --inlines 10,11 --inline 12", "the chosen part of in.sgy has 10 to 11"),
        ("slice in.sgy out --time 600 --range 700,800", "widen --range"),
        ("slice in.sgy out --time 6000 --range 700,800", "check --time"),
        ("info in.sgy --range 800,700", "the lower one first"),
        ("balance in.sgy b --source-wavelet estimate", "with no wavelet"),
        ("balance in.sgy b --source-wavelet 300", "for a Ricker wavelet"),
    ],
)
def test_a_refusal_names_its_cause(refusal, survey, words, cause):
    assert cause in refusal(*words.split())


@pytest.mark.parametrize(
    ("keywords", "cure"),
    [
        ({"inlines": (10, 11)}, r"open_segy\(path, inlines=\.\.\.\)"),
        ({"xy_unit": "m"}, r"open_segy\(path, xy_unit=\.\.\.\)"),
        ({"negate": True}, r"HorizonFile\(path, negate=\.\.\.\)"),
        ({"frequency": 30}, "use frequencies="),
        ({"attribute": "c80"}, "use attributes="),
        ({"slices": 3}, "use count="),
        ({"average": 0.024}, "above="),
    ],
)
def test_a_flag_that_is_no_keyword_leads_to_the_keyword(keywords, cure):
    with pytest.raises(isofreq.InputError, match=cure):
        isofreq.slices(CUBE, dt=DT, time=0.6, **keywords)


def test_a_trace_is_not_drawn_at_no_frequencies():
    with pytest.raises(isofreq.InputError, match="frequency_count=0"):
        isofreq.plot(CUBE, dt=DT, trace=2, frequency_count=0)


def test_a_page_warns_of_a_pictures_name_and_of_an_idle_band(survey):
    with pytest.warns(isofreq.InputWarning, match=r"end its name in \.html"):
        isofreq.save_page("in.sgy", "map.png", time=0.6)
    with pytest.warns(isofreq.InputWarning, match="has no part"):
        isofreq.save_page("in.sgy", "a.html", time=0.6, frequencies=[10, 20, 30], band=(40, 80))


def test_a_trace_that_is_counted_within_a_part_says_so(cli, survey):
    def title(**part):
        figure = isofreq.plot(isofreq.open_segy("in.sgy", **part), trace=2)
        return " ".join(text.get_text() for text in figure.texts)

    assert "trace 2 of the chosen lines" in title(inlines=(11, 12))
    assert "chosen" not in title(range=(0.2, 0.8))


def test_a_result_that_is_analysed_again_points_to_input(cli, survey):
    cli("compute", "in.sgy", "out", "--attribute", "peak-frequency,voice", "--frequency", 30)
    draw = "plot", "--time", 600, "--overwrite"
    assert "give --attribute input" in cli(*draw, "out/peak-frequency.sgy", "a.png")
    assert "holds" not in cli(*draw, "out/peak-frequency.sgy", "a.png", "--attribute", "input")
    assert "holds" not in cli(*draw, "out/voice-30hz.sgy", "a.png")


def test_a_few_samples_cannot_show_a_wavelet():
    with pytest.warns(isofreq.InputWarning, match="use a longer time range"):
        isofreq.estimate_wavelet(CUBE[..., 100:108], DT)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        isofreq.estimate_wavelet(CUBE[..., 100:160], DT)
