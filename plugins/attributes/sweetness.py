"""Sweetness: peak amplitude over the root of peak frequency.

High where reflections are both strong and low in frequency, as in thick or gas-charged sands.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("sweetness")

if __name__ == "__main__":
    plugin.run()
