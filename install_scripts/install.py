"""Install isofreq from this checkout, for one user or for a lab. It takes the flags of
``isofreq install``, and needs nothing but Python."""

import sys
from pathlib import Path

if __name__ == "__main__":
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("isofreq needs Python 3.10 or later: run this with a newer one")
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "shared"))
    from isofreq.cli import main

    sys.exit(main(["install", *sys.argv[1:]]))
