"""Attributes that are computed from the trace itself, and not from the chosen method's spectra."""

from abc import ABC, abstractmethod
from importlib import import_module

from isofreq.base.arrays import Plane
from isofreq.catalog import Attribute, Job
from isofreq.compiler import Step
from isofreq.transforms.neighbours.spread import Spread


class Estimator(ABC):
    reach: int
    columns: int = 64
    """As for a transform."""

    @abstractmethod
    def steps(self, spread: Spread, out: Plane) -> list[Step]:
        """``out`` has a row for each attribute that names this code, in the catalog's order."""


def create(attribute: Attribute, job: Job, *extras: object) -> Estimator:
    module, name = attribute.code.split(":")
    estimator: Estimator = getattr(import_module(f"{__name__}.{module}"), name)(job, *extras)
    return estimator
