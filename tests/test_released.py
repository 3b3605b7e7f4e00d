"""What users' programs and saved files rely on. After a release, only add to tests/released."""

import inspect
import json
import shutil

import numpy as np
import pytest

import isofreq
from isofreq.cli import parser
from isofreq.opendtect.install.record import Record
from pin import dialogs
from support import DT, ROOT, assert_same, seismic

RELEASED = ROOT / "tests" / "released"


def released(name):
    return json.loads((RELEASED / name).read_text(encoding="utf-8"))


def interface():
    """Each command's flags, each function's arguments, and each method's parameters."""
    commands = parser()._subparsers._group_actions[0].choices
    found = {
        f"isofreq {name}": sorted(each._option_string_actions) for name, each in commands.items()
    }
    for module in (isofreq, isofreq.synthetics):
        for name in module.__all__:
            if inspect.isfunction(function := getattr(module, name)):
                found[f"{module.__name__}.{name}"] = list(inspect.signature(function).parameters)
    for entry in (*isofreq.catalog.METHODS.values(), *isofreq.catalog.ATTRIBUTES.values()):
        found[entry.name] = [parameter.name for parameter in entry.parameters]
    return found


def test_every_script_path_label_option_and_output_is_as_pinned():
    assert dialogs() == released("dialogs.json")


def test_no_flag_argument_or_parameter_has_gone():
    now = interface()
    for name, members in released("interface.json").items():
        assert [member for member in now[name] if member in members] == members, name


def test_a_version_1_balance_opens():
    trace, settings = seismic(300), {"frequencies": [20, 60]}
    found = isofreq.decompose(
        trace, DT, balance=RELEASED / "version-1.balance", **settings
    ).amplitude
    plain = isofreq.decompose(trace, DT, **settings).amplitude
    assert_same(found[:, 0], np.sqrt(1.01 / np.array([1.01, 0.26])) * plain[:, 0])
    assert_same(found[:, 250], np.sqrt(1.01 / np.array([1.01, 0.05])) * plain[:, 250])


def test_a_version_1_install_record_opens_and_a_later_one_is_refused(tmp_path):
    shutil.copyfile(RELEASED / "install-version-1.json", tmp_path / "install.json")
    record = Record.load(tmp_path)
    assert (record.header_bytes, record.python) == (44, "environments/1.0.0-1/bin/python")
    assert record.files == {"bin/isofreq": ["0123456789abcdef"]}
    (tmp_path / "install.json").write_text(
        json.dumps(released("install-version-1.json") | {"version": 2})
    )
    with pytest.raises(isofreq.InputError, match="format version 2"):
        Record.load(tmp_path)
