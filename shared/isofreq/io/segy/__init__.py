"""SEG-Y in and out.

segyio supplies the header tables and the IBM conversion. Where the traces lie is worked out here,
since segyio trusts the binary header: it misreads or refuses files whose count of samples or of
extended headers is wrong or unknown, and those are common.
"""

from isofreq.io.segy.hints import START, Hints
from isofreq.io.segy.reader import Segy
from isofreq.io.segy.writer import SegyWriter

__all__ = ["START", "Hints", "Segy", "SegyWriter"]
