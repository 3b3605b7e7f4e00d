"""Born-Jordan distribution at three frequencies.

It keeps the envelope's sharpness in time and weakens false events, with nothing to tune but the
window.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("born-jordan")

if __name__ == "__main__":
    plugin.run()
