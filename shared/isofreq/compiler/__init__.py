"""Kernels: written in Python, compiled once for this processor, and run without the compiler.

Numba takes a second to import, and OpendTect starts new processes for every line that it shows. So
Numba runs in a process of its own (``build``), whose object code is kept (``cache``) and later
linked into the process that needs it (``kernels``). docs/architecture.md shows how to write one.
"""

from isofreq.compiler.kernels import Kernel, KernelError, Step, helper, kernel, spliced

__all__ = ["Kernel", "KernelError", "Step", "helper", "kernel", "spliced"]
