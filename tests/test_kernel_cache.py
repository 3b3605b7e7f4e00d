"""Object code is found again only if nothing that shapes it has changed, and nobody else could."""

import os
import subprocess
import sys
from importlib import import_module

import pytest

from isofreq.compiler import cache, launch, target
from isofreq.system import usercache

posix = pytest.mark.skipif(os.name != "posix", reason="Windows does not tell who can write")
KERNEL = """
from isofreq.compiler import kernel
from toy.sizes import FACTOR

@kernel
def times(number: int) -> int:
    return FACTOR * number
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A package of one kernel, with caches of its own. Returns the modules compiled so far."""
    (tmp_path / "toy").mkdir()
    for name, text in {"code": KERNEL, "sizes": "from toy.deep import FACTOR"}.items():
        (tmp_path / "toy" / f"{name}.py").write_text(text)
    (tmp_path / "toy/deep.py").write_text("FACTOR = 3")
    (tmp_path / "user").mkdir(0o700)
    monkeypatch.syspath_prepend(tmp_path)
    import_module("toy.code")
    compiled = []
    monkeypatch.setattr(launch, "compiled", lambda name: compiled.append(name) or b"code")
    monkeypatch.setattr(cache, "SHIPPED", tmp_path / "shipped")
    monkeypatch.setattr(cache, "user_cache", lambda: tmp_path / "user")
    yield compiled
    for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
        del sys.modules[name]


def test_a_module_is_compiled_once(toy):
    assert [cache.object_code("toy.code") for _ in range(2)] == [b"code"] * 2
    assert toy == ["toy.code"]


def test_the_key_follows_each_source_the_compiler_and_the_processor(toy, tmp_path, monkeypatch):
    keys = [cache.key("toy.code")]
    (tmp_path / "toy/deep.py").write_text("FACTOR = 4")
    cache._text.cache_clear()
    keys.append(cache.key("toy.code"))
    for owner, name, value in (
        (target, "PROCESSOR", "another"),
        (target, "FEATURES", "+another"),
        (target, "CHECKS_BOUNDS", not target.CHECKS_BOUNDS),
        (cache, "_compiler", lambda: "another"),
    ):
        monkeypatch.setattr(owner, name, value)
        keys.append(cache.key("toy.code"))
    assert len({*keys}) == 6


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"!"])
def test_a_damaged_file_is_made_anew(toy, tmp_path, damage):
    cache.object_code("toy.code")
    (file,) = (tmp_path / "shipped").iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [cache.object_code("toy.code") for _ in range(2)] == [b"code"] * 2
    assert len(toy) == 2


@posix
@pytest.mark.parametrize("mode", [0o775, 0o757])
@pytest.mark.parametrize("what", ["shipped", "shipped/*"])
def test_what_others_can_write_is_not_loaded(toy, tmp_path, what, mode):
    cache.object_code("toy.code")
    next(tmp_path.glob(what)).chmod(mode)
    assert [cache.object_code("toy.code") for _ in range(2)] == [b"code"] * 2
    assert len(toy) == 2


@posix
def test_what_another_user_owns_is_not_trusted():
    theirs = os.stat_result((0o100644, 0, 0, 1, os.getuid() + 1, 0, 0, 0, 0, 0))
    assert not usercache.is_guarded(theirs)
    assert usercache.is_guarded(theirs, os.getuid() + 1)


def test_with_no_usable_cache_the_result_is_still_right(toy, tmp_path):
    program = """
import pathlib, sys, toy.code, isofreq.compiler.cache as cache
cache.SHIPPED, cache.user_cache = pathlib.Path("toy/deep.py/no-folder"), lambda: None
print(toy.code.times.bind(14)(), "numba" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert done.stdout.split() == [b"42", b"False"], done.stderr


def test_a_kill_while_writing_leaves_nothing_under_the_files_name(toy, tmp_path):
    program = """
import os, pathlib, toy.code, isofreq.compiler.cache as cache
cache.SHIPPED, pathlib.Path.replace = pathlib.Path("shipped"), lambda *_: os._exit(9)
cache._write(cache.SHIPPED / f"toy.code-{cache.key('toy.code')}.o", b"half")
"""
    assert subprocess.call([sys.executable, "-c", program], cwd=tmp_path) == 9
    assert cache.object_code("toy.code") == b"code"
