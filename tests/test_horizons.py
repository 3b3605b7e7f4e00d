"""Horizon files as people save them."""

import numpy as np
import pytest

import isofreq
from isofreq.files.horizons import read_horizon
from isofreq.files.volume import Geometry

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


FORMS = {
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
def test_every_form_gives_the_same_picks(tmp_path, form):
    np.testing.assert_array_equal(picks(tmp_path, FORMS[form]), Z)


def test_what_the_file_does_not_say_can_be_told(tmp_path):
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
        ("#DIV/0!,100,1200\n10,101,1200\n10,102,1200\n", "line 1 .* is not a row"),
        ("Crossline Inline Top Reservoir\n100 10 1200\n", "give --columns"),
        ("10 100 -996\n10 101 -999\n10 102 -1002\n", "-999 .* may be a pick or a null"),
        ("10;100;1,200\n10;101;1,201\n", "line 1 has 1,200, which may be 1.2 or 1200"),
        ("10;100;1200,5\n10;101;1201.5\n", "line 2 mixes decimal points and commas"),
        ("10 100 1200\n10 101 1200\n10 100 1300\n", "lines 1 and 3 give two z for one position"),
        ("10 100 1200 5\n", "give --columns"),
        ("77 100 1200\n", "no point .* lies on a trace .*inline 10 to 11"),
        ("10 100 1e30\n", "no point"),
    ],
)
def test_what_is_damaged_or_ambiguous_is_refused_by_line(tmp_path, content, said):
    with pytest.raises(isofreq.InputError, match=said):
        picks(tmp_path, content)


def test_a_pick_anywhere_in_a_rectangular_bin_is_that_traces(tmp_path):
    rows = [f"{x + 5} {y - 11} {z}" for x, y, z in zip(X, Y, Z, strict=True)]
    np.testing.assert_array_equal(picks(tmp_path, "\n".join(rows)), Z)


def test_a_blank_row_in_a_matrix_is_refused(tmp_path):
    with pytest.raises(isofreq.InputError, match="blank row after line 2"):
        picks(tmp_path, "1,2,3\n1,2,3\n,,\n4,5,6\n", grid=(9, 100))
