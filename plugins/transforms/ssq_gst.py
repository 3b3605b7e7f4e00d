"""Synchrosqueezed generalised S-transform at three frequencies.

The SSST with a window that can be shaped. By default it is shorter, and so sharper in time.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("ssq-gst")

if __name__ == "__main__":
    plugin.run()
