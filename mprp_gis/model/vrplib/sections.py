"""The keywords and sections of a VRPLIB file, read as numbers or refused by name."""

import math
from collections.abc import Collection
from os import PathLike
from pathlib import Path

import numpy as np
from vrplib.parse.parse_utils import text2lines
from vrplib.parse.parse_vrplib import group_specifications_and_sections, parse_specification

from mprp_gis.model.arrays import BoolArray, FloatArray, IntArray
from mprp_gis.support.errors import InputError
from mprp_gis.support.files import decoded

_REMARKS = ("NAME", "COMMENT")


def text_of(path: str | PathLike[str]) -> str:
    """Return the text of a file."""
    try:
        return decoded(Path(path).read_bytes(), "replace")
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def refuse(wrong: BoolArray, message: str, *, row: str = "node") -> None:
    """Raise an InputError that names the first row that is wrong, if any is."""
    if wrong.any():
        raise InputError(f"{row} {wrong.argmax() + 1}: {message}")


class Sections:
    """A file, split up. `vrplib.read_instance` would drop node numbers and repeated keywords."""

    def __init__(self, text: str, understood: Collection[str]) -> None:
        self.keywords: dict[str, float | str] = {}
        self._sections: dict[str, list[str]] = {}
        keywords, sections = _split(text)
        for key, value in map(parse_specification, keywords):
            self._admit(key.upper(), understood, is_section=False)
            self.keywords[key.upper()] = value
        for heading, *lines in sections:
            self._admit(heading.strip(" :\t"), understood, is_section=True)
            self._sections[heading.strip(" :\t")] = lines

    def __contains__(self, name: str) -> bool:
        return name in self.keywords or name in self._sections

    def number(self, name: str, *, least: float = 0, whole: bool = False) -> float:
        """Return the value of a keyword."""
        if name not in self.keywords:
            raise InputError(f"{name} is missing. Add it.")
        value = self.keywords[name]
        if isinstance(value, str) or not least <= value < math.inf or (whole and value % 1):
            kind = "a whole number" if whole else "a number"
            raise InputError(f"{name} is {value!r}. Give {kind}, {least} or more.")
        return float(value)

    def lines(self, name: str) -> list[str]:
        """Return the lines of a section."""
        if name not in self._sections:
            raise InputError(f"{name} is missing. Add it.")
        return self._sections[name]

    def numbers(self, name: str) -> FloatArray:
        """Return all the numbers of a section, however they are spread over lines."""
        return _numbers(name, " ".join(self.lines(name)))

    def table(self, name: str, size: int, width: int | None, *, row: str = "node") -> FloatArray:
        """Return a row for each node or vehicle. With no `width`, the first line sets it."""
        lines = self._counted(name, size, row)
        width = width or max(len(lines[0].split()) - 1, 1)
        for line in lines:
            if len(line.split()) != width + 1:
                raise InputError(
                    f'{name} has the line "{line}". Give a {row} and {width} number(s).'
                )
        table = self.numbers(name).reshape(size, width + 1)
        return table[_in_order(name, table[:, 0], row), 1:]

    def node_lists(self, name: str, nodes: int, vehicles: int | None = None) -> list[list[int]]:
        """Return the places that each numbered line lists: one line for each vehicle, if given."""
        lines = self.lines(name) if vehicles is None else self._counted(name, vehicles, "vehicle")
        rows = [_numbers(name, line) for line in lines]
        if vehicles is not None:
            rows = [rows[i] for i in _in_order(name, np.array([row[0] for row in rows]), "vehicle")]
        return [places_of(name, row[1:], nodes) for row in rows]

    def _admit(self, name: str, understood: Collection[str], *, is_section: bool) -> None:
        if name in self:
            raise InputError(f"{name} is given twice. Keep one.")
        if name not in understood or name.endswith("_SECTION") != is_section:
            raise InputError(f"{name} is not supported. Remove it to solve the problem without.")

    def _counted(self, name: str, size: int, row: str) -> list[str]:
        lines, count = self.lines(name), "DIMENSION" if row == "node" else "VEHICLES"
        if len(lines) != size:
            raise InputError(f"{name} has {len(lines)} lines, but {count} is {size}. Correct one.")
        return lines


def places_of(name: str, nodes: FloatArray, size: int) -> list[int]:
    """Return the places of some nodes, which count from 1."""
    unknown = nodes[(nodes % 1 != 0) | (nodes < 1) | (nodes > size)]
    if len(unknown):
        raise InputError(f"{name} lists node {unknown[0]:g}. Give nodes from 1 to {size}.")
    return [int(node) - 1 for node in nodes]


def _split(text: str) -> tuple[list[str], list[list[str]]]:
    # vrplib stops at "EOF" anywhere in a line, even in a remark.
    lines = [line for line in text2lines(text.upper()) if not line.startswith(_REMARKS)]
    if not lines:
        raise InputError("it is empty. Give an instance in VRPLIB format.")
    try:
        keywords, sections = group_specifications_and_sections(lines)
    except (ValueError, RuntimeError):
        raise InputError(
            'it is not in VRPLIB format. Give lines such as "CAPACITY : 100", then the sections.'
        ) from None
    if lines[-1] not in ("EOF", "-1"):
        raise InputError("it seems cut off. Get the whole file, or end it with the line EOF.")
    if any("EOF" in line for line in lines[:-1]):
        raise InputError("it goes on after EOF. Keep one instance in a file.")
    return keywords, sections


def _numbers(name: str, text: str) -> FloatArray:
    try:
        numbers = np.array(text.split(), np.float64)
    except ValueError as error:
        raise InputError(f"{name}: {error}. Give numbers only.") from None
    if not np.isfinite(numbers).all():
        raise InputError(f"{name} holds {numbers[~np.isfinite(numbers)][0]}. Give finite numbers.")
    return numbers


def _in_order(name: str, numbers: FloatArray, row: str) -> IntArray:
    absent = ~np.isin(np.arange(1, len(numbers) + 1), numbers)
    refuse(absent, f"{name} has no line for it. Add one.", row=row)
    return np.argsort(numbers)
