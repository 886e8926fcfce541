"""The form in which an option is declared, so that it can be read as a typed attribute."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from mprp_gis.scenario import values

Value = TypeVar("Value")
Default = TypeVar("Default")
Read_co = TypeVar("Read_co", covariant=True)


class Group:
    """Options that the help lists together, under the first line of the class's docstring."""

    given: Mapping[str, object]


@dataclass(eq=False)
class Option(Generic[Read_co]):
    """How an option is read and explained. One without a `metavar` is a switch.

    As an attribute of a scenario it is what `read` makes of the given value, or else the default.
    So a reader must accept its own results.
    """

    read: Callable[[object], Read_co]
    metavar: str
    help: str
    default: Read_co
    many: bool = False
    name: str = field(init=False, default="")

    def __set_name__(self, group: type[Group], name: str) -> None:
        self.name = name

    def __get__(self, scenario: Group, _: type[Group]) -> Read_co:
        given = scenario.given
        return self.read(given[self.name]) if self.name in given else self.default

    @property
    def explanation(self) -> str:
        """The help, with the default and whether there may be several."""
        if self.many:
            return f"{self.help} May be repeated."
        stated = self.default is not None and self.metavar
        return f"{self.help} Default: {self.default}." if stated else self.help


def option(
    read: Callable[[object], Value], metavar: str, help: str, default: Default
) -> Option[Value | Default]:
    """Declare an option with a default."""
    return Option(read, metavar, help, default)


def optional(read: Callable[[object], Value], metavar: str, help: str) -> Option[Value | None]:
    """Declare an option that is None unless it is given."""
    return Option(read, metavar, help, None)


def switch(help: str) -> Option[bool]:
    """Declare an option that is off unless it is given."""
    return Option(values.switch, "", help, False)


def repeated(
    read: Callable[[object], Value], metavar: str, help: str, separator: str = ""
) -> Option[tuple[Value, ...]]:
    """Declare an option that may be given any number of times, or parted by a `separator`."""
    return Option(values.several(read, separator), metavar, help, (), many=True)


def options_of(group: type[Group]) -> dict[str, Option[object]]:
    """Return a group's options by their Python names."""
    return {name: its for name, its in vars(group).items() if isinstance(its, Option)}
