"""Neighbouring traces: align them on the local dip, and mix them as far as they are alike."""
