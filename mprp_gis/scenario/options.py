"""Every option, declared once: flags, scenario files, Python keywords and help all read this."""

import datetime
import inspect
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Protocol, TypeAlias, TypedDict, TypeVar

from mprp_gis.scenario import values
from mprp_gis.scenario.values import amount, field_or_amount, positive, switch, text, whole

if TYPE_CHECKING:
    from networkx import MultiDiGraph
    from pandas import DataFrame
    from shapely import Point

Function = TypeVar("Function", bound=Callable[..., Any])
File: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = "File | DataFrame"
Given: TypeAlias = "Table | HasStops"
Place: TypeAlias = "tuple[float, float] | Point | Table"


class HasStops(Protocol):
    """A Plan, which this layer cannot import."""

    @property
    def stops(self) -> "DataFrame":
        """A row for each stop."""


@dataclass(frozen=True)
class Option:
    """How an option is read and explained. One without a `metavar` is a switch."""

    read: values.Reader
    metavar: str
    help: str
    default: Any = None
    many: bool = False

    @property
    def explanation(self) -> str:
        """The help, with the default and whether there may be several."""
        if self.many:
            return f"{self.help} May be repeated."
        stated = self.default is not None and self.metavar
        return f"{self.help} Default: {self.default}." if stated else self.help


class LayerOptions(TypedDict, total=False):
    """Reading the layer."""

    id: Annotated[str, Option(text, "FIELD", "Names each site. Without it, the row's number.")]
    where: Annotated[
        str | Sequence[str],
        Option(values.condition, "FIELD=VALUE", "Take only these rows.", many=True),
    ]
    layer: Annotated[str, Option(text, "NAME", "The layer or sheet, in a file with several.")]
    crs: Annotated[
        str | int, Option(values.crs, "CRS", "Such as EPSG:3067, if the file does not say.")
    ]
    x: Annotated[str, Option(text, "FIELD", "The column of longitudes or eastings.")]
    y: Annotated[str, Option(text, "FIELD", "The column of latitudes or northings.")]
    decimal: Annotated[
        Literal["point", "comma"],
        Option(values.one_of("point", "comma"), "point|comma", "The mark in 1,234, if in doubt."),
    ]
    encoding: Annotated[str, Option(text, "NAME", "Such as cp1252, if accents come out wrong.")]


class SiteOptions(TypedDict, total=False):
    """Sites: each option takes a field, or one value for all."""

    quantity: Annotated[
        str | float, Option(field_or_amount, "FIELD|N", "What a site holds, in any unit. Needed.")
    ]
    price: Annotated[str | float, Option(field_or_amount, "FIELD|N", "Money earned per unit.", 1)]
    opens: Annotated[str, Option(values.field_or_time, "FIELD|HH:MM", "Earliest start of service.")]
    closes: Annotated[str, Option(values.field_or_time, "FIELD|HH:MM", "Latest start of service.")]
    opening_hours: Annotated[
        str, Option(text, "FIELD", "Hours in OpenStreetMap's syntax, read for --date.")
    ]
    date: Annotated[str | datetime.date, Option(values.date, "YYYY-MM-DD", "The day to plan.")]
    service_minutes: Annotated[
        str | float, Option(field_or_amount, "FIELD|N", "Time spent at a site.", 0)
    ]
    required: Annotated[
        str | bool, Option(values.field_or_all, "FIELD|all", "Sites to serve whatever they pay.")
    ]
    initial: Annotated[
        str | float,
        Option(field_or_amount, "FIELD|N", "What a growing site holds when it opens.", 0),
    ]


class VariantOptions(TypedDict, total=False):
    """Variant."""

    split: Annotated[bool, Option(switch, "", "Trucks may take part of a site's supply.", False)]
    growing: Annotated[bool, Option(switch, "", "Sites fill up while they are open.", False)]


class FleetOptions(TypedDict, total=False):
    """Fleet."""

    depot: Annotated[
        Place, Option(values.place, "PLACE", "Where trucks start and end: LON,LAT or a file.")
    ]
    vehicles: Annotated[int, Option(whole(1, 100_000), "N", "How many trucks may go out.")]
    capacity: Annotated[float, Option(positive, "N", "What a truck holds, in --quantity's unit.")]
    shift: Annotated[str, Option(values.span, "HH:MM-HH:MM", "The working day.", "00:00-24:00")]
    speed_kmh: Annotated[
        float, Option(positive, "N", "The speed on straight lines, or the top speed on roads.")
    ]
    cost_per_km: Annotated[float, Option(amount, "N", "Money per km driven.", 1)]
    cost_per_hour: Annotated[
        float, Option(amount, "N", "Money per hour of driving, service and unloading.", 0)
    ]
    cost_per_vehicle: Annotated[float, Option(amount, "N", "Money per truck that goes out.", 0)]
    break_: Annotated[
        str, Option(values.rest, "MIN@HH:MM-HH:MM", "A break's length, and when it may start.")
    ]
    fleet: Annotated[
        Table,
        Option(values.table, "FILE", "A table of unlike trucks. The options above fill its gaps."),
    ]


