"""C80: the frequency below which 80 % of the spectrum lies.

It follows the top of the spectrum, which absorption takes first.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("c80")

if __name__ == "__main__":
    plugin.run()
