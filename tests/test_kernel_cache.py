"""Object code is found again only if nothing that shapes it has changed, and nobody else could."""

import os
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

import pytest

from isofreq.base import usercache
from isofreq.compiler import KernelError, cache, launch, sources, target
from isofreq.opendtect.install.environment import REQUIREMENTS

posix = pytest.mark.skipif(os.name != "posix", reason="Windows does not tell who can write")
KERNEL = """
from isofreq.compiler import kernel
from toy.sizes import FACTOR

@kernel
def times(number: int) -> int:
    return FACTOR * number
"""


PRELUDE = """
import os, pathlib, sys, threading, time, toy.code
from isofreq.compiler import cache, launch
cache.SHIPPED, cache.user_caches = pathlib.Path("shipped"), lambda: []
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """A package of one kernel, with caches of its own. Returns the modules compiled so far."""
    (tmp_path / "toy").mkdir()
    for name, text in {"code": KERNEL, "sizes": "from toy.deep import FACTOR"}.items():
        (tmp_path / "toy" / f"{name}.py").write_text(text)
    (tmp_path / "toy/deep.py").write_text("FACTOR = 3")
    monkeypatch.syspath_prepend(tmp_path)
    sources.sources_of.cache_clear()
    import_module("toy.code")
    compiled = []
    monkeypatch.setattr(launch.Compiler, "compile", lambda _, m: compiled.append(m) or b"code")
    monkeypatch.setattr(launch, "_said", set())
    monkeypatch.setattr(cache, "SHIPPED", tmp_path / "shipped")
    monkeypatch.setattr(cache, "user_caches", lambda: [tmp_path / "home", tmp_path / "temporary"])
    yield compiled
    for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
        del sys.modules[name]


def object_code():
    return cache.find("toy.code") or launch.compile_missing(["toy.code"])["toy.code"]


def start(program, folder):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-B", "-c", PRELUDE + program], cwd=folder, **pipes)


def run(program, folder):
    """The words that it prints, and the lines that it says."""
    printed, said = start(program, folder).communicate(timeout=120)
    return printed.split(), said.splitlines()


def test_a_module_is_compiled_once_and_one_line_says_so(toy, capsys):
    assert [object_code() for _ in range(2)] == [b"code"] * 2
    assert toy == ["toy.code"]
    (line,) = capsys.readouterr().err.splitlines()
    assert "compiling its kernels" in line


def test_the_key_follows_each_source_the_compiler_and_the_processor(toy, tmp_path, monkeypatch):
    keys = [sources.key("toy.code")]
    (tmp_path / "toy/deep.py").write_text("FACTOR = 4")
    keys += run("print(cache.key('toy.code'))", tmp_path)[0]
    for owner, name, value in (
        (target, "PROCESSOR", "another"),
        (target, "FEATURES", "+another"),
        (target, "CHECKS_BOUNDS", not target.CHECKS_BOUNDS),
        (sources, "LIBRARIES", [b"another"]),
    ):
        monkeypatch.setattr(owner, name, value)
        keys.append(sources.key("toy.code"))
    assert len({*keys}) == 6


def test_an_upgrade_under_a_running_process_changes_neither_it_nor_a_rollback(toy, tmp_path):
    upgrade, use = (
        "open('toy/deep.py', 'w').write('FACTOR = 4')\n",
        "print(toy.code.times.bind(14)())",
    )
    assert run(upgrade + use, tmp_path)[0] == ["42"]
    assert run("print(cache.find('toy.code'))", tmp_path)[0] == ["None"]
    (tmp_path / "toy/deep.py").write_text("FACTOR = 3")
    assert run(use, tmp_path) == (["42"], [])

    # A module that was imported before the upgrade may hold other arguments than its file now does.
    other_arguments = """
