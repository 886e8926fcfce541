"""Every option, declared once: flags, scenario files, Python keywords and help all read this."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Literal, ParamSpec, TypeVar, get_args

from mprp_gis.scenario import values
from mprp_gis.scenario.declaring import (
    Group,
    Option,
    option,
    optional,
    options_of,
    repeated,
    switch,
)
from mprp_gis.scenario.numbers import amount, hours, positive, whole
from mprp_gis.scenario.values import field_or_amount, one_of, text

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

Method = Literal["search", "paper", "exact"]
METHODS: tuple[Method, ...] = get_args(Method)
U_TURNS = ("dead-ends", "junctions", "anywhere")
SIDES = ("any", "right", "left")
FORMATS = ("gpkg", "shp", "gpx", "kml", "csv", "sheets")


class LayerOptions(Group):
    """Reading the layer."""

    id = optional(text, "FIELD", "Names each site. Without it, the row's number.")
    where = repeated(
        values.condition, "FIELD=VALUE", "Take only these rows; also != < <= > >= and ~ (contains)."
    )
    layer = optional(text, "NAME", "The layer or sheet, in a file with several.")
    crs = optional(values.crs, "CRS", "Such as EPSG:3067, if the file does not say.")
    x = optional(text, "FIELD", "The column of longitudes or eastings.")
    y = optional(text, "FIELD", "The column of latitudes or northings.")
    decimal = optional(one_of("point", "comma"), "point|comma", "The mark in 1,234, if in doubt.")
    encoding = optional(text, "NAME", "Such as cp1252, if accents come out wrong.")


class SiteOptions(Group):
    """Sites."""

    quantity = optional(field_or_amount, "FIELD|N", "What a site holds, in any unit. Needed.")
    price = option(
        values.field_or_number, "FIELD|N", "Money earned per unit, or paid if below 0.", 1
    )
    opens = optional(values.field_or_time, "FIELD|HH:MM", "Earliest start of service.")
    closes = optional(values.field_or_time, "FIELD|HH:MM", "Latest start of service.")
    opening_hours = optional(text, "FIELD", "Hours in OpenStreetMap's syntax, read for --date.")
    date = optional(values.date, "YYYY-MM-DD", "The day to plan, or the first of the --days.")
    service_minutes = option(field_or_amount, "FIELD|N", "Time spent at a site.", 0)
    required = optional(values.field_or_all, "FIELD|all", "Sites to serve whatever they pay.")
    initial = option(field_or_amount, "FIELD|N", "A filling site's first level.", 0)
    served_by = optional(text, "FIELD", "The trucks that may serve a site, as a;b. Empty: any.")
    label = optional(text, "FIELD", "What people call a site, on the sheets and the map.")


class VariantOptions(Group):
    """Variant."""

    split = switch("Trucks may take part of a site's supply.")
    growing = switch("Sites fill up while they are open.")


class FleetOptions(Group):
    """Fleet."""

    depot = optional(values.place, "PLACE", "Where trucks start and end: LON,LAT or a file.")
    vehicles = optional(whole(1, 100_000), "N", "How many trucks may go out.")
    capacity = optional(positive, "N", "What a truck holds, in --quantity's unit.")
    load = repeated(values.measure, "FIELD=N", "A further measure, and what a truck holds of it.")
    shift = option(values.span, "HH:MM-HH:MM", "The working day.", "00:00-24:00")
    speed_kmh = optional(positive, "N", "The speed on straight lines, or the top speed on roads.")
    cost_per_km = option(amount, "N", "Money per km driven.", 1)
    cost_per_hour = option(amount, "N", "Money per hour of driving, service and unloading.", 0)
    cost_per_vehicle = option(amount, "N", "Money per truck that goes out.", 0)
    break_ = optional(values.rest, "MIN@HH:MM-HH:MM", "A break's length, and when it may start.")
    fleet = optional(
        values.table, "FILE", "A table of unlike trucks. The options above fill its gaps."
    )


class TipOptions(Group):
    """Tips."""

    tip = repeated(values.place, "PLACE", "Where trucks unload and go on.")
    tip_minutes = option(amount, "N", "Time spent unloading.", 0)


class DepotOptions(Group):
    """The depot's rules."""

    pay_waiting = switch("Pay --cost-per-hour from leaving to coming home.")
    max_hours = optional(hours, "N", "The longest day, anywhere in the shift.")
    balance = optional(amount, "MINUTES", "The most by which the trucks' days may differ.")
    compact = switch("Keep each truck to a district of its own.")
    cost_per_change = optional(
        amount, "N", "With --start-from, the price of giving a site to another truck or day."
    )


