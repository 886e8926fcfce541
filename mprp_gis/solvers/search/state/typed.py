"""Declare a NumPy record as a class, so that its fields are typed for kernels and for Python."""

from collections.abc import Sequence
from typing import Annotated, Any, Protocol, Self, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Unsigned indices spare every look-up the test for a negative one.
Index = Annotated[int, np.uint32]
Count = Annotated[int, np.int32]
Small = Annotated[int, np.int16]
Byte = Annotated[int, np.uint8]


class Record:
    """The base of such classes. They only declare: `new_table` lays their fields out."""


Row = TypeVar("Row", bound=Record)
Rows = NDArray[np.integer] | NDArray[np.bool_] | Sequence[int] | slice


class Table(Protocol[Row]):
    """An array of records. A number picks a record, and a field's name a column."""

    def __len__(self) -> int: ...

    @overload
    def __getitem__(self, key: int) -> Row: ...
    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: Rows) -> Self: ...

    def __setitem__(self, key: int | str, value: Row | ArrayLike) -> None: ...


def _dtype_of(kind: type[Record]) -> np.dtype[np.void]:
    """Lay out a class's fields, those of its first base first."""
    fields = [
        (name, getattr(hint, "__metadata__", [hint])[0])
        for base in kind.__mro__
        for name, hint in vars(base).get("__annotations__", {}).items()
    ]
    return np.dtype((np.record, np.dtype(fields, align=True)))


def new_table(kind: type[Row], size: int) -> Table[Row]:
    """Return records of zeros. Their pages take no memory until they are used."""
    table: Any = np.zeros(size, _dtype_of(kind))
    return table  # type: ignore[no-any-return]


def new_record(kind: type[Row]) -> Row:
    """Return one record of zeros, padded so that two threads' records share no cache line."""
    return new_table(kind, 9)[4]


def copy_into(target: Table[Row], source: Table[Row]) -> Table[Row]:
    """Copy records as bytes, which NumPy does many times faster than field by field."""
    np.copyto(np.asarray(target).view(np.uint8), np.asarray(source).view(np.uint8))
    return target


def joined(first: Table[Row], second: Table[Row]) -> Table[Row]:
    """Return the records of two tables in a new one."""
    both: Any = np.concatenate([np.asarray(first), np.asarray(second)])
    return both  # type: ignore[no-any-return]
