"""The controls of a colour blend."""

from isofreq.catalog.parameters import Choice, Number

CLIP = Number("clip", "Clip", "Colours saturate at this percentile.", 99.5, 60.0, 100.0, "%")
GAMMA = Number("gamma", "Gamma", "Above 1 brightens what is weak.", 1.0, 0.2, 5.0)
SCALING = Choice(
    "scaling",
    "Scaling",
    "Scale each colour by itself, or all alike, which shows the true balance of frequencies.",
    "each",
    {"each": "Each", "all": "All"},
)
COLOURS = Choice(
    "colours",
    "Colours",
    "Red, green and blue on black; or cyan, magenta and yellow on white.",
    "rgb",
    {"rgb": "RGB", "cmy": "CMY"},
)
