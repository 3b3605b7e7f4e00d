"""SEG-Y in and out.

segyio supplies the header tables and the IBM conversion. Where the traces lie is worked out here,
since segyio trusts the binary header: it misreads or refuses files whose count of samples or of
extended headers is wrong or unknown, and those are common.
"""

from isofreq.files.segy.hints import START, Hints
from isofreq.files.segy.reader import Segy
from isofreq.files.segy.writer import SegyWriter

__all__ = ["START", "Hints", "Segy", "SegyWriter"]
