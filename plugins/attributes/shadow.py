"""Low-frequency shadow: amplitude at a low frequency less amplitude at a high one.

It is high under an absorbing reservoir. Tuning, stacking and depth raise it too: a shadow is no
proof of gas. Usual pairs are 15/30, 15/45, 15/55, 20/50 and 30/45 Hz.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("shadow", "relative-shadow")

if __name__ == "__main__":
    plugin.run()
