"""The trace rebuilt from one band of a synchrosqueezed transform, and the rest of it.

Unlike a band-pass filter, it keeps or drops each event whole, by the event's own frequency.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("rebuilt", "residual", method="ssst", margin=1000)

if __name__ == "__main__":
    plugin.run()
