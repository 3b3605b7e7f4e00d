"""Centroid of scale, in ms: high where absorption is high.

The mean scale of its own Morlet CWT. For an impulse that has travelled for a time t it is m·t/Q.
A finite band reads low, but keeps the order of Q.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("centroid-of-scale", margin=770)

if __name__ == "__main__":
    plugin.run()
