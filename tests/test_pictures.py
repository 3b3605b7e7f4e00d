"""Pictures: their shape and pixels, their colours, and what is marked on them."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.colors import to_rgba
from matplotlib.image import imread

import isofreq
from isofreq.plotting import figures
from isofreq.plotting.blends import UNDEFINED_COLOUR
from isofreq.plotting.frames import framed, ground_of
from support import DT, assert_same, seismic, write_segy

CUBE = seismic(5, 8, 120)
ROW, COLUMN = np.indices((5, 8))
TOP = 0.1 + 0.008 * ROW + 0.004 * COLUMN


@pytest.fixture
def cube(tmp_path):
    return write_segy(tmp_path / "in.sgy", CUBE)


def map_of(values, right=25, up=25j, unit="m", name="c80"):
    """With crosslines in steps of 2, and these steps on the ground as east + i north."""
    row, column = np.indices(values.shape)
    places, dims = 40 + 50j + right * column + up * row, ("inline", "crossline")
    coords = {"inline": 10 + row[:, 0], "crossline": 100 + 2 * column[0]}
    coords |= {"x": (dims, places.real, {"units": unit}), "y": (dims, places.imag)}
    return xr.DataArray(values, coords, dims, name)


def words(figure):
    return " ".join(text.get_text().replace("\n", " ") for text in figure.texts)


@pytest.mark.parametrize("shape", [(401, 701), (1301, 640)])
def test_every_trace_has_a_pixel_and_the_data_fill_the_picture(shape, tmp_path):
    chequers = np.indices(shape).sum(axis=0) % 2
    figure = isofreq.plot_map(map_of(chequers), tmp_path / "a.png", limits=(0, 1), colour_map="bwr")
    red, _, blue, _ = np.moveaxis(imread(tmp_path / "a.png"), -1, 0)
    box = figure.axes[0].get_position()
    assert box.width * box.height > 0.5
    row, column = int((1 - box.y1 + 0.4 * box.height) * len(red)), int(0.4 * red.shape[1])
    right = int(box.x1 * red.shape[1]) + 3
    for line, traces in (
        ((red - blue)[:, column], shape[0]),
        ((red - blue)[row, :right], shape[1]),
    ):
        assert np.count_nonzero(np.diff(np.sign(line[np.abs(line) > 0.6]))) == traces - 1


@settings(max_examples=6)
@given(st.integers(2, 300), st.integers(2, 300), st.sampled_from([1, 2, 5]), st.booleans())
def test_nothing_is_cut_off_and_no_panels_overlap(inlines, crosslines, count, are_slices):
    one = map_of(-9e4 * np.random.default_rng(0).random((inlines, crosslines)), name="voice")
    values = one.expand_dims({"slice" if are_slices else "frequency": 10 + np.arange(count)})
    figure = isofreq.plot_map(values, title="A long title. " * 9, credit="A credit. " * 20)
    drawn = figure.get_tightbbox()
    assert min(drawn.min) >= 0
    assert (drawn.max <= figure.get_size_inches()).all()
    boxes = [axes.get_position() for axes in figure.axes]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * count


def test_a_pdf_holds_every_trace_and_a_png_has_a_largest_size(tmp_path, monkeypatch):
    values = map_of(np.random.default_rng(0).random((101, 701)))
    isofreq.plot_map(values, tmp_path / "a.pdf")
    assert re.search(rb"/Width 701\s+/Height 101", (tmp_path / "a.pdf").read_bytes())
    monkeypatch.setattr(figures, "MAX_PIXELS", 500)
    shown = imread(io.BytesIO(isofreq.plot_map(values)._repr_png_()))
    assert shown.shape[1] in (499, 500)


@settings(max_examples=6)
@given(st.floats(0, 360), st.sampled_from([1, -1]), st.sampled_from([12.5, 40]))
def test_the_scale_bar_and_the_north_arrow_agree_with_the_coordinates(angle, hand, width):
    turn = np.exp(1j * np.radians(angle))
    values = map_of(np.ones((30, 70)), width * turn, 25j * hand * turn)
    figure = isofreq.plot_map(values)
    figure.draw_without_rendering()
    (axes,) = figure.axes
    # Three cells give the way from the ground to the paper.
    corners = [values[i, j] for i, j in ((0, 0), (29, 0), (0, 69))]
    paper = axes.transData.transform([(each.crossline, each.inline) for each in corners])
    east, north, _ = np.linalg.solve([(each.x, each.y, 1) for each in corners], paper) @ [1, 1j]
    assert north == pytest.approx(1j * east, rel=1e-3)

    (bar,), (label, _, arrow) = axes.lines, axes.texts
    length, unit = label.get_text().split()
    pixels = np.ptp(bar.get_transform().transform(bar.get_xydata())[:, 0])
    assert pixels == pytest.approx(float(length) * {"m": 1, "km": 1000}[unit] * abs(east), rel=1e-3)
    pointing = np.subtract(arrow.xy, arrow.xyann) @ [1, 1j]
    assert np.angle(pointing / north) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("wrong", [1, 300])
@pytest.mark.parametrize(("name", "factor"), [("y", 0), ("x", 10), ("x", 1.04)])
def test_wrong_headers_do_not_turn_a_map(name, factor, wrong):
    right, up = 12.5 * np.exp(0.5j), 25j * np.exp(0.5j)
    values = map_of(np.ones((30, 70)), right, up)
    places = {"x": (values.x + 5e5).round(), "y": (values.y + 6e6).round()}
    places[name].values.ravel()[5 : 5 + wrong] *= factor
    ground = ground_of(values.assign_coords(places), "crossline", "inline")
    assert (2 * ground.right, ground.up) == pytest.approx((right, up), rel=1e-3)


@pytest.mark.parametrize("said", ["no grid", "right angles"])
def test_a_map_that_no_arrow_is_true_of_has_none(said):
    values = map_of(np.ones((9, 20)), 25, 12 + 20j)
    if said == "no grid":
        values.x.values[:] = np.random.default_rng(0).random((9, 20)) * 5000
    with pytest.warns(isofreq.InputWarning, match=said):
        assert not isofreq.plot_map(values).axes[0].texts


@given(st.sets(st.integers(0, 400), min_size=2, max_size=30), st.sampled_from([1, 3]))
def test_every_line_is_drawn_at_its_own_number(numbers, step):
    numbers = 10_000_000 + step * np.array(sorted(numbers))
    values = xr.DataArray(np.outer(numbers % 9999, [1.0, 1]), {"inline": numbers, "xline": [1, 2]})
    drawn, frame = framed(values, None)
    assert not np.diff(frame.y.values, 2).any()
    assert_same(drawn.sel(inline=numbers, xline=1).values, numbers % 9999)


def test_other_axes_must_be_even_numbers():
    for places, said in (([10, 15, 25, 40], "not evenly spaced"), ([*"abcd"], "must hold numbers")):
        with pytest.raises(isofreq.InputError, match=said):
            isofreq.plot_map(xr.DataArray(CUBE[0, :4], {"frequency": places, "time": range(120)}))


def test_a_maps_name_and_not_its_sign_tells_whether_it_is_seismic():
    def look(figure):
        return figure.axes[0].get_title(), figure.axes[0].images[0].get_cmap().name

    peaks = DT * CUBE.argmax(axis=-1)
    assert look(isofreq.plot(CUBE, dt=DT, horizon=peaks, attributes="input")) == ("Seismic", "gray")
    assert look(isofreq.plot_map(map_of(CUBE[..., 9], name="dip"))) == ("dip", "RdBu_r")


def test_a_scale_bar_claims_no_more_than_the_coordinates_tell():
    def label(values):
        return [text.get_text() for text in isofreq.plot_map(values).axes[0].texts][:1]

    ones = np.ones((30, 70))
    assert label(map_of(ones, unit="ft")) == ["500 ft"]
    assert label(map_of(ones, unit="")) == ["500 XY units"]
    assert label(map_of(ones, 0.001, 0.001j, "degrees")) == ["1 km"]  # 0.3 of 70 × 71 m
    assert label(map_of(ones).drop_vars(["x", "y"])) == []


def test_a_title_tells_the_method_the_window_and_the_step_out(cube):
    title = words(isofreq.plot(cube, time=0.2, frequencies=30, stepout=(1, 2), taper="hann"))
    assert "in.sgy, at 200 ms STFT, window 128 ms, window shape: hann, step-out 1, 2" in title
    title = words(isofreq.plot(cube, time=0.2, snap=True, rgb=True, clip=98, gamma=0.7))
    assert "at the nearest sample; clip 98 %, gamma 0.7" in title
    title = words(isofreq.plot(cube, attributes="coherence", stepout=1, snap=False))
    assert "inline 12 Window 24 ms, band 5 to 100 Hz, step-out 1, 1" in title


def test_slices_share_one_scale_and_one_legend(cube):
    where = {"horizon": TOP, "base": TOP + 0.2, "count": 4}
    maps = isofreq.slices(cube, **where).amplitude
    figure = isofreq.plot(cube, frequencies=[15, 45], **where)
    for row, frequency in zip(np.reshape(figure.axes, (2, 4)), (15, 45), strict=True):
        top = np.percentile(maps.sel(frequency=frequency), 99.5)
        assert_same(np.array([axes.images[0].get_clim() for axes in row]), np.array([(0, top)] * 4))
        assert sum(len(axes.child_axes) for axes in row) == 1

    blends = isofreq.plot_blend(maps, clip=100).axes
    levels = (maps / maps.max(["slice", "inline", "crossline"])).transpose(..., "frequency")
    assert_same(np.array([axes.images[0].get_array()[..., :3] for axes in blends]), levels.values)
    assert sum(len(axes.child_axes) for axes in blends) == 1
    third = isofreq.plot(cube, frequencies=45, slice=3, **where)
    assert_same(third.axes[0].images[0].get_array(), maps[2, 2].values)
    assert "slice 3 of 4" in words(third)


@pytest.mark.parametrize(
    ("name", "shift", "chosen", "palette", "ends"),
    [
        ("amplitude", 0, {"clip": 80}, "magma", (0, 80.2)),
        ("c80", 0, {"clip": 90}, "viridis", (10.9, 90.1)),
        ("c80", 0, {"limits": (-5, 30), "colour_map": "rdylbu"}, "RdYlBu", (-5, 30)),
        ("absorption", -20.5, {"clip": 100}, "RdBu_r", (-79.5, 79.5)),
        ("slope", -80.5, {"clip": 100}, "RdBu_r", (-79.5, 79.5)),
        ("phase", 0, {}, "twilight", (-180, 180)),
        ("phase", 0, {"clip": 100}, "RdBu_r", (-100, 100)),
        ("amplitude", -20.5, {"clip": 100}, "RdBu_r", (-79.5, 79.5)),
        ("amplitude", -101, {"clip": 100}, "viridis", (-100, -1)),
    ],
)
def test_the_colour_scale(name, shift, chosen, palette, ends):
    values = map_of(shift + np.arange(1.0, 101).reshape(5, 20), name=name)
    image = isofreq.plot_map(values, **chosen).axes[0].images[0]
    assert (image.get_cmap().name, image.get_clim()) == (palette, pytest.approx(ends))


def test_thickness_fades_with_its_confidence_and_the_picture_says_so(cube):
    confidence = np.array([[1, 0.5, 0], [np.nan, 1, 1]])
    values = map_of(np.full((2, 3), 0.02), name="bed-thickness").assign_attrs(units="s")
    values = values.assign_coords(confidence=(values.dims, confidence))
    figure = isofreq.plot_map(values, limits=(0, 20), colour_map="binary")
    pixels = imread(io.BytesIO(figure._repr_png_()))[::-1, :, :3]
    for (row, column), sure in np.ndenumerate(np.nan_to_num(confidence)):
        x, y = figure.axes[0].transData.transform((100 + 2 * column, 10 + row)).astype(int)
        expected = (1 - sure) * np.array(to_rgba(UNDEFINED_COLOUR)[:3])
        np.testing.assert_allclose(pixels[y, x], expected, atol=0.01)
    assert "where confidence is low" in words(figure)
    for view in ({"time": 0.2}, {"inline": 11, "overlay": True}):
        assert "where confidence is low" in words(
            isofreq.plot(cube, attributes="bed-thickness", **view)
        )


def test_a_section_shows_its_horizons_slices_and_window_with_their_gaps(tmp_path):
    cube = isofreq.read_segy(write_segy(tmp_path / "in.sgy", CUBE)).drop_sel(inline=12)
    top = xr.DataArray(TOP, {"inline": range(10, 15), "crossline": range(100, 108)})
    where = {"horizon": top, "base": top + 0.1, "count": 3, "below": 0.012}
    figure = isofreq.plot(cube, crossline=105, frequencies=30, **where)
    z = np.where(ROW == 2, np.nan, 1000 * TOP)[:, 5]
    for axes in figure.axes:
        lines = sorted(axes.lines, key=lambda line: line.get_ydata()[0])
        assert [line.get_linestyle() for line in lines] == ["-", ":", "--", ":", "-", ":"]
        expected = np.add.outer([0, 12, 50, 62, 100, 112], z)
        assert_same(np.array([line.get_ydata() for line in lines]), expected)
        assert [*lines[0].get_xdata()] == [10, 11, 12, 13, 14]


def test_a_window_above_a_horizon_is_drawn_above_it(cube):
    (axes,) = isofreq.plot(cube, crossline=105, attributes="input", horizon=TOP, above=0.02).axes
    (dotted,) = (line for line in axes.lines if line.get_linestyle() == ":")
    assert_same(dotted.get_ydata(), 1000 * TOP[:, 5] - 20)


def test_a_horizon_meets_its_own_traces_in_a_long_file(tmp_path):
    path = write_segy(tmp_path / "in.sgy", seismic(30, 9, 60))
    top = 0.02 + 0.0005 * np.arange(270).reshape(30, 9)
    axes = isofreq.plot(path, inline=35, horizon=top, attributes="input").axes[0]
    assert_same(axes.lines[0].get_ydata(), 1000 * top[25])


def test_an_overlay_shades_the_attribute_with_the_seismic(cube):
    (axes,) = isofreq.plot(cube, crossline=102, attributes="c80", overlay=True, clip=100).axes
    colours, shade = (image.get_array() for image in axes.images)
    assert_same(colours, isofreq.compute(CUBE[:, 2], DT, attributes="c80")["c80"].T)
    signed = (2 * shade[..., 0] - 1) * shade[..., 3]
    assert_same(signed, 0.6 * CUBE[:, 2].T / np.abs(CUBE[:, 2]).max())


def test_a_trace_is_chosen_by_inline_and_crossline(cube):
    figure = isofreq.plot(cube, inline=13, crossline=101, horizon=TOP)
    trace, horizon = figure.axes[0].lines
    assert_same(trace.get_xdata(), CUBE[3, 1])
    assert horizon.get_ydata() == pytest.approx(1000 * TOP[3, 1])
    assert "inline 13, crossline 101" in words(figure)


@pytest.mark.parametrize("name", ["samples", "TWT", "tvdss"])
def test_the_vertical_axis_runs_down_whatever_its_name(name):
    section = xr.DataArray(CUBE[0], {"cdp": range(8), name: 4.0 * np.arange(120)})
    for values in (section, section.T, section[:, ::-1]):
        axes = isofreq.plot_map(values).axes[0]
        assert axes.get_ylim() == (478, -2)
        assert_same(axes.images[0].get_array(), CUBE[0].T)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("a.png --limits 5,1", "the lower and then the higher"),
        ("a.png --limits 0,1 --clip 90", "leave out --clip"),
        ("a.png --limits 0,1 --attribute c80,sweetness", "different units"),
        ("a.png --limits 0,1 --time 200 --attribute input,c80", "different units"),
        ("a.png --colour-map virdis", "did you mean viridis"),
        ("a.png --colour-map gray --rgb", "a blend has three"),
        ("a.png --gamma 2", "give --rgb"),
        ("a.png --time 200 --slice 2", "with --slices"),
        ("a.png --slice 2", "give --time or --horizon"),
        ("a.png --inline 11 --time 200 --snap", "is for a map"),
        ("a.png --inline 11,12", "only a page takes several"),
        ("a.png --inline 11 --trace 3", "give one of them"),
        ("a.png --inline 11 --crossline 99", "no crossline 99"),
        ("a.png --trace 3 --overlay", "does not go with one trace"),
        ("a.png --overlay --attribute input", "name another one"),
        ("a.html --time 200 --overlay", "not for a page"),
        ("a.html --time 200 --inline 9", "no inline 9"),
        ("a.html --time 200 --crossline 100,101,102,103,104,105,106", "up to 6 sections"),
    ],
)
def test_an_option_is_used_or_refused(refusal, cube, flags, said):
    assert said in refusal("plot", cube, *flags.split())
    assert [path.name for path in Path().iterdir()] == ["in.sgy"]
