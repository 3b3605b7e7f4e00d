"""``isofreq install``, ``uninstall`` and ``doctor``."""

import argparse
import os
import sys
from itertools import chain
from pathlib import Path

from isofreq.base.errors import InputError
from isofreq.cli.options import Adder
from isofreq.cli.sources import add_opendtect


def add_to(add: Adder) -> None:
    installing = add("install", "Install or upgrade the plugins, for one user or a whole lab.")
    checking = add("doctor", "Check every installed script, and show the latest logged problems.")
    removing = add("uninstall", "Remove what was installed, and nothing else.")
    for parser, run in ((installing, install), (checking, doctor), (removing, uninstall)):
        about = "where isofreq is installed (default: a folder of your own)"
        parser.add_argument("--prefix", type=Path, metavar="DIR", help=about)
        parser.set_defaults(run=run)
    add_opendtect(installing)
    add_opendtect(checking)
    installing.add_argument(
        "--wheels", type=Path, metavar="DIR", help="install offline, from the wheels in this folder"
    )
    about = "a share folder that OpendTect searches, for the ready-made attribute sets"
    installing.add_argument("--sets", type=Path, metavar="DIR", help=about)


def install(arguments: argparse.Namespace) -> None:
    from isofreq.opendtect.install import installer
    from isofreq.opendtect.install.record import Record
    from isofreq.opendtect.surveys.locate import find_opendtect

    prefix = _prefix(arguments)
    # An upgrade remembers what the first install was told.
    old = Record.load(prefix)
    host = find_opendtect(arguments.opendtect, old.opendtect if old else None)
    share = arguments.sets or (old and old.sets_folder) or installer.share_folder(prefix, host)
    share = Path(share).resolve() if share else None
    record = installer.install(
        prefix, host=host, sets_folder=share, wheels=arguments.wheels, say=print
    )

    print(f"\nisofreq {record.isofreq} is installed.")
    print(f"  Scripts for the External Attribute dialog: {prefix / 'plugins'}")
    print(f"  The command: {prefix / 'bin' / 'isofreq'}")
    if share:
        print(f"  Ready-made attribute sets: in {share}")
    else:
        print(f"  For the ready-made attribute sets, {installer.sets_advice(prefix)}")
    if host is None:
        print(
            "No OpendTect was found here, which is as it should be on a file server. "
            "Else give --opendtect."
        )
    elif fault := host.wmplugins_fault():
        print(f"OpendTect in {host.root} {fault}")
    else:
        print(
            f"OpendTect in {host.root} has WMPlugins, and sends a {record.header_bytes}-byte "
            "header."
        )


def doctor(arguments: argparse.Namespace) -> None:
    from isofreq.opendtect.install.doctor import examine, logged

    problems, earlier = [], logged()  # Before the check's own runs can add to the log.
    for level, text in chain(examine(_prefix(arguments), arguments.opendtect), earlier):
        print(f"{level:8}{text}", flush=True)
        problems += [text] if level == "problem" else []
    if problems:
        raise InputError(f"{len(problems)} problem(s) found; the first: {problems[0]}")
    was_well = all(each.level != "logged" for each in earlier)
    print("All is well." if was_well else "The install is sound. For what was logged, see above.")


def uninstall(arguments: argparse.Namespace) -> None:
    from isofreq.opendtect.install import installer

    prefix = _prefix(arguments)
    for path in installer.uninstall(prefix):
        print(f"Kept {path}, which has been changed since the install, or is in use")
    print(f"isofreq is removed from {prefix}")


def _prefix(arguments: argparse.Namespace) -> Path:
    from isofreq.opendtect.install.places import default_prefix
    from isofreq.opendtect.serving.layout import own_prefix

    prefix = (
        arguments.prefix
        or own_prefix()
        or default_prefix(sys.platform, os.environ, sys.base_prefix)
    )
    return Path(os.path.abspath(Path(prefix).expanduser()))  # noqa: PTH100 (links stay links)
