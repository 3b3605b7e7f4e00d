"""Compile a module's kernels with Numba, to object code that needs neither Numba nor Python.

Kernels allocate nothing, so Numba's runtime is left out. Each gets one argument, a frame of 64-bit
words, from which its entry point reads the values that ``kernels`` has laid there.
"""

import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from itertools import count
from typing import Any

import numba
from llvmlite import binding, ir
from numba.core import codegen, types
from numba.extending import intrinsic, register_jitable
from numba.np.arrayobj import populate_array

from isofreq.compiler.kernels import HELPERS, Kernel
from isofreq.compiler.lowering import teach_lanes
from isofreq.compiler.target import machine

_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz"},  # NaN stays NaN: it is our undefined.
}
_SCALARS = {int: types.int64, bool: types.boolean, float: types.float64}
_WORD = ir.IntType(64)
_OF_THE_SYSTEM = re.compile(r"llvm\..*|(atan2|ceil|cos|exp|floor|log|sin|sqrt)f?")


def object_code(name: str) -> bytes:
    """Of a module's kernels. Helpers that an earlier module used are not compiled again."""
    kernels = [each for each in vars(import_module(name)).values() if isinstance(each, Kernel)]
    _prepare_numba()
    while HELPERS:
        function, spliced = HELPERS.popitem()
        register_jitable(forceinline=spliced, **_OPTIONS)(function)
    module, *others = (_module(each) for each in kernels if each.function.__module__ == name)
    for other in others:
        module.link_in(other)
    return _optimised(module)


@cache
def _prepare_numba() -> None:
    """Teach it lanes, and spare it work whose result is never used.

    Numba would optimise every helper, and make machine code of it, at each level of the calls. Only
    its LLVM text is wanted. It would also import SciPy, to learn whether there is a BLAS.
    """
    teach_lanes()

    def skip(*_: Any) -> int:
        return 0

    def finish(library: Any, _: str) -> int:
        library._ensure_finalized()
        return 0

    def set_layout(library: Any, module: Any) -> None:
        module.data_layout = library._codegen._data_layout

    library: Any = codegen.JITCodeLibrary
    library._optimize_functions, library.get_pointer_to_function = set_layout, finish
    library._optimize_final_module = library._finalize_specific = skip
    generator: Any = codegen.JITCPUCodegen
    generator.set_env = skip
    linalg: Any = import_module("numba.np.linalg")
    linalg.ensure_blas = skip


def _optimised(module: Any) -> bytes:
    target, tuning = machine(), binding.create_pipeline_tuning_options(3)
    tuning.loop_vectorization = True
    passes = binding.create_pass_builder(target, tuning)
    passes.getModulePassManager().run(module, passes)
    for function in module.functions:
        if function.is_declaration and not _OF_THE_SYSTEM.fullmatch(function.name):
            sys.exit(f"a kernel needs {function.name}, which only Numba or Python has")
    return bytes(target.emit_object(module))


def _module(kernel: Kernel[...]) -> Any:
    """LLVM's form of a kernel, with nothing public but its entry point."""
    function = kernel.function
    register_jitable(forceinline=True, **_OPTIONS)(function)
    unpack = _unpacker(list(kernel.kinds.values()))

    def entry(frame: Any) -> Any:
        return function(*unpack(frame))

    compile_entry: Any = numba.njit((types.CPointer(types.int64),), **_OPTIONS)
    (result,) = compile_entry(entry).overloads.values()
    module = binding.parse_assembly(result.library.get_llvm_str())
    for value in (*module.functions, *module.global_variables):
        if value.name == result.fndesc.llvm_func_name:
            value.name = kernel.symbol
        elif not value.is_declaration:
            value.linkage = "internal"
    return module


def _unpacker(kinds: list[Any]) -> Any:
    arguments = types.Tuple(tuple(map(_type, kinds)))

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = (builder.load(builder.gep(values[0], [_WORD(at)])) for at in count())
        return _read(context, builder, arguments, words)

    return intrinsic(lambda _, frame: (arguments(frame), emit))


def _type(kind: Any) -> Any:
    if kind in _SCALARS:
        return _SCALARS[kind]
    if hasattr(kind, "__metadata__"):
        dtype, axes = kind.__metadata__
        return types.Array(getattr(types, dtype.__name__), axes, "C")
    return types.BaseTuple.from_types(list(map(_type, kind.__annotations__.values())), kind)


def _read(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    if hasattr(kind, "types"):
        return context.make_tuple(
            builder, kind, [_read(context, builder, own, words) for own in kind.types]
        )
    if kind == types.float64:
        return builder.bitcast(next(words), ir.DoubleType())
    if not isinstance(kind, types.Array):
        return context.cast(builder, next(words), types.int64, kind)
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape, strides = [next(words) for _ in range(kind.ndim)], [_WORD(kind.dtype.bitwidth // 8)]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    return populate_array(array, data, shape, strides, strides[-1], None)._getvalue()
