"""What is needed to build an engine, in a form that can be sent to another process."""

import os
import threading
from dataclasses import dataclass, field

from isofreq.catalog import Job
from isofreq.engine.balance import Balance
from isofreq.engine.run import Engine

_this_thread = threading.local()


@dataclass(frozen=True)
class Recipe:
    job: Job
    balance: Balance | None = None
    whitening: float | None = None
    token: str = field(default_factory=lambda: os.urandom(16).hex(), repr=False)

    def engine(self) -> Engine:
        """This thread's engine, built when the thread first meets the recipe."""
        if getattr(_this_thread, "token", None) != self.token:
            _this_thread.engine = Engine(self.job, self.balance, self.whitening)
            _this_thread.token = self.token
        engine: Engine = _this_thread.engine
        return engine
