"""Flags and grouped help, made from the options' one declaration."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import click

from mprp_gis.scenario.options import Function, Option, flag_of, options_of


class _Flag(click.Option):
    def __init__(self, *arguments: Any, heading: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.heading = heading


class Command(click.Command):
    """A command whose help lists the options by group."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write a section for each group."""
        sections = defaultdict(list)
        flags = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        for flag in flags:
            record = flag.get_help_record(ctx)
            if record:
                sections[getattr(flag, "heading", "Options")].append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=28)


def with_options(*groups: type, hidden: bool = False) -> Callable[[Function], Function]:
    """Give a command the flags of these groups. Their values are checked by the scenario."""

    def decorate(command: Function) -> Function:
        for group in reversed(groups):
            heading = (group.__doc__ or "").removesuffix(".")
            for name, option in reversed(options_of(group).items()):
                command = flag(name, option, heading=heading, hidden=hidden)(command)
        return command

    return decorate


def flag(
    name: str, option: Option, *, heading: str, hidden: bool = False
) -> Callable[[Function], Function]:
    """Give a command one flag. A switch has an opposite, to override a scenario file with."""
    spelling = flag_of(name) if option.metavar else f"{flag_of(name)}/--no-{name}"
    return click.option(
        spelling,
        name,
        cls=_Flag,
        heading=heading,
        hidden=hidden,
        metavar=option.metavar or None,
        multiple=option.many,
        default=None,
        help=option.explanation,
    )


def given(flags: Mapping[str, Any]) -> dict[str, Any]:
    """Return the flags that were typed."""
    return {name: value for name, value in flags.items() if value not in (None, ())}