class TipOptions(TypedDict, total=False):
    """Tips."""

    tip: Annotated[
        "Place | Sequence[Place]",
        Option(values.place, "PLACE", "Where trucks unload and go on.", many=True),
    ]
    tip_minutes: Annotated[float, Option(amount, "N", "Time spent unloading.", 0)]


class TravelOptions(TypedDict, total=False):
    """Travel: on straight lines, unless roads are given."""

    roads: Annotated[
        "Table | MultiDiGraph",
        Option(values.network, "FILE|osm", "A file of streets, or osm to download them."),
    ]
    oneway: Annotated[str, Option(text, "FIELD", "The direction of travel in a layer of lines.")]
    max_snap_m: Annotated[float, Option(positive, "N", "Skip sites farther from a street.")]
    truck_weight_t: Annotated[float, Option(positive, "N", "Avoid lower weight limits in OSM.")]
    truck_height_m: Annotated[float, Option(positive, "N", "Avoid lower height limits in OSM.")]


_METHODS = ("search", "paper", "exact")


class SolverOptions(TypedDict, total=False):
    """Solver."""

    method: Annotated[
        Literal["search", "paper", "exact"],
        Option(values.one_of(*_METHODS), "|".join(_METHODS), "How to solve.", "search"),
    ]
    time_limit: Annotated[
        float, Option(positive, "SECONDS", "How long to search. Without it, as suits the size.")
    ]
    iterations: Annotated[
        int, Option(whole(0, 10**12), "N", "Stop after so many steps, for a repeatable plan.")
    ]
    threads: Annotated[
        int, Option(whole(1, 256), "N", "Cores to use. Without it, all; in a sweep, 1.")
    ]
    seed: Annotated[int, Option(whole(0, 2**32 - 1), "N", "Seeds the search's choices.", 0)]
    epsilon: Annotated[
        float, Option(positive, "N", "How finely the paper's method cuts growing supply.", 0.1)
    ]
    start_from: Annotated[Given, Option(values.rounds, "PLAN", "Improve on these rounds.")]


FORMATS = ("gpkg", "shp", "gpx", "kml", "csv", "sheets")


class OutputOptions(TypedDict, total=False):
    """Output."""

    out: Annotated[File, Option(values.path, "DIR", "The folder to write.", Path("out"))]
    format: Annotated[
        str | Sequence[str],
        Option(values.one_of(*FORMATS), "|".join(FORMATS), "Write this too.", many=True),
    ]
    tiles: Annotated[str, Option(text, "NAME|URL|none", "The map's background.")]
    open: Annotated[bool, Option(switch, "", "Show the result in the browser.", False)]
    quiet: Annotated[bool, Option(switch, "", "Print no progress and no remarks.", False)]


class Options(
    LayerOptions,
    SiteOptions,
    VariantOptions,
    FleetOptions,
    TipOptions,
    TravelOptions,
    SolverOptions,
    OutputOptions,
    total=False,
):
    """The keywords of `plan`, `check` and `sweep`."""


# The bases of Options again, because a TypedDict forgets them before Python 3.12.
GROUPS = (
    LayerOptions,
    SiteOptions,
    VariantOptions,
    FleetOptions,
    TipOptions,
    TravelOptions,
    SolverOptions,
    OutputOptions,
)


def options_of(group: type) -> dict[str, Option]:
    """Return a group's options by their Python names."""
    return {name: hint.__metadata__[0] for name, hint in group.__annotations__.items()}


OPTIONS = options_of(Options)


def key_of(name: str) -> str:
    """Return an option's name in files, where `break` is no reserved word."""
    return name.removesuffix("_")


def flag_of(name: str) -> str:
    """Return an option's name on the command line."""
    return "--" + key_of(name).replace("_", "-")


def listing_options(function: Function) -> Function:
    """Spell out a function's `**options`, so that help() and notebooks show and complete them."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in OPTIONS
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords])
    lines = [f"{name}: {option.explanation}" for name, option in OPTIONS.items()]
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", *lines])
    return function
