"""Trough frequency and trough amplitude: the first notch above the spectrum's peak.

A bed with opposite reflections at top and base has its notch at 1/thickness. Both outputs are
undefined where the spectrum has no notch.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("trough-frequency", "trough-amplitude")

if __name__ == "__main__":
    plugin.run()
