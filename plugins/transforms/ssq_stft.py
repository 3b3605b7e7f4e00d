"""Synchrosqueezed STFT at three frequencies.

The STFT's time resolution with much sharper frequencies, equally so across the band. Widen Gather
if maps flicker.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("ssq-stft")

if __name__ == "__main__":
    plugin.run()
