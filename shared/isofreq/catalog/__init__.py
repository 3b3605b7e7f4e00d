"""What exists: names, parameters, units, defaults and limits. Standard library only.

The dialogs, the command line, validation and the reference page are all made from these
declarations. Names, labels and titles are stored in users' attribute sets: add, never change.
They are named tuples, since importing dataclasses would add a third to every start of a script.
"""

from isofreq.catalog.attributes import ATTRIBUTES, Attribute, Source
from isofreq.catalog.job import Job, Layer
from isofreq.catalog.methods import METHODS, Family, Method
from isofreq.catalog.parameters import Choice, Number, Parameter, Value
from isofreq.catalog.units import DEPTH, FEET, METRES, TIME, Units

__all__ = [
    "ATTRIBUTES",
    "DEPTH",
    "FEET",
    "METHODS",
    "METRES",
    "TIME",
    "Attribute",
    "Choice",
    "Family",
    "Job",
    "Layer",
    "Method",
    "Number",
    "Parameter",
    "Source",
    "Units",
    "Value",
]
