"""What labels mean, and that results keep that meaning. Each sample of a ramp equals its time."""

import json
import os
import warnings
from pathlib import Path

import dask.array as da
import numpy as np
import pytest
import segyio
import xarray as xr

import isofreq
from isofreq import InputError, InputWarning
from support import DT, assert_same, seismic, tone, write_segy

TIMES = 1 + DT * np.arange(200)
RAMP = np.tile(TIMES, (3, 4, 1)).astype(np.float32)
PICKS = 1.2 + 0.01 * np.arange(12).reshape(3, 4)
LINES = {"inline": [10, 11, 12], "crossline": [100, 101, 102, 103]}
CUBE = xr.DataArray(RAMP, LINES | {"time": TIMES}, ("inline", "crossline", "time"))

pytestmark = pytest.mark.usefixtures("cli")


def read_at(source, **where):
    return isofreq.slices(source, attributes="input", **where)["input"].values.squeeze()


def header(path, byte):
    with segyio.open(path, ignore_geometry=True) as file:
        return file.attributes(byte)[:].tolist()


@pytest.mark.parametrize(
    ("dims", "coords"),
    [
        (("twt_ms", "cdp_x"), {"twt_ms": 1000 * TIMES, "cdp_x": 25.0 * np.arange(4)}),
        (("Depth (m)", "x"), {"Depth (m)": 1000 * TIMES, "x": 25.0 * np.arange(4)}),
        (("tau", "trace"), {"tau": TIMES}),
        (("t", "sample"), {"t": TIMES}),
        (("time", "depth"), {"time": TIMES, "depth": [5, 10, 15, 20]}),
        (("sample", "shot"), {"sample": range(200), "time": ("sample", TIMES)}),
        (("n", "m"), {"twt": ("n", 1000 * TIMES)}),
    ],
)
def test_the_vertical_axis_is_found_where_it_comes_first(dims, coords):
    line = xr.DataArray(RAMP[0].T + np.arange(4), coords, dims)
    assert_same(read_at(line, time=1.3), 1.3 + np.arange(4))


def test_an_axis_named_sample_may_count_traces():
    line = xr.DataArray(np.tile(tone(30, 200), (5, 1)), dims=("sample", "tau"))
    found = isofreq.decompose(line, DT, frequencies=30).amplitude
    assert float(found[2, 0, 100]) == pytest.approx(1, abs=0.01)


def test_a_result_remembers_the_interval_and_the_start_that_were_stated():
    counted = CUBE.assign_coords(time=range(200))
    start = xr.DataArray(1000, attrs={"units": "ms"})
    result = isofreq.compute(counted, DT, t0=start, attributes="input")["input"]
    assert result.time.values.tolist() == [*range(200)]
    assert_same(read_at(result[..., 10::2], horizon=PICKS), PICKS)
    isofreq.write_segy(result, "out.sgy")
    assert_same(isofreq.read_segy("out.sgy").time, TIMES)
    picture = isofreq.decompose(counted, DT, t0=1.0, frequencies=30)
    assert isofreq.decompose(picture.amplitude[0, 0, 0], frequencies=30).times[0] == 1


