"""Mean frequency, average frequency, bandwidth and quality factor.

They use the whole spectrum, and so are steadier than peak frequency. Absorption lowers both
frequencies. The quality factor describes the spectrum's shape; it is not the rock's Q.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("mean-frequency", "average-frequency", "bandwidth", "quality-factor")

if __name__ == "__main__":
    plugin.run()
