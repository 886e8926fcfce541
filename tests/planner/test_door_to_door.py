import numpy as np
import pandas as pd
import pytest
import shapely

import mprp_gis
from mprp_gis import InputError
from mprp_gis.support.clock import parse_time
from tests import town

# A street of two blocks that ends blind, and a side street between them.
STREETS = town.lines([(0, 0), (1, 0), (2, 0)], [(1, 0), (1, 1)], name=["Long", "Side"], kg=[40, 20])


def collect(sites, **changes):
    day = {"door_to_door": True, "roads": STREETS, "required": "all", "price": 0}
    return town.plan(sites, **day | changes)


def minutes(plan):
    return [parse_time(time) - 480 for (time,) in town.served(plan, "time")]


def test_a_line_is_one_stop_where_collecting_begins():
    plan = collect(STREETS[:1], collect_kmh=6)
    (stop,) = plan.stops.query("kind == 'site'").itertuples()
    assert (stop.site_id, stop.quantity) == ("Long", 40)
    assert (stop.collect_km, stop.minutes) == pytest.approx((2, 20), abs=0.01)
    assert stop.geometry.distance(STREETS.geometry[0].boundary) < 1e-6
    summary = plan.summary
    assert (summary["collecting_km"], summary["distance_km"]) == pytest.approx((2, 4), abs=0.01)
    assert summary["hours"] * 60 == pytest.approx(22, abs=0.02)


def test_each_kerb_takes_a_pass_and_its_share():
    plan = collect(STREETS[1:], side="right", quantity="30*km")
    assert town.served(plan, "site_id", "side") == [("Side", "right")] * 2
    assert plan.stops["quantity"].tolist() == pytest.approx([0, 15, 15, 0], abs=0.02)
    assert plan.routes["collect_km"][0] == pytest.approx(2, abs=0.01)


def test_a_street_that_no_truck_holds_is_cut():
    plan = collect(STREETS[1:], quantity=150, tip=town.DEPOT)
    assert plan.summary["quantity"] == pytest.approx(150)
    assert plan.stops["load"].max() <= 100


def test_every_address_keeps_its_row_its_truck_and_its_time():
    homes = town.points((0.3, -0.01), (0.2, -0.01), (0.5, 0.01), (9, 9), kg=[1, 2, 3, 4])
    plan = collect(homes, side="right", collect_kmh=6, service_minutes=1, price="kg")
    assert town.served(plan, "site_id", "quantity", "load") == [
        ("b", 2, 2),
        ("a", 1, 3),
        ("c", 3, 6),
    ]
    assert np.diff(minutes(plan))[0] == pytest.approx(1 + 1, abs=0.05)
    assert plan.summary["revenue"] == pytest.approx(1 + 4 + 9)
    assert plan.stops.geometry[1].equals(homes.geometry[1])
    assert plan.skipped["site_id"].tolist() == ["d"]


def test_the_legs_join_up_through_a_break():
    plan = collect(STREETS, side="right", collect_kmh=6, break_="15@08:10-08:40")
    (legs,) = plan._rounds.legs
    ends = np.array([leg.line[[0, -1]] for leg in legs])
    assert ends[1:, 0] == pytest.approx(ends[:-1, 1], abs=1e-7)
    assert sum(leg.km for leg in legs) == pytest.approx(plan.summary["distance_km"])
    assert plan.stops["km"].iloc[-1] == pytest.approx(plan.summary["distance_km"])
    (rest,) = plan.stops.query("kind == 'break'").itertuples()
    leaving = next(leg for leg in legs if leg.origin == rest.seq)
    assert rest.geometry.distance(shapely.Point(leaving.line[0])) < 1e-7


def test_an_optional_street_is_served_if_it_pays():
    plan = collect(STREETS.assign(eur=[1, 0.01]), required=None, price="eur")
    assert town.served(plan, "site_id") == [("Long",)]
    assert plan.skipped["reason"][0].startswith("does not pay")


def test_a_street_that_is_served_in_part_is_named():
    fleet = pd.DataFrame({"capacity": [25]})
    plan = collect(STREETS[:1], fleet=fleet)
    assert plan.skipped.empty
    assert [line["site_id"] for line in plan.summary["partly_served"]] == ["Long"]
    assert plan.summary["required_missed"] == ["Long"]


def test_addresses_fill_at_their_own_rates_through_a_week():
    homes = town.points((0.2, -0.01), (0.4, -0.01), (0.6, -0.01), kg=[4, 8, 4], daily=[2, 4, 1])
    plan = collect(homes, days=4, per_day="daily")
    taken = sorted(town.served(plan, "site_id", "quantity"))
    assert taken == [("a", 4), ("a", 4), ("b", 8), ("b", 8), ("c", 4)]


@pytest.mark.parametrize("side", ["any", "right"])
@pytest.mark.parametrize("layer", [STREETS, town.points((0.8, -0.01), (0.2, -0.01), (1.5, 0.01))])
def test_a_plan_passes_its_check(tmp_path, layer, side):
    STREETS.to_file(tmp_path / "streets.geojson")
    sites, out = town.saved(layer, tmp_path), tmp_path / "out"
    plan = collect(sites, roads=tmp_path / "streets.geojson", side=side, collect_kmh=6, out=out)
    checked = mprp_gis.check(out, plan=out)
    assert town.broken(checked) == []
    assert checked.summary["cost"] == pytest.approx(plan.summary["cost"])


def test_roads_are_needed():
    with pytest.raises(InputError, match="--door-to-door needs --roads"):
        collect(STREETS, roads=None)


def test_a_line_that_turns_at_a_junction_keeps_its_turn():
    plan = collect(town.lines([(0, 0), (1, 0), (1, 1)], name=["L"], kg=5), side="right")
    passes = [leg for leg in plan._rounds.legs[0] if leg.collecting and leg.km > 1.5]
    turns = [(turn.turn, round(turn.metres, -1)) for leg in passes for turn in leg.manoeuvres]
    assert ("left", 1000) in turns or ("right", 1000) in turns


def test_a_stretch_that_two_lines_share_is_collected_once_for_both():
    lines = town.lines([(1, 0), (2, 0)], [(0, 0), (1, 0), (2, 0)], name=["Part", "All"], kg=10)
    summary = collect(lines, side="right").summary
    assert (summary["collecting_km"], summary["quantity"]) == pytest.approx((4, 20), abs=0.01)
