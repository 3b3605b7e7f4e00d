"""attributes/shadow.py, helped by neighbouring traces."""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("shadow", "relative-shadow").with_stepout(1)

if __name__ == "__main__":
    plugin.run()
