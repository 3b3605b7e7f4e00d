"""SEG-Y, horizons and balance files."""