class WeekOptions(Group):
    """Several days."""

    days = optional(whole(1, 62), "N", "Plan so many days, and choose the days of each site.")
    per_day = optional(field_or_amount, "FIELD|N", "A site's gain in a day, up to --quantity.")
    visits = optional(field_or_amount, "FIELD|N", "Visits in the --days, evenly spread.")
    on_days = optional(
        values.field_or_days, "FIELD|DAYS", "When a site may be served: 1;4, Mo;Th or Mo-Fr."
    )


class TravelOptions(Group):
    """Travel: on straight lines, unless roads are given."""

    roads = optional(values.network, "FILE|osm", "A file of streets, or osm to download them.")
    oneway = optional(text, "FIELD", "The direction of travel in a layer of lines.")
    u_turns = option(one_of(*U_TURNS), "|".join(U_TURNS), "Where a truck may turn.", U_TURNS[0])
    side = option(
        one_of(*SIDES), "|".join(SIDES), "The truck's side that a site must be on.", "any"
    )
    turn_seconds = option(amount, "N", "Time for a turn across traffic or a U-turn.", 0)
    max_snap_m = optional(positive, "N", "Skip sites farther from a street.")
    truck_weight_t = optional(positive, "N", "Avoid lower weight limits in OSM.")
    truck_height_m = optional(positive, "N", "Avoid lower height limits in OSM.")
    truck_width_m = optional(positive, "N", "Avoid narrower width limits in OSM.")
    rules = option(whole(1, 2), "1|2", "With 1, read roads and hours as release 1 did.", 2)


class StreetOptions(Group):
    """Streets as the work."""

    door_to_door = switch("Serve lines along their length, and points by block and kerb.")
    collect_kmh = optional(positive, "N", "The speed while collecting along a street.")


class SolverOptions(Group):
    """Solver."""

    method = option(one_of(*METHODS), "|".join(METHODS), "How to solve.", METHODS[0])
    time_limit = optional(positive, "SECONDS", "How long to search. Without it, as suits the size.")
    iterations = optional(whole(0, 10**12), "N", "Stop after so many steps, for a repeatable plan.")
    threads = optional(whole(1, 256), "N", "Cores to use. Without it, all; in a sweep, 1.")
    seed = option(whole(0, 2**32 - 1), "N", "Seeds the search's choices.", 0)
    epsilon = option(positive, "N", "How finely the paper's method cuts growing supply.", 0.1)
    bound_seconds = optional(
        amount, "N", "Time for a tighter bound, after the search. Without it, a tenth of the limit."
    )
    start_from = optional(values.rounds, "PLAN", "Improve on these rounds.")
    hold = Option[tuple[str, ...]](
        values.names, "TRUCK[@DAY]", "Keep this round of --start-from as it is.", (), many=True
    )


class OutputOptions(Group):
    """Output."""

    out = option(values.path, "DIR", "The folder to write.", Path("out"))
    format = repeated(one_of(*FORMATS), "|".join(FORMATS), "Write this too.", r"[\s,;|]+")
    tiles = optional(text, "NAME|URL|none", "The map's background.")
    currency = optional(text, "NAME", "What to call money, such as EUR.")
    unit = optional(text, "NAME", "What to call the unit of --quantity, such as kg.")
    open = switch("Show the result in the browser.")
    quiet = switch("Print no progress and no remarks.")


class Options(
    LayerOptions,
    SiteOptions,
    VariantOptions,
    FleetOptions,
    TipOptions,
    DepotOptions,
    WeekOptions,
    TravelOptions,
    StreetOptions,
    SolverOptions,
    OutputOptions,
):
    """The options of `plan`, `check` and `sweep`."""


GROUPS = tuple(group for group in Options.__bases__ if issubclass(group, Group))
OPTIONS = {name: its for group in GROUPS for name, its in options_of(group).items()}


def key_of(name: str) -> str:
    """Return an option's name in files, where `break` is no reserved word."""
    return name.removesuffix("_")


def flag_of(name: str) -> str:
    """Return an option's name on the command line."""
    return "--" + key_of(name).replace("_", "-")


def listing_options(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Spell out a function's `**options`, so that help() and notebooks show and complete them."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    keywords = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in OPTIONS
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords])
    lines = [f"{name}: {its.explanation}" for name, its in OPTIONS.items()]
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", *lines])
    return function
