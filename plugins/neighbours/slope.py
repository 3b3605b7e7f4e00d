"""attributes/slope.py, helped by neighbouring traces."""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("slope").with_stepout(1)

if __name__ == "__main__":
    plugin.run()
