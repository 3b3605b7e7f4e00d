"""Peak frequency and peak amplitude.

Below tuning, peak amplitude grows with a bed's thickness and peak frequency falls. Without a
balance file the wavelet sets most of the peak frequency.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("peak-frequency", "peak-amplitude")

if __name__ == "__main__":
    plugin.run()
