"""The processor that kernels are compiled for, and the Numba that compiles them.

For tests, ISOFREQ_PROCESSOR names another in LLVM's terms, and ISOFREQ_CHECK_BOUNDS=1 makes kernels
check every index.
"""

import os
from contextlib import suppress
from typing import Any

from llvmlite import binding

TESTED_NUMBA = "numba>=0.62,<0.69"
"""As in requirements.txt. We use Numba's private parts, which any release may change."""
PROCESSOR = os.environ.get("ISOFREQ_PROCESSOR") or binding.get_host_cpu_name()
FEATURES = ""
if not os.environ.get("ISOFREQ_PROCESSOR"):
    with suppress(RuntimeError):  # Some systems do not tell; the name then stands for them.
        FEATURES = ",".join(sorted(binding.get_host_cpu_features().flatten().split(",")))
CHECKS_BOUNDS = os.environ.get("ISOFREQ_CHECK_BOUNDS") == "1"
TRIPLE = binding.get_process_triple()


def machine() -> Any:
    """LLVM's description of it, for code that may be loaded at any address."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(TRIPLE)
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(PROCESSOR, FEATURES, 3, relocation, "jitdefault", jit=True)
