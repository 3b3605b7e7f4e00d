"""Choi-Williams distribution at three frequencies.

It keeps the envelope's sharpness in time. A smaller Sigma weakens false events and blurs more.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("choi-williams")

if __name__ == "__main__":
    plugin.run()
