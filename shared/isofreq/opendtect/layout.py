"""Where things lie in an install, and what a running script reads from there.

::

    DIR/plugins/transforms/*.py   launchers, at paths that no upgrade changes
    DIR/plugins/attributes/*.py
    DIR/help/*.html               a page for each dialog
    DIR/install.json              the record
"""

import json
from pathlib import Path

RECORD = "install.json"


def prefix_of(script: str) -> Path:
    """The install folder, if this script is an installed one."""
    return Path(script).absolute().parent.parent.parent


def help_page(prefix: Path, script: str) -> Path:
    return prefix / "help" / f"{Path(script).stem}.html"


def help_url(script: str) -> str | None:
    page = help_page(prefix_of(script), script)
    return page.as_uri() if page.is_file() else None


def recorded_header(script: str) -> int | None:
    """The size of the header that the host was found to send, if the install found a host."""
    try:
        return int(json.loads((prefix_of(script) / RECORD).read_bytes())["header_bytes"])
    except (OSError, ValueError, LookupError, TypeError):
        return None
