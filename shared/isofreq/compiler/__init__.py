"""Kernels: written in Python, compiled once for this processor, and run without the compiler.

Numba takes a second to import, and OpendTect starts new processes for every line that it shows. So
Numba runs in processes of its own (``launch``, ``build``), whose object code is kept (``cache``)
and linked into the process that needs it (``linking``). docs/architecture.md shows how to write a
kernel.
"""

from isofreq.base.errors import KernelError
from isofreq.compiler.kernels import Kernel, Step, helper, kernel, spliced

__all__ = ["Kernel", "KernelError", "Step", "helper", "kernel", "spliced"]
