"""Synchrosqueezed S-transform (SSST) at three frequencies.

Each frequency shows only the energy that belongs to it, where the S-transform also shows its
neighbours'. Use it for tuning and for shadows under gas. Widen Gather if maps flicker.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("ssst")

if __name__ == "__main__":
    plugin.run()
