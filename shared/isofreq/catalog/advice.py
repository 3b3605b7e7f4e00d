"""What we recommend and advise against. docs/which-method.md has the measurements behind it."""

RECOMMENDED = (
    ("Channels", "--method stft, as a blend of three frequencies; deconvolutive is sharper"),
    ("Edges and faults", "--attribute coherence --stepout 1,1"),
    ("Bed thickness", "--attribute bed-thickness,bed-confidence --anchor top"),
    ("Absorption", "--attribute absorption; centroid-of-scale as a second opinion"),
    ("Gas", "--attribute sweetness,relative-shadow,peak-frequency"),
    ("Close frequencies", "--method ssst"),
    ("Single reflections", "--method matching-pursuit --stepout 1,1"),
)
"""What an interpreter looks for, and what finds it."""

_GHOSTS = "Shows a false event between any two reflections."
ADVISED_AGAINST = {
    **dict.fromkeys(("wvd", "pwvd", "spwvd", "born-jordan", "choi-williams", "zam"), _GHOSTS),
    "b-distribution": _GHOSTS,
    "thickness": "No better than a guess among other beds. Use bed-thickness.",
    "slope": "Tells next to nothing about absorption. Use absorption.",
    "c80": "Moves the wrong way in noise. Use absorption or centroid-of-scale.",
    "average-frequency": "Moves the wrong way in noise. Use peak-frequency.",
    "quality-factor": "Is the shape of the spectrum, not the rock's Q. Use absorption.",
}
"""Methods and attributes that are here for comparison with published work, and their fault."""
