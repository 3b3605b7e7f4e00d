"""A law: what is shipped gives the same on a slice as on an inline, however fine the sampling."""

import re
from pathlib import PurePosixPath

import pytest

import isofreq
from isofreq.catalog import TIME
from isofreq.engine import Engine
from isofreq.opendtect.install import sets
from isofreq.opendtect.serving.dialog import MAX_MARGIN
from isofreq.opendtect.serving.scripts import all_scripts, script

SCRIPTS = all_scripts()


def reach(plugin, values, dt, stepout=None):
    values = plugin.read({label: {"Value": value} for label, value in values.items()})
    job = plugin.job(values, dt, TIME, stepout)
    balance = isofreq.wavelet_balance([1.0], dt) if job.attributes[0].needs_balance else None
    return Engine(job, balance).reach


def assert_covers(margin, plugin, values, stepout=None):
    """At 2 ms and more, and at 1 ms as far as the host allows."""
    assert all(reach(plugin, values, dt, stepout) <= margin for dt in (0.002, 0.0027, 0.004))
    assert min(reach(plugin, values, 0.001, stepout), MAX_MARGIN) <= margin <= MAX_MARGIN


@pytest.mark.parametrize("title", sets.SETS)
def test_every_attribute_of_a_ready_made_set_is_within_its_saved_margin(title):
    entries, anywhere = sets.SETS[title], PurePosixPath("/a")
    keys = "\n".join(sets.attribute_keys(entries, "3D", anywhere, anywhere))
    for entry, margin in zip(entries, re.findall(r"zmargin=\[-(\d+),\1\]", keys), strict=True):
        assert_covers(int(margin), script(entry.script).plugin, entry.values, entry.stepout)


@pytest.mark.parametrize("each", SCRIPTS, ids=lambda each: each.name)
def test_every_script_is_within_its_margin_and_at_2_ms_with_any_method(each):
    plugin = each.plugin
    assert_covers(plugin.margin, plugin, {}, plugin.stepout and (1, 1))
    for method in plugin.describe(each.name).get("Method", {}).get("Options", ()):
        assert reach(plugin, {"Method": method}, 0.002) <= plugin.margin, method
