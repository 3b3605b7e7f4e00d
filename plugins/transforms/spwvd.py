"""Smoothed pseudo Wigner-Ville distribution at three frequencies.

Window sets the sharpness in frequency and Smoothing the sharpness in time, each on its own. More
smoothing removes more false events.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("spwvd")

if __name__ == "__main__":
    plugin.run()
