"""numba's side of `Struct`: its types, and the code for reading fields and indexing arrays.

Arrays appear in kernels as bare views, with `len`, indexing and nothing else. Negative indices do
not wrap. NUMBA_BOUNDSCHECK=1 checks every index, as it does for NumPy arrays.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import NativeValue, models, register_model, unbox

_WORD = ir.IntType(64)


class StructType(types.Type):
    def __init__(self, declaration: Any) -> None:
        self.declaration = declaration
        super().__init__(f"Struct({declaration.__name__})")


class ViewType(types.Type):
    def __init__(self, dtype: types.Type, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        super().__init__(f"View({dtype}, {ndim})")

    @property
    def element(self) -> types.Type:
        """Integers widen on reading, so that all index arithmetic has one type."""
        return types.int64 if isinstance(self.dtype, types.Integer) else self.dtype


register_model(StructType)(models.OpaqueModel)


@register_model(ViewType)
class _ViewModel(models.StructModel):
    def __init__(self, manager: Any, view: ViewType) -> None:
        members = [("data", types.voidptr), ("length", types.int64), ("width", types.int64)]
        super().__init__(manager, view, members)


@unbox(StructType)
def _unbox_struct(kind: StructType, value: Any, boxer: Any) -> NativeValue:
    address = boxer.pyapi.object_getattr_string(value, "address")
    pointer = boxer.pyapi.long_as_voidptr(address)
    boxer.pyapi.decref(address)
    return NativeValue(pointer)


@extending.infer_getattr
class _Fields(templates.AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> types.Type | None:  # type: ignore[override]
        slot = struct.declaration.slots().get(name)
        return slot.type if slot else None


def _indexed_type(view: Any, index: Any) -> types.Type | None:
    if not isinstance(view, ViewType):
        return None
    is_row = view.ndim == 2 and not isinstance(index, types.BaseTuple)
    return ViewType(view.dtype, 1) if is_row else view.element


def _index_type(index: types.Type) -> types.Type:
    return types.UniTuple(types.int64, 2) if isinstance(index, types.BaseTuple) else types.int64


@templates.infer_global(operator.getitem)
class _GetItem(templates.AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        result = _indexed_type(*arguments)
        return result and result(arguments[0], _index_type(arguments[1]))


@templates.infer_global(operator.setitem)
class _SetItem(templates.AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        view, index, _ = arguments
        element = _indexed_type(view, index)
        return element and types.none(view, _index_type(index), element)


@templates.infer_global(len)
class _Length(templates.AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return types.int64(*arguments) if isinstance(arguments[0], ViewType) else None


def _tag(builder: Any, access: Any, kind: object) -> Any:
    """Tell LLVM that memory of different kinds never overlaps, so values stay in registers."""
    add = builder.module.add_metadata
    node = add([str(kind), add(["burstfront"]), _WORD(0)])
    access.set_metadata("tbaa", add([node, node, _WORD(0)]))
    return access


def _word_pointer(builder: Any, struct: Any, offset: int, kind: Any) -> Any:
    word = builder.gep(builder.bitcast(struct, _WORD.as_pointer()), [_WORD(offset)], inbounds=True)
    return builder.bitcast(word, kind.as_pointer())


@extending.lower_getattr_generic(StructType)
def _get_field(context: Any, builder: Any, struct: StructType, value: Any, name: str) -> Any:
    offset, kind, _ = struct.declaration.slots()[name]

    def load(word: int, stored: Any) -> Any:
        pointer = _word_pointer(builder, value, offset + word, stored)
        return _tag(builder, builder.load(pointer), f"{struct}.{name}")

    if isinstance(kind, ViewType):
        view = context.make_helper(builder, kind)
        view.data, view.length = load(0, cgutils.voidptr_t), load(1, _WORD)
        view.width = load(2, _WORD) if kind.ndim == 2 else _WORD(1)
        return view._getvalue()
    if kind == types.boolean:
        return builder.trunc(load(0, _WORD), ir.IntType(1))
    return load(0, context.get_value_type(kind))


@extending.lower_setattr_generic(StructType)
def _set_field(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    struct, given = signature.args
    offset, kind, _ = struct.declaration.slots()[name]
    value = context.cast(builder, values[1], given, kind)
    if kind == types.boolean:
        value = builder.zext(value, _WORD)
    pointer = _word_pointer(builder, values[0], offset, value.type)
    _tag(builder, builder.store(value, pointer), f"{struct}.{name}")


def _element_pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, index_type = signature.args[:2]
    view = context.make_helper(builder, kind, values[0])
    is_pair = isinstance(index_type, types.BaseTuple)
    indices = cgutils.unpack_tuple(builder, values[1]) if is_pair else [values[1]]
    if context.enable_boundscheck:
        for index, length in zip(indices, (view.length, view.width), strict=False):
            with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, length)):
                context.call_conv.return_user_exc(builder, IndexError, (f"outside a {kind}",))
    offset = builder.mul(indices[0], view.width) if kind.ndim == 2 else indices[0]
    if is_pair:
        offset = builder.add(offset, indices[1])
    data = builder.bitcast(view.data, context.get_value_type(kind.dtype).as_pointer())
    return builder.gep(data, [offset], inbounds=True)


def _lower_for_views(function: Callable[..., Any], *rest: Any) -> Callable[..., Any]:
    return extending.lower_builtin(function, ViewType, *rest)


@_lower_for_views(operator.getitem, types.Any)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, result = signature.args[0], signature.return_type
    pointer = _element_pointer(context, builder, signature, values)
    if isinstance(result, ViewType):
        row = context.make_helper(builder, result)
        row.data = builder.bitcast(pointer, cgutils.voidptr_t)
        row.length, row.width = context.make_helper(builder, kind, values[0]).width, _WORD(1)
        return row._getvalue()
    element = _tag(builder, builder.load(pointer), kind.dtype)
    return context.cast(builder, element, kind.dtype, result)


@_lower_for_views(operator.setitem, types.Any, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    element = context.cast(builder, values[2], signature.args[2], kind.dtype)
    pointer = _element_pointer(context, builder, signature, values)
    _tag(builder, builder.store(element, pointer), kind.dtype)
    return context.get_dummy_value()


@_lower_for_views(len)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return context.make_helper(builder, signature.args[0], values[0]).length
