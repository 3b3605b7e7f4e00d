"""Modified B distribution at three frequencies.

Sharper than the STFT in both time and frequency, with few false events: the quadratic method to
try first on channels and thin beds. A smaller Beta is smoother.
"""

from isofreq.opendtect import TransformPlugin

plugin = TransformPlugin("modified-b")

if __name__ == "__main__":
    plugin.run()
