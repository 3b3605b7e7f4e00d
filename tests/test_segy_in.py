"""The same traces give the same result in any ordinary form, and the rest is refused."""

from pathlib import Path

import numpy as np
import pytest
import segyio
from hypothesis import given
from hypothesis import strategies as st

import isofreq
from isofreq.io.segy import Hints, Segy, SegyWriter
from support import DT, assert_same, damaged, damages, patch, read_segy, seismic, shared, write_segy

CUBE = np.rint(seismic(3, 4, 120) * 10).clip(-127, 127)
TRACES = CUBE.reshape(12, 120)
EXPECTED = isofreq.decompose(TRACES, DT, frequencies=30).amplitude[:, 0]
TRACE_BYTES = 240 + 4 * 120


@pytest.fixture
def result(cli):
    def run(path="in.sgy", *flags):
        cli("compute", path, "out", "--frequency", 30, "--overwrite", *flags)
        (written,) = Path("out").glob("*.sgy")
        return read_segy(written)

    return run


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("format", [1, 2, 3, 5, 6, 8, 9])
def test_every_format_in_either_byte_order(result, format, endian):
    write_segy("in.sgy", CUBE, format=format, endian=endian).rename("données 地震.sgy")
    assert_same(result("données 地震.sgy"), EXPECTED)
    with segyio.open("out/amplitude-30hz.sgy") as out:
        assert (out.ilines.tolist(), out.xlines.tolist()) == ([10, 11, 12], [100, 101, 102, 103])
        assert (segyio.tools.dt(out), out.header[5][181]) == (4000, 5_000_125)


@pytest.mark.parametrize(
    ("fields", "binary"),
    [
        ({115: 0, 117: 0}, {}),
        ({115: 999}, {}),
        ({117: -25000}, {}),
        ({}, {3217: 0, 3221: 0}),
        ({}, {3221: 121}),
        ({}, {3221: 300}),  # Traces twice as long would fill the file exactly.
        ({215: 12345}, {3505: 7, 3507: 99}),
    ],
)
def test_one_header_wrong_or_absent(result, fields, binary):
    write_segy("in.sgy", CUBE, fields=fields)
    for byte, value in binary.items():
        patch("in.sgy", byte, value)
    if binary.get(3221) == 300:  # Every second header lines up too, so only the user can tell.
        with pytest.raises(isofreq.InputError, match=r"300 or 120 samples.*--samples"):
            Segy.open("in.sgy")
        assert_same(result("in.sgy", "--samples", 120), EXPECTED)
    else:
        assert_same(result(), EXPECTED)


@pytest.mark.parametrize("encoding", ["ascii", "cp037"])
def test_text_headers_are_carried_over(result, encoding):
    write_segy("in.sgy", CUBE, ext_headers=2)
    patch("in.sgy", 1, "C 1 Shot by the survey's crew".ljust(3200).encode(encoding))
    patch("in.sgy", 3601, b"((an extended header))")
    assert_same(result(), EXPECTED)
    written = Path("out/amplitude-30hz.sgy").read_bytes()
    assert "Shot by the survey's crew" in written[:3200].decode("cp037")
    assert len(written) == 3600 + 12 * TRACE_BYTES  # OpendTect would not skip the extended ones.


