"""Mark functions for compiling, and call what comes of it."""

import ctypes
import zlib
from collections.abc import Callable, Iterator
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from isofreq.base.errors import KernelError
from isofreq.compiler import linking
from isofreq.compiler.sources import sources_of

Function = TypeVar("Function", bound=Callable[..., Any])
Arguments = ParamSpec("Arguments")

HELPERS: dict[Callable[..., Any], bool] = {}
"""Each helper imported so far, and whether it is copied into its callers."""

# Numba's convention: where to put the result and an exception, then the argument. 0 is success.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 3)


def helper(function: Function) -> Function:
    """A function that only kernels call."""
    HELPERS[function] = False
    return function


def spliced(function: Function) -> Function:
    """A helper so small and hot that it must be copied into its callers."""
    HELPERS[function] = True
    return function


class Step:
    """A kernel with its arguments, ready to run any number of times. It keeps the arrays alive.

    The kernel's code is loaded only when a step is first run, or its handle is taken. By then a job
    has bound all its kernels, and those that must be compiled can be compiled side by side.
    """

    def __init__(self, kernel: "Kernel[...]", words: list[int], arguments: Any) -> None:
        self.name = kernel.name
        self._kernel, self._arguments = kernel, arguments
        self._frame = np.array([0, 0, *words], np.int64)
        self._pointers = [ctypes.c_void_p(self._frame.ctypes.data + 8 * n) for n in range(3)]
        self._entry: Callable[..., int] | None = None

    @property
    def handle(self) -> tuple[int, int]:
        """By which another kernel can run this one: see :func:`isofreq.compiler.lanes.run`."""
        return self._kernel.address(), self._frame.ctypes.data

    def __call__(self) -> int:
        """What the kernel returns; 0 if nothing."""
        if self._entry is None:
            self._entry = _ENTRY(self._kernel.address())
        if self._entry(*self._pointers):
            raise self.refusal()
        return self._frame.item(0)

    def refusal(self) -> KernelError:
        return KernelError(f"the kernel {self.name} was given arrays whose sizes do not fit")


class Kernel(Generic[Arguments]):
    """A function that Python calls, compiled for the types in its annotations."""

    def __init__(self, function: Callable[Arguments, int | None]) -> None:
        self.function = function
        self.kinds = {k: v for k, v in function.__annotations__.items() if k != "return"}
        self.name = f"{function.__module__}.{function.__name__}"
        layout = zlib.crc32(str([*map(_layout, self.kinds.values())]).encode())
        self.symbol = f"{self.name}.{layout:08x}"
        """Its entry point. Code that takes other arguments has another, and is never called."""
        self._address = 0
        sources_of(function.__module__)  # Now, while the files are those that were imported.

    def bind(self, *values: Arguments.args, **named: Arguments.kwargs) -> Step:
        given = dict(zip(self.kinds, values, strict=False)) | named
        if len(values) + len(named) != len(self.kinds) or given.keys() != self.kinds.keys():
            raise KernelError(f"the kernel {self.name} takes {', '.join(self.kinds)}")
        words = [
            word
            for name, kind in self.kinds.items()
            for word in _words(kind, given[name], f"{self.name}: {name}")
        ]
        self.expect()
        return Step(self, words, given)

    def expect(self) -> None:
        """It will be bound later: load it with the others."""
        linking.expect(self.function.__module__)

    def address(self) -> int:
        self._address = self._address or linking.address_of(self.function.__module__, self.symbol)
        return self._address


def kernel(function: Callable[Arguments, int | None]) -> Kernel[Arguments]:
    return Kernel(function)


def _words(kind: Any, value: Any, name: str) -> Iterator[int]:
    """A value as 64-bit words, in the order in which ``build`` reads them back."""
    if kind is float:
        yield np.float64(value).view(np.int64).item()
    elif kind in (int, bool):
        yield int(value)
    elif hasattr(kind, "__metadata__"):
        dtype, axes = kind.__metadata__
        fits = isinstance(value, np.ndarray) and (value.dtype, value.ndim) == (dtype, axes)
        if not (fits and value.flags.c_contiguous and value.flags.aligned):
            raise KernelError(f"{name} must be contiguous {dtype.__name__} with {axes} axes")
        yield value.ctypes.data
        yield from value.shape
    else:
        for field, own in kind.__annotations__.items():
            yield from _words(own, getattr(value, field), f"{name}.{field}")


def _layout(kind: Any) -> str:
    """A type in words, with the fields of tuples."""
    if hasattr(kind, "__metadata__"):
        dtype, axes = kind.__metadata__
        return f"{dtype.__name__}[{axes}]"
    if kind in (int, bool, float):
        return str(kind.__name__)
    return str({field: _layout(own) for field, own in kind.__annotations__.items()})
