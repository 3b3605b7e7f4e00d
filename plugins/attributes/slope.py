"""Spectral slope, in dB/Hz, from the peak down to the noise.

Absorption steepens it, but the wavelet sets most of it: absorption.py tells more. The noise is read
in the top quarter of the band, so let the band reach past the signal.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("slope")

if __name__ == "__main__":
    plugin.run()
