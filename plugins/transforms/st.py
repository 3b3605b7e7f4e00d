"""S-transform at three frequencies.

A Gaussian window one period wide. It behaves like the Morlet CWT, and keeps a direct tie to the
Fourier spectrum.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("st")

if __name__ == "__main__":
    plugin.run()
