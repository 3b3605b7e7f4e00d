"""Multispectral coherence, along the local dip: 1 on smooth reflections, and low at edges.

Band is for faults and channel edges in one picture. Blend the three frequencies to see at which
each edge is tuned. It needs a step-out; 1, 1 is the sharpest.
"""

from isofreq.opendtect import CoherencePlugin

plugin = CoherencePlugin().with_stepout(1)

if __name__ == "__main__":
    plugin.run()
