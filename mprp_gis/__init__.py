"""Plan the most profitable pickup rounds from a GIS layer.

`plan`, `check` and `sweep` take a layer of sites and the options of the command line. `solve` takes
a `Problem` in plain numbers. The names in `__all__` are public, and the modules below are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mprp_gis.checking.check import check
    from mprp_gis.model.problem import Problem
    from mprp_gis.model.solution import Solution
    from mprp_gis.model.vehicle import Break, Vehicle
    from mprp_gis.planner.pipeline import plan
    from mprp_gis.planner.result import Plan
    from mprp_gis.solvers import solve
    from mprp_gis.support.errors import InputError
    from mprp_gis.sweeps.sweeping import sweep

    __version__: str

__all__ = [
    "Break",
    "InputError",
    "Plan",
    "Problem",
    "Solution",
    "Vehicle",
    "check",
    "plan",
    "solve",
    "sweep",
]

# Each name is imported when it is first used, because the libraries behind them take seconds.
_HOMES = {
    "Break": "model.vehicle",
    "InputError": "support.errors",
    "Plan": "planner.result",
    "Problem": "model.problem",
    "Solution": "model.solution",
    "Vehicle": "model.vehicle",
    "check": "checking.check",
    "plan": "planner.pipeline",
    "solve": "solvers",
    "sweep": "sweeps.sweeping",
}

if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("mprp-gis")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