def test_unsorted_missing_and_dead_traces(result):
    order = np.array([7, 0, 11, 3, 4, 9])
    fields = {189: 10 + order // 4, 193: 100 + order % 4, 29: [1, 1, 2, 1, 1, 1]}
    write_segy("in.sgy", TRACES[order], fields=fields)
    assert_same(result(), EXPECTED[order] * (order != 11)[:, None])


def test_delays_and_their_scalar_place_each_trace(cli):
    write_segy("in.sgy", TRACES[:3], fields={109: [4000, 52, -100], 215: [-10, 10, 0]})
    cli("compute", "in.sgy", "out", "--method", "matching-pursuit", "--frequency", 30)
    tf = isofreq.decompose(TRACES[:3], DT, "matching-pursuit", frequencies=30, t0=[0.4, 0.52, -0.1])
    assert_same(read_segy("out/amplitude-30hz.sgy"), tf.amplitude[:, 0])


def test_line_numbers_at_other_bytes(cli):
    write_segy("in.sgy", TRACES, fields={9: 5 + np.arange(12) // 4, 21: 50 + np.arange(12) % 4})
    assert "no line numbers" in cli("info", "in.sgy")
    told = cli("info", "in.sgy", "--inline-byte", 9, "--crossline-byte", 21)
    assert "5 to 7 (3)" in told
    assert "50 to 53 (4)" in told


@pytest.mark.parametrize(("unit", "name", "header"), [("m", "30cpkm", 4000), ("ft", "30cpkft", 4)])
def test_depth_data(cli, unit, name, header):
    write_segy("in.sgy", CUBE, dt=header)
    cli(
        "compute",
        "in.sgy",
        "out",
        "--frequency",
        30,
        "--depth",
        unit,
        *(["--dt", 4] if header == 4 else []),
    )
    assert_same(read_segy(f"out/amplitude-{name}.sgy"), EXPECTED)


@pytest.mark.parametrize("dt", [0.0625, 40])
def test_an_interval_that_the_old_field_cannot_hold_survives(cli, dt):
    write_segy("in.sgy", CUBE, dt=0)
    cli("compute", "in.sgy", "out", "--frequency", 10, "--dt", dt, "--window", 40 * dt)
    assert Segy.open("out/amplitude-10hz.sgy", Hints()).dt == dt / 1000


@pytest.mark.parametrize(
    ("binary", "in_traces", "said"),
    [
        (2000, 4000, "disagree on the sample interval, 2 ms and 4 ms"),
        (0, 0, "gives no sample interval"),
        (4, 4, "gives a sample interval of 4"),
        (4000, [4000] * 11 + [2000], "disagree on the sample interval"),
    ],
)
def test_an_interval_in_doubt_names_the_flag_that_settles_it(
    result, refusal, binary, in_traces, said
):
    write_segy("in.sgy", CUBE, dt=binary, fields={117: in_traces})
    line = refusal("compute", "in.sgy", "out")
    assert said in line
    assert "--dt" in line
    assert_same(result("in.sgy", "--dt", 4), EXPECTED)


@pytest.mark.parametrize(
    ("true", "claimed", "name"),
    [(5, 1, "ieee"), (1, 5, "ibm"), (2, 5, "int32"), (2, 1, "int32"), (5, 2, "ieee")],
)
def test_samples_unlike_their_code_name_the_flag_that_settles_it(
    result, refusal, true, claimed, name
):
    traces = np.rint(seismic(12, 300) * 1000)
    write_segy("in.sgy", traces, format=true)
    patch("in.sgy", 3225, claimed)
    assert f"look like {name}: settle it with --format {name}" in refusal(
        "compute", "in.sgy", "out"
    )
    assert_same(
        result("in.sgy", "--format", name),
        isofreq.decompose(traces, DT, frequencies=30).amplitude[:, 0],
    )


@given(
    format=st.sampled_from([1, 5]),
    scale=st.floats(-12, 12),
    offset=st.sampled_from([0, 3, 100]),
    seed=st.integers(0, 99),
)
def test_honest_samples_are_never_doubted(tmp_path, format, scale, offset, seed):
    traces = (seismic(6, 300, seed=seed) + offset) * 10**scale
    write_segy(tmp_path / "in.sgy", traces, format=format)
    assert_same(Segy.open(tmp_path / "in.sgy").read(0, 6).samples, traces)


@pytest.mark.parametrize(
    ("length", "said"),
    [
        (0, "is empty"),
        (1000, "has 1,000 bytes"),
        (3600, "no traces"),
        (3700, "cut short"),
        (3600 + 5 * TRACE_BYTES + 8, "holds 5.01 traces"),
    ],
)
def test_a_truncated_file_is_refused(refusal, length, said):
    whole = write_segy("in.sgy", CUBE).read_bytes()
    Path("in.sgy").write_bytes(whole[:length])
    assert said in refusal("compute", "in.sgy", "out")
    assert not Path("out").exists()


def test_foreign_missing_and_unfit_inputs_are_refused(refusal):
    Path("noise").write_bytes(np.random.default_rng(0).bytes(50_000))
    assert "not SEG-Y" in refusal("info", "noise")
    assert "nowhere.sgy: No such file" in refusal("info", "nowhere.sgy")
    assert "is not a file" in refusal("info", ".")


@given(
    changes=st.lists(st.tuples(st.integers(3213, 3840), st.integers(0, 255)), max_size=40),
    revision=st.sampled_from([1, 2]),
    more=st.just([]) | damages,
    skipped=st.sampled_from([0, 0, 0, 3600]),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(
    tmp_path, changes, revision, more, skipped
):
    path = write_segy(tmp_path / "in.sgy", CUBE)
    for byte, value in [(3501, revision), *changes]:
        patch(path, byte, bytes([value]))
    path.write_bytes(damaged(path.read_bytes()[skipped:], more))
    try:
        segy = Segy.open(path)
        count = segy.shape[0]
        traces, geometry = segy.read(0, count), segy.geometry()
    except isofreq.InputError:
        return
    assert traces.samples.shape == segy.shape
    assert np.isfinite(geometry).all()
    writer, records = (
        SegyWriter(segy.dt, segy.units, segy.shape[1], 0, segy),
        segy.records(0, count),
    )
    assert len(writer.blank_records(segy.geometry_in(records), np.arange(count), records)) == count


READ_BY_SEGYIO = {
    "penobscot_xl1155.sgy": 4,
    "31_81_PR.sgy": 4,
    "F3_very_small.sgy": 4,
    **dict.fromkeys(
        (
            f"segy/{name}.sgy"
            for name in [
                "f3",
                "f3-lsb",
                "Format1lsb",
                "Format2msb",
                "Format5lsb",
                "Format6msb",
                "Format8msb",
                "Format11msb",
            ]
        ),
        4,
    ),
    **dict.fromkeys(
        (
            f"segy/{name}.sgy"
            for name in ("delay-scalar", "multi-text", "small-ps", "text-embed-null")
        ),
        4,
    ),
    "segy/interval-neg-bin-pos-trace.sgy": 4,
    "segy/interval-pos-bin-neg-trace.sgy": 2,
    "segy/shot-gather.sgy": 1,
}
BEYOND_SEGYIO = {"segy/stanzas-unknown-count.sgy": 6, "segy/trace-header-extensions.sgy": 2}
REFUSED = {
    "segy/broken.sgy": "cut short",
    "segy/text.sgy": "no traces",
    "segy/interval-neg-bin-neg-trace.sgy": "give --dt",
    "f3_inline362.txt": "not SEG-Y",
    "Penobscot_Seabed.txt": "not SEG-Y",
    "F3_Demo_0_FS4.dat": "not SEG-Y",
}


def test_every_shared_file_is_accounted_for():
    files = {path.relative_to(shared("data")).as_posix() for path in shared("data").rglob("*.*")}
    assert files - {"README.md"} <= {*READ_BY_SEGYIO, *BEYOND_SEGYIO, *REFUSED}


@pytest.mark.parametrize(("name", "ms"), READ_BY_SEGYIO.items())
def test_a_shared_file_gives_the_result_of_its_traces(result, name, ms):
    path = shared(f"data/{name}")
    with segyio.open(
        path, ignore_geometry=True, endian="little" if "lsb" in name else "big"
    ) as source:
        traces = source.trace.raw[:] * 0.5 ** source.attributes(169)[:][:, None]
        expected = isofreq.decompose(traces, ms / 1000, frequencies=30).amplitude[:, 0]
        assert_same(result(path), expected)
        with segyio.open("out/amplitude-30hz.sgy", ignore_geometry=True) as out:
            for number in (0, source.tracecount - 1):
                written, original = dict(out.header[number]), dict(source.header[number])
                changed = {byte for byte in written if written[byte] != original[byte]}
                assert changed <= {21, 105, 109, 115, 117, 169, 181, 185, 215}
                assert (written[115], written[117]) == (len(source.samples), 1000 * ms)
    before, after = Segy.open(path).geometry(), Segy.open("out/amplitude-30hz.sgy").geometry()
    np.testing.assert_array_equal(before, after)


@pytest.mark.parametrize(("name", "count"), BEYOND_SEGYIO.items())
def test_a_shared_file_that_segyio_misreads(cli, name, count):
    # segyio's own test cubes hold inline + crossline/100 + sample/100000.
    numbers = np.arange(count)[:, None]
    traces = 1 + numbers // 2 + (20 + numbers % 2) / 100 + np.arange(4) / 1e5
    cli("compute", shared(f"data/{name}"), "out", "--frequency", 30)
    source, out = Segy.open(shared(f"data/{name}")), Segy.open("out/amplitude-30hz.sgy")
    assert_same(
        out.read(0, count).samples, isofreq.decompose(traces, 0.001, frequencies=30).amplitude[:, 0]
    )
    np.testing.assert_allclose(source.geometry(), out.geometry(), atol=0.5)


@pytest.mark.parametrize(("name", "said"), REFUSED.items())
def test_a_shared_file_is_refused_for_the_right_reason(refusal, name, said):
    assert said in refusal("compute", shared(f"data/{name}"), "out")


def test_signed_samples_under_an_unsigned_code_are_pointed_out(cli):
    assert "--format int16" in cli("info", shared("data/segy/Format11msb.sgy"))


def test_one_wrong_trace_header_and_zero_padding_do_no_harm(result):
    write_segy("in.sgy", CUBE, fields={115: [120] * 5 + [77] + [120] * 6})
    assert_same(result(), EXPECTED)
    Path("in.sgy").write_bytes(write_segy("in.sgy", CUBE).read_bytes() + bytes(512))
    assert_same(result(), EXPECTED)


@pytest.mark.parametrize(
    ("true", "claimed", "offset", "name"),
    [(5, 1, 0, "ieee"), (1, 5, 0, "ibm"), (16, 8, 128, "uint8")],
)
def test_a_wrong_code_shows_in_small_whole_numbers_too(refusal, true, claimed, offset, name):
    write_segy("in.sgy", CUBE.clip(-40, 40) + offset, format=true)
    patch("in.sgy", 3225, claimed)
    assert f"look like {name}" in refusal("info", "in.sgy")
