"""Pictures: sections, maps, RGB blends and time-frequency panels. Nothing here opens a window."""

from isofreq.plotting.figures import figure_of, save
from isofreq.plotting.panels import Axis, Blend, Curves, Image, Panel, Wiggle

__all__ = ["Axis", "Blend", "Curves", "Image", "Panel", "Wiggle", "figure_of", "save"]
