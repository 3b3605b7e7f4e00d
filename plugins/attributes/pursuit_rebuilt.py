"""The trace rebuilt from matching pursuit's atoms, and the residual.

The residual shows what the picture leaves out. A larger Residual keeps only the main wavelets.
"""

from isofreq.opendtect import PursuitPlugin

plugin = PursuitPlugin()

if __name__ == "__main__":
    plugin.run()
