"""The number that stands for no value where NaN cannot: in OpendTect, SEG-Y and tables."""

UNDEFINED = 1e30
"""What is written. Inside the library undefined is NaN."""
UNDEFINED_FROM = UNDEFINED / 10
"""What is read as undefined: rounding to another format does not keep 1e30 exact."""
