"""Where things lie in an install, and what a running script reads from there.

::

    DIR/plugins/*/*.py          launchers, at paths that no upgrade changes
    DIR/bin/                    the isofreq command, and a Python for dialogs to name
    DIR/help/*.html             a page for each dialog
    DIR/share/IsofreqAttribs/   ready-made attribute sets; OpendTect 7.0 wants them in DIR/data
    DIR/environments/*/         the private environments: the current one, and the one before
    DIR/install.json            the record, which names the current one
"""

import json
import sys
from pathlib import Path
from typing import Any

RECORD = "install.json"
ENVIRONMENTS = "environments"


def own_prefix() -> Path | None:
    """The install whose private environment this process runs in, if it does."""
    environments = Path(sys.prefix).parent
    return environments.parent if environments.name == ENVIRONMENTS else None


def help_page(script: str) -> str:
    """Under the prefix."""
    path = Path(script)
    return f"help/{'neighbours-' * (path.parent.name == 'neighbours')}{path.stem}.html"


def recorded(key: str) -> Any:
    """An entry of this install's record, or None."""
    prefix = own_prefix()
    try:
        return json.loads((prefix / RECORD).read_bytes())[key] if prefix else None
    except (OSError, ValueError, LookupError, TypeError):
        return None
