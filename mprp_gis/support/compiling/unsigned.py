"""An array that is never indexed from its end, which spares each look-up the test for that."""

from operator import getitem, setitem
from typing import Any

from numba import types
from numba.extending import lower_builtin, models, register_model


class ForwardArray(types.Array):  # type: ignore[misc]
    """Numba's type for it. An index has a number for each axis, or is one slice."""

    def __init__(self, array: Any) -> None:
        super().__init__(array.dtype, array.ndim, array.layout, not array.mutable, "ForwardArray")
        self.plain = array


def _with_unsigned_index(operation: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, index, *rest = signature.args
        unsigned = types.uintp if array.ndim == 1 else types.UniTuple(types.uintp, array.ndim)
        usual = context.get_function(operation, signature.return_type(array.plain, unsigned, *rest))
        at = context.cast(builder, arguments[1], index, unsigned)
        return usual(builder, (arguments[0], at, *arguments[2:]))

    return lower


register_model(ForwardArray)(models.ArrayModel)
for _index in (types.Integer, types.BaseTuple):
    lower_builtin(getitem, ForwardArray, _index)(_with_unsigned_index(getitem))
    lower_builtin(setitem, ForwardArray, _index, types.Any)(_with_unsigned_index(setitem))
