"""Any method at three frequencies, helped by neighbouring traces.

They are aligned on the local dip and weighted by their likeness, so noise falls and faults stay
sharp. Matching pursuit fits them together, which rids its maps of speckle.
"""

from isofreq.opendtect import SpectrumPlugin

plugin = SpectrumPlugin().with_stepout(1)

if __name__ == "__main__":
    plugin.run()
