import json

import pytest

import mprp_gis
from tests import town


def on_the_block(sites, **changes):
    return town.plan(sites, **{"roads": town.block(), "required": "all", **changes})


@pytest.mark.parametrize(("u_turns", "km"), [("dead-ends", 4), ("anywhere", 0.4)])
def test_a_stop_is_no_place_to_turn(u_turns, km):
    plan = on_the_block(town.points((0.2, -0.01)), u_turns=u_turns)
    assert plan.summary["distance_km"] == pytest.approx(km, abs=0.01)


@pytest.mark.parametrize(("side", "order"), [("right", "ab"), ("left", "ba")])
def test_the_side_settles_the_direction(side, order):
    sites = town.points((0.5, -0.01), (0.5, 1.01), shop=["Baker", "Butcher"])
    plan = on_the_block(sites, side=side, label="shop")
    known = {"a": ("a", "Baker", "South", side), "b": ("b", "Butcher", "North", side)}
    assert town.served(plan, "site_id", "label", "street", "side") == [known[n] for n in order]


def test_both_kerbs_take_one_pass_on_any_side():
    plan = on_the_block(town.points((0.4, -0.01), (0.6, 0.01)))
    assert plan.summary["distance_km"] == pytest.approx(4, abs=0.01)
    assert sorted(town.served(plan, "side")) == [("left",), ("right",)]


def test_a_users_field_yields_its_name_only_to_a_column_that_is_written():
    sites = town.points((0.5, -0.01), Street="High St", day="Monday")
    assert {"street", "Street_2", "day"} <= {*on_the_block(sites).stops}
    assert {"Street", "day"} <= {*town.plan(sites).stops}


def test_a_site_is_out_of_reach_only_if_every_way_to_it_is():
    sites = town.points((0.2, -0.01), (1.01, 0.9), by=["08:01", "08:01"], kg=0.1)
    skipped = on_the_block(sites, closes="by", required=None).skipped
    assert [reason.partition(":")[0] for reason in skipped["reason"]] == [
        "does not pay for the detour",
        "out of reach",
    ]


@pytest.fixture
def of_release_1(tmp_path):
    """A plan that turns round at its stop, and whose settings are those that release 1 wrote."""
    town.block().to_file(tmp_path / "streets.geojson")
    sites, roads = town.saved(town.points((0.2, -0.01)), tmp_path), tmp_path / "streets.geojson"
    on_the_block(sites, roads=roads, u_turns="anywhere", rules=1, out=tmp_path / "old")
    document = json.loads((tmp_path / "old/plan.json").read_text())
    for key in ("rules", "u_turns", "side", "turn_seconds"):
        del document["settings"][key]
    (tmp_path / "old/plan.json").write_text(json.dumps(document))
    return tmp_path / "old"


def test_a_plan_of_release_1_keeps_its_rules_through_repeats(of_release_1, tmp_path):
    mprp_gis.plan(of_release_1, out=tmp_path / "again")
    assert mprp_gis.plan(tmp_path / "again").summary["distance_km"] == pytest.approx(0.4, abs=0.01)
    assert mprp_gis.plan(of_release_1, rules=2).summary["distance_km"] == pytest.approx(4, abs=0.01)


def test_a_plan_of_release_1_is_checked_by_its_rules(of_release_1, tmp_path):
    sites, roads = tmp_path / "sites.geojson", tmp_path / "streets.geojson"
    assert town.broken(mprp_gis.check(of_release_1, plan=of_release_1)) == []
    assert town.broken(town.check(sites, of_release_1, roads=roads)) == []
    assert town.broken(town.check(sites, of_release_1, roads=roads, rules=2)) == ["too_soon"]
