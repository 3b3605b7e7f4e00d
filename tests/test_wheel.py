"""From the built wheel, in a clean environment outside the checkout, as a lab would have it."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from installs import run
from isofreq.opendtect.install.environment import base_python
from support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only tried on Linux")
CLEAN = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("PYTHON", "DTECT", "OD_"))
}


@pytest.fixture(scope="module")
def lab():
    """Not under pytest's own folder, which other users cannot enter."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    wheels, python = folder / "wheels", folder / "clean/bin/python"
    run(sys.executable, "-m", "pip", "wheel", "--quiet", "--wheel-dir", wheels, ROOT)
    run(base_python(), "-m", "venv", folder / "clean")
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-compile",
        "--no-index",
        "--find-links",
        wheels,
        "isofreq",
        env=CLEAN,
    )
    flags = "--prefix", folder / "pack", "--wheels", wheels, "--sets", folder / "pack/share"
    run(python.with_name("isofreq"), "install", *flags, cwd=folder, env=CLEAN, umask=0o077)
    shutil.rmtree(folder / "clean")  # The install must not lean on it.
    yield folder
    shutil.rmtree(folder)


def test_doctor_and_demo_run_there(lab):
    command = lab / "pack/bin/isofreq"
    report = run(command, "doctor", cwd=lab, env=CLEAN)
    assert report.count("gives the known answer") == len(list((ROOT / "plugins").rglob("*.py")))
    run(command, "demo", cwd=lab, env=CLEAN)
    assert (lab / "isofreq-demo/channel.png").stat().st_size > 50_000


def test_everyone_can_read_it(lab):
    assert all(path.stat().st_mode & 0o004 for path in (lab / "pack").rglob("*"))


@pytest.mark.parametrize(
    ("processor", "compiles"), [({}, False), ({"ISOFREQ_PROCESSOR": "x86-64"}, True)]
)
def test_read_only_with_no_home_on_this_or_another_processor(lab, processor, compiles):
    program = """
import sys, numpy, isofreq, isofreq.compiler.cache as cache
write = cache._write  # Root can write anywhere.
cache._write = lambda path, code: path.parent != cache.SHIPPED and write(path, code)
tone = numpy.cos(0.24 * numpy.pi * numpy.arange(600))
tf = isofreq.decompose(tone, 0.004, frequencies=30)
print(round(float(tf.amplitude[0, 300]), 1), "isofreq.compiler.launch" in sys.modules)
"""
    before = {path: path.stat().st_mtime_ns for path in (lab / "pack").rglob("*.o")}
    command = [next(lab.glob("pack/environments/*/bin/python")), "-I", "-B", "-c", program]
    homeless = {"HOME": "/nonexistent/home", "TMPDIR": tempfile.mkdtemp(dir=lab), **processor}
    together = [
        subprocess.Popen(command, env=homeless, stdout=subprocess.PIPE, text=True) for _ in range(2)
    ]
    assert [each.communicate()[0] for each in together] == [f"1.0 {compiles}\n"] * 2
    assert run(*command, env=homeless) == "1.0 False\n"
    assert before
    assert before == {path: path.stat().st_mtime_ns for path in (lab / "pack").rglob("*.o")}


def test_the_checkouts_installer_needs_no_library_and_a_failure_changes_nothing(lab):
    (lab / "no-wheels").mkdir()
    record = (lab / "pack/install.json").read_bytes()
    flags = "--prefix", lab / "pack", "--wheels", lab / "no-wheels"
    command = [base_python(), "-S", ROOT / "install_scripts/install.py", *flags]
    done = subprocess.run(
        command, env=CLEAN | {"PIP_FIND_LINKS": ""}, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "changed nothing" in done.stderr
    assert (lab / "pack/install.json").read_bytes() == record
    assert len(list((lab / "pack/environments").iterdir())) == 1


def test_it_can_uninstall_itself(lab):
    run(lab / "pack/bin/isofreq", "uninstall", env=CLEAN)
    assert not (lab / "pack").exists()
