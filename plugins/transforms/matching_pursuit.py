"""Matching pursuit at three frequencies.

The trace is taken apart into wavelets, and each is drawn at its own length, so no window blurs
them. It is the sharpest in time, and the least steady from trace to trace.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("matching-pursuit")

if __name__ == "__main__":
    plugin.run()
