"""Time-frequency CWT at three frequencies.

The wavelet transform read in true frequency rather than in scale. It is a little sharper in time
than the CWT, and a little broader in frequency.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("tfcwt")

if __name__ == "__main__":
    plugin.run()
