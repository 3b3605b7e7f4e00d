"""Deconvolutive spectrogram at three frequencies.

The STFT with its window's blur taken out by Lucy-Richardson iteration. It is nearly as sharp as
the Wigner-Ville distribution, and has none of its false events.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("deconvolutive")

if __name__ == "__main__":
    plugin.run()
