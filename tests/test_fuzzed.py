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
