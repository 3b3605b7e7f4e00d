"""What an external attribute shows the user, and what the user's values ask for."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from isofreq.catalog import Job, Units
from isofreq.catalog.stepout import ALONE, STEEPEST
from isofreq.opendtect.serving import fields
from isofreq.opendtect.serving.fields import Field
from isofreq.opendtect.serving.layout import help_page

MAX_MARGIN = 1000
"""Samples: the most that the host allows."""


class Dialog(ABC):
    """Its fields and outputs are fixed: neither can depend on a value."""

    fields: tuple[Field, ...]
    outputs: tuple[str, ...]
    margin: int
    stepout: tuple[int, int] | None = None
    """The default step-out, if the dialog has one. Never add one to a released script: an attribute
    saved without it gets the undefined value, 2.1e9, which the host treats as 2."""
    parallel: bool = False
    """Whether the host cuts each trace among its threads. It slowed every script: docs/speed.md."""

    @abstractmethod
    def request(self, values: Mapping[str, Any], dt: float) -> dict[str, Any]:
        """The arguments of :meth:`Job.build` that the fields' values, by name, stand for."""

    def job(self, values: Mapping[str, Any], dt: float, units: Units, stepout: Any = None) -> Job:
        """The job for these values. Its layers are the dialog's first outputs."""
        request, stepout = self.request(values, dt), stepout or self.stepout or ALONE
        if any(stepout):
            request["parameters"] |= {STEEPEST.name: values[STEEPEST.name]}
        return Job.build(dt=dt, units=units, stepout=stepout, **request)

    def describe(self, script: str, prefix: Path | None = None) -> dict[str, Any]:
        """The answer to ``-g``. ``prefix`` is the install that has its help page."""
        return {
            "Inputs": ["Seismic"],
            "Output": list(self.outputs),
            "ZSampMargin": {"Value": [-self.margin, self.margin], "Symmetric": True},
            **({"StepOut": {"Value": list(self.stepout)}} if self.stepout else {}),
            "Parallel": self.parallel,
            **{fields.label(field): fields.describe(field) for field in self.fields},
            **({"Help": (prefix / help_page(script)).as_uri()} if prefix else {}),
        }

    def read(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """The user's values, by name."""
        return {field.name: fields.read(field, document) for field in self.fields}
