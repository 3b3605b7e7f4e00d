"""Spectral slope, in dB/Hz, from the peak to the top of the band.

Absorption steepens it. End the band where the signal ends, or the noise above will flatten it.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("slope")

if __name__ == "__main__":
    plugin.run()
