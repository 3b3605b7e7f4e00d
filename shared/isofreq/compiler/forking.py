"""A lock that keeps a program from forking at a bad moment."""

import os
from threading import RLock

NO_FORK = RLock()
"""Held for the short spells that a forked child must not start in the middle of."""

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=NO_FORK.acquire, after_in_parent=NO_FORK.release, after_in_child=NO_FORK.release
    )
