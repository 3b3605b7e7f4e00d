"""Sixteen float32 as one value, for Numba kernels whose loops the compiler would not vectorise.

A value supports + − * / with another or with a number. LLVM maps it to the registers that the
processor has: one with AVX-512, two with AVX2, four with NEON. Nothing here checks bounds.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba.extending
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types

from isofreq.basics.arrays import Array
from isofreq.compiler.compiled import helper

LANES = 16

_FLOAT, _INDEX = ir.FloatType(), ir.IntType(32)
_VECTOR = ir.VectorType(_FLOAT, LANES)
_extending: Any = numba.extending
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = _extending.intrinsic


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


_lanes = _Lanes()
_extending.register_model(_Lanes)(
    lambda manager, kind: _extending.models.PrimitiveModel(manager, kind, _VECTOR)
)


@_intrinsic
def load(_: Any, array: Any, at: Any) -> Any:
    """From a contiguous float32 array, at a flat index."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _lanes(array, types.intp), emit


@_intrinsic
def store(_: Any, array: Any, at: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector = _vector(context, builder, signature.args[2], values[2])
        builder.store(vector, _address(context, builder, signature, values), align=4)

    return types.void(array, types.intp, value), emit


@_intrinsic
def zero(_: Any) -> Any:
    return _lanes(), lambda *_: ir.Constant(_VECTOR, None)


@helper
def aligned_zeros(size: int) -> Array:
    """Float32 that start on a cache line."""
    spare = np.zeros(size + LANES, np.float32)
    start = (LANES - np.intp(spare.ctypes.data) // 4 % LANES) % LANES
    return spare[start : start + size]


def _lanewise(combine: Callable[[Any, Any, Any], Any]) -> Callable[..., Any]:
    @_intrinsic
    def operation(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            pairs = zip(signature.args, values, strict=True)
            return combine(builder, *(_vector(context, builder, *pair) for pair in pairs))

        return _lanes(left, right), emit

    return operation


def _across(combine: Callable[[Any, Any, Any], Any]) -> Callable[..., Any]:
    @_intrinsic
    def reduction(_: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            (vector,) = values
            for distance in (8, 4, 2, 1):
                partners = _order([lane ^ distance for lane in range(LANES)])
                vector = combine(builder, vector, builder.shuffle_vector(vector, vector, partners))
            return builder.extract_element(vector, _INDEX(0))

        return types.float32(value), emit

    return reduction


def _picking(comparison: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


lesser, greater = _lanewise(_picking("<")), _lanewise(_picking(">"))
least, greatest = _across(_picking("<")), _across(_picking(">"))


def _overload(symbol: Any, instruction: str) -> None:
    operation = _lanewise(
        lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])
    )

    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares the two signatures.
        return (lambda left, right: operation(left, right)) if _lanes in (left, right) else None

    _extending.overload(symbol, jit_options={"forceinline": True})(choose)


_overload(operator.add, "fadd")
_overload(operator.sub, "fsub")
_overload(operator.mul, "fmul")
_overload(operator.truediv, "fdiv")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = cgutils.create_struct_proxy(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _VECTOR.as_pointer())


def _vector(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A number goes into every lane."""
    if kind == _lanes:
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(ir.Constant(_VECTOR, None), number, _INDEX(0))
    return builder.shuffle_vector(first, first, _order([0] * LANES))


def _order(lanes: list[int]) -> Any:
    return ir.Constant(ir.VectorType(_INDEX, LANES), lanes)
