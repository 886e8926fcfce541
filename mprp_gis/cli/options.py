"""Flags and grouped help, made from the options' one declaration."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import TypeVar

import click

from mprp_gis.scenario.declaring import Group, Option, options_of
from mprp_gis.scenario.options import GROUPS, flag_of

Function = TypeVar("Function", bound=Callable[..., object])

_HEADINGS = {
    name: (group.__doc__ or "").removesuffix(".") for group in GROUPS for name in options_of(group)
}


class _Flag(click.Option):
    """The flag of a declared option, as opposed to a command's own."""


class Command(click.Command):
    """A command whose help lists the options by group."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write a section for each group."""
        sections = defaultdict(list)
        flags = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        for flag in flags:
            record = flag.get_help_record(ctx)
            if record:
                heading = _HEADINGS[str(flag.name)] if isinstance(flag, _Flag) else "Options"
                sections[heading].append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=28)


def with_options(*groups: type[Group], hidden: bool = False) -> Callable[[Function], Function]:
    """Give a command the flags of these groups. Their values are checked by the scenario."""

    def decorate(command: Function) -> Function:
        for group in reversed(groups):
            for option in reversed(options_of(group).values()):
                command = flag(option, hidden=hidden)(command)
        return command

    return decorate


def flag(option: Option[object], *, hidden: bool = False) -> Callable[[Function], Function]:
    """Give a command one flag. A switch has an opposite, to override a scenario file with."""
    spelling = flag_of(option.name)
    return click.option(
        spelling if option.metavar else f"{spelling}/--no-{spelling[2:]}",
        option.name,
        cls=_Flag,
        hidden=hidden,
        metavar=option.metavar or None,
        multiple=option.many,
        default=None,
        help=option.explanation,
    )


def given(flags: Mapping[str, object]) -> dict[str, object]:
    """Return the flags that were typed."""
    return {name: value for name, value in flags.items() if value not in (None, ())}
