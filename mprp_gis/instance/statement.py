"""State sites, trucks and tips in the terms of a Problem: km, minutes and numbered places."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from mprp_gis.instance.fleet import depots_of, horizon_of
from mprp_gis.instance.places import Places
from mprp_gis.layers import Place, Sites, Truck, Window, trucks_allowed
from mprp_gis.model.arrays import BoolArray, FloatArray
from mprp_gis.model.vehicle import Break, Vehicle
from mprp_gis.scenario.scenario import Scenario


class Statement(TypedDict):
    """The arguments of Problem, but for those of travel."""

    vehicles: list[Vehicle]
    tips: Sequence[int]
    alternatives: list[list[int]]
    quantity: FloatArray
    initial: FloatArray | None
    price: FloatArray
    required: BoolArray
    opens: FloatArray
    closes: FloatArray
    service: FloatArray
    split: bool
    growing: bool
    loads: FloatArray | None
    served_by: list[tuple[int, ...] | None] | None
    pay_waiting: bool
    balance: float | None
    compact: bool
    cost_per_change: float
    days: int
    visits: FloatArray | None
    per_day: FloatArray | None
    on_days: list[tuple[int, ...]] | None


def statement_of(
    scenario: Scenario,
    sites: Sites,
    places: Places,
    *,
    trucks: Sequence[Truck],
    off_work: Sequence[Truck],
    tips: Sequence[Place],
) -> Statement:
    """Return what a Problem is made of. Each of the `tips` has at most one window."""
    table, depots, days = sites.table, depots_of(trucks), scenario.days or 1
    always = Window(*horizon_of(trucks), tuple(range(days)))
    windows = [*((place.windows or [always])[0] for place in (*depots, *tips)), *places.windows]
    opens, closes = np.array([window[:2] for window in windows], np.float64).T
    quantity, initial = places.total(table["quantity"]), places.total(table["initial"])
    if scenario.growing:
        initial, quantity = (
            _level(places, at, opens, closes, initial, quantity) for at in (opens, closes)
        )
    service = places.total(table["service"]) + places.collecting_minutes
    service[len(depots) : places.anchors] = [_unloading(tip, scenario) for tip in tips]
    return Statement(
        vehicles=[_vehicle(truck, depots, days) for truck in trucks],
        tips=range(len(depots), places.anchors),
        alternatives=places.alternatives(),
        quantity=quantity,
        initial=initial if scenario.growing or scenario.starts_from_levels else None,
        price=_mean_price(sites, places, "quantity" if scenario.per_day is None else "per_day"),
        required=places.total(table["required"]) > 0,
        opens=opens,
        closes=_in_time_for_all(places, opens, closes, always),
        service=service,
        split=scenario.split,
        growing=scenario.growing,
        loads=_loads(sites, places),
        served_by=_served_by(sites, trucks, off_work, places) if scenario.served_by else None,
        pay_waiting=scenario.pay_waiting,
        balance=scenario.balance,
        compact=scenario.compact,
        cost_per_change=scenario.cost_per_change or 0.0,
        days=days,
        visits=None if scenario.visits is None else _of_first_row(places, table["visits"]),
        per_day=None if scenario.per_day is None else places.total(table["per_day"]),
        on_days=[window.days for window in windows] if days > 1 else None,
    )


def _vehicle(truck: Truck, depots: list[Place], days: int) -> Vehicle:
    rest = truck.rest and Break(
        duration=truck.rest[0], earliest=truck.rest[1], latest=truck.rest[2]
    )
    return Vehicle(
        name=truck.name,
        capacity=truck.capacity,
        capacities=truck.capacities,
        start=depots.index(truck.start),
        end=depots.index(truck.end),
        shift=truck.shift,
        cost_per_distance=truck.cost_per_km,
        cost_per_time=truck.cost_per_hour / 60,
        fixed_cost=truck.cost_per_vehicle,
        rest=rest,
        max_distance=truck.max_km,
        max_stops=truck.max_stops,
        max_load=truck.max_load,
        max_duration=truck.max_hours * 60,
        on_days=None if truck.on_days == tuple(range(days)) else truck.on_days,
    )


def _unloading(tip: Place, scenario: Scenario) -> float:
    return scenario.tip_minutes if tip.service_minutes is None else tip.service_minutes


def _of_first_row(places: Places, of_rows: FloatArray) -> FloatArray:
    """Return a value on which the members of a site agree."""
    rows = places.rows[places.site_of]
    return np.where(rows < 0, 0.0, np.asarray(of_rows, np.float64)[rows])


def _mean_price(sites: Sites, places: Places, weight: str) -> FloatArray:
    """Return the price at which each site's whole amount earns what its members do."""
    price, amount = sites.table["price"].to_numpy(), sites.table[weight].to_numpy()
    total = places.total(amount)
    mean = places.total(price * amount) / np.where(total > 0, total, 1.0)
    return np.where((places.counts > 1) & (total > 0), mean, _of_first_row(places, price))


def _level(
    places: Places,
    time: FloatArray,
    opens: FloatArray,
    closes: FloatArray,
    initial: FloatArray,
    full: FloatArray,
) -> FloatArray:
    """Return what a growing site holds at a time. It fills from its first opening to its last."""
    first, last = opens.copy(), closes.copy()
    np.minimum.at(first, places.site_of, opens)
    np.maximum.at(last, places.site_of, closes)
    first, last = first[places.site_of], last[places.site_of]
    grown = initial + (full - initial) * (time - first) / np.where(last > first, last - first, 1.0)
    return np.where(time >= last, full, np.minimum(grown, full))


def _in_time_for_all(
    places: Places, opens: FloatArray, closes: FloatArray, always: Window
) -> FloatArray:
    """Bring closing times forward, so that the last address of a stretch is still open."""
    lead = np.zeros(len(places))
    np.maximum.at(
        lead, places.members["place"].to_numpy(), places.members["along_minutes"].to_numpy()
    )
    return np.where(closes < always.closes, np.maximum(closes - lead, opens), closes)


def _loads(sites: Sites, places: Places) -> FloatArray | None:
    columns = [places.total(column) for column in sites.loads.to_numpy(np.float64).T]
    return np.column_stack(columns) if columns else None


def _served_by(
    sites: Sites, trucks: Sequence[Truck], off_work: Sequence[Truck], places: Places
) -> list[tuple[int, ...] | None]:
    """A site may name a truck that is off work, which then does not serve it."""
    allowed = [
        named and tuple(truck for truck in named if truck < len(trucks))
        for named in trucks_allowed(sites, [*trucks, *off_work])
    ]
    return [None if row < 0 else allowed[row] for row in places.rows.tolist()]
