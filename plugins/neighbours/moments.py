"""attributes/moments.py, helped by neighbouring traces."""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin(
    "mean-frequency", "average-frequency", "bandwidth", "quality-factor"
).with_stepout(1)

if __name__ == "__main__":
    plugin.run()
