"""Absorption, 1/Q, between a window above the sample and one below.

One trace scatters by about 0.013, as much as a Q of 75 reads, and thin beds fake as much again.
Trust what stays over many traces, and compare sideways.
"""

from isofreq.opendtect import AttributePlugin

plugin = AttributePlugin("absorption", margin=350).with_stepout(0)

if __name__ == "__main__":
    plugin.run()
