"""A ladder of frequencies, 5 to 100 Hz, to page through.

Add it once, and step through its outputs to watch a feature tune. On depth data the names mean
cycles/km or cycles/kft.
"""

from isofreq.opendtect import SpectrumPlugin

plugin = SpectrumPlugin(*range(5, 101, 5))

if __name__ == "__main__":
    plugin.run()
