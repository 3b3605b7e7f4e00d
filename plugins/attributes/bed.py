"""A bed's thickness, the amplitudes of its top and base, and how far to trust them.

Two reflections are fitted near each sample. Set Anchor to what your horizon follows: the bed's top
or its base. Every sample gets a thickness, noise too, so set Least confidence to 0.5, which leaves
the guesses undefined. On real data that can blank nine tenths of a horizon: look at Bed confidence,
or try 0.2. Thickness is in ms of two-way time, or is a distance if you give a velocity.

Give a wavelet: a file from a well tie or from 'isofreq wavelet', or a Ricker frequency. With none,
it is estimated from the trace about each sample, which errs up to half as much again.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin(
    "bed-thickness", "bed-top", "bed-base", "bed-confidence", margin=550
).with_stepout(0)

if __name__ == "__main__":
    plugin.run()
