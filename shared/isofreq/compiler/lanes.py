"""A vector register's worth of floats as one value: the words in which kernels are written.

Lanes support + − * / and comparisons, with each other or with a number. Comparisons give masks,
which support & | ~. The functions here are declarations, whose meaning ``lowering`` gives to the
compiler; Python cannot call them. None checks bounds.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

from isofreq.base.arrays import Array
from isofreq.compiler.target import FEATURES

LANES = 16 if "+avx512f" in FEATURES.split(",") else 8
Lanes: TypeAlias = Any
"""Float32 or float64, like the array that they came from."""
Mask: TypeAlias = Any

Function = TypeVar("Function", bound=Callable[..., Any])


def _declared(declaration: Function) -> Function:
    def refuse(*_: Any) -> None:
        raise TypeError(f"only kernels can call {declaration.__name__}")

    refuse.__name__, refuse.__doc__ = declaration.__name__, declaration.__doc__
    return cast(Function, refuse)


@_declared
def load(line: Array, at: int) -> Lanes:
    """``line[at : at + LANES]``."""


@_declared
def load_one(line: Array, at: int) -> Lanes:
    """``line[at]`` in every lane."""


@_declared
def gather(array: Array, at: int, offsets: Lanes, step: int) -> Lanes:
    """``array.flat[at + offsets * step + lane]`` for each lane. The offsets are whole."""


@_declared
def store(line: Array, at: int, value: Lanes) -> None:
    """``line[at : at + LANES] = value``."""


@_declared
def fill(number: float) -> Lanes:
    """Float32: the number in every lane."""


@_declared
def ramp() -> Lanes:
    """Float32: 0, 1, 2, ..."""


@_declared
def widened(value: Lanes) -> Lanes:
    """As float64."""


@_declared
def narrowed(value: Lanes) -> Lanes:
    """As float32."""


@_declared
def is_wide(value: Lanes) -> Any:
    """Whether they are float64. The compiler knows, so asking costs nothing."""


@_declared
def where(mask: Mask, chosen: Lanes, otherwise: Lanes) -> Lanes:
    """Lane by lane. Either or both may be numbers."""


@_declared
def some(mask: Mask) -> Any:
    """Whether any lane is true."""


@_declared
def lesser(a: Lanes, b: Lanes) -> Lanes:
    """Lane by lane; ``b`` where either is NaN."""


@_declared
def greater(a: Lanes, b: Lanes) -> Lanes:
    """Lane by lane; ``b`` where either is NaN."""


@_declared
def least(value: Lanes) -> Any:
    """Of all lanes."""


@_declared
def greatest(value: Lanes) -> Any:
    """Of all lanes."""


@_declared
def total(value: Lanes) -> Any:
    """Of all lanes."""


@_declared
def sqrt(value: Lanes) -> Lanes:
    """Lane by lane. The built-in ``abs`` works on lanes too."""


@_declared
def exponent(value: Lanes) -> Lanes:
    """``floor(log₂ value)`` of normal, positive numbers."""


@_declared
def power_of_two(whole: Lanes) -> Lanes:
    """For whole exponents of normal numbers."""


@_declared
def run(address: int, frame: int) -> Any:
    """Run the step with this handle. Returns whether it refused."""
