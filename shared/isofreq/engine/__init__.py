"""Runs a transform and its attributes over the kept samples, tile by tile."""

from isofreq.engine.balance import Balance
from isofreq.engine.recipe import Recipe
from isofreq.engine.run import Engine

__all__ = ["Balance", "Engine", "Recipe"]
