"""An install whose environment borrows this one's libraries, and so takes a second."""

import subprocess
import sysconfig
import venv

from isofreq.opendtect.serving import scripts


def borrowing_build(folder, wheels, say):
    venv.create(folder, symlinks=True)
    site = next(folder.glob("[lL]ib/**/site-packages"))
    (site / "borrowed.pth").write_text(
        f"import site; site.addsitedir({sysconfig.get_path('purelib')!r})"
    )
    (site / "plugins").symlink_to(scripts.FOLDER)
    return site / "plugins"


def run(*command, **settings):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
