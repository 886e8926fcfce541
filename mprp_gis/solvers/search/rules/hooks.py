"""Join the rules' kernels of one name into one kernel, which skips the rules that are not used."""

import math
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import TypeVar

from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined

Value = TypeVar("Value")
Hook = Callable[..., Value]


def name_of(rule: ModuleType) -> str:
    """Return the name of a rule's flag in `Search.uses`."""
    return rule.__name__.rpartition(".")[2]


class Hooks:
    """Makes hooks. Each takes the Search first, and calls the rules in their order."""

    def __init__(self, rules: Sequence[ModuleType]) -> None:
        self.rules = rules

    def each(self, name: str) -> Hook[None]:
        """Call every rule."""
        return self._joined(name, _nothing, _then)

    def all_of(self, name: str) -> Hook[bool]:
        """Tell whether all rules agree."""
        return self._joined(name, _yes, _and)

    def sum_of(self, name: str) -> Hook[float]:
        """Add up what the rules return."""
        return self._joined(name, _zero, _plus)

    def chained(self, name: str, kind: type[Value]) -> Hook[Value]:
        """Let each rule in turn amend the last argument, a value of this kind, and return it."""
        return self._joined(name, _last, _amended)

    def _joined(
        self,
        name: str,
        hook: Hook[Value],
        join: Callable[[Hook[Value], str, Hook[Value]], Hook[Value]],
    ) -> Hook[Value]:
        for rule in self.rules:
            if hasattr(rule, name):
                hook = inlined(join(hook, name_of(rule), getattr(rule, name)))
        return hook


@inlined
def _nothing(s: Search, *arguments: object) -> None:
    pass


@inlined
def _yes(s: Search, *arguments: object) -> bool:
    return True


@inlined
def _zero(s: Search, *arguments: object) -> float:
    return 0.0


@inlined
def _last(s: Search, *arguments: Value) -> Value:
    return arguments[-1]


def _then(earlier: Hook[None], rule: str, own: Hook[None]) -> Hook[None]:
    def hook(s: Search, *arguments: object) -> None:
        earlier(s, *arguments)
        if s.uses[rule]:
            own(s, *arguments)

    return hook


def _and(earlier: Hook[bool], rule: str, own: Hook[bool]) -> Hook[bool]:
    def hook(s: Search, *arguments: object) -> bool:
        # No short cut: a processor can predict the flag, but not the earlier rules' answer.
        agreed = earlier(s, *arguments)
        return agreed & own(s, *arguments) if s.uses[rule] else agreed

    return hook


def _plus(earlier: Hook[float], rule: str, own: Hook[float]) -> Hook[float]:
    def hook(s: Search, *arguments: object) -> float:
        total = earlier(s, *arguments)
        return total + own(s, *arguments) if s.uses[rule] and total < math.inf else total

    return hook


def _amended(earlier: Hook[Value], rule: str, own: Hook[Value]) -> Hook[Value]:
    def hook(s: Search, *arguments: object) -> Value:
        value = earlier(s, *arguments)
        return own(s, *arguments[:-1], value) if s.uses[rule] else value

    return hook
