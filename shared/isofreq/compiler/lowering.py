"""Teach Numba the words of ``lanes``, as LLVM's vector instructions."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from isofreq.compiler import lanes
from isofreq.compiler.lanes import LANES

_INDEX, _WORD = ir.IntType(32), ir.IntType(64)
_ARITHMETIC = {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}
_COMPARISONS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}
_BITS = {"float": (32, 23, 127), "double": (64, 52, 1023)}
"""Of each type: its width, that of its fraction, and its exponent's bias."""


class _Vector(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


_NARROW, _WIDE, _MASK = map(_Vector, (types.float32, types.float64, types.boolean))


def teach_lanes() -> None:
    register_model(_Vector)(
        lambda manager, kind: models.PrimitiveModel(
            manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), LANES)
        )
    )
    for name, instruction in _ARITHMETIC.items():
        for prefix in ("", "i"):
            _lanewise(getattr(operator, prefix + name), _arithmetic(instruction))
    for name, sign in _COMPARISONS.items():
        _lanewise(getattr(operator, name), _comparing(sign), _MASK)
    for symbol in (operator.and_, operator.iand):
        _lanewise(symbol, ir.IRBuilder.and_)
    for symbol in (operator.or_, operator.ior):
        _lanewise(symbol, ir.IRBuilder.or_)
    _lanewise(operator.invert, lambda builder, a: builder.xor(a, ir.Constant(a.type, [1] * LANES)))
    _lanewise(operator.neg, ir.IRBuilder.fneg)
    _lanewise(abs, _intrinsic("fabs"))
    _lanewise(lanes.sqrt, _intrinsic("sqrt"))
    _lanewise(lanes.lesser, _picking("<"))
    _lanewise(lanes.greater, _picking(">"))
    _lanewise(lanes.exponent, _exponent)
    _lanewise(lanes.power_of_two, _power_of_two)
    _lanewise(lanes.some, _some, types.boolean)
    _lanewise(lanes.is_wide, lambda _, a: ir.IntType(1)(_bits(a)[0] == 64), types.boolean)
    _lanewise(lanes.widened, lambda builder, a: builder.fpext(a, _of(ir.DoubleType())), _WIDE)
    _lanewise(lanes.narrowed, lambda builder, a: builder.fptrunc(a, _of(ir.FloatType())), _NARROW)
    _across(lanes.least, _picking("<"))
    _across(lanes.greatest, _picking(">"))
    _across(lanes.total, _arithmetic("fadd"))
    _word(lanes.fill, lambda _: _NARROW(_NARROW), lambda context, builder, kinds, value: value)
    _word(lanes.ramp, _NARROW, lambda *_: _of(ir.FloatType())([float(n) for n in range(LANES)]))
    _word(lanes.where, _where_type, lambda context, builder, kinds, *three: builder.select(*three))
    _word(lanes.load, _loading, _load)
    _word(lanes.load_one, _loading, _load_one)
    _word(lanes.store, lambda a, *_: types.none(a, types.int64, _Vector(a.dtype)), _store)
    _word(lanes.gather, lambda a, *_: _NARROW(a, types.int64, _NARROW, types.int64), _gather)
    _word(lanes.run, lambda *_: types.boolean(types.int64, types.int64), _run)


def _word(function: Any, typer: Callable[..., Any], emit: Callable[..., Any]) -> None:
    """``typer`` gives the signature that ``emit`` wants, or None. Numbers are spread to lanes."""

    class Template(AbstractTemplate):
        key = function

        def generic(self, kinds: Any, _: Any) -> Any:
            wanted = typer(*kinds)
            return wanted and wanted.return_type(*map(types.unliteral, kinds))

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        triples = zip(values, signature.args, typer(*signature.args).args, strict=True)
        return emit(context, builder, signature.args, *(_as(context, builder, *t) for t in triples))

    infer_global(function)(Template)
    # Python's own operators must keep their meaning where no operand is lanes.
    ours = function.__module__ == lanes.__name__
    theirs = [(_Vector,), (_Vector, _Vector), (_Vector, types.Number), (types.Number, _Vector)]
    for pattern in [(types.VarArg(types.Any),)] if ours else theirs:
        lower_builtin(function, *pattern)(lower)


def _as(context: Any, builder: Any, value: Any, kind: Any, wanted: Any) -> Any:
    if kind == wanted or not isinstance(wanted, _Vector):
        return context.cast(builder, value, kind, wanted)
    if isinstance(kind, _Vector):
        raise TypeError(f"{kind} and {wanted} do not mix: use widened or narrowed")
    return _spread(builder, context.cast(builder, value, kind, wanted.dtype))


def _lanewise(function: Any, emit: Callable[..., Any], result: Any = None) -> None:
    def typer(*kinds: Any) -> Any:
        common = _common(kinds)
        return common and (result or common)(*[common] * len(kinds))

    _word(function, typer, lambda context, builder, kinds, *values: emit(builder, *values))


