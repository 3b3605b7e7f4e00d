"""Inputs on which a reader once failed with something other than an InputError."""

from pathlib import Path

import pytest

import fuzz
import isofreq
from isofreq.io.tables import read_table
from isofreq.opendtect.serving.encoding import decode, recover_path


@pytest.mark.parametrize("name", fuzz.READERS)
def test_the_fuzzer_starts_from_a_sound_file(tmp_path, name):
    assert fuzz.attempt(name, next(fuzz.READERS[name][1]()), tmp_path / "input") is None


@pytest.mark.parametrize("blank", ["\x0c", "\x1d", "\x0b \x0c"])
def test_a_line_of_any_white_space_is_blank(tmp_path, blank):
    (tmp_path / "t").write_text(f"Top\n{blank}\n1 2 3\n{blank}\n4 5 6\n")
    assert read_table(tmp_path / "t").values.tolist() == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("name", ["a" * 300, "a" * 300 + "/b", "/a\0/b"])
def test_a_path_that_no_file_can_have_is_left_as_it_is(tmp_path, name):
    assert recover_path(name, tmp_path) == Path(tmp_path, name)


def test_endless_brackets_from_the_host_are_refused():
    with pytest.raises(isofreq.InputError, match="cannot be read"):
        decode("%5B" * 100_000)


def test_many_backslashes_in_an_argument_cut_short_are_refused():
    """Each could once be read in two ways, and all were tried."""
    with pytest.raises(isofreq.InputError, match="cannot be read"):
        decode("%7B%22a%22%3A%22" + "%5C" * 400)


@pytest.mark.parametrize(
    "content",
    ["PROFILE Top TYPE 1 ms\nPROFILE" + " " * 10**5 + "x", "a(" * 10**5 + "\n1 2 3\n"],
    ids=["spaces", "brackets"],
)
def test_a_very_long_line_is_not_searched_from_every_place(tmp_path, content):
    refusal = fuzz.attempt("tables", b"\0" + content.encode(), tmp_path / "input")
    assert isinstance(refusal, isofreq.InputError)
