"""Pseudo Wigner-Ville distribution at three frequencies.

The Wigner-Ville distribution without its side lobes. False events remain between reflections that
are less than a window apart.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("pwvd")

if __name__ == "__main__":
    plugin.run()
