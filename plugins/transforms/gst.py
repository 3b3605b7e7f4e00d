"""Generalised S-transform at three frequencies.

An S-transform whose window can be shaped. A width factor below 1 sharpens time, an exponent below
1 or some growth sharpens the high frequencies. 'isofreq compute --exponent auto' picks an exponent.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("gst")

if __name__ == "__main__":
    plugin.run()
