"""Hand a named tuple to kernels by its address.

Numba passes a tuple as all its members, and an array as seven words. With twenty tables, a call
would cost more than most kernels' work, and each new table would slow every problem down.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils, imputils
from numba.core.typing import templates
from numba.extending import intrinsic, models, overload, register_model

from mprp_gis.support.compiling.aliasing import MEMBER
from mprp_gis.support.compiling.unsigned import ForwardArray

Value = TypeVar("Value")


def by_reference(value: Value) -> Value:
    """Return a named tuple that is cheap to pass on, and whose arrays take no negative index.

    It lasts as long as the calling kernel.
    """
    return value


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        """Keep the symbols short: by default each would spell out every field of every table."""
        return "Reference", (self._code,)


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@templates.infer_getattr
class _Members(templates.AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        member = dict(zip(kind.target.fields, kind.target.types, strict=True)).get(name)
        return ForwardArray(member) if isinstance(member, types.Array) else member


def _load_member(_: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, index, name=MEMBER))


def _address(_: Any, value: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(value)(value), store


imputils.lower_getattr_generic(_Reference)(_load_member)
_address_of = intrinsic(_address)
overload(by_reference, inline="always")(lambda value: lambda value: _address_of(value))
