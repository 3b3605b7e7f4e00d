"""Short-time Fourier transform at three frequencies.

The steadiest method, and the first to try for an RGB blend of channels. A longer window parts
frequencies better and blurs more in time.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("stft")

if __name__ == "__main__":
    plugin.run()
