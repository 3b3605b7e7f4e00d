"""B distribution at three frequencies.

Like the modified B, but sharper in frequency, at the price of negative side lobes, which read 0.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("b-distribution")

if __name__ == "__main__":
    plugin.run()
