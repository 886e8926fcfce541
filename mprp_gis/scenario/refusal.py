"""The message for a value that an option cannot take."""

import datetime
from numbers import Real

from mprp_gis.support.errors import InputError


def refusal(value: object, wanted: str) -> InputError:
    """Return the error that shows a value, and says what is wanted in its place."""
    plain = isinstance(value, str | Real | list | tuple | datetime.date | datetime.time)
    shown = f'"{str(value)[:60]}"' if plain else f"A {type(value).__name__}"
    return InputError(f"{shown} cannot be used. Give {wanted}.")
