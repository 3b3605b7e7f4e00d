"""Horizon files as people save them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from zmapio import ZMAPGrid

import isofreq
from isofreq.catalog import FEET, METRES, TIME
from isofreq.io import text as text_files
from isofreq.io.horizons import read_horizon
from isofreq.io.horizons.vertical import unit_on
from isofreq.io.volume import Geometry
from support import damaged, damages, shared

INLINE, CROSSLINE = np.repeat([10, 11], 3), np.tile([100, 101, 102], 2)
X, Y = 500_000 + 12.5 * CROSSLINE, 6_000_000 + 25.0 * INLINE
GEOMETRY = Geometry(INLINE, CROSSLINE, X, Y, np.zeros(6))
Z = np.array([1200.5, 1201.25, np.nan, 998.75, 1210.0, 1212.5])


def text(row, head="", null="1e30", end="\n"):
    rows = [
        row.format(i=i, c=c, x=x, y=y, z=null if np.isnan(z) else f"{z:.2f}")
        for i, c, x, y, z in zip(INLINE, CROSSLINE, X, Y, Z, strict=True)
    ]
    return head + end.join(rows) + end


def picks(tmp_path, content, **settings):
    path = tmp_path / "horizon"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_horizon(path, GEOMETRY, **settings).z


def iesx(row, name="Top A", end="\n"):
    head = f"PROFILE {name:17}TYPE 1  4 {'':45}3d_ci7m.ifdf     m ms\nSNAPPING PARAMETERS 5  0 1\n"
    rows = text(
        "{x:16.8E}{y:16.8E}  0 14{z:>9}{c:10.2f}{c:10.2f}{c:5d} 1.0000000E+00" + row,
        head,
        f"{3.4e38:.2f}",
        end,
    )
    return rows + "EOD\n"


ZMAP = """! A comment
@Top A HEADER , GRID, 2
8, -99999.0, , 2, 1
2, 3, 501250, 501275, 6000250, 6000275
0.0, 0.0, 0.0
@
  998.75 1200.50
 1210.00 1201.25
 1212.50-99999.0
"""
IRAP = """-996 2 12.5 25
501250 501275 6000250 6000275
3 0 501250 6000250
0 0 0 0 0 0 0
1200.5 1201.25 9999900.0 998.75
1210 1212.5
"""
OPENWORKS = (
    """!