@pytest.mark.parametrize("labelled", [False, True])
def test_a_result_at_one_frequency_is_written_on_its_own_lines(labelled):
    for traces, inlines in ((RAMP, [1] * 4 + [2] * 4 + [3] * 4), (RAMP[0], [0] * 4)):
        traces = xr.DataArray(traces) if labelled else traces
        result = isofreq.compute(traces, DT, attributes="amplitude", frequencies=30)["amplitude"]
        result = result.rename({result.dims[-1]: "time"}) if labelled else result
        isofreq.write_segy(result, "out.sgy", dt=DT, overwrite=True)
        assert header("out.sgy", 189) == inlines
        assert header("out.sgy", 193) == [1, 2, 3, 4] * (len(inlines) // 4)


def test_cdps_and_offsets_place_a_horizon_and_are_written_back():
    write_segy("line.sgy", RAMP[0], fields={21: [3, 4, 5, 6], 37: [9, 7, 5, 3], 109: 1000})
    horizon = xr.DataArray([1.6, 1.5, 1.4, 1.3, 1.2], {"cdp": [6, 5, 4, 3, 2]})
    line = isofreq.read_segy("line.sgy")
    for source in ("line.sgy", line):
        assert_same(read_at(source, horizon=horizon), [1.3, 1.4, 1.5, 1.6])
    isofreq.write_segy(line, "copy.sgy")
    assert (header("copy.sgy", 21), header("copy.sgy", 37)) == ([3, 4, 5, 6], [9, 7, 5, 3])


def test_a_horizon_picked_from_the_cube_itself_needs_no_relabelling():
    spikes = (np.abs(RAMP - PICKS[..., None].round(2) // 0.02 * 0.02) < 0.001).astype(np.float32)
    write_segy("in.sgy", spikes, fields={109: 1000})
    cube = isofreq.read_segy("in.sgy")
    in_ms = cube.assign_coords(time=1000 * TIMES)
    for source, horizon in (
        ("in.sgy", cube.idxmax("time")),
        ("in.sgy", 1 + DT * cube.argmax("time")),
        ("in.sgy", xr.DataArray(cube.idxmax("time").values)),
        (in_ms, in_ms.idxmax("time")),
    ):
        assert_same(read_at(source, horizon=horizon), np.ones((3, 4)))


def test_a_unit_left_over_from_before_a_division_is_doubted():
    stale = xr.DataArray(PICKS, LINES, attrs={"units": "ms"})
    with pytest.warns(InputWarning, match="says that it is in ms, but fits s"):
        assert_same(read_at(CUBE, horizon=stale), PICKS)


def test_places_beat_the_order_of_an_axis_without_labels():
    places = {"x": ("trace", 500 + 25.0 * np.arange(4)), "y": ("trace", np.full(4, 900.0))}
    line = xr.DataArray(RAMP[0], places | {"time": TIMES}, ("trace", "time"))
    horizon = xr.DataArray(PICKS[0], places, "trace")
    assert_same(read_at(line, horizon=horizon[::-1]), PICKS[0])


def test_a_bare_horizon_that_may_lie_either_way_is_doubted_or_refused():
    turned = CUBE.transpose("crossline", "inline", "time")
    assert_same(read_at(turned, horizon=PICKS), PICKS)
    with pytest.raises(InputError, match="may lie either way"):
        read_at(turned[:, ::-1], horizon=PICKS)
    with pytest.warns(InputWarning, match=r"lie as the traces do, \(crossline, inline\)"):
        assert_same(read_at(turned[:3], horizon=PICKS[:, :3]), PICKS[:, :3].T)


def test_null_values_are_undefined():
    top = np.where(PICKS < 1.205, -999.25, PICKS)
    assert np.isnan(read_at(CUBE, horizon=top, base=1.5)).tolist() == (top < 0).tolist()
    holed = CUBE.where(CUBE.inline != 11, -999.25).assign_attrs(_FillValue=-999.25)
    assert np.isnan(read_at(holed, time=1.3)).any(axis=1).tolist() == [False, True, False]


@pytest.mark.parametrize("undefined", [0, -999.25])
def test_our_own_value_for_undefined_is_read_back_as_undefined(undefined):
    write_segy("in.sgy", seismic(3, 4, 200) * (np.arange(200) > 80))
    expected = isofreq.compute("in.sgy", attributes="c80")["c80"]
    (path,) = isofreq.save_volumes("in.sgy", "out", attributes="c80", undefined=undefined)
    assert np.isnan(expected[..., :20]).all()
    assert_same(isofreq.read_segy(path), expected)


def test_input_keeps_its_unit_and_a_depth_result_stays_in_depth():
    thickness = xr.full_like(CUBE, 0.018).rename(time="depth").assign_attrs(units="km")
    thickness.depth.attrs["units"] = "km"
    isofreq.write_segy(isofreq.compute(thickness, attributes="input")["input"], "out.sgy")
    back = isofreq.read_segy("out.sgy")
    assert (float(back.mean()), back.units, back.depth.units) == (pytest.approx(18), "m", "km")


def test_a_range_does_not_cut_a_window():
    write_segy("in.sgy", RAMP, fields={109: 1000})
    part = isofreq.open_segy("in.sgy", range=(1.18, 1.254))
    found = read_at(part, horizon=PICKS, above=0.1, below=0.02)
    assert_same(found, np.where(PICKS < 1.253, PICKS - 0.04, np.nan))


def test_traces_that_start_apart_are_undefined_outside_themselves_or_refused():
    write_segy("in.sgy", RAMP[0], fields={109: [1000, 1000, 1040, 1000]})
    part = isofreq.open_segy("in.sgy", range=(1.02, 1.1))
    outside = (np.arange(4)[:, None] == 2) & (np.arange(21) < 5)
    for values in (
        isofreq.read_segy("in.sgy", range=(1.02, 1.1)),
        isofreq.compute(part, attributes="amplitude", frequencies=30)["amplitude"][:, 0],
        isofreq.decompose(part, frequencies=30).amplitude[:, 0],
    ):
        assert np.isnan(values.values).tolist() == outside.tolist()
    write_segy("in.sgy", RAMP[0], fields={109: [1000, 1000, 1003, 1000]})
    with pytest.raises(InputError, match="samples lie between one another's"):
        isofreq.read_segy("in.sgy", range=(1.02, 1.1))


def test_resume_tells_an_older_input_of_the_same_name():
    traces = seismic(20, 27, 60)
    for folder in "ab":
        Path(folder).mkdir()
        write_segy(f"{folder}/in.sgy", traces)
        traces[9, 13] *= 2
    os.utime("b/in.sgy", (1e9, 1e9))
    isofreq.save_volumes("a/in.sgy", "out", frequencies=30)
    with pytest.raises(InputError, match="overwrite=True"):
        isofreq.save_volumes("b/in.sgy", "out", frequencies=30, resume=True)


def test_a_parts_estimate_does_not_depend_on_how_the_rest_is_stored():
    write_segy("in.sgy", seismic(60, 12, 64))
    opened, held = (f("in.sgy", inlines=(40, 49)) for f in (isofreq.open_segy, isofreq.read_segy))
    assert_same(*(isofreq.estimate_balance(each, count=9).power for each in (opened, held)))


def test_a_labelled_wavelet_is_saved_about_its_own_zero():
    wavelet = xr.DataArray([0.2, 1.0, -0.5, 0.1], {"time": DT * np.arange(-1, 3)})
    isofreq.save_wavelet(wavelet, "w.txt", DT)
    times, amplitudes = np.loadtxt("w.txt").T
    assert times[amplitudes.argmax()] == 0
    with pytest.raises(InputError, match=r"says 0\.004"):
        isofreq.save_wavelet(wavelet, "w.txt", 0.002)


def test_a_result_goes_back_into_segysaks_dataset():
    write_segy("in.sgy", RAMP, fields={109: 1000})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        lines, places = {"iline": 189, "xline": 193}, {"cdp_x": 181, "cdp_y": 185}
        opened = xr.open_dataset(
            "in.sgy", engine="sgy_engine", dim_byte_fields=lines, extra_byte_fields=places
        )
    opened["voices"] = voices = isofreq.compute(opened, attributes="voice", frequencies=30)["voice"]
    maps = isofreq.slices(opened, time=opened.samples[25], attributes="input")
    assert_same(maps["input"], np.full((3, 4), 1.1))
    isofreq.write_table(voices.sel(samples=1100), "map.dat")
    assert np.loadtxt("map.dat")[1, :5].tolist() == [500_012.5, 6e6, 10, 101, 1100]
    assert float(maps.x[0, 1]) == 500_012.5
    notes = json.loads(opened.attrs["seisnc"]) | {"vert_domain": "DEPTH"}
    deep = isofreq.slices(opened.assign_attrs(seisnc=json.dumps(notes)), time=1.1, frequencies=30)
    assert deep.z.units.startswith("k")


def test_an_empty_dask_chunk_does_no_harm():
    traces, job = seismic(5, 100), {"attributes": "c80", "stepout": 1}
    lazy = isofreq.compute(da.from_array(traces, ((2, 0, 3), 100)), DT, **job)["c80"]
    assert_same(lazy.compute(), isofreq.compute(traces, DT, **job)["c80"])


@pytest.mark.parametrize(
    "job",
    [
        {"attributes": "amplitude", "frequencies": 30, "band": (5, 100)},
        {"attributes": "shadow", "frequency_count": 32},
        {"attributes": "centroid-of-scale", "window": 0.1},
    ],
)
def test_what_a_release_let_compute_ignore_is_a_warning(job):
    traces, name = seismic(100), job["attributes"]
    with pytest.warns(InputWarning, match="not read over a band|does not apply"):
        found = isofreq.compute(traces, DT, **job)[name]
    plain = isofreq.compute(traces, DT, attributes=name, frequencies=job.get("frequencies"))
    assert_same(found, plain[name])


def test_a_flat_array_has_a_pick_for_each_trace_in_turn():
    assert_same(read_at(CUBE, horizon=PICKS.ravel()), PICKS)
