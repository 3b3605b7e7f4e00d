"""Wigner-Ville distribution at three frequencies.

The sharpest picture of a single event. Between any two events it shows a false third, so on
seismic it serves as a reference rather than as an attribute.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("wvd")

if __name__ == "__main__":
    plugin.run()
