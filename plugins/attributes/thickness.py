"""Tuning thickness, from the spectrum's lowest prominent peak.

In ms of two-way time, or with a velocity as a distance; on depth data as a distance. It needs a
balance file, and holds only for a bed with no other reflection near. On real data use bed.py.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("thickness")

if __name__ == "__main__":
    plugin.run()
