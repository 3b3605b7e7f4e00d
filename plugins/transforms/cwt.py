"""Continuous wavelet transform at three frequencies.

The window shortens as frequency rises, so high frequencies show thin beds in their place. The
Mexican hat is the sharper wavelet in time, the Morlet in frequency.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("cwt")

if __name__ == "__main__":
    plugin.run()
