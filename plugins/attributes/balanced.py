"""The seismic itself, spectrally balanced, with its phase and its contrasts kept.

It needs a balance file, of any method, from 'isofreq balance'. Blueing then lets the spectrum rise
as the earth's reflectivity does. Raise the pre-whitening if noise comes up.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("balanced", margin=270)

if __name__ == "__main__":
    plugin.run()
