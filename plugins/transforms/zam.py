"""Zhao-Atlas-Marks (cone kernel) distribution at three frequencies.

Sharp in frequency and at the onset of an event. It hides broadband reflections, and shows side
lobes beside strong ones.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("zam")

if __name__ == "__main__":
    plugin.run()