def times(number: float): ...
times.__module__ = "toy.code"
toy.code.kernel(times).bind(14)()
"""
    assert "start it again" in run(other_arguments, tmp_path)[1][-1]


def test_code_from_a_numba_that_was_installed_meanwhile_is_not_kept(toy, monkeypatch):
    monkeypatch.setattr(sources, "libraries", lambda: [b"newer"])
    assert object_code() == b"code"
    assert cache.find("toy.code") is None


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:-1], lambda b: b[:-1] + b"!"])
def test_a_damaged_file_is_made_anew(toy, tmp_path, damage):
    object_code()
    (file,) = (tmp_path / "shipped").glob("*.o")
    file.write_bytes(damage(file.read_bytes()))
    assert [object_code() for _ in range(2)] == [b"code"] * 2
    assert len(toy) == 2


@posix
@pytest.mark.parametrize("mode", [0o775, 0o757])
@pytest.mark.parametrize("what", ["shipped", "shipped/*.o"])
def test_what_others_can_write_is_not_loaded(toy, tmp_path, what, mode):
    object_code()
    next(tmp_path.glob(what)).chmod(mode)
    assert [object_code() for _ in range(2)] == [b"code"] * 2
    assert len(toy) == 2


@posix
def test_what_another_user_owns_is_not_trusted():
    theirs = os.stat_result((0o100644, 0, 0, 1, os.getuid() + 1, 0, 0, 0, 0, 0))
    assert not usercache.is_guarded(theirs)
    assert usercache.is_guarded(theirs, os.getuid() + 1)


def test_a_full_folder_gives_way_to_the_next(toy, tmp_path, monkeypatch):
    def write_bytes(path, content, write=Path.write_bytes):
        if "temporary" not in path.parts:
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    assert [object_code() for _ in range(2)] == [b"code"] * 2
    assert len(toy) == len([*tmp_path.glob("temporary/kernels/*.o")]) == 1
    assert cache.cache_fault() is None


@posix
def test_when_no_folder_works_each_is_named_with_its_reason(toy, tmp_path, capsys):
    (tmp_path / "shipped").touch()
    for folder in ("home/kernels", "temporary"):
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder).chmod(0o775)
    assert [object_code() for _ in range(2)] == [b"code"] * 2
    _, line = capsys.readouterr().err.splitlines()
    assert line == f"Note: {cache.cache_fault()}."
    assert "shipped: File exists" in line
    assert line.count("kernels: other users can write to it") == 2


@posix
@pytest.mark.parametrize(("chosen", "first"), [("{}/a/b", "a/b"), ("a", ".cache"), ("", ".cache")])
def test_an_absolute_xdg_cache_home_comes_first(tmp_path, monkeypatch, chosen, first):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", chosen.format(tmp_path))
    assert usercache.user_cache.__wrapped__() == tmp_path / first / "isofreq"
    assert [*usercache.user_caches()][-1].parent == Path(tempfile.gettempdir())


def test_kernels_that_nobody_has_read_for_a_month_are_deleted(toy, tmp_path):
    (tmp_path / "shipped").mkdir(0o755)
    now, old = time.time(), time.time() - 31 * 24 * 3600
    for name, read in {"unused.o": old, "used.o": now, ".a.partial": old, "other": old}.items():
        (tmp_path / "shipped" / name).touch()
        os.utime(tmp_path / "shipped" / name, (read, old))
    if (tmp_path / "shipped/unused.o").stat().st_atime > old + 1:
        pytest.skip("this system, like Wine, cannot set a file's time of access")
    object_code()
    left = {path.name for path in (tmp_path / "shipped").iterdir()}
    assert left == {"used.o", "other", "claims", cache.file_name("toy.code")}


def test_cold_processes_compile_a_module_once_between_them(toy, tmp_path):
    program = """
def compile(*_):
    print("compiled")
    while len(os.listdir("started")) < 3:
        time.sleep(0.01)
    time.sleep(0.2)
    return b"code"
launch.Compiler.compile = compile
pathlib.Path("started", str(os.getpid())).touch()
print(launch.compile_missing(["toy.code"])["toy.code"].decode())
"""
    (tmp_path / "started").mkdir()
    together = [start(program, tmp_path) for _ in range(3)]
    words = [word for each in together for word in each.communicate(timeout=60)[0].split()]
    assert sorted(words) == ["code"] * 3 + ["compiled"]


@posix
def test_threads_and_a_child_forked_while_they_compile_all_get_the_result(toy, tmp_path):
    program = """
import signal
def use():
    os.write(1, b"%d " % toy.code.times.bind(14)())
started, launch._start = threading.Event(), lambda start=launch._start: started.set() or start()
for _ in range(3):
    threading.Thread(target=use).start()
started.wait()
if os.fork():
    os.wait()
    os.write(1, b"%r " % ("numba" in sys.modules))
else:
    signal.alarm(100)
    use()
    os._exit(0)
"""
    assert sorted(run(program, tmp_path)[0]) == ["42"] * 4 + ["False"]


def test_a_numba_that_fails_is_named_with_the_cause_and_a_tested_one(tmp_path, monkeypatch):
    (tmp_path / "numba.py").write_text("raise ImportError('its insides have moved')")
    import_module("isofreq.engine.gain")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(cache, "find", lambda _: None)
    with pytest.raises(KernelError, match=r"Numba 0\.\d+.*its insides have moved") as error:
        launch.compile_missing(["isofreq.engine.gain"])
    assert target.TESTED_NUMBA in str(error.value)
    assert target.TESTED_NUMBA in REQUIREMENTS.read_text().splitlines()


def test_a_kill_while_writing_leaves_nothing_under_the_files_name(toy, tmp_path):
    program = "pathlib.Path.replace = lambda *_: os._exit(9)\ncache.keep('toy.code', b'half')"
    killed = start(program, tmp_path)
    killed.communicate()
    assert killed.returncode == 9
    assert object_code() == b"code"