def _across(function: Any, combine: Callable[..., Any]) -> None:
    def emit(context: Any, builder: Any, kinds: Any, vector: Any) -> Any:
        for half in (LANES >> step for step in range(1, LANES.bit_length())):
            orders = (ir.VectorType(_INDEX, half)([*range(at, at + half)]) for at in (0, half))
            vector = combine(builder, *(builder.shuffle_vector(vector, vector, o) for o in orders))
        return builder.extract_element(vector, _INDEX(0))

    _word(function, lambda kind: kind.dtype(kind), emit)


def _common(kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _Vector)), None)


def _where_type(mask: Any, *choices: Any) -> Any:
    kind = _common(choices) or _NARROW
    return kind(_MASK, kind, kind)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    """A product and a sum may be fused, but nothing is reordered."""
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


def _comparing(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


def _picking(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, a, b), a, b)


def _intrinsic(name: str) -> Callable[..., Any]:
    def emit(builder: Any, a: Any) -> Any:
        kind, full_name = ir.FunctionType(a.type, [a.type]), f"llvm.{name}.v{LANES}f{_bits(a)[0]}"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [a])

    return emit


def _some(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(LANES)
    return builder.icmp_unsigned("!=", builder.bitcast(mask, bits), bits(0))


def _exponent(builder: Any, a: Any) -> Any:
    width, fraction, bias = _bits(a)
    whole = _of(ir.IntType(width))
    field = builder.lshr(builder.bitcast(a, whole), whole([fraction] * LANES))
    return builder.sitofp(builder.sub(field, whole([bias] * LANES)), a.type)


def _power_of_two(builder: Any, a: Any) -> Any:
    """Adding 2^fraction leaves a whole number in the lowest bits."""
    width, fraction, bias = _bits(a)
    whole = _of(ir.IntType(width))
    biased = builder.fadd(a, a.type([2.0**fraction + bias] * LANES), flags=["contract"])
    field = builder.shl(builder.bitcast(biased, whole), whole([fraction] * LANES))
    return builder.bitcast(field, a.type)


def _loading(array: Any, _: Any) -> Any:
    return _Vector(array.dtype)(array, types.int64)


def _load(context: Any, builder: Any, kinds: Any, array: Any, at: Any) -> Any:
    return builder.load(_address(context, builder, kinds[0], array, at, LANES), align=4)


def _load_one(context: Any, builder: Any, kinds: Any, array: Any, at: Any) -> Any:
    return _spread(builder, builder.load(_address(context, builder, kinds[0], array, at, 1)))


def _store(context: Any, builder: Any, kinds: Any, array: Any, at: Any, value: Any) -> Any:
    builder.store(value, _address(context, builder, kinds[0], array, at, LANES), align=4)
    return context.get_dummy_value()


def _gather(context: Any, builder: Any, kinds: Any, array: Any, at: Any, *others: Any) -> Any:
    """Lane by lane: on most processors that is no slower than their own instruction."""
    offsets, step = builder.fptosi(others[0], _of(_INDEX)), others[1]
    result = _of(ir.FloatType())(None)
    for lane in range(LANES):
        offset = builder.sext(builder.extract_element(offsets, _INDEX(lane)), _WORD)
        place = builder.add(builder.add(at, _WORD(lane)), builder.mul(offset, step))
        value = builder.load(_address(context, builder, kinds[0], array, place, 1))
        result = builder.insert_element(result, value, _INDEX(lane))
    return result


def _run(context: Any, builder: Any, kinds: Any, address: Any, frame: Any) -> Any:
    entry = builder.inttoptr(address, ir.FunctionType(_INDEX, [_WORD] * 3).as_pointer())
    status = builder.call(entry, [builder.add(frame, _WORD(8 * word)) for word in range(3)])
    return builder.icmp_signed("!=", status, _INDEX(0))


def _address(context: Any, builder: Any, kind: Any, value: Any, at: Any, count: int) -> Any:
    if kind.layout != "C":
        raise TypeError("lanes are loaded from, and stored in, contiguous arrays only")
    array = context.make_array(kind)(context, builder, value)
    if context.enable_boundscheck:
        room = builder.sub(array.nitems, _WORD(count))
        outside = builder.or_(
            builder.icmp_signed("<", at, _WORD(0)), builder.icmp_signed(">", at, room)
        )
        with builder.if_then(outside, likely=False):
            context.call_conv.return_user_exc(builder, IndexError, ())
    address = builder.gep(array.data, [at], inbounds=True)
    vector = _of(context.get_value_type(kind.dtype))
    return address if count == 1 else builder.bitcast(address, vector.as_pointer())


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_of(number.type)(None), number, _INDEX(0))
    return builder.shuffle_vector(first, first, _of(_INDEX)([0] * LANES))


def _of(element: Any) -> Any:
    return ir.VectorType(element, LANES)


def _bits(vector: Any) -> tuple[int, int, int]:
    return _BITS[str(vector.type.element)]
