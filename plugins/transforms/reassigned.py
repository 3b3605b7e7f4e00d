"""Reassigned spectrogram at three frequencies.

Energy is moved to its centre of gravity, so that reflections become thin lines. It is for
sections; on a time slice a thin line is easily missed.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("reassigned")

if __name__ == "__main__":
    plugin.run()
