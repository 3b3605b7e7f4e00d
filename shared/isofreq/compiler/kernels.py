"""Mark functions for compiling, and call what comes of it."""

import ctypes
from collections.abc import Callable, Iterator
from functools import cache
from threading import Lock
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np
from llvmlite import binding

from isofreq.compiler import cache as object_cache
from isofreq.compiler.target import machine

Function = TypeVar("Function", bound=Callable[..., Any])
Arguments = ParamSpec("Arguments")

HELPERS: dict[Callable[..., Any], bool] = {}
"""Each helper imported so far, and whether it is copied into its callers."""

# Numba's convention: where to put the result and an exception, then the argument. 0 is success.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int32, *[ctypes.c_void_p] * 3)
_LINKING = Lock()


class KernelError(RuntimeError):
    """A kernel was given what it cannot take. That is our fault, never the user's."""


def helper(function: Function) -> Function:
    """A function that only kernels call."""
    HELPERS[function] = False
    return function


def spliced(function: Function) -> Function:
    """A helper so small and hot that it must be copied into its callers."""
    HELPERS[function] = True
    return function


class Step:
    """A kernel with its arguments, ready to run any number of times. It keeps the arrays alive."""

    def __init__(self, name: str, address: int, words: list[int], arguments: Any) -> None:
        self.name = name
        self._arguments = arguments
        self._frame = np.array([0, 0, *words], np.int64)
        self.handle = address, self._frame.ctypes.data
        """By which another kernel can run this one: see :func:`isofreq.compiler.lanes.run`."""
        self._entry = _ENTRY(address)
        self._pointers = [ctypes.c_void_p(self.handle[1] + 8 * word) for word in range(3)]

    def __call__(self) -> int:
        """What the kernel returns; 0 if nothing."""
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
        self.symbol = f"{function.__module__}.{function.__name__}"

    def bind(self, *values: Arguments.args, **named: Arguments.kwargs) -> Step:
        given = dict(zip(self.kinds, values, strict=False)) | named
        if len(values) + len(named) != len(self.kinds) or given.keys() != self.kinds.keys():
            raise KernelError(f"the kernel {self.symbol} takes {', '.join(self.kinds)}")
        words = [
            word
            for name, kind in self.kinds.items()
            for word in _words(kind, given[name], f"{self.symbol}: {name}")
        ]
        with _LINKING:
            address = _linked(self.function.__module__).get_function_address(self.symbol)
        return Step(self.symbol, address, words, given)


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


@cache
def _linked(module: str) -> Any:
    """A module's kernels in this process's memory, where they stay as long as the result does."""
    linker = binding.create_mcjit_compiler(binding.parse_assembly(""), machine())
    linker.add_object_file(binding.ObjectFileRef.from_data(object_cache.object_code(module)))
    linker.finalize_object()
    return linker
