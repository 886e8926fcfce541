"""Flags and grouped help, made from the options' one declaration."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import TypeVar

import click

from mprp_gis.scenario.declaring import Group, Option, options_of
from mprp_gis.scenario.options import GROUPS, flag_of

Function = TypeVar("Function", bound=Callable[..., object])

_BEFORE_A_PLACE = (["--depot"], ["--tip"])
_FIGURE = re.compile(r"-?\d+(\.\d+)?[,;]?")
_HEADINGS = {
    name: (group.__doc__ or "").removesuffix(".") for group in GROUPS for name in options_of(group)
}


class _Flag(click.Option):
    """The flag of a declared option, as opposed to a command's own."""


class Command(click.Command):
    """A command that takes flags as people type them, and whose help lists them by group."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Mend the spelling of flags, and join the halves of a position that a space has parted."""
        flags = {flag for param in self.params for flag in (*param.opts, *param.secondary_opts)}
        words: list[str] = []
        for word in args:
            if words[-2:-1] in _BEFORE_A_PLACE and all(map(_FIGURE.fullmatch, (words[-1], word))):
                words[-1] += f" {word}"
                continue
            name, mark, value = word.partition("=")
            # Word processors turn two hyphens into a dash, and scenario files have underscores.
            mended = re.sub(r"^[-–—−]+", "--", name).replace("_", "-").lower()
            words.append(mended + mark + value if mended in flags else word)
        return super().parse_args(ctx, words)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write a section for each group."""
        sections = defaultdict(list)
        flags = [param for param in self.get_params(ctx) if isinstance(param, click.Option)]
        for flag in flags:
            record = flag.get_help_record(ctx)
            if record:
                heading = _HEADINGS[str(flag.name)] if isinstance(flag, _Flag) else "Options"
                # A switch is listed without its opposite, which the command's own text mentions.
                sections[heading].append((record[0].partition(" / ")[0], record[1]))
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=28)


def with_options(
    *groups: type[Group], hidden: bool = False, without: str = ""
) -> Callable[[Function], Function]:
    """Give a command the flags of these groups. Their values are checked by the scenario."""

    def decorate(command: Function) -> Function:
        for group in reversed(groups):
            for option in reversed(options_of(group).values()):
                if option.name != without:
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
