"""A plan's totals, as plan.json holds them. docs/outputs.md explains each."""

from typing import Literal, NotRequired, TypedDict

from mprp_gis.scenario.scenario import Settings


class Gain(TypedDict):
    """The rounds that a search started from, and how much more the plan earns."""

    profit: float
    distance_km: float
    vehicles_used: int
    broken_rules: int
    gain: float


class Changes(TypedDict):
    """How many sites have their earlier truck and day, another, none earlier, or none today."""

    kept: int
    moved: int
    new: int
    dropped: int


class Evenness(TypedDict):
    """The lengths of the rounds, from leaving to coming home."""

    shortest_hours: float
    longest_hours: float
    spread_minutes: float


class PartlyServed(TypedDict):
    """A line that is among the stops, and why some of it is left."""

    site_id: str | int
    reason: str


class DayTotals(TypedDict):
    """One day of several, which count from 1."""

    day: int
    vehicles: int
    stops: int
    quantity: float
    distance_km: float
    hours: float
    cost: float


class BrokenRule(TypedDict):
    """What a check found. `seq` and `site_id` are as the given table has them."""

    rule: str
    message: str
    vehicle: str | None
    seq: float | None
    site_id: str | int | None
    day: NotRequired[int]


class Edits(TypedDict):
    """What edits by hand have changed in a plan: its totals, and the sites' trucks or days."""

    profit: float
    cost: float
    distance_km: float
    moved: NotRequired[list[str]]
    added: NotRequired[list[str]]
    removed: NotRequired[list[str]]


class Remarks(TypedDict, total=False):
    """What a plan, a check or a sweep adds to the totals."""

    start_from: Gain | None
    start_cost: float
    violations: list[BrokenRule]
    edits: Edits
    digest: str


class Summary(Remarks):
    """The totals of a plan, and the settings that repeat it."""

    format: int
    version: str
    variant: str
    objective: Literal["profit", "cost"]
    profit: float
    revenue: float
    cost: float
    distance_km: float
    quantity: float
    hours: float
    vehicles_used: int
    vehicles_available: int
    sites_served: int
    sites_skipped: int
    required_missed: list[str | int]
    bound: float | None
    cost_bound: float | None
    gap: float | None
    optimal: bool
    interrupted: bool
    evenness: Evenness | None
    overlap: float | None
    changes: NotRequired[Changes]
    collecting_km: NotRequired[float]
    partly_served: NotRequired[list[PartlyServed]]
    by_day: NotRequired[list[DayTotals]]
    overflow: NotRequired[float]
    required_overflowing: NotRequired[list[str | int]]
    planar_crs: str
    notes: list[str]
    defaults: Settings
    settings: Settings
