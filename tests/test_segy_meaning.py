"""What headers say of samples and positions is honoured, and a result depends on little of it."""

from pathlib import Path

import numpy as np
import pytest
import segyio

import isofreq
from isofreq.io.segy import Hints, Segy
from support import assert_same, patch, read_segy, seismic, shared, write_segy

CUBE = np.rint(seismic(3, 4, 120) * 100)
TRACES, NUMBER = CUBE.reshape(12, 120), np.arange(12)
INLINE, CROSSLINE = 10 + NUMBER // 4, 100 + NUMBER % 4
X, Y = 500_000 + 12.5 * (NUMBER % 4), 6_000_000 + 25.0 * (NUMBER // 4)


def with_extra_headers(path, endian="big", kind="i2", minor=0, extra=bytes(240)):
    raw = write_segy(path, CUBE, endian=endian).read_bytes()
    traces = [raw[at : at + 720] for at in range(3600, len(raw), 720)]
    Path(path).write_bytes(raw[:3600] + b"".join(t[:240] + extra + t[240:] for t in traces))
    patch(path, 3501, bytes([2, minor]))
    patch(path, 3507, 1, {"big": ">", "little": "<"}[endian] + kind)


def as_seismic_unix(path, endian="big", **settings):
    Path(path).write_bytes(write_segy(path, CUBE, endian=endian, **settings).read_bytes()[3600:])


def with_fields(fields, traces=CUBE, **settings):
    return lambda path: write_segy(path, traces, fields=fields, **settings)


def from_petrel(fields):
    def write(path):
        with_fields(fields)(path)
        patch(path, 1, "C 1 SEGY OUTPUT FROM Petrel 2017.2".ljust(3200).encode("cp037"))

    return write


def of_revision_0(fields):
    def write(path):
        with_fields(fields)(path)
        patch(path, 3501, 0)

    return write


SOURCES = {73: 10 * X, 77: 10 * Y}
MOVED = {73: 10 * X, 77: 10 * Y, 181: INLINE, 185: CROSSLINE, 189: 0, 193: 0}
HABITS = {
    "weights": (with_fields({169: NUMBER}, CUBE * 2.0 ** NUMBER.reshape(3, 4, 1), format=2), {}, 0),
    "junk for weights": (with_fields({169: 1000 + NUMBER}), {}, 0),
    "a fold for weights": (with_fields({169: 30}), {"unweighted": True}, 0),
    "a lag": (with_fields({105: -100}), {}, 0.1),
    "a lag and a delay": (with_fields({105: -100, 109: 100}), {}, 0.1),
    "a lag from Petrel": (from_petrel({105: 100}), {}, 0.1),
    "a lag and a delay from Petrel": (from_petrel({105: 100, 109: 100}), {}, 0.1),
    "a stated start": (with_fields({109: 1005, 215: -10}), {"start": 0.2}, 0.2),
    "a stated start of 0": (with_fields({105: 4}), {"start": 0}, 0),
    "junk for a time scalar": (with_fields({109: 100, 215: 7}), {}, 0.1),
    "coordinates at 81 alone": (with_fields({81: 10 * X, 85: 10 * Y, 181: 0, 185: 0}), {}, 0),
    "coordinates at 81, and a constant at 73": (
        with_fields({81: 10 * X, 85: 10 * Y, 73: 1, 77: 1, 181: 0, 185: 0}),
        {},
        0,
    ),
    "a counter at 181": (with_fields(SOURCES | {181: NUMBER, 185: 0}), {}, 0),
    "revision 0": (of_revision_0({}), {}, 0),
    "revision 0 with sources": (of_revision_0({73: 10 * X - 9000, 77: 10 * Y}), {}, 0),
    "revision 0 with constants": (of_revision_0(SOURCES | {181: 6000, 185: 65536}), {}, 0),
    "revision 0 with counters": (of_revision_0(SOURCES | {181: NUMBER, 185: 2 * NUMBER}), {}, 0),
    "a scaled delay": (with_fields({109: 1000, 215: -10}), {}, 0.1),
    "lines at 9": (
        with_fields({9: INLINE, 21: CROSSLINE, 189: 7, 193: 0}),
        {"inline_byte": 9, "crossline_byte": 21},
        0,
    ),
    "lines at 181": (
        with_fields(MOVED, endian="little"),
        {"inline_byte": 181, "crossline_byte": 185},
        0,
    ),
    "coordinates at 73": (with_fields({73: 10 * X, 77: 10 * Y, 181: 0, 185: 0}), {}, 0),
    "coordinates at 81": (
        with_fields({81: 10 * X, 85: 10 * Y, 181: 5}),
        {"x_byte": 81, "y_byte": 85},
        0,
    ),
    "junk counts": (with_fields({115: 77 * NUMBER}), {}, 0),
    "extended text": (with_fields({}, ext_headers=2), {}, 0),
    "seismic unix": (as_seismic_unix, {}, 0),
    "seismic unix, little-endian": (lambda path: as_seismic_unix(path, "little"), {}, 0),
    **{
        f"an extra header, {endian} {kind} 2.{minor}": (
            lambda path, how=(endian, kind, minor): with_extra_headers(path, *how),
            {},
            0,
        )
        for endian in ("big", "little")
        for kind, minor in (("i2", 0), ("i4", 0), ("i4", 1))
    },
}
"""How to write the one cube, the hints that it needs, and its start."""


@pytest.mark.parametrize("habit", HABITS)
def test_the_same_cube_comes_in_and_a_plain_one_goes_out(cli, habit):
    write, hints, start = HABITS[habit]
    write("in.sgy")
    source, wanted = (
        Segy.open("in.sgy", Hints.of(**hints)),
        [INLINE, CROSSLINE, X, Y, 0 * X + start],
    )
    np.testing.assert_array_equal(source.read(0, 12).samples, TRACES)
    np.testing.assert_array_equal(source.geometry(), wanted)

    cli("compute", "in.sgy", "out", "--frequency", 30, *source.hints.flags())
    result = "out/amplitude-30hz.sgy"
    assert_same(read_segy(result), isofreq.decompose(TRACES, 0.004, frequencies=30).amplitude[:, 0])
    with segyio.open(result) as file:
        found = [file.attributes(byte)[:] for byte in (189, 193, 181, 185, 109, 169)]
        assert file.samples[0] == 1000 * start
    np.testing.assert_array_equal(
        found, [INLINE, CROSSLINE, 10 * X, 10 * Y, 1000 * wanted[4], 0 * X]
    )
    np.testing.assert_array_equal(Segy.open(result, source.hints).geometry(), wanted)


def test_a_weight_that_cannot_be_is_refused_wherever_it_lies(refusal):
    write_segy("in.sgy", seismic(200, 50), fields={169: 999 * (np.arange(200) == 2)})
    assert "--unweighted" in refusal("compute", "in.sgy", "out")


def test_the_first_extra_header_overrules_coordinates_and_interval(refusal):
    extra = bytes(160) + np.array([1.25, 2.5], ">f8").tobytes() + bytes(56) + b"SEG00001"
    with_extra_headers("in.sgy", extra=extra)
    np.testing.assert_array_equal(Segy.open("in.sgy").geometry()[2:4], [[1.25] * 12, [2.5] * 12])
    patch("in.sgy", 3600 + 240 + 145, 2000, ">f8")
    assert "traces at 2 ms among others at 4 ms" in refusal("info", "in.sgy")


def test_seismic_unix_keeps_axes_where_positions_would_be(tmp_path):
    axes = {byte: np.float32(0.004).view("i4") for byte in (181, 185, 189, 193)}
    as_seismic_unix(tmp_path / "in.su", fields=axes)
    assert not np.any(Segy.open(tmp_path / "in.su").geometry())


@pytest.mark.parametrize(
    "junk",
    [
        (6000, 65536),
        (X.astype("f4").view("i4"), Y.astype("f4").view("i4")),
        (0x40404040,) * 2,
        np.random.default_rng(0).integers(10**8, size=(2, 12)),
    ],
)
def test_junk_in_a_revision_0_file_is_no_position_in_the_result(cli, junk):
    of_revision_0({181: junk[0], 185: junk[1], 189: 0x20202020, 193: 0x20202020})("in.sgy")
    assert "--x-byte 181" in cli("compute", "in.sgy", "out", "--frequency", 30)
    with segyio.open("out/amplitude-30hz.sgy", ignore_geometry=True) as file:
        assert not np.any([file.attributes(byte)[:] for byte in (181, 185, 189, 193)])
    assert Segy.open("in.sgy", Hints.of(x_byte=181, y_byte=185)).geometry().x.all()


def test_undefined_coordinates_on_some_traces_leave_the_others(tmp_path):
    marked = {byte: np.where(NUMBER > 7, -(2**31), 10 * v) for byte, v in ((181, X), (185, Y))}
    of_revision_0(marked)(tmp_path / "in.sgy")
    np.testing.assert_array_equal(Segy.open(tmp_path / "in.sgy").geometry().x[:8], X[:8])


def test_a_real_revision_0_line_has_no_coordinates():
    assert not np.any(Segy.open(shared("data/31_81_PR.sgy")).geometry())


def test_a_start_from_the_lag_is_pointed_out_and_can_be_overruled(cli, refusal):
    write_segy("in.sgy", CUBE, fields={105: 4})
    assert "--start" in cli("info", "in.sgy")
    assert "--start" not in cli("info", "in.sgy", "--start", 0)
    cli("compute", "in.sgy", "out", "--frequency", 30, "--start", -12.5)
    assert Segy.open("out/amplitude-30hz.sgy").geometry().start[0] == -0.0125
    assert "-32000 to 32000 ms" in refusal("info", "in.sgy", "--start", 1e6)


def test_a_line_gets_the_trace_numbers_that_opendtect_needs(cli):
    write_segy("in.sgy", TRACES)
    cli("compute", "in.sgy", "out", "--frequency", 30)
    with segyio.open("out/amplitude-30hz.sgy", ignore_geometry=True) as file:
        np.testing.assert_array_equal(file.attributes(21)[:], 1 + NUMBER)


def test_a_start_that_opendtect_cannot_read_is_kept_and_pointed_out(cli):
    write_segy("in.sgy", CUBE, fields={109: 1005, 215: -10})
    assert "type the start, 100.5 ms" in cli("compute", "in.sgy", "out", "--frequency", 30)
    assert Segy.open("out/amplitude-30hz.sgy").geometry().start[0] == 0.1005


def test_cut_short_is_said_only_of_a_file_that_is(cli, refusal):
    whole = write_segy("in.sgy", CUBE).read_bytes()
    for cut in (whole[:-100], whole[3600:-100]):
        Path("in.sgy").write_bytes(cut)
        assert "is cut short: it holds 11.86 traces" in refusal("info", "in.sgy")
    Path("in.sgy").write_bytes(whole + b"End of tape. " * 20)
    assert "its last 260 bytes are not a trace" in cli("info", "in.sgy")
    Path("in.sgy").write_bytes(whole + write_segy("short.sgy", CUBE[..., :77]).read_bytes()[3600:])
    assert "has traces of 77 to 120 samples" in refusal("info", "in.sgy")
    write_segy("in.sgy", CUBE, fields={115: 131})
    patch("in.sgy", 3221, 131)
    assert "does not fit its headers" in refusal("info", "in.sgy")


@pytest.mark.parametrize(("signed", "code"), [(8, 16), (3, 11), (2, 10), (9, 12)])
def test_signed_samples_under_any_unsigned_code_are_pointed_out(cli, signed, code):
    write_segy("in.sgy", CUBE / np.abs(CUBE).max() * 100, format=signed)
    patch("in.sgy", 3225, code)
    assert "look like int" in cli("info", "in.sgy")


@pytest.mark.parametrize(
    ("system", "kind", "unit"),
    [(1, 1, "m"), (2, 0, "ft"), (0, 1, ""), (1, 3, "degrees"), (1, 4, "")],
)
@pytest.mark.filterwarnings("ignore::isofreq.InputWarning")
def test_the_unit_of_the_coordinates_is_known(tmp_path, system, kind, unit):
    with_fields({89: kind})(tmp_path / "in.sgy")
    patch(tmp_path / "in.sgy", 3255, system)
    assert isofreq.open_segy(tmp_path / "in.sgy").volume.xy_unit() == unit
    assert isofreq.open_segy(tmp_path / "in.sgy", xy_unit="ft").volume.xy_unit() == "ft"
