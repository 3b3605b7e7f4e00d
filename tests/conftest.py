import os

from isofreq.base.threads import ONE_THREAD

os.environ.update(ONE_THREAD, SSQ_PARALLEL="0")  # Before NumPy: tests run one to a core.

import numpy as np
import pytest
import segyio
from hypothesis import HealthCheck, settings

from isofreq.cli import main
from isofreq.compiler.launch import compile_all
from support import shared

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=20,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Once, before the workers start, or each of them would compile the same kernels."""
    if not hasattr(session.config, "workerinput"):
        compile_all()


@pytest.fixture(scope="session")
def real_lines():
    """The three real lines, all at 4 ms, read without isofreq."""
    lines = {"f3": np.loadtxt(shared("data/f3_inline362.txt"), np.float32)[:, 2:]}
    for name, file in (("penobscot", "penobscot_xl1155.sgy"), ("npra", "31_81_PR.sgy")):
        with segyio.open(shared(f"data/{file}"), ignore_geometry=True) as segy:
            lines[name] = segy.trace.raw[:]
    return lines


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in a scratch folder. It must succeed; returns what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(list(map(str, arguments)))
        printed = capsys.readouterr()
        assert status == 0, printed.err
        return printed.out + printed.err

    return run


@pytest.fixture
def refusal(capsys, tmp_path, monkeypatch):
    """Run a command that must fail with one line; returns the line."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as exit:
            status = exit.code
        (line,) = [
            line for line in capsys.readouterr().err.splitlines() if not line.startswith("Note")
        ]
        assert status != 0
        return line

    return run
