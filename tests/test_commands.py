"""plot, demo, list and info, and how any command fails."""

from pathlib import Path

import numpy as np
import pytest

import isofreq
from isofreq import plotting, synthetics
from isofreq.api import pictures
from support import DT, assert_same, seismic, tone, write_segy

CUBE = seismic(3, 4, 200)


@pytest.fixture
def drawn(cli, monkeypatch):
    """Run a command, and return the axes of its figure that hold data."""
    figures, save = [], plotting.save
    for module in (plotting, pictures):
        monkeypatch.setattr(
            module, "save", lambda figure, path: figures.append(figure) or save(figure, path)
        )

    def run(*arguments):
        cli(*arguments)
        return [axes for axes in figures[-1].axes if axes.get_title()]

    return run


def test_a_section_has_the_values_units_and_time_downward(drawn):
    write_segy("in.sgy", CUBE, fields={109: 100})
    plain, panel = drawn(
        "plot", "in.sgy", "a.png", "--crossline", 102, "--attribute", "c80", "--range", "200,400"
    )
    assert_same(plain.images[0].get_array(), CUBE[:, 2, 25:76].T)
    assert_same(
        panel.images[0].get_array(),
        isofreq.compute(CUBE[:, 2], DT, attributes="c80")["c80"][:, 25:76].T,
    )
    assert (panel.get_xlabel(), panel.get_ylabel(), panel.get_ylim()) == (
        "Inline",
        "Time (ms)",
        (402, 198),
    )
    assert panel.images[0].colorbar.ax.get_ylabel() == "Hz"
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_a_blend_puts_each_frequency_in_its_colour_and_has_a_key(drawn):
    write_segy("in.sgy", np.array([[tone(f, 200) for f in (15, 45, 75)]] * 2))
    (panel,) = drawn("plot", "in.sgy", "a.png", "--time", 400, "--rgb", "--frequency", "15,45,75")
    np.testing.assert_allclose(panel.images[0].get_array()[0, :, :3], np.eye(3), atol=0.02)
    assert [label.get_text() for label in panel.child_axes[0].get_legend().texts] == [
        "Red: 15 Hz",
        "Green: 45 Hz",
        "Blue: 75 Hz",
    ]


def test_three_frequencies_are_proposed_from_the_data(cli):
    flat = synthetics.reflections(1.0, 1.0, synthetics.shannon(20, 80, DT, periods=20), DT, 500)
    write_segy("in.sgy", np.tile(flat, (4, 1)))
    assert "--frequency 30,50,70" in cli("plot", "in.sgy", "a.png", "--rgb")


def test_one_trace_by_several_methods(drawn):
    write_segy("in.sgy", CUBE)
    _, stft, cwt = drawn(
        "plot", "in.sgy", "a.svg", "--trace", 6, "--method", "stft,cwt", "--window", 64
    )
    for panel, method, values in ((stft, "stft", {"window": 0.064}), (cwt, "cwt", {})):
        expected = isofreq.decompose(
            CUBE[1, 1], DT, method, frequency_count=160, **values
        ).amplitude
        assert_same(panel.images[0].get_array(), expected.T)
        assert panel.get_xlabel() == "Frequency (Hz)"


def test_the_demo_shows_the_channel(drawn):
    _, blend, peak = (np.array(axes.images[0].get_array()) for axes in drawn("demo"))
    thickness = synthetics.channel(size=96, thickest=0.024).truth["thickness"]
    axis, outside = thickness > 0.02, thickness < 0.0021
    assert blend[axis, 0].min() > 2 * blend[outside, 0].max()
    assert peak[axis].max() < np.percentile(peak[outside], 1)
    assert Path("isofreq-demo/channel.png").exists()


def test_the_exponent_can_be_picked_from_the_data(cli):
    write_segy("in.sgy", tone(40, 200)[None])
    expected = isofreq.best_exponent(tone(40, 200), DT)
    assert f"--exponent {expected:g}" in cli(
        "compute", "in.sgy", "out", "--method", "gst", "--exponent", "auto"
    )
    assert f"exponent={expected:g}," in Path("out/amplitude-30hz.sgy").read_bytes()[:3200].decode(
        "cp037"
    )


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("compute in.sgy out --method fft", "no method 'fft'"),
        ("compute in.sgy out --frequency 15,130", "130 Hz is not allowed"),
        ("compute in.sgy out --frequency a", "--frequency"),
        ("compute in.sgy out --window -5", "window=-5 is not allowed: use 0.1 to 10000 ms"),
        ("compute in.sgy out --window 0.128", "spans 0.032 samples"),
        ("compute in.sgy out --method cwt --window 96", "--window does not apply to cwt"),
        ("compute in.sgy out --band 10,60", "amplitude is not read over a band"),
        ("compute in.sgy out --attribute c80 --band 10", "a low and a high frequency"),
        ("compute in.sgy out --attribute thickness --depth m --velocity 3000", "give no velocity"),
        ("compute in.sgy out --dt 0.004", "dt=0.004 is not allowed: use 0.01 to 100 ms"),
        ("compute in.sgy out --workers 0", "use 1 or more"),
        ("compute in.sgy", "required: output"),
        ("slice in.sgy out --time 9000", "misses the traces, 0 ms to 796 ms"),
        ("slice in.sgy out --time 400 --statistic rms", "--statistic is of a window"),
        ("plot in.sgy a.doc", "end it in .png"),
        ("plot in.sgy a.png --inline 3", "no inline 3: in.sgy has 10 to 12"),
        ("plot in.sgy a.png --trace 13", "no trace 13"),
        ("balance in.sgy in.sgy --overwrite", "is an input"),
        ("list wavelets", "no method or attribute 'wavelets'"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_nothing(refusal, flags, said):
    write_segy("in.sgy", CUBE)
    assert said in refusal(*flags.split())
    assert [path.name for path in Path().iterdir()] == ["in.sgy"]
