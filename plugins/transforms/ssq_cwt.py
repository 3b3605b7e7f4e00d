"""Synchrosqueezed CWT at three frequencies.

The CWT's time resolution with much sharper frequencies. Widen Gather if maps flicker.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("ssq-cwt")

if __name__ == "__main__":
    plugin.run()
