"""Kernels: written in Python, compiled for this machine."""
