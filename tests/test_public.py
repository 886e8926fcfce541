"""What is public stays. A name may be added to these lists, and never taken off."""

import inspect

import pytest

import mprp_gis
from mprp_gis.cli import main

LAYER = "id where layer crs x y decimal encoding"
SOLVER = "method time_limit iterations threads seed epsilon"
OPTIONS = f"""
    {LAYER} quantity price opens closes opening_hours date service_minutes required initial
    split growing depot vehicles capacity shift speed_kmh cost_per_km cost_per_hour
    cost_per_vehicle break_ fleet tip tip_minutes roads oneway max_snap_m truck_weight_t
    truck_height_m {SOLVER} start_from out format tiles open quiet
"""
ARGUMENTS = {
    "plan": f"sites {OPTIONS}",
    "check": f"sites plan {OPTIONS}",
    "sweep": f"sites vary scheduler {OPTIONS}",
    "solve": f"problem {SOLVER} start progress",
    "Problem": """coordinates distances durations speed rounding vehicles tips quantity price opens
        closes service initial required split growing""",
    "Vehicle": """capacity start end shift cost_per_distance cost_per_time fixed_cost rest
        max_distance max_stops max_load name""",
    "Break": "duration earliest latest",
    "Solution": "routes missed bound optimal interrupted",
}
PLAN = "profit bound summary routes stops skipped interrupted map save"
FLAGS = {
    "plan": OPTIONS,
    "check": f"plan {OPTIONS}",
    "sweep": f"vary scheduler {OPTIONS}",
    "solve": f"out variant rounding required quiet {SOLVER} start_from",
    "inspect": LAYER,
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
