"""What is public stays. A name may be added to these lists, and never taken off."""

import inspect
from pathlib import Path

import pytest

import mprp_gis
from mprp_gis.cli import main
from mprp_gis.given import faults
from mprp_gis.scenario.options import OPTIONS as DECLARED
from tests import town

LAYER = "id where layer crs x y decimal encoding"
SOLVER = "method time_limit iterations threads seed epsilon bound_seconds"
OPTIONS = f"""
    {LAYER} quantity price opens closes opening_hours date service_minutes required initial
    served_by label split growing depot vehicles capacity load shift speed_kmh cost_per_km
    cost_per_hour cost_per_vehicle break_ fleet tip tip_minutes pay_waiting max_hours balance
    compact cost_per_change days per_day visits on_days roads oneway u_turns side turn_seconds
    max_snap_m truck_weight_t truck_height_m truck_width_m rules door_to_door collect_kmh
    {SOLVER} start_from hold out format tiles currency unit open quiet
"""
ARGUMENTS = {
    "plan": f"sites {OPTIONS}",
    "check": f"sites plan {OPTIONS}",
    "sweep": f"sites vary scheduler {OPTIONS}",
    "solve": f"problem {SOLVER} start progress",
    "Problem": """coordinates distances durations speed rounding vehicles tips quantity price opens
        closes service initial required split growing alternatives loads served_by pay_waiting
        balance compact cost_per_change days visits per_day on_days""",
    "Vehicle": """capacity start end shift cost_per_distance cost_per_time fixed_cost rest
        max_distance max_stops max_load name max_duration capacities on_days""",
    "Break": "duration earliest latest",
    "Solution": "routes missed bound optimal interrupted overflowing",
}
PLAN = "profit bound summary routes stops skipped interrupted map save"
FLAGS = {
    "plan": OPTIONS,
    "check": f"plan {OPTIONS}",
    "sweep": f"vary scheduler {OPTIONS}",
    "solve": f"out variant rounding required quiet {SOLVER} start_from",
    "inspect": LAYER,
    "qgis-plugin": "out",
}
DEFAULTS = {
    "price": 1,
    "service_minutes": 0,
    "initial": 0,
    "split": False,
    "growing": False,
    "shift": "00:00-24:00",
    "cost_per_km": 1,
    "cost_per_hour": 0,
    "cost_per_vehicle": 0,
    "tip_minutes": 0,
    "pay_waiting": False,
    "compact": False,
    "u_turns": "dead-ends",
    "side": "any",
    "turn_seconds": 0,
    "rules": 2,
    "door_to_door": False,
    "method": "search",
    "seed": 0,
    "epsilon": 0.1,
    "out": Path("out"),
    "open": False,
    "quiet": False,
}
RULES = """too_soon before_opening after_closing before_shift after_shift over_capacity not_unloaded
    repeat_visit over_supply not_emptied no_break extra_break break_window max_distance max_stops
    max_load bad_number max_duration balance wrong_vehicle day_off closed_day visit_count
    uneven_visits overflow left_full"""
SWITCHES = "split growing pay-waiting compact door-to-door open quiet"
ATTRIBUTES = {
    "solution": "routes profit revenue cost distance missed bound optimal interrupted overflowing",
    "route": "vehicle day stops departure arrival distance paid_time quantity revenue cost profit",
    "stop": "place time quantity kind",
}
ADDED = {
    "routes": "day collect_km qty_2 cap_2",
    "stops": "day label street side qty_2 load_2 was was_day",
    "skipped": "label was",
    "summary": """objective cost_bound evenness overlap changes start_cost collecting_km
        partly_served by_day overflow required_overflowing""",
}


def test_the_names():
    assert set(mprp_gis.__all__) == {*ARGUMENTS, "Plan", "InputError"}
    assert all(getattr(mprp_gis, name).__doc__ for name in mprp_gis.__all__)
    assert set(mprp_gis.__all__) < set(dir(mprp_gis))
    assert not hasattr(mprp_gis, "Plans")


@pytest.mark.parametrize("name", ARGUMENTS)
def test_the_arguments(name):
    assert list(inspect.signature(getattr(mprp_gis, name)).parameters) == ARGUMENTS[name].split()


def test_what_a_plan_offers():
    offered = {name for name in dir(mprp_gis.Plan) if not name.startswith("_")}
    assert offered == set(PLAN.split())


def test_the_flags():
    flags = {
        name: {word for flag in command.params for word in flag.opts if word.startswith("--")}
        for name, command in main.commands.items()
    }
    assert flags == {
        command: {"--" + name.rstrip("_").replace("_", "-") for name in names.split()}
        for command, names in FLAGS.items()
    }


def test_each_switch_has_its_opposite():
    opposites = {word for flag in main.commands["plan"].params for word in flag.secondary_opts}
    assert opposites == {f"--no-{name}" for name in SWITCHES.split()}


def test_the_defaults():
    assert {
        name: its.default for name, its in DECLARED.items() if its.default not in (None, ())
    } == DEFAULTS


def test_the_arguments_of_a_plans_methods():
    assert list(inspect.signature(mprp_gis.Plan.map).parameters) == ["self", "tiles"]
    assert list(inspect.signature(mprp_gis.Plan.save).parameters) == ["self", "folder", "formats"]


def test_what_a_solution_offers():
    trucks = [mprp_gis.Vehicle(capacity=9)]
    problem = mprp_gis.Problem(coordinates=[(0, 0), (0, 1)], quantity=5, vehicles=trucks)
    solution = mprp_gis.solve(problem, iterations=10)
    parts = {"solution": solution, "route": solution.routes[0], "stop": solution.routes[0].stops[0]}
    for name, part in parts.items():
        assert set(ATTRIBUTES[name].split()) <= set(dir(part))


def test_the_keys_of_a_start_and_of_a_broken_rule():
    sites, given = town.street(1, 2, kg=60), town.rounds(v1="ab")
    start = town.plan(sites, start_from=given).summary["start_from"]
    assert set(start) == {"profit", "distance_km", "vehicles_used", "broken_rules", "gain"}
    (violation,) = town.check(sites, given).summary["violations"]
    assert set(violation) == {"rule", "message", "vehicle", "seq", "site_id"}


def test_the_rules_that_a_check_names():
    worded = faults._TIMES | faults._AMOUNTS | faults._OF_A_WEEK
    assert set(worded) == set(RULES.split())


def test_the_fields_that_options_add():
    sites = town.points((0.2, -0.01), (0.4, -0.01), shop=["Baker", "Butcher"], litres=5)
    options = {"roads": town.block(), "door_to_door": True, "label": "shop", "load": "litres=50"}
    options |= {"days": 2, "per_day": 15}
    plan = town.plan(sites, **options, start_from=town.plan(sites, **options))
    for table, names in ADDED.items():
        assert set(names.split()) <= set(getattr(plan, table))
    assert all(
        len(name) <= 10 for table in (plan.routes, plan.stops, plan.skipped) for name in table
    )
