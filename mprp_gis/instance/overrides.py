"""Which options for trucks and tips count, now that their own tables have had their say."""

from collections.abc import Sequence

from mprp_gis.layers import Place, Truck
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.support import clock
from mprp_gis.support.errors import InputError

_OF_TRUCKS = ("capacity", "shift", "max_hours", "cost_per_km", "cost_per_hour", "cost_per_vehicle")


def overridden(
    scenario: Scenario, trucks: Sequence[Truck], tips: Sequence[Place]
) -> dict[str, str]:
    """Return the options whose values no truck or tip goes by, each with the cause."""
    idle = {
        name: "where the --fleet table gives every truck its own"
        for name in _OF_TRUCKS
        if all(_has_its_own(truck, name) for truck in trucks)
    }
    if not any(_takes_break(truck, scenario.break_) for truck in trucks):
        idle["break_"] = "on trucks that have a break of their own, or are off work at that time"
    if tips and all(tip.service_minutes is not None for tip in tips):
        idle["tip_minutes"] = "where the tips' layer gives every tip its own"
    return idle


def _has_its_own(truck: Truck, option: str) -> bool:
    in_two_columns = {f"{option}_start", f"{option}_end"} <= {*truck.stated}
    return option in truck.stated or in_two_columns


def _takes_break(truck: Truck, text: str | None) -> bool:
    if text is None or truck.rest is None:
        return False
    try:
        duration, earliest, latest = clock.parse_break(text, truck.shift)
    except InputError:  # A break across midnight, tried on a truck of the day shift.
        return False
    at_work = earliest < truck.shift[1] and latest > truck.shift[0]
    return at_work and truck.rest == (duration, earliest, latest)
