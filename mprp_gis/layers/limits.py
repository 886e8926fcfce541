"""How much we read. Anything larger is refused before it can fill the memory."""

from mprp_gis.support.errors import InputError

MAX_BYTES = 1_000_000_000
MAX_ROWS = 1_000_000
MAX_CELLS = 30_000_000
MAX_PACKINGS = 4
MAX_VEHICLES = 10_000

_REMEDY = "Save only the district and the fields that you need."


def check_bytes(name: str, size: int) -> None:
    """Refuse a file, or the unpacked content of an archive, that is too large."""
    if size > MAX_BYTES:
        raise InputError(
            f"{name} holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB. "
            + _REMEDY
        )


def check_shape(name: str, rows: int, columns: int) -> None:
    """Refuse a table that has too many rows or cells."""
    if rows > MAX_ROWS:
        raise InputError(f"{name} has more than {MAX_ROWS:,} rows, which is the limit. {_REMEDY}")
    if rows * columns > MAX_CELLS:
        raise InputError(f"{name} has more than {MAX_CELLS:,} cells, which is the limit. {_REMEDY}")