! Important: TVDSS values below sea level are positive numbers.
! Important: cartographic coordinates are in CRS units: meters
!   default depth measure unit: feet
!   default seismic time unit: ms
!    False Easting=500000.0 (meters)
"""
    + 300 * "!  a remark\n"
)
PETREL = "VERSION 1\nBEGIN HEADER\nX\nY\nZ\n{}END HEADER\n"
FORMS = {
    "petrel points": text(
        '{x} {y} {z} "a b" {c} {i}', PETREL.format("STRING,Comment\nINT,Crossline\nINT,Inline\n")
    ),
    "rms points": text("{x} {y} {z} Top 0.5", "String Name\nFloat Dip\n").replace(
        "nan Top", "nan UNDEF"
    ),
    "rms csv": text("{c},{x},{y},{z}", ",X_UTME,Y_UTMN,Z_TWT\n"),
    "earthvision": text(
        "{z} {x} {y} 1", "# Field: 1 z milliseconds\n# Field: 2 x\n# Field: 3 y\n# Field: 4 row\n"
    ),
    "one name to a line": text("{c} {z} {i} 4", "Top A\n4\nXline\nTWT (ms)\nInline\nFold\n"),
    "names of several words": text("{c} {i} {z}", "Top\n3\nCross line\nIn line\nTwo way time\n"),
    "a stated null": text("{x} {y} {z}", "# Null_value: 0\n", null="0"),
    "another stated null": text("{i},{c},{z}", "# undefined value = -1.0\n", null="-1"),
    "irap's null": text("{x} {y} {z}", null="9999900.0"),
    "a header's end among the rows": text("{i} {c} {z}").replace("\n11 100", "\n#EOH\n11 100"),
    "a date and a count": text("{i} {c} {z}", "2021.05.12\nTop 20210512\n12/05/2021\n6\n"),
    "numbered names": text(
        "A {c} {i} {z}", "# Column 1: Name\n# Column 2: XL\n# Column 3: IL\n# Column 4: Z\n"
    ),
    "a row of units": text("{z},{c},{i}", "TWT,Crossline,Inline\nms,,\n"),
    "numbers in a remark": text("{i} {c} {z}", "10 100 2019\n#End_of_Horizon_ASCII_Header_\n"),
    "zero lines": text("0 0 {x} {y} {z}"),
    "zero lines, last": text("{x} {y} 0 0 {z}"),
    "zero inlines": text("0,{c},{x},{y},{z}", "Inline,Crossline,X,Y,Z\n"),
    "charisma with no lines": text("INLINE : 2147483647 XLINE : 2147483647 {x} {y} {z}"),
    "zero coordinates": text("{i} {c} 0 0 {z}"),
    "a name with a number": text("Top (2) {i} {c} {z}"),
    "zmap with remarks": ZMAP.replace("@\n", "@\n+ Grid data starts after this line\n").replace(
        "1201.25\n", "1201.25 ! column 2\n# column 3\n"
    ),
    "zmap under a long header": OPENWORKS + ZMAP,
    "irap with remarks": "# Top A\n" + IRAP.replace("1210 ", "! the rest\n+1210 "),
    "iesx": iesx(" I{i:7d} XX"),
    "iesx from opendtect": iesx(" I{i:7d} XX", end="\n\t1200.51\t3.5\nEOD")[:-4],
    "iesx 2-d": iesx(" 2 line-{i}::survey"),
    "charisma": text("INLINE :  {i} XLINE :  {c}  {x:.2f} {y:.2f} {z}"),
    "charisma, tight": text("INLINE: {i} XLINE: {c} {x} {y} {z}"),
    "zmap": ZMAP,
    "irap": IRAP,
    "named lines": text("L{i} {x} {y} {z}", "Line X Y Z\n"),
    "opendtect": text(
        "{x}\t{y}\t{i}\t{c}\t{z}", "# 1: X\n# 2: Y\n# 3: Inline\n# 4: Crossline\n# 5: Z\n# - - -\n"
    ),
    "opendtect with an attribute": text(
        "{i}\t{c}\t{z}\t7", "# 1: Inline\n# 2: Crossline\n# 3: Z\n# 4: Dip\n"
    ),
    "opendtect with names": text('"Top A"\t{x}\t{y}\t{z}'),
    "numbers": text("{i} {c} {z}"),
    "aligned": text("  {i:6d} {c:8d} {z:>12}"),
    "coordinates": text("{x} {y} {z}"),
    "rounded coordinates": text("{x:.0f} {y:.0f} {z}"),
    "both, unnamed": text("{i} {c} {x} {y} {z}"),
    "csv": text("{i},{c},{z}", "Inline,Crossline,TWT (ms)\n", null=""),
    "csv with spaces": text("{i}, {c}, {z}", null="NaN"),
    "quoted": text('"{i}","{c}","{z}"', '"IL","XL","Top A"\n', null="N/A"),
    "another order": text("{z};{c};{i}", "Time;Xline;Inline\n", null="-999.25"),
    "decimal commas": text("{i};{c};{z}", null="").replace(".", ","),
    "decimal commas and spaces": text("{x} {y} {z}", null="-9999").replace(".", ","),
    "quoted decimal commas": text('{i},{c},"{z}"', null="").replace(".", ","),
    "thousands by spaces": text("{x:_.2f}\t{y:_.2f}\t{i}\t{c}\t{z}").replace("_", "\u00a0"),
    "wide digits": text("{i},{c},{z}").replace("10,", "\uff11\uff10,", 1),
    "thousands": text("{x:,.2f}\t{y:,.2f}\t{z}"),
    "titles and blank rows": text(
        "{i};{c};{z};;", "Top A, picked 2024;;\n;;\n\n", end="\r\n;;;;\r\n"
    )
    + "EOD\n",
    "dated title": text("{i} {c} {z}", "Exported 12 05 2021\n"),
    "segy names": text("{c} {i} {z}", "XLINE_3D INLINE_3D TWT\n"),
    "old mac": text("{i}|{c}|{z}", end="\r"),
    "byte-order mark": text("{i} {c} {z}").encode("utf-8-sig"),
    "utf-16": text("{i}\t{c}\t{z}", "Горизонт\n").encode("utf-16"),
    "utf-16 unmarked": text("{i}\t{c}\t{z}").encode("utf-16-le"),
    "code page": text("{i} {c} {z}", "Toit du réservoir\n").encode("cp1252"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("lines_at_once", [2, 5000])
def test_every_form_gives_the_same_picks(tmp_path, monkeypatch, form, lines_at_once):
    monkeypatch.setattr(text_files, "_PART", lines_at_once)
    np.testing.assert_array_equal(picks(tmp_path, FORMS[form]), Z)


def test_what_the_file_does_not_say_can_be_told(tmp_path):
    told = ["x", "y", "-", "-", "z"]
    plain = iesx(" I{i:7d} XX").replace(f"{3.4e38:.2f}", " 1e30")
    np.testing.assert_array_equal(picks(tmp_path, plain, columns=told), Z)
    found = picks(
        tmp_path, text("{c} 5 {z} {i}", null="0"), columns=["crossline", "-", "z", "inline"], null=0
    )
    np.testing.assert_array_equal(found, Z)
    np.testing.assert_array_equal(
        picks(tmp_path, "1 1 1 1\n1 2 nan 4\n", grid=(9, 99))[:3], [2, np.nan, 4]
    )


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "no rows of numbers"),
        ("just words\n", "no rows of numbers"),
        (bytes(range(256)), "not a text table"),
        ("10 100 1200\n10 101\n10 102 1200\n", "line 2 .* is not a row of 3 numbers"),
        ("10 100 12OO\n10 101 1200\n10 102 1200\n", "line 1 .* is not a row"),
        ("101001200.5\n10 101 1200\n10 102 1200\n", "line 1 .* is not a row"),
        ("IL,XL,Z\nl0,l00,l200.5\n10,101,1200\n10,102,1200\n", "line 2 .* is not a row"),
        ("#DIV/0!,100,1200\n10,101,1200\n10,102,1200\n", "line 1 .* is not a row"),
        ("Crossline Inline Top Reservoir\n100 10 1200\n", "give --columns"),
        ("10 100 -996\n10 101 -999\n10 102 -1002\n", "-999 .* may be a pick or a null"),
        ("10;100;1,200\n10;101;1,201\n", "line 1 has 1,200, which may be 1.2 or 1200"),
        ("10;100;1200,5\n10;101;1201.5\n", "line 2 mixes decimal points and commas"),
        ("10 100 1200\n10 101 1200\n10 100 1300\n", "line 3 gives a second z for one position"),
        ("10 100 1200 5\n", "give --columns"),
        ("77 100 1200\n", "no point .* lies on a trace .*inline 10 to 11"),
        ("10 100 1e30\n", "no point"),
        (text("{i} {c} {z} 0.9 {c}"), r"5 columns of numbers \(10 100 1200.5 0.9 100\).*each$"),
        ("1 2 3 4\n5 6 7 8\n", "--columns .* for each$"),
        (iesx(" I{i:7d} XX") + "Top B\n", "line 10 .* is not an IESX pick"),
        (ZMAP[:-9], "has 5 values for a grid of 3 by 2"),
        (ZMAP.replace("2, 3,", "2, three,"), "header that is damaged"),
        (IRAP.replace("12.5 25", "0 25"), "no area"),
        (IRAP.replace("50125", "70125"), "from x 701250, y 6000250, lies on no trace"),
        ("Top,#REF!,100,1200\nTop,10,101,1200\nTop,10,102,1200\n", "line 1 .* is not a row"),
        ("Top,#REF!,#REF!,#REF!\nTop,10,101,1200\nTop,10,102,1200\n", "line 1 .* is not a row"),
        ("Top 10 100\nTop 10 101 1200\nTop 10 102 1200\n", "line 1 .* is not a row"),
        ("Top 10 1O0 120O\nTop 10 101 1200\nTop 10 102 1200\n", "line 1 .* is not a row"),
        ("ten 100 1200\n10 101 1200\n10 102 1200\n", "line 1 .* is not a row"),
        ("10,100,1200\n#REF!,#REF!,#REF!\n10,102,1200\n", "line 2 .* is not a row"),
        (
            text("INLINE : {i} XLINE : {c} {x} {y} {z}").replace("1200.50", "*" * 7),
            "line 1 .* not a row",
        ),
        ("10 100 (1200.5)\n10 101 (1201)\n", r"line 1 has \(1200.5\), .* in front, as -1200.5"),
        ("10;100;5\n10;101;1200,5-\n", "line 2 has 1200,5-, .* in front, as -1200,5"),
        ("77 100 1200\n", "line 1 is read as inline 77, crossline 100, z 1200 or x 77"),
        (OPENWORKS + "#POINTS\n2\n#ROWS\n2\n#GRID\n1 2\n3 4\n", "is a GXF grid"),
        ("ncols 3\nnrows 2\n1 2 3\n4 5 6\n", "Esri grid"),
    ],
)
def test_what_is_damaged_or_ambiguous_is_refused_by_line(tmp_path, content, said):
    with pytest.raises(isofreq.InputError, match=said):
        picks(tmp_path, content)


DOMAIN = "#Export_XY_Unit___-> meters\n#Export_Z_Unit___-> {}\n#Horizon_data_domain___-> {}\n"
STATED = [
    (DOMAIN.format("meters", "DEPTH"), "m"),
    (DOMAIN.format("feet", "DEPTH") + "Converted from a time horizon\n", "ft"),
    (DOMAIN.format("ms", "TIME") + "#Horizon_name___-> Top_depth_m_converted\n", "ms"),
    ("#Horizon_type_is_DEPTH_STRUCTURE___-> 2\n", "depth"),
    ("# Unit in X and Y direction: ft\n# Unit in depth: m\n" + PETREL.format(""), "m"),
    ("# Units: meters\n# Z_units: milliseconds\n", "ms"),
    ("# Domain: Depth\n# Units: feet\n", "ft"),
    ("# X and Y in feet, Z in metres\n", "m"),
    ("Top A depth map (ft)\n", "ft"),
    ("Depth of Top A (m)\n", "m"),
    ("# two-way time in seconds\n", "s"),
    ("# TopA_TVDSS\n", "depth"),
    ("X,Y,Depth\n", "depth"),
    ("X Y Z_TVDSS\n", "depth"),
    ("X Y ZDEPTH\n", "depth"),
    ("X Y MD\n", "depth"),
    ("# Interpreter: MD\n", None),
    ("# XYZ in metres\n", "m"),
    ("# Units: m m ft\n", "ft"),
    ("X;Y;TopDepth\n", "depth"),
    ("X (ft),Y (ft),Depth [m TVDSS]\n", "m"),
    ("X (m),Y (m),TWT\n", "time"),
    ("X,Y,Top_ft\n", "ft"),
    ("X Y Z\nm m s\n", "s"),
    ("# 1: X\n# 2: Y\n# 3: Z (ft)\n", "ft"),
    ("X (m),Y (m),Top M\n", None),
    ("X,Y,Top_m\n", "m"),
    ("X,Y,Zft\n", "ft"),
    ("X,Y,DepthM\n", "m"),
    ("X,Y,DEPT\n", "depth"),
    ("# Top A (mTVDSS)\n", "m"),
    ("# Top A, feet below sea level\n", "ft"),
    ("# Top A DEPTHMAP\n", "depth"),
    ("# Profondeur\n", "depth"),
    ("# Units: feet\n", "ft"),
    ("# Top A (m)\n", "m"),
    ("# XYZ (m, m, ms)\n", "ms"),
    ("# Horizon Z M1, from Top Z's picks\n", None),
    ("! CREATION TIME : 08:20:10\n# Coordinates in metres\n# Water depth 90\n", None),
]


@pytest.mark.parametrize(("head", "said"), STATED)
def test_a_stated_domain_and_unit_are_heeded_wherever_they_stand(tmp_path, head, said):
    separator = next((each for each in ",;" if each in head and head[0] == "X"), " ")
    (path := tmp_path / "h").write_text(text(separator.join(["{x}", "{y}", "{z}"]), head))
    stated = read_horizon(path, GEOMETRY).stated
    for units, fitting in ((TIME, "time ms s"), (METRES, "depth m"), (FEET, "depth ft")):
        if said is None or said in fitting.split():
            assert unit_on(path, stated, units) == (None if said in ("time", "depth") else said)
        else:
            with pytest.raises(
                isofreq.InputError, match=rf"the horizon is in (\w+ of )?{said}|depth"
            ):
                unit_on(path, stated, units)


@pytest.mark.parametrize(
    ("content", "settings", "units", "said"),
    [
        ("! Z unit: feet\n" + ZMAP, {}, METRES, "is in ft"),
        (ZMAP.replace("Top A", "top_depth.zmap"), {}, TIME, "is in depth"),
        (OPENWORKS + ZMAP, {}, METRES, "is in ft"),
        (OPENWORKS + ZMAP, {}, TIME, "ms"),
        ("# depth\n1 2 3\n4 5 6\n", {"grid": (10, 100)}, TIME, "is in depth"),
        (text("{i} {c} {z} DEPTH", "IL XL Z Domain\n"), {}, TIME, "is in depth"),
        (text("Top DEPTH {i} {c} {z}"), {}, TIME, "is in depth"),
        (text("TopA_depth {i} {c} {z}"), {}, TIME, "is in depth"),
        (text("{i} {c} {z} DEPTH", "IL XL Z Type\n"), {}, TIME, "is in depth"),
        (text("{i} {c} {z} ft", "IL XL Z UOM\n"), {}, METRES, "is in ft"),
        (text("{i} {c} {z}", "# One-way time (ms)\n"), {}, TIME, "is in one-way time"),
        (text("{i} {c} {z}", "# Units: metres\n# TWT in ms\n"), {}, TIME, "ms"),
        (text("{i} {c} {z}", "# Projection: TM\n# Units: m\n# in ms\n"), {}, TIME, "ms"),
        (ZMAP + 1100 * "!\n" + "! Z unit: m\n", {}, TIME, "is in m of depth"),
        ("1 2 3\n4 5 6\n# Z in metres\n", {"grid": (10, 100)}, TIME, "is in m of depth"),
        (iesx(" I{i:7d} XX").replace("m ms", "FT FT"), {}, TIME, "is in ft of depth"),
        ("# Z in feet\n" + iesx(" I{i:7d} XX").replace("m ms", ""), {}, TIME, "is in ft of depth"),
        (
            iesx(" I{i:7d} XX").replace("m ms", "m m").replace(f"{3.4e38:.2f}", " 1e30"),
            {"columns": ["x", "y", "-", "-", "z"]},
            TIME,
            "is in m of depth",
        ),
        (text("{i} {c} {z} ft"), {}, METRES, "is in ft"),
        (text("{i} {c} {z}") + "# Z in metres\n", {}, TIME, "is in m of depth"),
        (text("{i} {c} {z}", "# TWT in ms\n") + "# Check the depth here\n", {}, TIME, "ms"),
        (text("{i} {c} {z}", "# Time or depth\n"), {}, TIME, "both time .* and depth"),
        (text("{i} {c} {z}", "# Domain: depth\nIL XL Time\n"), {}, TIME, "both time .* and depth"),
        (text("{i} {c} {z}", "# Z in s\n# TWT in ms\n"), {}, TIME, "states z in s .* and ms"),
        (
            text("{x} {y} 9 {z}", "# Unit in depth: m\n" + PETREL.format("FLOAT,TWT (ms)\n")),
            {"columns": ["x", "y", "-", "z"]},
            TIME,
            "ms",
        ),
        (
            iesx(" I{i:7d} XX", "A").replace("m ms", "m m") + iesx(" I{i:7d} XX", "B"),
            {"name": "A"},
            TIME,
            "is in m of depth",
        ),
    ],
)
def test_grids_labels_and_contradictions_are_heeded_too(tmp_path, content, settings, units, said):
    (path := tmp_path / "h").write_text(content)
    stated = read_horizon(path, GEOMETRY, **settings).stated
    if said == "ms":
        assert unit_on(path, stated, units) == said
    else:
        with pytest.raises(isofreq.InputError, match=said):
            unit_on(path, stated, units)


def test_a_first_pick_with_another_separator_is_no_title(tmp_path):
    with pytest.raises(isofreq.InputError, match=r"line 1 .* is not a row of 3 numbers"):
        picks(tmp_path, "10,100,300\n" + text("{i} {c} {z}"))


def test_a_pick_anywhere_in_a_rectangular_bin_is_that_traces(tmp_path):
    rows = [f"{x + 5} {y - 11} {z}" for x, y, z in zip(X, Y, Z, strict=True)]
    np.testing.assert_array_equal(picks(tmp_path, "\n".join(rows)), Z)


def test_a_blank_row_in_a_matrix_is_refused(tmp_path):
    with pytest.raises(isofreq.InputError, match="blank row after line 2"):
        picks(tmp_path, "1,2,3\n1,2,3\n,,\n4,5,6\n", grid=(9, 100))


@pytest.mark.parametrize("form", ["zmap", "irap", "iesx"])
def test_a_file_that_says_where_it_lies_is_never_taken_as_a_matrix(tmp_path, form):
    with pytest.raises(isofreq.InputError, match="leave out --grid"):
        picks(tmp_path, FORMS[form], grid=(10, 100))


@pytest.mark.parametrize(
    "content",
    [
        text("Top {i} {c} {z}", "Horizon Inline Crossline Z\n") + "Base 10 102 1500\n",
        text('F3 "Top" {x} {y} {z}') + text('F3 "Base" {x} {y} 1500'),
        iesx(" I{i:7d} XX", "Top") + iesx(" I{i:7d} XX", "Base").replace("1200.50", "1500.00"),
    ],
)
def test_several_horizons_are_listed_and_one_can_be_picked(tmp_path, content):
    with pytest.raises(isofreq.InputError, match=r"Top \(5 picks\), .*Base .*--horizon-name"):
        picks(tmp_path, content)
    np.testing.assert_array_equal(picks(tmp_path, content, name="Top"), Z)
    assert 1500 in picks(tmp_path, content, name="Base")
    with pytest.raises(isofreq.InputError, match=r"no horizon 'top': it names .*Top"):
        picks(tmp_path, content, name="top")


def test_a_line_takes_its_own_picks_from_among_those_of_lines_that_cross_it(tmp_path):
    along = np.arange(50)
    line = Geometry(0 * along, along, 1000 + 12.5 * along, 2000 + 0.1 * along**2, 0 * along)
    rows = [f"A {x:.1f} {y:.1f} {500 + n}" for n, x, y in zip(along, line.x, line.y, strict=True)]
    rows += [f"B 1130 {1900 + 12.5 * n} 700" for n in along]
    (tmp_path / "h").write_text("\n".join(rows))
    np.testing.assert_array_equal(read_horizon(tmp_path / "h", line).z, 500 + along)


def plane(x, y):
    return 1200 + 0.02 * (x - 501_000) - 0.05 * (y - 6_000_000)


def test_a_zmap_grid_from_zmapio_is_read_between_its_nodes(tmp_path):
    x, y = np.linspace(501_000, 501_400, 9), np.linspace(6_000_400, 6_000_100, 5)
    grid = ZMAPGrid(z_values=plane(x[:, None], y), min_x=x[0], max_x=x[-1], min_y=y[-1], max_y=y[0])
    grid.comments, grid.name, grid.nodes_per_line = ["Top A"], "top", 4
    grid.field_width, grid.decimal_places, grid.null_value = 15, 4, 1e30
    grid.write(str(tmp_path / "g"))
    np.testing.assert_allclose(read_horizon(tmp_path / "g", GEOMETRY).z, plane(X, Y), atol=1e-3)


@pytest.mark.parametrize("angle", [0, 30, -100])
@pytest.mark.parametrize("shift", [0, 70 - 200j], ids=["about its corner", "about another point"])
def test_a_turned_irap_grid_from_surfio_is_read_between_its_nodes(tmp_path, angle, shift):
    surfio = pytest.importorskip("surfio")
    turn, local = np.exp(1j * np.radians(angle)), 40.0 * np.arange(7)[:, None] + 30j * np.arange(9)
    origin = 501_260 + 6_000_260j - turn * (110 + 100j)
    nodes, pivot = origin + turn * local, origin - turn * shift
    unturned = pivot + shift
    places = {"xori": unturned.real, "yori": unturned.imag, "xrot": pivot.real, "yrot": pivot.imag}
    header = surfio.IrapHeader(ncol=7, nrow=9, xinc=40, yinc=30, rot=angle, **places)
    surface = surfio.IrapSurface(header, plane(nodes.real, nodes.imag).astype("f4"))
    surface.to_ascii_file(str(tmp_path / "g"))
    np.testing.assert_allclose(read_horizon(tmp_path / "g", GEOMETRY).z, plane(X, Y), atol=1e-2)


def test_a_real_iesx_export_gives_its_own_picks():
    path = shared("cases/Segment_IESX.dat")
    rows = [
        line.removeprefix("EOD").split() for line in path.read_text().splitlines() if " I " in line
    ]
    inline, crossline, x, y, z = np.array([[r[n] for n in (10, 7, 0, 1, 4)] for r in rows], float).T
    for known in (1, 0):  # By line numbers, and then by coordinates.
        geometry = Geometry(known * inline.astype("i4"), crossline.astype("i4"), x, y, 0 * x)
        found = read_horizon(path, geometry)
        np.testing.assert_array_equal(found.z, z)
        assert unit_on(path, found.stated, TIME) == "ms"


@given(form=st.sampled_from(sorted(FORMS)), changes=damages)
def test_a_damaged_file_gives_picks_or_an_input_error(tmp_path, form, changes):
    try:
        found = picks(tmp_path, damaged(FORMS[form], changes))
    except isofreq.InputError:
        return
    assert found.shape == Z.shape
    assert (np.abs(found[~np.isnan(found)]) < 1e30).all()


def test_five_columns_may_have_coordinates_of_another_system(tmp_path):
    np.testing.assert_array_equal(picks(tmp_path, text("{i} {c} {y} {x} {z}")), Z)
